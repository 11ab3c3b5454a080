"""The geodesic from one row tree to many others, with each split's conflicts looked up and not found again.

The squared geodesic is the squared Kuhner-Felsenstein distance plus a detour: 2 |A| |B| summed over
the support pairs.
"""

cimport cython
from libc.math cimport NAN, sqrt
from libc.string cimport memset

from gtp_cli.kernel.extension.edge_sets cimport SMALL, Edges, count_of, lowest, only, renumbered, transpose
from gtp_cli.kernel.extension.problem cimport Subproblem, SupportTotals
from gtp_cli.kernel.extension.small_flow cimport SmallFlow
from gtp_cli.kernel.extension.small_support cimport refine_small
from gtp_cli.kernel.forest.layout cimport TreeView, TwoWords, Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.incompatibility cimport Crossing, add_child, conflicts_of


@cython.final
cdef class ConflictMasks(Scratch):
    def __cinit__(self, holders, int most_edges):
        self.holders = holders
        self.is_wide = most_edges > 64
        self.masks = self.take(64 * holders.shape[0], sizeof(TwoWords))
        self.is_filled = self.ints(holders.shape[0])
        self.crossing = <Crossing*>self.take(holders.shape[1], sizeof(Crossing))
        self.flow = <SmallFlow*>self.take(0, sizeof(SmallFlow))

    cdef void start_from(self, const TreeView* a, const int* by_length) noexcept nogil:
        """Make `a` the row tree. `by_length` lists its nodes from the longest edge down."""
        cdef int edge
        self.a, self.node_of_edge, self.unfilled = a[0], by_length, self.holders.shape[0]
        memset(self.is_filled, 0, self.unfilled * sizeof(int))
        for edge in range(a.nodes - 1):
            self.length[edge] = a.length[by_length[edge]]
            self.weight[edge] = self.length[edge] * self.length[edge]

    cdef void fill(self, int block) noexcept nogil:
        """Find the edges of the row tree that conflict with each of a block of 64 splits."""
        cdef const TreeView* a = &self.a
        cdef const Word* holders = &self.holders[block, 0]
        cdef Crossing* crossing = self.crossing
        cdef Word[SMALL + 1] by_node, rows
        cdef int i
        memset(crossing, 0, a.nodes * sizeof(Crossing))
        for i in range(a.taxa):
            add_child(&crossing[a.leaf_parent[i]], holders[i], ~holders[i])
        for i in range(a.nodes - 1, 0, -1):
            add_child(&crossing[a.parent[i]], crossing[i].some, crossing[i].not_all)
        for i in range(1, a.nodes):
            by_node[i] = conflicts_of(&crossing[i], &crossing[a.parent[i]])
        for i in range(SMALL):
            rows[i] = by_node[self.node_of_edge[i]] if i < a.nodes - 1 else 0
        transpose(rows, 64)
        if self.is_wide:
            transpose(&rows[64], 64)
            for i in range(64):
                (<TwoWords*>self.masks)[64 * block + i] = rows[i] | <TwoWords>rows[64 + i] << 64
        else:
            for i in range(64):
                (<Word*>self.masks)[64 * block + i] = rows[i]
        self.is_filled[block] = True
        self.unfilled -= 1

    cdef void fill_for(self, const int* splits, int nodes) noexcept nogil:
        """Fill the blocks of these splits, unless they are filled already."""
        cdef int node
        for node in range(nodes if self.unfilled else 0):
            if not self.is_filled[splits[node] >> 6]:
                self.fill(splits[node] >> 6)

    cdef double detour(self, const TreeView* b, const int* splits) noexcept nogil:
        """Return the detour from the row tree to `b`, or NaN if a subproblem has over 64 edges on a side."""
        self.fill_for(splits, b.nodes)
        if self.is_wide:
            return sum_of_detours(<TwoWords*>self.masks, self.weight, b, splits, self.flow)
        return sum_of_detours(<Word*>self.masks, self.weight, b, splits, self.flow)

    cdef bint exceeds(self, double limit, const int* splits, const double* lengths, int edges) noexcept nogil:
        """Return whether the detour from the row tree to another tree is surely over `limit`.

        The other tree is given by its edges, with the longest first.
        """
        self.fill_for(splits, edges)
        if self.is_wide:
            return matching_bound_exceeds(
                <TwoWords*>self.masks, self.length, splits, lengths, edges, limit / 2
            )
        return matching_bound_exceeds(<Word*>self.masks, self.length, splits, lengths, edges, limit / 2)


