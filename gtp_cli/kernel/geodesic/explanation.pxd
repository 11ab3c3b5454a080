# What other compiled modules may use of explanation.pyx.

cimport cython

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.geodesic.moves cimport MoveFinder
from gtp_cli.kernel.geodesic.swaps cimport FullGeodesic
from gtp_cli.kernel.geodesic.taxon_sets cimport LeafOrder, TaxonSet

cdef enum:
    MOST_DIFFERENCES = 10

cdef enum Kind:
    LEAF
    EDGE  # an interior edge that conflicts with nothing
    MOVE
    TOPOLOGY  # all the conflicting edges, where there is no list of moves


# One thing that has a part of the squared distance.
cdef struct Difference:
    Kind kind
    double share
    int subtree  # which names it, as taxon_sets.pxd numbers them
    bint is_of_b  # whether that is a subtree of tree b, and not of tree a
    double length_a  # of a leaf edge or an interior edge
    double length_b


cdef struct Rate:
    double ratio  # how many times as long an edge typically is in tree b; NaN if no edge can tell
    double share  # of the squared distance


cdef Rate rate_of(FullGeodesic geodesic, double* ratios) noexcept nogil


cdef inline const char* name_of_kind(Kind kind) noexcept nogil:
    return b"leaf" if kind == LEAF else b"edge" if kind == EDGE else b"move" if kind == MOVE else b"topology"


@cython.final
cdef class Explanation(Scratch):
    # The result of find().
    cdef Difference largest[MOST_DIFFERENCES]
    cdef int count  # of the differences that are not 0, of which `largest` has the first
    cdef bint has_moves  # whether there is a list of moves, which may be empty
    cdef MoveFinder moves
    cdef Rate rate
    cdef LeafOrder order_a
    cdef LeafOrder order_b

    cdef double total  # the squared distance
    cdef double* parts
    cdef double* work

    cdef int find(self, FullGeodesic geodesic, bint rooted) except -1 nogil
    cdef void rank_differences(self, FullGeodesic geodesic, bint rooted) noexcept nogil
    cdef void offer(self, Difference difference) noexcept nogil
    cdef double height_of(self, const TreeView* tree) noexcept nogil

    cdef inline double share_of(self, double part) noexcept nogil:
        """Return a part of the squared distance as a share of the whole."""
        return min(part / self.total, 1) if self.total else 0

    cdef inline void set_to_taxa(self, TaxonSet taxa, const Difference* difference) noexcept nogil:
        """Store in `taxa` the set that names a difference. The difference must not be of the kind TOPOLOGY.
        """
        if difference.is_of_b:
            taxa.set_to(self.order_b, difference.subtree)
        else:
            taxa.set_to(self.order_a, difference.subtree)
