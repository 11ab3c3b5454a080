"""Says why two trees are far apart: their largest differences, their moves, and the ratio of their rates."""

cimport cython
from libc.math cimport NAN, sqrt

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.geodesic.moves cimport Move, MoveFinder
from gtp_cli.kernel.geodesic.swaps cimport FullGeodesic, divide_among_edges
from gtp_cli.kernel.geodesic.sorting cimport select
from gtp_cli.kernel.geodesic.taxon_sets cimport LeafOrder, named_side


@cython.final
cdef class Explanation(Scratch):
    """The explanation of one geodesic at a time, between trees of up to `taxa` taxa."""

    def __cinit__(self, int taxa, stop):
        self.moves, self.order_a, self.order_b = MoveFinder(taxa, stop), LeafOrder(taxa), LeafOrder(taxa)
        self.parts, self.work = self.doubles(3 * taxa), self.doubles(2 * taxa)

    cdef int find(self, FullGeodesic geodesic, bint rooted) except -1 nogil:
        """Compute the explanation of a geodesic, and store it in this object."""
        self.order_a.index(&geodesic.a)
        self.order_b.index(&geodesic.b)
        self.total = geodesic.squared_leaf + geodesic.squared_common + geodesic.squared_changing
        divide_among_edges(geodesic, 1, True, self.parts)
        self.has_moves = self.moves.find(geodesic, self.parts, rooted)
        self.rank_differences(geodesic, rooted)
        self.rate = rate_of(geodesic, self.work)
        return 0

    cdef void rank_differences(self, FullGeodesic geodesic, bint rooted) noexcept nogil:
        """Fill in `largest`. Among equal differences, the moves come first and the leaf edges come last."""
        cdef const TreeView* a = &geodesic.a
        cdef const TreeView* b = &geodesic.b
        cdef const double* of_a = self.parts
        cdef const double* of_b = of_a + a.nodes
        cdef const double* of_leaves = of_b + b.nodes
        cdef const Move* move
        cdef double share, in_b
        cdef int i, node
        self.count = 0
        if not self.has_moves:
            self.offer(Difference(TOPOLOGY, self.share_of(geodesic.squared_changing), 0, False, 0, 0))
        for i in range(self.moves.count):
            move = self.moves.ranked(i)
            self.offer(Difference(MOVE, self.share_of(move.part), move.in_a.subtree, False, 0, 0))
        for i in range(geodesic.common.count):
            node = geodesic.common.nodes[i]
            share, in_b = self.share_of(of_a[node]), b.length[geodesic.partner[node]]
            self.offer(Difference(EDGE, share, named_side(a, node, rooted), False, a.length[node], in_b))
        for i in range(geodesic.unopposed.dropped.count):
            node = geodesic.unopposed.dropped.nodes[i]
            share = self.share_of(of_a[node])
            self.offer(Difference(EDGE, share, named_side(a, node, rooted), False, a.length[node], 0))
        for i in range(geodesic.unopposed.added.count):
            node = geodesic.unopposed.added.nodes[i]
            share = self.share_of(of_b[node])
            self.offer(Difference(EDGE, share, named_side(b, node, rooted), True, 0, b.length[node]))
        for i in range(a.taxa):
            share = self.share_of(of_leaves[i])
            self.offer(Difference(LEAF, share, a.nodes + i, False, a.leaf_length[i], b.leaf_length[i]))

    cdef inline void offer(self, Difference difference) noexcept nogil:
        """Count a difference unless it is 0, and put it in its place if it is among the largest so far."""
        cdef int place = min(self.count, <int>MOST_DIFFERENCES)
        if not difference.share:
            return
        self.count += 1
        while place and self.largest[place - 1].share < difference.share:
            if place < MOST_DIFFERENCES:
                self.largest[place] = self.largest[place - 1]
            place -= 1
        if place < MOST_DIFFERENCES:
            self.largest[place] = difference

    cdef double height_of(self, const TreeView* tree) noexcept nogil:
        """Return the length of the longest path from the root of a tree to a leaf."""
        cdef double* depth = self.work
        cdef double height = 0
        cdef int i
        depth[0] = 0
        for i in range(1, tree.nodes):
            depth[i] = depth[tree.parent[i]] + tree.length[i]
        for i in range(tree.taxa):
            height = max(height, depth[tree.leaf_parent[i]] + tree.leaf_length[i])
        return height


cdef Rate rate_of(FullGeodesic geodesic, double* ratios) noexcept nogil:
    """Return the median ratio of the lengths in tree b to the lengths in tree a, and the share that it
    explains.

    Tree space is a cone, so scaling the trees does not change the support pairs. Suppose that tree a is
    multiplied, and tree b is divided, by the square root of the ratio. Only their squared norms then change
    in the squared distance, which falls by ‖a‖² (1 - ratio) + ‖b‖² (1 - 1 / ratio).

    `ratios` is scratch memory, with a place for each edge of a tree.
    """
    cdef int i, node, count = geodesic.common.count
    for i in range(geodesic.common.count):
        node = geodesic.common.nodes[i]
        ratios[i] = geodesic.b.length[geodesic.partner[node]] / geodesic.a.length[node]
    for i in range(geodesic.a.taxa):
        if geodesic.a.leaf_length[i] and geodesic.b.leaf_length[i]:
            ratios[count] = geodesic.b.leaf_length[i] / geodesic.a.leaf_length[i]
            count += 1
    if not count:
        return Rate(NAN, 0)
    cdef double ratio = median_ratio(ratios, count), total = geodesic.length * geodesic.length
    cdef double fall = (ratio - 1) * (squared_norm(&geodesic.b) / ratio - squared_norm(&geodesic.a))
    return Rate(ratio, min(fall / total, 1) if fall > 0 and total else 0)


cdef double median_ratio(double* ratios, int count) noexcept nogil:
    """Return the median of some ratios, or the geometric mean of the two middle ratios.

    The ratios are reordered.
    """
    cdef double upper = select(ratios, count, count // 2), lower = 0
    cdef int i
    if count % 2:
        return upper
    for i in range(count // 2):
        lower = max(lower, ratios[i])
    return upper if lower == upper else sqrt(lower) * sqrt(upper)


cdef double squared_norm(const TreeView* tree) noexcept nogil:
    cdef double total = 0
    cdef int i
    for i in range(1, tree.nodes):
        total += tree.length[i] * tree.length[i]
    for i in range(tree.taxa):
        total += tree.leaf_length[i] * tree.leaf_length[i]
    return total