cdef inline double sum_of_detours(
    Edges* masks, const double* weight, const TreeView* b, const int* splits, SmallFlow* flow
) noexcept nogil:
    """Sum the detours of all subproblems between the row tree and `b`.

    A subproblem is the opposed edges of b that hang together from one node, and is named after that node.
    """
    cdef int[SMALL + 2] opposed, top, tops, previous, last
    cdef Edges[SMALL + 2] by_some, by_all
    cdef double[SMALL + 2] weight_b
    cdef int i, node, above, count = 0, subproblems = 0
    cdef double detour = 0
    # Selections take the place of branches, since which edges are opposed cannot be predicted.
    for node in range(b.nodes):
        top[node] = node
        opposed[count] = node
        count += masks[splits[node]] != 0
    for i in range(count):
        above = top[opposed[i]] = top[b.parent[opposed[i]]]
        by_some[above], by_all[above], weight_b[above], last[above] = 0, ~<Edges>0, 0, 0
    for i in range(count):
        node = opposed[i]
        above = tops[subproblems] = top[node]
        subproblems += last[above] == 0
        previous[node], last[above] = last[above], node
        by_some[above] |= masks[splits[node]]
        by_all[above] &= masks[splits[node]]
        weight_b[above] += b.length[node] * b.length[node]
    for i in range(subproblems):
        node = tops[i]
        if by_some[node] == by_all[node]:
            # Every edge opposes every other, so they are one support pair.
            detour += 2 * sqrt(weigh(weight, by_some[node])) * sqrt(weight_b[node])
        else:
            detour += solve(masks, weight, b, splits, by_some[node], last[node], previous, flow)
            detour -= weight_b[node]
    return detour


cdef inline double weigh(const double* weight, Edges edges) noexcept nogil:
    cdef double total = 0
    while edges:
        total += weight[lowest(edges)]
        edges &= edges - 1
    return total


cdef inline double solve(
    Edges* masks, const double* weight, const TreeView* b, const int* splits,
    Edges of_row_tree, int node, const int* previous, SmallFlow* flow,
) noexcept nogil:
    """Return the squared length of one subproblem, minus the weight of the row tree's edges in it.

    Tree b is side A of this subproblem.
    """
    cdef Word[64] rows
    cdef double[64] weight_a, weight_b
    cdef Subproblem problem = Subproblem(
        0, count_of(of_row_tree), 1, &rows[0], &weight_a[0], &weight_b[0], NULL, NULL
    )
    cdef SupportTotals totals = SupportTotals(0, 0)
    cdef double row_weight = 0
    cdef int i
    if problem.count_b > 64:
        return NAN
    while node:
        if problem.count_a == 64:
            return NAN
        rows[problem.count_a] = renumbered(masks[splits[node]], of_row_tree)
        weight_a[problem.count_a] = b.length[node] * b.length[node]
        problem.count_a += 1
        node = previous[node]
    for i in range(problem.count_b):
        weight_b[i] = weight[lowest(of_row_tree)]
        row_weight += weight_b[i]
        of_row_tree &= of_row_tree - 1
    refine_small(&problem, flow, &totals)
    return totals.squared_length - row_weight


cdef inline bint matching_bound_exceeds(
    Edges* masks, const double* row_lengths, const int* splits, const double* lengths, int edges, double limit
) noexcept nogil:
    """Return whether a lower bound on half the detour, from a greedy matching, is over `limit`.

    Of two edges that conflict, one must be gone before the other can appear. So each pair in a matching of
    the incompatibility graph adds at least twice the product of its lengths to the detour. The longest edges
    are matched first.
    """
    cdef Edges free = ~<Edges>0, candidates, last = only(8 * sizeof(Edges) - 1, free)
    cdef double total = 0
    cdef int i
    for i in range(edges):
        candidates = masks[splits[i]] & free
        free ^= candidates & -candidates
        total += row_lengths[lowest(candidates | last)] * lengths[i] * <int>(candidates != 0)
        if total > limit:
            return True
    return False
