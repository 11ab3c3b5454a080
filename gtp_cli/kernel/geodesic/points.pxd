# What other compiled modules may use of points.pyx.

cimport cython

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.restriction cimport Restriction
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.geodesic.swaps cimport FullGeodesic
from gtp_cli.kernel.geodesic.taxon_sets cimport LeafOrder


cdef void lengths_at(FullGeodesic geodesic, double fraction, double* lengths) noexcept nogil


@cython.final
cdef class PointFinder(Scratch):
    cdef LeafOrder order_a
    cdef LeafOrder order_b
    cdef Restriction restriction
    cdef double* lengths
    cdef TreeView nested  # the tree before it is put in normal form
    cdef int* all_taxa

    cdef void start_on(self, FullGeodesic geodesic) noexcept nogil
    cdef const TreeView* tree_at(self, FullGeodesic geodesic, double fraction, bint rooted) noexcept nogil
    cdef void add_edge(self, LeafOrder order, int node, double length) noexcept nogil
