# What other compiled modules may use of moves.pyx.

cimport cython

from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.common_edges cimport CommonEdges
from gtp_cli.kernel.pair.local_trees cimport LocalTrees
from gtp_cli.kernel.pair.subproblems cimport Subproblems
from gtp_cli.kernel.geodesic.conflict_cover cimport ConflictCover
from gtp_cli.kernel.geodesic.swaps cimport FullGeodesic
from gtp_cli.kernel.geodesic.sorting cimport Keyed
from gtp_cli.kernel.geodesic.taxon_sets cimport LeafOrder, TaxonSet


# Where a subtree hangs in one tree. Both are subtrees as taxon_sets.pxd numbers them.
cdef struct Place:
    int subtree
    int with_sisters


cdef struct Move:
    Place in_a
    Place in_b
    Place landing  # in tree b, once the later moves of its subproblem are taken out of that tree
    int later  # how many those are; they follow this move in `MoveFinder.moves`
    double part  # of the squared distance


# The two children of a node that have the most taxa, as subtrees.
cdef struct LargestChildren:
    int first
    int second


@cython.final
cdef class MoveFinder(Scratch):
    # The result of find(). The moves of a subproblem stand together, and `ranked` gives all in their order.
    cdef Move* moves
    cdef int count

    cdef Keyed* by_part
    cdef CommonEdges edges
    cdef Subproblems subproblems
    cdef LocalTrees local
    cdef ConflictCover cover
    cdef int* taxa_left  # by member of the local tree b: its taxa, less those of the moves that are taken out
    cdef LargestChildren* largest_a
    cdef LargestChildren* largest_b

    cdef bint find(self, FullGeodesic geodesic, const double* parts, bint rooted) except -1 nogil
    cdef int pose_problem(
        self, FullGeodesic geodesic, int top, const double* parts, bint rooted
    ) except -1 nogil
    cdef void add_moves(self, FullGeodesic geodesic, bint rooted) noexcept nogil

    cdef inline const Move* ranked(self, int rank) noexcept nogil:
        """Return the move that has this rank, from 0, by its part of the squared distance."""
        return &self.moves[self.by_part[rank].item]


cdef inline void set_to_sisters(TaxonSet taxa, LeafOrder order, Place place) noexcept nogil:
    """Store in `taxa` the sister group of a subtree that hangs at `place`, in the tree of `order`."""
    taxa.set_to(order, place.with_sisters)
    taxa.remove(order, place.subtree)


cdef inline void set_to_landing(TaxonSet taxa, LeafOrder order_b, const Move* move) noexcept nogil:
    """Store in `taxa` the group beside which a move lands. The move must be one of `MoveFinder.moves`."""
    cdef int i
    set_to_sisters(taxa, order_b, move.landing)
    for i in range(1, move.later + 1):
        if taxa.has(order_b.member_of(move[i].in_b.subtree)):
            taxa.remove(order_b, move[i].in_b.subtree)
