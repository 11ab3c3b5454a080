# The length of the geodesic in a subproblem of very few edges, by trying every subset in place of a flow.
# The last support pair is the subset of A whose weight is largest beside that of all the edges it opposes.

from libc.math cimport sqrt
from libc.string cimport memcpy

from gtp_cli.kernel.extension.edge_sets cimport lowest_of_one
from gtp_cli.kernel.forest.layout cimport Word


cdef enum:
    TINY = 5  # the most edges on a side
    SUBSETS = 1 << TINY


cdef inline double tiny_squared_length(
    const Word* rows, const double* weight_a, int count_a, const double* weight_b, int count_b
) noexcept nogil:
    cdef double[SUBSETS] of_a, of_b
    cdef Word[SUBSETS] opposed
    cdef Word subset, best, key, rest_a = (1 << count_a) - 1, rest_b = (1 << count_b) - 1
    cdef double ratio, span, total = 0
    of_a[0] = of_b[0] = opposed[0] = 0
    for subset in range(1, rest_a + 1):
        of_a[subset] = of_a[subset & (subset - 1)] + weight_a[lowest_of_one(subset)]
        opposed[subset] = opposed[subset & (subset - 1)] | rows[lowest_of_one(subset)]
    for subset in range(1, rest_b + 1):
        of_b[subset] = of_b[subset & (subset - 1)] + weight_b[lowest_of_one(subset)]
    while rest_a:
        best, subset = 0, rest_a
        while subset:
            # Positive floats sort as their bits do, so the subset can ride in the last few bits of the ratio.
            ratio = of_a[subset] / of_b[opposed[subset] & rest_b]
            memcpy(&key, &ratio, 8)
            best = max(best, key & ~<Word>(SUBSETS - 1) | subset)
            subset = (subset - 1) & rest_a
        best &= SUBSETS - 1
        span = sqrt(of_a[best]) + sqrt(of_b[opposed[best] & rest_b])
        total += span * span
        rest_a ^= best
        rest_b &= ~opposed[best]
    return total + of_b[rest_b]
