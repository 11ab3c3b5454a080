# What other compiled modules may use of moves.pyx.

cimport cython

from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.common_edges cimport CommonEdges
from gtp_cli.kernel.pair.local_trees cimport LocalTrees
from gtp_cli.kernel.pair.subproblems cimport Subproblems
from gtp_cli.kernel.route.conflict_cover cimport ConflictCover
from gtp_cli.kernel.route.route cimport Route
from gtp_cli.kernel.route.sorting cimport Keyed
from gtp_cli.kernel.route.taxon_sets cimport LeafOrder, TaxonSet


# Where a subtree hangs in one tree. Both are subtrees as taxon_sets.pxd numbers them.
cdef struct Place:
    int subtree
    int with_sisters


cdef struct Move:
    Place in_a
    Place in_b


# The two children of a node that have the most taxa, as subtrees.
cdef struct LargestChildren:
    int first
    int second


@cython.final
cdef class MoveFinder(Scratch):
    # The result of find().
    cdef Move* moves
    cdef int count

    cdef CommonEdges edges
    cdef Subproblems subproblems
    cdef LocalTrees local
    cdef ConflictCover cover
    cdef Keyed* by_weight  # the subproblems
    cdef double* weight  # by subproblem
    cdef LargestChildren* largest_a
    cdef LargestChildren* largest_b

    cdef bint find(self, Route route, bint rooted) except -1 nogil
    cdef void order_subproblems(self, Route route) noexcept nogil
    cdef int pose_problem(self, Route route, int top, bint rooted) except -1 nogil


cdef inline void set_to_sisters(TaxonSet taxa, LeafOrder order, Place place) noexcept nogil:
    """Make `taxa` the sister group of a subtree that hangs at `place`, in the tree of `order`."""
    taxa.set_to(order, place.with_sisters)
    taxa.remove(order, place.subtree)
