# What other compiled modules may use of swaps.pyx.

cimport cython

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.metrics cimport PairWorkspace
from gtp_cli.kernel.geodesic.sorting cimport Keyed


# Some interior edges of one tree.
cdef struct EdgeList:
    int* nodes  # in rising order
    int count
    double norm


# A support pair (A, B) of the paper. The edges of A vanish together, and those of B then start to grow.
cdef struct Swap:
    EdgeList dropped
    EdgeList added
    double fraction  # the λ at which that happens
    double boundary  # the same, but never less than an earlier swap's, whatever the rounding


@cython.final
cdef class FullGeodesic(Scratch):
    cdef TreeView a
    cdef TreeView b
    cdef double length
    cdef int* partner  # by node of a: the same edge's node in b, or 0
    cdef EdgeList common  # by their nodes in a
    cdef Swap unopposed  # not a swap: the edges that are compatible with the whole other tree
    cdef Swap* swaps  # in the order of time
    cdef int swap_count
    cdef int dropped_count  # the edges in all swaps
    cdef int added_count
    # These three sum to the squared length. The unopposed edges count as common.
    cdef double squared_leaf
    cdef double squared_common
    cdef double squared_changing
    cdef int* listed_nodes  # the memory that the edge lists share


@cython.final
cdef class GeodesicFinder(Scratch):
    cdef PairWorkspace workspace
    cdef int* pair_a  # by node: its support pair as the kernel numbers them, or UNOPPOSED
    cdef int* pair_b
    cdef double* ratio_of_node
    cdef double* squares_a  # by those support pairs
    cdef double* squares_b
    cdef Keyed* by_ratio
    cdef Swap** swap_of_pair

    cdef int find(self, FullGeodesic geodesic, bint leaf_edges) except -1 nogil
    cdef void order_swaps(self, FullGeodesic geodesic) noexcept nogil
    cdef void list_edges(self, FullGeodesic geodesic) noexcept nogil


cdef void divide_among_edges(
    FullGeodesic geodesic, double rate, bint with_swaps, double* parts
) noexcept nogil
