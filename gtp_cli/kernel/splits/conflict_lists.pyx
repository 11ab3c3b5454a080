"""The geodesic's detour for trees of any size, with each split's conflicts listed when first needed.

conflict_masks.pyx says what the detour is, and finds it faster for small trees.

A split conflicts with few edges of a similar tree, so the cost of a pair follows the edges that differ.

    opponents[split]   turn 7, first 0, count 2     turn 7, first 2, count 1     turn 6: stale
                               |                            |
    lists                    [ 4   9                        5 ] . . . . . . . ]  nodes of the row tree
                                                              ^ listed        ^ capacity

What always holds between calls:
- `node_of_split` and `is_absent` describe the row tree alone, so `start_from` first clears the last one's.
- A list counts only if its `turn` is the current one. To forget all of them, for a new row tree or for
  lack of space, is to add 1 to `turn`.
- A list holds at most MOST nodes, though `count` may say more. Such a pair is left to the general solver.
- `inside` and `slot` are all 0. Whoever sets an entry clears it, so no call pays for the whole tree.
- A node's parent comes before it, in both trees.
"""

import numpy as np

cimport cython
from libc.math cimport NAN, sqrt
from libc.stdint cimport int64_t
from libc.string cimport memset

from gtp_cli.kernel.extension.edge_sets cimport lowest_of_one
from gtp_cli.kernel.extension.problem cimport Subproblem, SupportTotals
from gtp_cli.kernel.extension.small_flow cimport SmallFlow
from gtp_cli.kernel.extension.small_support cimport refine_small
from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.order cimport order_taxa
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.splits.parts cimport Parts, tips_of

cdef extern from * nogil:
    void prefetch "__builtin_prefetch"(const void*)

cdef enum:
    MOST = 64  # edges on a side of a subproblem
    SIZES = 5


