"""The GTP algorithm on a subproblem whose sets of edges fit in one or two machine words.

Each support pair falls into the connected components of its incompatibility graph. A component is
final if it is complete bipartite, or if its extension problem has no solution; else the cover splits it.
"""

from libc.math cimport sqrt

from gtp_cli.treespace.dense_flow cimport COLUMNS, ROWS, SETS, DenseFlow, extend, open_rooms
from gtp_cli.treespace.edge_sets cimport NARROW, Edges, highest, lowest, only, transpose, union_over
from gtp_cli.treespace.layout cimport UNOPPOSED, Subproblem, Tally, TwoWords, Word


cdef void refine_narrow(const Subproblem* problem, DenseFlow* flow, Tally* tally) noexcept nogil:
    cdef Word one_word[SETS]
    cdef TwoWords two_words[SETS]
    cdef int size = max(problem.count_a, problem.count_b)
    if size == 1 and problem.count_a == problem.count_b and problem.rows[0]:
        # One interchange of neighbours: by far the commonest subproblem in a posterior sample.
        add_pair[Word](problem, tally, 1, 1, problem.weight_a[0], problem.weight_b[0])
    elif size <= 64:
        if size <= 8:
            load_one_word(problem, one_word, 8)
        elif size <= 32:
            load_one_word(problem, one_word, 32)
        else:
            load_one_word(problem, one_word, 64)
        refine[Word](problem, one_word, flow, tally)
    else:
        load_two_words(problem, two_words)
        refine[TwoWords](problem, two_words, flow, tally)


cdef inline void load_one_word(const Subproblem* problem, Word* sets, int size) noexcept nogil:
    cdef int e
    for e in range(size):
        sets[COLUMNS + e] = 0
    for e in range(problem.count_a):
        sets[ROWS + e] = sets[COLUMNS + e] = problem.rows[e]
    transpose(sets + COLUMNS, size)


cdef void load_two_words(const Subproblem* problem, TwoWords* sets) noexcept nogil:
    cdef Word blocks[2 * NARROW]
    cdef int e, f
    for e in range(problem.count_a):
        blocks[e], blocks[NARROW + e] = problem.rows[2 * e], problem.rows[2 * e + 1]
        sets[ROWS + e] = blocks[e] | (<TwoWords>blocks[NARROW + e] << 64)
    for e in range(problem.count_a, NARROW):
        blocks[e] = blocks[NARROW + e] = 0
    for e in range(0, 2 * NARROW, 64):
        transpose(blocks + e, 64)
    for f in range(problem.count_b):
        e = f + (f & 64)
        sets[COLUMNS + f] = blocks[e] | (<TwoWords>blocks[e + 64] << 64)


cdef void refine(const Subproblem* problem, Edges* sets, DenseFlow* flow, Tally* tally) noexcept nogil:
    cdef Edges stack_a[NARROW + 1]
    cdef Edges stack_b[NARROW + 1]
    cdef Edges rest_a, rest_b, a = 0, b = 0, todo, opposed_by_all, late_a, late_b
    cdef double weight_a, weight_b
    cdef int e, depth = 1
    # The cone path.
    stack_a[0] = 2 * only(problem.count_a - 1, a) - 1 if problem.count_a else 0
    stack_b[0] = 2 * only(problem.count_b - 1, b) - 1 if problem.count_b else 0
    while depth:
        depth -= 1
        rest_a, rest_b = stack_a[depth], stack_b[depth]
        while rest_a:
            find_component(sets, rest_a, rest_b, &a, &b)
            rest_a ^= a
            rest_b ^= b
            todo, opposed_by_all, weight_a = a, b, 0
            while todo:
                e = lowest(todo)
                todo &= todo - 1
                weight_a += problem.weight_a[e]
                opposed_by_all &= sets[ROWS + e]
            weight_b = open_rooms(flow, sets, b, problem.weight_b)
            late_a = 0
            if opposed_by_all != b:
                late_a = extend(flow, sets, a, b, problem.weight_a, problem.weight_b, weight_a, weight_b)
            if late_a:
                late_b = union_over(late_a, sets + ROWS) & b
                stack_a[depth], stack_b[depth] = late_a, late_b
                stack_a[depth + 1], stack_b[depth + 1] = a ^ late_a, b ^ late_b
                depth += 2
            else:
                add_pair(problem, tally, a, b, weight_a, weight_b)
        if rest_b:
            add_pair(problem, tally, rest_a, rest_b, 0, open_rooms(flow, sets, rest_b, problem.weight_b))


cdef inline void find_component(Edges* sets, Edges all_a, Edges all_b, Edges* a, Edges* b) noexcept nogil:
    """That of the most opposed edge. Its neighbours are most of it, so only the others are looked at."""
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
    """Those of `edges` that have a neighbour among `targets`."""
    cdef Edges found = 0, others
    while edges:
        others = edges & (edges - 1)
        found |= (edges ^ others) & -<Edges>((neighbours[lowest(edges)] & targets) != 0)
        edges = others
    return found


cdef inline void add_pair(
    const Subproblem* problem, Tally* tally, Edges a, Edges b, double weight_a, double weight_b
) noexcept nogil:
    cdef double span = sqrt(weight_a) + sqrt(weight_b)
    cdef int pair = UNOPPOSED
    tally.squared_length += span * span
    if problem.pair_a == NULL:
        return
    if a and b:
        pair = tally.pairs
        tally.pairs += 1
    while a:
        problem.pair_a[lowest(a)] = pair
        a &= a - 1
    while b:
        problem.pair_b[lowest(b)] = pair
        b &= b - 1
