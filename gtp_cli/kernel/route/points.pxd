# What other compiled modules may use of points.pyx.

cimport cython

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.restriction cimport Restriction
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.route.route cimport Route
from gtp_cli.kernel.route.taxon_sets cimport LeafOrder


cdef void lengths_at(Route route, double fraction, double* lengths) noexcept nogil


@cython.final
cdef class PointFinder(Scratch):
    cdef LeafOrder order_a
    cdef LeafOrder order_b
    cdef Restriction restriction
    cdef double* lengths
    cdef TreeView nested  # the tree before it is put in normal form
    cdef int* all_taxa

    cdef void start_on(self, Route route) noexcept nogil
    cdef const TreeView* tree_at(self, Route route, double fraction, bint rooted) noexcept nogil
    cdef void add_edge(self, LeafOrder order, int node, double length) noexcept nogil
