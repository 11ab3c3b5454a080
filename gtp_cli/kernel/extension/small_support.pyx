"""The GTP algorithm on a subproblem whose sets of edges fit in one or two machine words.

Each support pair is first divided into the connected components of its incompatibility graph. A component is
final if it is complete bipartite, or if its extension problem has no solution. Otherwise the minimum cover
cuts the component in two.
"""

from libc.math cimport sqrt

from gtp_cli.kernel.extension.closed_support cimport FEW, closed_squared_length
from gtp_cli.kernel.extension.edge_sets cimport (
    SMALL, Edges, highest, lowest, lowest_of_one, only, union_over, word_of, words_in,
)
from gtp_cli.kernel.extension.problem cimport UNOPPOSED, Subproblem, SupportTotals
from gtp_cli.kernel.extension.small_flow cimport COLUMNS, ROWS, SETS, SmallFlow, extend, reset_residuals
from gtp_cli.kernel.extension.small_graph cimport load_by_degree, load_one_word, load_two_words
from gtp_cli.kernel.extension.tiny_support cimport TINY, tiny_squared_length
from gtp_cli.kernel.forest.layout cimport TwoWords, Word


cdef extern from "bits.h" nogil:
    """
    /* Clang's flatten inlines direct calls alone. What they call would stay in the old instructions. */
    #ifdef __clang__
    #undef CYTHON_INLINE
    #define CYTHON_INLINE inline __attribute__((always_inline, unused))
    #endif
    GTP_CHOSEN(void, gtp_refine, (const void *problem, void *flow, void *totals), (problem, flow, totals))
    """
    void refine_chosen "gtp_refine_chosen"(const void*, void*, void*)


cdef void refine_small(const Subproblem* problem, SmallFlow* flow, SupportTotals* totals) noexcept nogil:
    """Add a small subproblem's support pairs to `totals`, with the instructions that suit this processor."""
    refine_chosen(problem, flow, totals)


cdef void refine_untyped "gtp_refine"(const void* problem, void* flow, void* totals) noexcept nogil:
    refine_by_size(<const Subproblem*>problem, <SmallFlow*>flow, <SupportTotals*>totals)


cdef inline void refine_by_size(
    const Subproblem* problem, SmallFlow* flow, SupportTotals* totals
) noexcept nogil:
    """Choose the fastest solver for a subproblem of this size, and run it."""
    cdef Word one_word[SETS]
    cdef TwoWords two_words[SETS]
    cdef int size = max(problem.count_a, problem.count_b)
    if problem.count_a == problem.count_b == 1 and problem.rows[0]:
        # This is one nearest-neighbour interchange, the commonest subproblem in a posterior sample.
        add_pair[Word](problem, totals, 1, 1, problem.weight_a[0], problem.weight_b[0])
    elif size <= TINY and problem.pair_a == NULL:
        totals.squared_length += tiny_squared_length(
            problem.rows, problem.weight_a, problem.count_a, problem.weight_b, problem.count_b
        )
    elif size <= FEW and problem.pair_a == NULL and problem.count_a and problem.count_b:
        totals.squared_length += closed_squared_length(problem)
    elif size <= 8:
        load_one_word(problem, one_word)
        refine[Word](problem, one_word, flow, totals)
    elif size <= 64:
        refine_by_degree(problem, one_word, flow, totals)
    else:
        # The edges keep their order by size of clade, since to renumber them would cost more than it saves.
        load_two_words(problem, two_words)
        refine[TwoWords](problem, two_words, flow, totals)


cdef inline void refine_by_degree(
    const Subproblem* problem, Word* sets, SmallFlow* flow, SupportTotals* totals
) noexcept nogil:
    """Run `refine` with the edges sorted by degree, and put the result back in their first order."""
    cdef double[64] weight_a, weight_b
    cdef int[64] rank_a, rank_b, pair_a, pair_b
    cdef Subproblem ordered = problem[0]
    cdef int i
    load_by_degree(problem, sets, rank_a, rank_b)
    for i in range(problem.count_a):
        weight_a[rank_a[i]] = problem.weight_a[i]
    for i in range(problem.count_b):
        weight_b[rank_b[i]] = problem.weight_b[i]
    ordered.weight_a, ordered.weight_b = &weight_a[0], &weight_b[0]
    if problem.pair_a != NULL:
        ordered.pair_a, ordered.pair_b = &pair_a[0], &pair_b[0]
    refine[Word](&ordered, sets, flow, totals)
    if problem.pair_a != NULL:
        for i in range(problem.count_a):
            problem.pair_a[i] = pair_a[rank_a[i]]
        for i in range(problem.count_b):
            problem.pair_b[i] = pair_b[rank_b[i]]


