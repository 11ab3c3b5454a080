# What other compiled modules may use of general.pyx.

cimport cython

from gtp_cli.kernel.forest.layout cimport TwoWords, Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts
from gtp_cli.kernel.quartets.branches cimport Branches
from gtp_cli.kernel.quartets.shared_taxa cimport SharedTaxa


# How many of the taxa below a member of tree b lie in one child of the node of tree a that is in hand.
cdef struct Part:
    int row
    int taxa


# The tips of a small tree, so ordered that those below each member stand together.
cdef struct TipOrder:
    int* tips
    int* start  # by member
    int* end


@cython.final
cdef class GeneralCounter(Scratch):
    # The results of count().
    cdef TwoWords shared_claims
    cdef TwoWords opposed  # the quartets that the two trees resolve in different ways

    cdef const Branches* a
    cdef const Branches* b
    cdef TipOrder order_a
    cdef TipOrder order_b
    cdef SharedTaxa table
    cdef Word* is_reached  # by node of b: whether any taxon below it is also below the node of a in hand
    cdef Part* parts  # those of a member of b lie where its tips do in `order_b`
    cdef int* part_count  # by member of b
    cdef int* taxa_of_row
    cdef object stop
    cdef Interrupts interrupts

    cdef int count(self, const Branches* a, const Branches* b) except -1 nogil
    cdef void start_rows(self, int node) noexcept nogil
    cdef void fill_table(self, int node) noexcept nogil
