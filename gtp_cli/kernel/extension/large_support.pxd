# What other compiled modules may use of large_support.pyx.

cimport cython

from gtp_cli.kernel.extension.large_flow cimport Piece, LargeFlow
from gtp_cli.kernel.extension.problem cimport Subproblem, SupportTotals
from gtp_cli.kernel.extension.small_flow cimport SmallFlow
from gtp_cli.kernel.forest.layout cimport Word
from gtp_cli.kernel.forest.scratch cimport Scratch


@cython.final
cdef class LargeSolver(Scratch):
    cdef LargeFlow flow
    cdef int* edges_a
    cdef int* edges_b
    cdef int* late
    cdef Word* opposed
    cdef Piece* stack

    cdef int refine(
        self, const Subproblem* problem, SmallFlow* small_flow, SupportTotals* totals
    ) except -1 nogil
    cdef Piece opposed_edges(self, const Subproblem* problem, SupportTotals* totals) noexcept nogil
    cdef int put_late_last(self, int* edges, int count, bint side_a) noexcept nogil