@cython.final
cdef class ConflictLists(Scratch):
    def __cinit__(self, numbered, int taxa):
        cdef const int64_t[::1] part_start = numbered.part_start
        cdef const int[::1] parts = numbered.parts
        self.capacity = 2 * MOST * <Py_ssize_t>taxa + 8 * numbered.total
        cdef int[::1] lists = np.empty(self.capacity, np.int32)
        self.arrays, self.parts, self.lists = (numbered, lists), Parts(&part_start[0], &parts[0]), &lists[0]
        self.node_of_split = self.ints(numbered.total)
        self.is_absent = <unsigned char*>self.take(numbered.total, 1)
        memset(self.is_absent, True, numbered.total)
        self.opponents = <Opponents*>self.take(numbered.total, sizeof(Opponents))
        self.start, self.rank, self.tips = self.ints(taxa), self.ints(taxa), self.ints(taxa)
        self.inside, self.found, self.slot = self.ints(taxa), self.ints(taxa), self.ints(taxa)
        self.opposed, self.top, self.tops = self.ints(taxa), self.ints(taxa), self.ints(taxa)
        self.previous, self.place, self.last = self.ints(taxa), self.ints(taxa), self.ints(taxa)
        self.by_size = self.ints(SIZES * taxa)
        self.flow = <SmallFlow*>self.take(0, sizeof(SmallFlow))

    cdef void start_from(self, const TreeView* a, const int* splits) noexcept nogil:
        """Make `a` the row tree. `splits` has the number of each node's split."""
        cdef int node
        for node in range(self.a.nodes):
            self.node_of_split[self.splits_of_a[node]], self.is_absent[self.splits_of_a[node]] = 0, True
        for node in range(a.nodes):
            self.node_of_split[splits[node]], self.is_absent[splits[node]] = node, False
        self.a, self.splits_of_a, self.turn, self.listed = a[0], splits, self.turn + 1, 0
        order_taxa(a, self.start, self.rank, self.tips)

    cdef double detour(self, const TreeView* b, const int* splits) noexcept nogil:
        """Return the detour from the row tree to `b`, or NaN if a subproblem has over 64 edges on a side."""
        cdef int* opposed = self.opposed
        cdef int* top = self.top
        cdef int* tops = self.tops
        cdef int* last = self.last
        cdef int* previous = self.previous
        cdef int* place = self.place
        cdef const Opponents* opponents
        cdef int i, node, above, size, unshared = 0, count = 0, subproblems = 0
        cdef int[SIZES] of_size
        cdef Word bits
        cdef double detour = 0
        if self.listed + MOST * <Py_ssize_t>b.nodes > self.capacity:
            self.turn, self.listed = self.turn + 1, 0
        for node in range(b.nodes):
            top[node], last[node] = node, 0
        # Bits take the place of branches, since which edges are shared cannot be predicted.
        for i in range((b.nodes + 63) >> 6):
            bits = absent_among(splits + 64 * i, min(b.nodes - 64 * i, 64), self.is_absent)
            while bits:
                node = opposed[unshared] = 64 * i + lowest_of_one(bits)
                prefetch(&self.opponents[splits[node]])
                prefetch(&b.length[node])
                prefetch(&b.parent[node])
                unshared += 1
                bits &= bits - 1
        for i in range(unshared):
            node = opposed[i]
            opponents = &self.opponents[splits[node]]
            if opponents.turn != self.turn:
                self.find_opponents(splits[node])
            if opponents.count > MOST:
                return NAN
            if opponents.count:
                prefetch(&self.lists[opponents.first])
                opposed[count], top[node] = node, top[b.parent[node]]
                count += 1
        for i in range(count):
            node = opposed[i]
            above = tops[subproblems] = top[node]
            subproblems += last[above] == 0
            previous[node], place[node], last[above] = last[above], place[last[above]] + 1, node
        # Subproblems of one size take the same turns, so in a row they are better predicted.
        for size in range(SIZES):
            of_size[size] = 0
        for i in range(subproblems):
            node = last[tops[i]]
            size = min(place[node], SIZES) - 1
            self.by_size[of_size[size] * SIZES + size] = node
            of_size[size] += 1
        for i in range(of_size[0]):
            # An edge that is alone opposes all the others, so they are one support pair.
            node = self.by_size[i * SIZES]
            detour += 2 * self.opponents[splits[node]].norm * b.length[node]
        for size in range(1, SIZES):
            for i in range(of_size[size]):
                detour += self.solve(b, splits, self.by_size[i * SIZES + size])
        return detour

    cdef void find_opponents(self, int split) noexcept nogil:
        """List the edges of the row tree that conflict with a split.

        They lie between the split's tips and the least clade that holds it, but not inside the split.
        """
        cdef int tips = tips_of(split, self.parts, self.node_of_split, self.tips)
        cdef int i, count = self.between_two_tips() if tips == 2 else self.between_tips(tips)
        cdef double weight = 0
        for i in range(min(count, MOST)):
            self.lists[self.listed + i] = self.found[i]
            weight += self.a.length[self.found[i]] * self.a.length[self.found[i]]
        self.opponents[split] = Opponents(sqrt(weight), self.listed, count, self.turn)
        self.listed += min(count, MOST)

    cdef int node_above(self, int tip) noexcept nogil:
        return self.a.leaf_parent[~tip] if tip < 0 else self.a.parent[self.node_of_split[tip]]

    cdef int between_two_tips(self) noexcept nogil:
        """List in `found` the edges on the path between a split's two tips, and return their number.

        A split with two tips is the most common case, for example after an interchange. The search uses the
        fact that a later node is never above an earlier node.
        """
        cdef int one = self.node_above(self.tips[0]), other = self.node_above(self.tips[1]), count = 0
        while one != other:
            self.found[count] = max(one, other)
            one, other = min(one, other), self.a.parent[max(one, other)]
            count += 1
        return count

    cdef int between_tips(self, int tips) noexcept nogil:
        """List in `found` the edges that conflict with a split of any size, and return their number."""
        cdef const TreeView* a = &self.a
        cdef int* inside = self.inside
        cdef int* found = self.found
        cdef int i, tip, node, rank, taxa, lowest = a.taxa, highest = 0, touched = 0, count = 0
        for i in range(tips):
            tip = self.tips[i]
            rank = self.rank[~tip] if tip < 0 else self.start[self.node_of_split[tip]]
            lowest, highest = min(lowest, rank), max(highest, rank)
        for i in range(tips):
            tip = self.tips[i]
            node, taxa = self.node_above(tip), 1 if tip < 0 else a.size[self.node_of_split[tip]]
            while self.start[node] > lowest or self.start[node] + a.size[node] <= highest:
                if not inside[node]:
                    found[touched], inside[node] = node, 1
                    touched += 1
                elif not taxa:
                    break
                inside[node] += taxa
                taxa = a.size[node] if inside[node] > a.size[node] else 0
                node = a.parent[node]
        for i in range(touched):
            node = found[count] = found[i]
            count += inside[node] <= a.size[node]
            inside[node] = 0
        return count

    cdef double solve(self, const TreeView* b, const int* splits, int node) noexcept nogil:
        """Return the detour of the subproblem whose last edge is `node`. Here tree b is side A."""
        cdef Word[MOST] rows
        cdef double[MOST] weight_a, weight_b
        cdef int[2 * MOST + 1] edge_of_slot
        cdef Subproblem problem = Subproblem(0, 0, 1, &rows[0], &weight_a[0], &weight_b[0], NULL, NULL)
        cdef SupportTotals totals = SupportTotals(0, 0)
        cdef const Opponents* opponents
        cdef int* slot = self.slot
        cdef int i, edge, own, edges = 0
        cdef double weight = 0
        cdef Word row
        while node and problem.count_a < MOST and edges <= MOST:
            opponents, row = &self.opponents[splits[node]], 0
            for i in range(opponents.first, opponents.first + opponents.count):
                edge = edge_of_slot[edges] = self.lists[i]
                own = slot[edge]
                edges += own == 0
                own = slot[edge] = own | edges & -<int>(own == 0)
                row |= <Word>1 << ((own - 1) & 63)
            rows[problem.count_a], weight_a[problem.count_a] = row, b.length[node] * b.length[node]
            weight += weight_a[problem.count_a]
            problem.count_a += 1
            node = self.previous[node]
        for i in range(edges):
            slot[edge_of_slot[i]] = 0
            weight_b[i & 63] = self.a.length[edge_of_slot[i]] * self.a.length[edge_of_slot[i]]
            weight += weight_b[i & 63]
        if node or edges > MOST:
            return NAN
        problem.count_b = edges
        refine_small(&problem, self.flow, &totals)
        return totals.squared_length - weight


cdef inline Word absent_among(const int* splits, size_t count, const unsigned char* is_absent) noexcept nogil:
    """Return a bit for each of up to 64 splits, which is set if the row tree lacks it."""
    cdef Word bits = 0
    while count:
        count -= 1
        bits = 2 * bits + is_absent[splits[count]]
    return bits
