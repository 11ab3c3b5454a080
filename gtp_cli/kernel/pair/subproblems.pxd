# What other compiled modules may use of subproblems.pyx.

cimport cython

from gtp_cli.kernel.extension.problem cimport Subproblem
from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts
from gtp_cli.kernel.pair.common_edges cimport CommonEdges
from gtp_cli.kernel.pair.incompatibility cimport Crossing


# Where the arrays hold one subproblem: the part of both trees that hangs from one common edge (or the root),
# down to the next ones.
cdef struct Layout:
    int count_a
    int count_b
    int start_a
    int start_b
    int words
    size_t start_row


# One tree's unshared edges, by node.
cdef struct Side:
    int* top  # the top node of the edge's subproblem, in the first tree
    int* slot  # the edge's number within its subproblem
    double* weight  # these two go subproblem by subproblem, in slot order
    int* pair


@cython.final
cdef class Subproblems(Scratch):
    cdef int count
    cdef int* roots
    cdef Layout* layouts
    cdef Side a
    cdef Side b
    cdef Word* rows
    cdef size_t row_capacity
    cdef Word* above
    cdef Crossing* crossing
    cdef object stop
    cdef Interrupts interrupts

    cdef Side new_side(self, int taxa) except *
    cdef int cut(self, const TreeView* a, const TreeView* b, CommonEdges edges) except -1 nogil
    cdef int lay_out(self, int nodes) except -1 nogil
    cdef void fill_rows(
        self, const TreeView* a, const TreeView* b, CommonEdges edges, int word
    ) noexcept nogil
    cdef Subproblem under(self, int root, bint with_support) noexcept nogil
