# What other compiled modules may use of conflict_cover.pyx.

cimport cython
from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.layout cimport Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts


# Two edges that no tree can have together.
cdef struct Conflict:
    int first
    int second


# How many kept tips lie below both edges of a conflict, below just one of them, and below neither.
cdef struct Overlaps:
    int both
    int first
    int second
    int neither


@cython.final
cdef class ConflictCover(Scratch):
    # The problem, which the caller fills in after start().
    cdef int tips
    cdef int edges
    cdef int words  # in a set of tips
    cdef int* taxa_of_tip
    cdef Word* tip_sets  # by edge: the tips below it
    cdef Conflict* conflicts
    cdef int conflict_count
    cdef bint last_tip_is_root
    cdef double* part_of_edge  # of the squared distance
    # The result of solve().
    cdef int* removed
    cdef int removed_count
    # The result of divide_parts(), for the removed tips.
    cdef double* part_of_tip

    cdef size_t set_capacity
    cdef int conflict_capacity
    cdef Word* responsible  # by edge: the removed tips that resolve one of its conflicts
    cdef Word* kept
    cdef Word* substitutes
    cdef int kept_count
    cdef int* kept_below  # by edge
    cdef int* unresolved_before  # by removed tip: how many conflicts were left when it was chosen
    cdef int64_t* weight_of_size
    cdef int64_t* score_of_edge
    cdef int64_t* score_of_tip
    cdef object stop
    cdef Interrupts interrupts

    cdef int start(self, int tips, int edges, int conflicts) except -1 nogil
    cdef int solve(self) except -1 nogil
    cdef int divide_parts(self) except -1 nogil
    cdef int score_tips(self, int unresolved) except -1 nogil
    cdef int best_tip(self) noexcept nogil
    cdef bint revise(self) except -1 nogil
    cdef int smallest_substitute(self, int tip, int hint) except -2 nogil
    cdef void set_kept(self, int tip, bint is_kept) noexcept nogil

    cdef inline Word* tips_below(self, int edge) noexcept nogil:
        return self.tip_sets + <size_t>edge * self.words


cdef inline void add_member(Word* members, int member) noexcept nogil:
    members[member >> 6] |= <Word>1 << (member & 63)
