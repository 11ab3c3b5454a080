# What other compiled modules may use of conflict_lists.pyx.

cimport cython

from gtp_cli.kernel.extension.small_flow cimport SmallFlow
from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.table.parts cimport Parts


# The edges of the row tree that conflict with one split.
cdef struct Opponents:
    double norm
    int first  # in `lists`
    int count
    int turn  # they hold only while this is the current one


@cython.final
cdef class ConflictLists(Scratch):
    cdef object arrays
    cdef Parts parts
    cdef TreeView a
    cdef const int* splits_of_a
    cdef int* node_of_split  # in the row tree, or 0
    cdef int* start  # as order_taxa gives them
    cdef int* rank

    cdef Opponents* opponents  # by split
    cdef int turn
    cdef int* lists
    cdef Py_ssize_t listed
    cdef Py_ssize_t room

    cdef int* tips
    cdef int* inside  # by node of the row tree: how many taxa of the split are in its whole children
    cdef int* touched
    cdef int* slot  # by node of the row tree: its number in the subproblem, from 1

    # By node of the other tree.
    cdef int* opposed
    cdef int* top
    cdef int* tops
    cdef int* previous
    cdef int* last
    cdef SmallFlow* flow

    cdef void start_from(self, const TreeView* a, const int* splits) noexcept nogil
    cdef double detour(self, const TreeView* b, const int* splits) noexcept nogil
    cdef void find_opponents(self, int split) noexcept nogil
    cdef double solve(self, const TreeView* b, const int* splits, int node) noexcept nogil
