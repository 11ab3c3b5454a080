# What other compiled modules may use of common_edges.pyx.

cimport cython

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch


cdef struct Interval:
    int first
    int last


cdef struct Clade:
    int other_end
    int node


@cython.final
cdef class CommonEdges(Scratch):
    # After match(): each edge's node in the other tree, or 0, and the edges sorted by that.
    cdef int* partner_a
    cdef int* partner_b
    cdef int* common_a
    cdef int* unshared_a  # parents first
    cdef int* unshared_b
    cdef int common_count
    cdef int count_a
    cdef int count_b

    cdef int* rank
    cdef int* start
    cdef int* cursor
    cdef Clade* by_first
    cdef Clade* by_last
    cdef Interval* span

    cdef void index(self, const TreeView* a) noexcept nogil
    cdef void match(self, const TreeView* a, const TreeView* b) noexcept nogil
    cdef void list_edges(self, int nodes_a, int nodes_b) noexcept nogil
