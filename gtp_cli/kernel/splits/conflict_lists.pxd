# What other compiled modules may use of conflict_lists.pyx.

cimport cython

from gtp_cli.kernel.extension.small_flow cimport SmallFlow
from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.splits.parts cimport Parts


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
    cdef unsigned char* is_absent  # the same in fewer bytes
    cdef int* start  # as order_taxa gives them
    cdef int* rank

    cdef Opponents* opponents  # by split
    cdef int turn
    cdef int* lists
    cdef Py_ssize_t listed
    cdef Py_ssize_t capacity  # of `lists`

    cdef int* tips
    cdef int* inside  # by node of the row tree: 1, plus the taxa of its children that lie inside the split
    cdef int* found
    cdef int* slot  # by node of the row tree: its number in the subproblem, from 1

    # By node of the other tree.
    cdef int* opposed
    cdef int* top  # the node from which its subproblem hangs
    cdef int* tops
    cdef int* previous  # in its subproblem
    cdef int* place  # there, from 1
    cdef int* last  # in the subproblem that hangs from it
    cdef int* by_size
    cdef SmallFlow* flow

    cdef void start_from(self, const TreeView* a, const int* splits) noexcept nogil
    cdef double detour(self, const TreeView* b, const int* splits) noexcept nogil
    cdef void find_opponents(self, int split) noexcept nogil
    cdef int node_above(self, int tip) noexcept nogil
    cdef int between_two_tips(self) noexcept nogil
    cdef int between_tips(self, int tips) noexcept nogil
    cdef double solve(self, const TreeView* b, const int* splits, int node) noexcept nogil
