"""One geodesic as Python sees it. one_pair.pyi says what each method returns."""

import numpy as np

cimport cython
from libc.math cimport isnan

from gtp_cli.kernel.forest.view cimport arrays_of, view_of
from gtp_cli.kernel.geodesic.explanation cimport (
    EDGE, LEAF, MOST_DIFFERENCES, TOPOLOGY, Difference, Explanation, Rate, name_of_kind, rate_of,
)
from gtp_cli.kernel.geodesic.moves cimport Move, set_to_landing, set_to_sisters
from gtp_cli.kernel.geodesic.points cimport PointFinder, lengths_at
from gtp_cli.kernel.geodesic.swaps cimport EdgeList, FullGeodesic, GeodesicFinder, Swap, divide_among_edges
from gtp_cli.kernel.geodesic.taxon_sets cimport TaxonSet

# To allocate a workspace takes several times as long as to find a geodesic between small trees, so these two
# serve all such trees. The GIL is held while they are in use, so threads cannot meet in them.
cdef int SMALL_TREE = 512
cdef GeodesicFinder shared_finder = GeodesicFinder(SMALL_TREE, None)
cdef PointFinder shared_point_finder = PointFinder(SMALL_TREE)


@cython.final
cdef class OneGeodesic:
    def __cinit__(self, a, b, bint rooted, bint leaf_edges):
        global shared_finder
        cdef int taxa = len(a.leaf_parent)
        if len(b.leaf_parent) != taxa:
            raise ValueError("the trees must have the same taxa")
        self.trees, self.rooted, self.geodesic = (a, b), rooted, FullGeodesic(taxa)
        self.geodesic.a, self.geodesic.b = view_of(a), view_of(b)
        # A signal's handler may let other threads in during the search, so they must not find this one.
        cdef GeodesicFinder finder = shared_finder
        if taxa > SMALL_TREE or finder is None:
            finder = GeodesicFinder(max(taxa, SMALL_TREE), None)
        else:
            shared_finder = None
        finder.find(self.geodesic, leaf_edges)
        if taxa <= SMALL_TREE:
            shared_finder = finder
        self.length = self.geodesic.length

    def partner(self):
        return np.array([self.geodesic.partner[node] for node in range(self.geodesic.a.nodes)], np.int32)

    def unopposed(self):
        return nodes_of(self.geodesic.unopposed.dropped), nodes_of(self.geodesic.unopposed.added)

    def swaps(self):
        cdef Swap swap
        return [
            (nodes_of(swap.dropped), nodes_of(swap.added), swap.dropped.norm, swap.added.norm)
            for swap in self.geodesic.swaps[:self.geodesic.swap_count]
        ]

    def boundaries(self):
        return tuple([self.geodesic.swaps[i].boundary for i in range(self.geodesic.swap_count)])

    def squared_parts(self):
        return self.geodesic.squared_leaf, self.geodesic.squared_common, self.geodesic.squared_changing

    def lengths_at(self, double fraction):
        result = np.empty(self.geodesic.a.nodes + self.geodesic.b.nodes + self.geodesic.a.taxa)
        cdef double[::1] lengths = result
        lengths_at(self.geodesic, fraction, &lengths[0])
        return result

    def tree_at(self, double fraction):
        cdef int taxa = self.geodesic.a.taxa
        cdef PointFinder finder = shared_point_finder if taxa <= SMALL_TREE else PointFinder(taxa)
        finder.start_on(self.geodesic)
        return arrays_of(finder.tree_at(self.geodesic, fraction, self.rooted))

    def parts_by_edge(self, double rate, bint with_swaps):
        result = np.empty(self.geodesic.a.nodes + self.geodesic.b.nodes + self.geodesic.a.taxa)
        cdef double[::1] parts = result
        divide_among_edges(self.geodesic, rate, with_swaps, &parts[0])
        return result

    cdef Explanation explanation(self):
        """Return the explanation of this geodesic, which is found only once."""
        cdef Explanation explanation
        if self.found is None:
            explanation = Explanation(self.geodesic.a.taxa, None)
            explanation.find(self.geodesic, self.rooted)
            self.found = explanation
        return self.found

    def moves(self):
        cdef Explanation found = self.explanation()
        cdef TaxonSet taxa = TaxonSet(self.geodesic.a.taxa)
        cdef const Move* move
        if not found.has_moves:
            return None
        moves = []
        for rank in range(found.moves.count):
            move = found.moves.ranked(rank)
            taxa.set_to(found.order_a, move.in_a.subtree)
            moved = members_of(taxa)
            set_to_sisters(taxa, found.order_a, move.in_a)
            beside_a = members_of(taxa)
            set_to_sisters(taxa, found.order_b, move.in_b)
            beside_b = members_of(taxa)
            set_to_landing(taxa, found.order_b, move)
            moves.append((moved, beside_a, beside_b, found.share_of(move.part), members_of(taxa)))
        return moves

    def largest(self):
        cdef Explanation found = self.explanation()
        cdef TaxonSet taxa = TaxonSet(self.geodesic.a.taxa)
        cdef const Difference* each
        differences = []
        for rank in range(min(found.count, <int>MOST_DIFFERENCES)):
            each = &found.largest[rank]
            found.set_to_taxa(taxa, each)
            members = [] if each.kind == TOPOLOGY else members_of(taxa)
            lengths = (each.length_a, each.length_b) if each.kind in (LEAF, EDGE) else (None, None)
            differences.append((name_of_kind(each.kind).decode(), each.share, members, *lengths))
        return differences

    def rate(self):
        cdef double[::1] ratios = np.empty(2 * self.geodesic.a.taxa)
        cdef Rate rate = rate_of(self.geodesic, &ratios[0])
        return None if isnan(rate.ratio) else rate.ratio, rate.share


cdef list nodes_of(EdgeList edges):
    return [edges.nodes[i] for i in range(edges.count)]


cdef list members_of(TaxonSet taxa):
    cdef list members = []
    cdef int taxon = taxa.first_from(0)
    while taxon >= 0:
        members.append(taxon)
        taxon = taxa.first_from(taxon + 1)
    return members
