"""Says why two trees are far apart: their largest differences, their moves, and the ratio of their rates."""

cimport cython
from libc.math cimport NAN, sqrt

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.route.moves cimport Move, MoveFinder
from gtp_cli.kernel.route.route cimport Route, divide_among_edges
from gtp_cli.kernel.route.sorting cimport select
from gtp_cli.kernel.route.taxon_sets cimport LeafOrder, named_side


@cython.final
cdef class Explanation(Scratch):
    """The explanation of one route at a time, between trees of up to `taxa` taxa."""

    def __cinit__(self, int taxa, stop):
        self.moves, self.order_a, self.order_b = MoveFinder(taxa, stop), LeafOrder(taxa), LeafOrder(taxa)
        self.parts, self.work = self.doubles(3 * taxa), self.doubles(2 * taxa)

    cdef int find(self, Route route, bint rooted) except -1 nogil:
        """Make this the explanation of a route."""
        self.order_a.index(&route.a)
        self.order_b.index(&route.b)
        self.total = route.squared_leaf + route.squared_common + route.squared_changing
        divide_among_edges(route, 1, True, self.parts)
        self.has_moves = self.moves.find(route, self.parts, rooted)
        self.rank_differences(route, rooted)
        self.rate = rate_of(route, self.work)
        return 0

    cdef void rank_differences(self, Route route, bint rooted) noexcept nogil:
        """Fill in `largest`. Of equal differences, the moves come first, and the leaf edges last."""
        cdef const TreeView* a = &route.a
        cdef const TreeView* b = &route.b
        cdef const double* of_a = self.parts
        cdef const double* of_b = of_a + a.nodes
        cdef const double* of_leaves = of_b + b.nodes
        cdef const Move* move
        cdef double share, in_b
        cdef int i, node
        self.count = 0
        if not self.has_moves:
            self.offer(Difference(TOPOLOGY, self.share_of(route.squared_changing), 0, False, 0, 0))
        for i in range(self.moves.count):
            move = self.moves.ranked(i)
            self.offer(Difference(MOVE, self.share_of(move.part), move.in_a.subtree, False, 0, 0))
        for i in range(route.common.count):
            node = route.common.nodes[i]
            share, in_b = self.share_of(of_a[node]), b.length[route.partner[node]]
            self.offer(Difference(EDGE, share, named_side(a, node, rooted), False, a.length[node], in_b))
        for i in range(route.unopposed.dropped.count):
            node = route.unopposed.dropped.nodes[i]
            share = self.share_of(of_a[node])
            self.offer(Difference(EDGE, share, named_side(a, node, rooted), False, a.length[node], 0))
        for i in range(route.unopposed.added.count):
            node = route.unopposed.added.nodes[i]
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


cdef Rate rate_of(Route route, double* ratios) noexcept nogil:
    """Return the median ratio of the lengths in tree b to those in tree a, with the share that it explains.

    Tree space is a cone, so scaling the trees leaves the support as it is. If tree a is multiplied and tree b
    is divided by the square root of the ratio, only their squared norms change in the squared distance. It
    then falls by ‖a‖² (1 - ratio) + ‖b‖² (1 - 1 / ratio). `ratios` is scratch memory, with a place for each
    edge of a tree.
    """
    cdef int i, node, count = route.common.count
    for i in range(route.common.count):
        node = route.common.nodes[i]
        ratios[i] = route.b.length[route.partner[node]] / route.a.length[node]
    for i in range(route.a.taxa):
        if route.a.leaf_length[i] and route.b.leaf_length[i]:
            ratios[count] = route.b.leaf_length[i] / route.a.leaf_length[i]
            count += 1
    if not count:
        return Rate(NAN, 0)
    cdef double ratio = median_ratio(ratios, count), total = route.length * route.length
    cdef double fall = (ratio - 1) * (squared_norm(&route.b) / ratio - squared_norm(&route.a))
    return Rate(ratio, min(fall / total, 1) if fall > 0 and total else 0)


cdef double median_ratio(double* ratios, int count) noexcept nogil:
    """Return the median of some ratios, which are reordered. Of two middle ones, take the geometric mean."""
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
