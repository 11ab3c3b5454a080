# The length of the geodesic in a subproblem of up to 8 edges a side, found from closed subsets with no flow.
#
# The last support pair is the subset of A whose weight is largest beside the weight of the edges it opposes.
# That subset is *closed*: it holds every edge of A whose opponents it already opposes. Only about 12 of the
# 256 subsets are closed, and subsets.h finds them all at once.
#
# Sums and unions over a subset are looked up in two tables of 16 entries, one for each half of its 8 bits.

from libc.math cimport sqrt
from libc.stdint cimport uint8_t, uint16_t
from libc.string cimport memcpy

from gtp_cli.kernel.extension.edge_sets cimport lowest_of_one
from gtp_cli.kernel.extension.problem cimport Subproblem
from gtp_cli.kernel.forest.layout cimport Word


cdef enum:
    FEW = 8  # the most edges on a side
    ALL_OF_FEW = (1 << FEW) - 1


cdef extern from "subsets.h" nogil:
    void tabulate_sums "gtp_tabulate_sums"(double*, const double*)
    void tabulate_unions "gtp_tabulate_unions"(uint8_t*, Word)
    void find_closed "gtp_find_closed"(Word*, Word)


cdef inline double closed_squared_length(const Subproblem* problem) noexcept nogil:
    """Return the squared length of the geodesic in a subproblem with at most 8 edges a side."""
    cdef double[FEW] weight_a, weight_b
    cdef double[32] of_a, of_b
    cdef uint16_t[1 << FEW] closed  # A subset is in the low byte, and its opponents are in the high byte.
    cdef Word entry, is_candidate, key, best, done, graph = 0
    cdef double ratio, span, total
    cdef int i, kept, count, edge
    # Both sides are padded to 8 with edges that weigh nothing. Selections take the place of branches.
    for i in range(FEW):
        edge = min(i, problem.count_a - 1)
        graph |= (problem.rows[edge] if i == edge else 0) << (8 * i)
        weight_a[i] = problem.weight_a[edge] * <int>(i == edge)
        weight_b[i] = problem.weight_b[min(i, problem.count_b - 1)] * <int>(i < problem.count_b)
    count = list_closed(graph, closed)
    tabulate_sums(of_a, weight_a)
    tabulate_sums(&of_a[16], &weight_a[4])
    tabulate_sums(of_b, weight_b)
    tabulate_sums(&of_b[16], &weight_b[4])

    # The first closed subset holds the unopposed edges, and every other closed subset contains it.
    done = closed[0]
    total = sum_over(of_a, done)
    while (done & ALL_OF_FEW) != ALL_OF_FEW:
        best, kept = 0, 0
        for i in range(count):
            entry = closed[kept] = closed[i]
            is_candidate = ((entry & done) == done) & (entry != done)
            ratio = sum_over(of_a, entry & ~done) / sum_over(of_b, (entry & ~done) >> 8)
            # Positive floats sort as their bits do, so the place in the list can ride in the last few bits.
            memcpy(&key, &ratio, 8)
            best = max(best, (key & ~<Word>ALL_OF_FEW | kept) & -is_candidate)
            kept += is_candidate
        entry = closed[best & ALL_OF_FEW] ^ done
        span = sqrt(sum_over(of_a, entry)) + sqrt(sum_over(of_b, entry >> 8))
        total += span * span
        done ^= entry
        count = kept
    return total + sum_over(of_b, ~done >> 8)


cdef inline int list_closed(Word graph, uint16_t* closed) noexcept nogil:
    """List the closed subsets in rising order, each with its opponents, and return their number."""
    cdef Word[4] words
    cdef uint8_t[32] opposed
    cdef Word subset, part
    cdef int i, count = 0
    find_closed(words, graph)
    tabulate_unions(opposed, graph)
    tabulate_unions(&opposed[16], graph >> 32)
    for i in range(4):
        part = words[i]
        while part:
            subset = 64 * i + lowest_of_one(part)
            part &= part - 1
            closed[count] = subset | (opposed[subset & 15] | opposed[16 + (subset >> 4)]) << 8
            count += 1
    return count


cdef inline double sum_over(const double* table, Word subset) noexcept nogil:
    """Return the weight of the subset in the low byte of `subset`."""
    return table[subset & 15] + table[16 + ((subset >> 4) & 15)]
