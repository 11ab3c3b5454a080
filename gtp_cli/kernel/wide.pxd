cimport cython

from gtp_cli.kernel.arena cimport Arena
from gtp_cli.kernel.layout cimport Subproblem, Tally, Word
from gtp_cli.kernel.dense_flow cimport DenseFlow
from gtp_cli.kernel.sparse_flow cimport Piece, SparseFlow


@cython.final
cdef class WideSolver(Arena):
    cdef SparseFlow flow
    cdef int* edges_a
    cdef int* edges_b
    cdef int* late
    cdef Word* opposed
    cdef Piece* stack

    cdef int refine(self, const Subproblem* problem, DenseFlow* dense, Tally* tally) except -1 nogil
    cdef Piece opposed_edges(self, const Subproblem* problem, Tally* tally) noexcept nogil
    cdef int put_late_last(self, int* edges, int count, bint side_a) noexcept nogil
