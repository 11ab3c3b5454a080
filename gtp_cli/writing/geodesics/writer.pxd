# What other compiled modules may use of writer.pyx.

from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts
from gtp_cli.kernel.geodesic.explanation cimport Explanation
from gtp_cli.kernel.geodesic.pairs cimport ForestGeodesics
from gtp_cli.kernel.geodesic.swaps cimport FullGeodesic
from gtp_cli.kernel.geodesic.taxon_sets cimport LeafOrder, TaxonSet
from gtp_cli.text.buffer cimport Labels, TextBuffer


cdef class GeodesicWriter(Scratch):
    cdef TextBuffer out
    cdef Labels tree_names
    cdef Labels taxon_names
    cdef Labels traces  # by pair of the tile, or None
    cdef int digits
    cdef int most_taxa
    cdef ForestGeodesics geodesics
    cdef object stop
    cdef Interrupts interrupts
    # The pair in hand.
    cdef FullGeodesic geodesic
    cdef Py_ssize_t first  # its two trees in the forest
    cdef Py_ssize_t second
    cdef Py_ssize_t place  # in the tile
    cdef Py_ssize_t chunk  # Only this one of so many equal chunks of the pair's trees is written.
    cdef Py_ssize_t chunks

    cdef int describe(self) except -1 nogil
    cdef int describe_missing(self, bint is_gap) except -1 nogil


cdef class DetailedWriter(GeodesicWriter):
    cdef Explanation explanation
    cdef TaxonSet taxa
    cdef LeafOrder order_a  # those of the explanation
    cdef LeafOrder order_b
