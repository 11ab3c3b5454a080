# What other compiled modules may use of restriction.pyx.

cimport cython

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch


@cython.final
cdef class Restriction(Scratch):
    cdef TreeView tree  # the result of the last call of restrict()
    cdef TreeView merged
    cdef int* below
    cdef int* above
    cdef double* length
    cdef int* order
    cdef int* home
    cdef int* place
    cdef int* next_of_size

    cdef TreeView new_tree(self, int nodes, int taxa) except *
    cdef void restrict(self, const TreeView* source, const int* kept, int taxa, bint rooted) noexcept nogil
    cdef void orient(self, const TreeView* source, const int* kept, int taxa, bint rooted) noexcept nogil
    cdef void merge_chains(self, const TreeView* source, const int* kept, bint rooted) noexcept nogil
    cdef void renumber(self) noexcept nogil


cdef void rescale(TreeView* tree, double only_length, bint to_norm_1, bint leaf_edges) noexcept nogil
cdef void normalize(TreeView* tree, bint leaf_edges) noexcept nogil
cdef void equalize(TreeView* tree, double length) noexcept nogil
