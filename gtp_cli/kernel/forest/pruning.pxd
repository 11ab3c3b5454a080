# What other compiled modules may use of pruning.pyx.

cimport cython

from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.scratch cimport Scratch


# An edge of the result. Edge 0 is none; then come the interior ones, and then the leaves.
cdef struct Edge:
    double length
    int above  # the node of the source from which it hangs
    int taxa


@cython.final
cdef class Pruning(Scratch):
    cdef Word* below  # by node of the source: see CHILDREN
    cdef Edge* edges
    cdef int* path
    cdef TreeView tree

    cdef TreeView prune(self, const TreeView* source, const int* kept, int taxa, bint rooted) noexcept nogil
