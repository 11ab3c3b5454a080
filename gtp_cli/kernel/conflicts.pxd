cimport cython

from gtp_cli.kernel.arena cimport Arena
from gtp_cli.kernel.crossing cimport Crossing
from gtp_cli.kernel.dense_flow cimport DenseFlow
from gtp_cli.kernel.layout cimport TreeView, TwoWords, Word


@cython.final
cdef class Conflicts(Arena):
    cdef const Word[:, ::1] holders
    cdef TreeView a
    cdef const int* node_of_edge  # the edges of the row tree are numbered from the longest
    cdef double length[128]
    cdef double weight[128]  # squared lengths
    # By split: the edges of the row tree that conflict with it, in one word or two.
    cdef void* masks
    cdef bint is_wide
    cdef int* is_filled  # by block of 64 splits
    cdef int unfilled
    cdef Crossing* crossing
    cdef DenseFlow* flow

    cdef void start_from(self, const TreeView* a, const int* by_length) noexcept nogil
    cdef void fill(self, int block) noexcept nogil
    cdef void fill_for(self, const int* splits, int nodes) noexcept nogil
    cdef double detour(self, const TreeView* b, const int* splits) noexcept nogil
    cdef bint exceeds(self, double limit, const int* splits, const double* lengths, int edges) noexcept nogil
