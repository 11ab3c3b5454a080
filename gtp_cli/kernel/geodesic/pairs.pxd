# What other compiled modules may use of pairs.pyx.

cimport cython

from gtp_cli.kernel.forest.restriction cimport Restriction
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.forest.view cimport ForestView
from gtp_cli.kernel.geodesic.swaps cimport FullGeodesic, GeodesicFinder


@cython.final
cdef class ForestGeodesics(Scratch):
    # The result of find().
    cdef FullGeodesic geodesic
    cdef Py_ssize_t last_first  # the two trees whose geodesic is stored, or -1
    cdef Py_ssize_t last_second
    cdef int* taxon_of_leaf  # among the taxa of the whole forest

    cdef ForestView trees
    cdef GeodesicFinder finder
    cdef bint rooted
    cdef bint leaf_edges
    cdef bint pairwise
    cdef bint normalize
    cdef double only_length
    cdef Restriction pruned_a
    cdef Restriction pruned_b
    cdef int* shared_a  # the leaves of each tree that the other has too
    cdef int* shared_b

    cdef bint find(self, Py_ssize_t first, Py_ssize_t second) except -1 nogil
    cdef int list_shared_taxa(self, Py_ssize_t first, Py_ssize_t second) noexcept nogil