cdef inline void refine(
    const Subproblem* problem, Edges* sets, SmallFlow* flow, SupportTotals* totals
) noexcept nogil:
    """Split support pairs, from the cone path on, until (P3) holds, and add the final ones to `totals`.

    This is the paper's loop. The stack holds the pairs whose extension problem is yet to be solved.
    """
    cdef Edges stack_a[SMALL + 1]
    cdef Edges stack_b[SMALL + 1]
    cdef Edges rest_a, rest_b, a = 0, b = 0, opposed_by_all = 0, late_a, late_b
    cdef double weight_a, weight_b
    cdef int depth = 1
    # The first path is the cone path, whose one support pair has all the edges.
    stack_a[0] = 2 * only(problem.count_a - 1, a) - 1 if problem.count_a else 0
    stack_b[0] = 2 * only(problem.count_b - 1, b) - 1 if problem.count_b else 0
    while depth:
        depth -= 1
        rest_a, rest_b = stack_a[depth], stack_b[depth]
        while rest_a:
            find_component(sets, rest_a, rest_b, &a, &b)
            rest_a ^= a
            rest_b ^= b
            weight_a = weigh(problem.weight_a, sets, a, &opposed_by_all)
            weight_b = reset_residuals(flow, sets, b, problem.weight_b)
            late_a = 0
            if b & ~opposed_by_all:
                late_a = extend(flow, sets, a, b, problem.weight_a, problem.weight_b, weight_a, weight_b)
            if late_a:
                late_b = union_over(late_a, sets + ROWS) & b
                stack_a[depth], stack_b[depth] = late_a, late_b
                stack_a[depth + 1], stack_b[depth + 1] = a ^ late_a, b ^ late_b
                depth += 2
            else:
                add_pair(problem, totals, a, b, weight_a, weight_b)
        if rest_b:
            weight_b = reset_residuals(flow, sets, rest_b, problem.weight_b)
            add_pair(problem, totals, rest_a, rest_b, 0, weight_b)


cdef inline void find_component(Edges* sets, Edges all_a, Edges all_b, Edges* a, Edges* b) noexcept nogil:
    """Set `a` and `b` to the connected component that contains the edge of `all_a` with the most conflicts.

    The neighbours of this edge make up most of the component, so only the remaining edges need to be
    examined.
    """
    cdef int e = highest(all_a)
    cdef Edges joining = sets[ROWS + e] & all_b
    b[0] = joining
    a[0] = sets[COLUMNS + highest(joining)] & all_a if joining else only(e, all_a)
    while joining and a[0] != all_a:
        a[0] |= meeting(all_a ^ a[0], sets + ROWS, b[0])
        joining = meeting(all_b ^ b[0], sets + COLUMNS, a[0])
        b[0] |= joining
    if joining:
        b[0] |= meeting(all_b ^ b[0], sets + COLUMNS, a[0])


cdef inline Edges meeting(Edges edges, Edges* neighbours, Edges targets) noexcept nogil:
    """Return those of `edges` that have a neighbour among `targets`."""
    cdef Edges found = 0, others
    while edges:
        others = edges & (edges - 1)
        found |= (edges ^ others) & -<Edges>((neighbours[lowest(edges)] & targets) != 0)
        edges = others
    return found


cdef inline double weigh(const double* weight, Edges* sets, Edges a, Edges* opposed_by_all) noexcept nogil:
    """Return the weight of the edges `a`, and set `opposed_by_all` to the edges that conflict with them all.
    """
    cdef double total = 0
    cdef Edges opposed = ~<Edges>0
    cdef Word part
    cdef int word, e
    for word in range(words_in(a)):
        part = word_of(a, word)
        while part:
            e = 64 * word + lowest_of_one(part)
            part &= part - 1
            total += weight[e]
            opposed &= sets[ROWS + e]
    opposed_by_all[0] = opposed
    return total


cdef inline void add_pair(
    const Subproblem* problem, SupportTotals* totals, Edges a, Edges b, double weight_a, double weight_b
) noexcept nogil:
    """Add a final support pair's (‖A‖ + ‖B‖)² to `totals` and, if they are wanted, record its edges."""
    cdef double span = sqrt(weight_a) + sqrt(weight_b)
    cdef int pair = UNOPPOSED
    totals.squared_length += span * span
    if problem.pair_a == NULL:
        return
    if a and b:
        pair = totals.pairs
        totals.pairs += 1
    while a:
        problem.pair_a[lowest(a)] = pair
        a &= a - 1
    while b:
        problem.pair_b[lowest(b)] = pair
        b &= b - 1
