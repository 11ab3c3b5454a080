# What other compiled modules may use of view.pyx.

cimport cython
from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.layout cimport TreeView


@cython.final
cdef class ForestView:
    cdef const int64_t[::1] start
    cdef const int[::1] parent
    cdef const int[::1] size
    cdef const double[::1] length
    cdef const int64_t[::1] leaf_start
    cdef const int[::1] leaf_taxon
    cdef const int[::1] leaf_parent
    cdef const double[::1] leaf_length
    cdef int taxa
    cdef int most_taxa  # in one tree
    cdef Py_ssize_t count

    cdef Py_ssize_t pairs_in(self, const int64_t[:, ::1] strips) except -1

    cdef inline TreeView tree(self, Py_ssize_t index) noexcept nogil:
        cdef int64_t start = self.start[index], leaf_start = self.leaf_start[index]
        return TreeView(
            self.start[index + 1] - start,
            self.leaf_start[index + 1] - leaf_start,
            <int*>&self.parent[start],
            <int*>&self.size[start],
            <double*>&self.length[start],
            <int*>&self.leaf_parent[leaf_start],
            <double*>&self.leaf_length[leaf_start],
        )


cdef TreeView view_of(tree) except *
cdef TreeView raw_view_of(tree) except *
cdef object arrays_of(const TreeView* tree)
