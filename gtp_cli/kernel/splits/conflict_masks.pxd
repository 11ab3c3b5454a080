# What other compiled modules may use of conflict_masks.pyx.

cimport cython

from gtp_cli.kernel.extension.small_flow cimport SmallFlow
from gtp_cli.kernel.forest.layout cimport TreeView, TwoWords, Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.incompatibility cimport Crossing


@cython.final
cdef class ConflictMasks(Scratch):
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
    cdef SmallFlow* flow

    cdef void start_from(self, const TreeView* a, const int* by_length) noexcept nogil
    cdef void fill(self, int block) noexcept nogil
    cdef void fill_for(self, const int* splits, int nodes) noexcept nogil
    cdef double detour(self, const TreeView* b, const int* splits) noexcept nogil
    cdef bint exceeds(self, double limit, const int* splits, const double* lengths, int edges) noexcept nogil
