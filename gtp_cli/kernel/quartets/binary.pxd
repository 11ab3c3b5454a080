# What other compiled modules may use of binary.pyx.

cimport cython

from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts
from gtp_cli.kernel.quartets.branches cimport Branches

cdef enum:
    MOST_TAXA_FOR_DOUBLES = 15000  # up to which no sum of claims passes 2^53, so that doubles are exact


@cython.final
cdef class BinaryCounter(Scratch):
    cdef const Branches* a
    cdef const Branches* b
    cdef int width  # of a row: the nodes of b, rounded up to whole vectors
    cdef int* column_of  # by member of b: where a row counts the taxa below it, or -1
    cdef double* sizes  # the row of all taxa
    cdef double* rows  # one for each level of the recursion
    cdef double doubled_claims
    cdef object stop
    cdef Interrupts interrupts

    cdef double shared_claims(self, const Branches* a, const Branches* b) except -1 nogil
    cdef int count_below(self, int top, double* row) except -1 nogil
    cdef void set_to_tip(self, int tip, double* row) noexcept nogil
