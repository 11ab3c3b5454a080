"""One route as Python sees it. one_pair.pyi says what each method returns."""

import numpy as np

cimport cython

from gtp_cli.kernel.forest.view cimport arrays_of, view_of
from gtp_cli.kernel.route.moves cimport Move, MoveFinder, set_to_sisters
from gtp_cli.kernel.route.points cimport PointFinder, lengths_at
from gtp_cli.kernel.route.route cimport EdgeList, Route, RouteFinder, Swap
from gtp_cli.kernel.route.taxon_sets cimport LeafOrder, TaxonSet

# To allocate a workspace takes several times as long as to find a route between small trees, so these two
# serve all such trees. The GIL is held while they are in use, so threads cannot meet in them.
cdef int SMALL_TREE = 512
cdef RouteFinder shared_route_finder = RouteFinder(SMALL_TREE, None)
cdef PointFinder shared_point_finder = PointFinder(SMALL_TREE)


@cython.final
cdef class OneRoute:
    cdef Route route
    cdef tuple trees  # which the route points into
    cdef bint rooted
    cdef readonly double length

    def __cinit__(self, a, b, bint rooted, bint leaf_edges):
        global shared_route_finder
        cdef int taxa = len(a.leaf_parent)
        if len(b.leaf_parent) != taxa:
            raise ValueError("the trees must have the same taxa")
        self.trees, self.rooted, self.route = (a, b), rooted, Route(taxa)
        self.route.a, self.route.b = view_of(a), view_of(b)
        # A signal's handler may let other threads in during the search, so they must not find this one.
        cdef RouteFinder finder = shared_route_finder
        if taxa > SMALL_TREE or finder is None:
            finder = RouteFinder(max(taxa, SMALL_TREE), None)
        else:
            shared_route_finder = None
        finder.find(self.route, leaf_edges)
        if taxa <= SMALL_TREE:
            shared_route_finder = finder
        self.length = self.route.length

    def partner(self):
        return np.array([self.route.partner[node] for node in range(self.route.a.nodes)], np.int32)

    def unopposed(self):
        return nodes_of(self.route.unopposed.dropped), nodes_of(self.route.unopposed.added)

    def swaps(self):
        cdef Swap swap
        return [
            (nodes_of(swap.dropped), nodes_of(swap.added), swap.dropped.norm, swap.added.norm)
            for swap in self.route.swaps[:self.route.swap_count]
        ]

    def boundaries(self):
        return tuple([self.route.swaps[i].boundary for i in range(self.route.swap_count)])

    def squared_parts(self):
        return self.route.squared_leaf, self.route.squared_common, self.route.squared_changing

    def lengths_at(self, double fraction):
        result = np.empty(self.route.a.nodes + self.route.b.nodes + self.route.a.taxa)
        cdef double[::1] lengths = result
        lengths_at(self.route, fraction, &lengths[0])
        return result

    def tree_at(self, double fraction):
        cdef int taxa = self.route.a.taxa
        cdef PointFinder finder = shared_point_finder if taxa <= SMALL_TREE else PointFinder(taxa)
        finder.start_on(self.route)
        return arrays_of(finder.tree_at(self.route, fraction, self.rooted))

    def moves(self):
        cdef int taxa = self.route.a.taxa
        cdef MoveFinder finder = MoveFinder(taxa, None)
        cdef LeafOrder order_a = LeafOrder(taxa), order_b = LeafOrder(taxa)
        cdef TaxonSet moved = TaxonSet(taxa), beside_a = TaxonSet(taxa), beside_b = TaxonSet(taxa)
        cdef Move move
        if not finder.find(self.route, self.rooted):
            return None
        order_a.index(&self.route.a)
        order_b.index(&self.route.b)
        moves = []
        for move in finder.moves[:finder.count]:
            moved.set_to(order_a, move.in_a.subtree)
            set_to_sisters(beside_a, order_a, move.in_a)
            set_to_sisters(beside_b, order_b, move.in_b)
            moves.append((members_of(moved), members_of(beside_a), members_of(beside_b)))
        return moves


cdef list nodes_of(EdgeList edges):
    return [edges.nodes[i] for i in range(edges.count)]


cdef list members_of(TaxonSet taxa):
    cdef list members = []
    cdef int taxon = taxa.first_from(0)
    while taxon >= 0:
        members.append(taxon)
        taxon = taxa.first_from(taxon + 1)
    return members
