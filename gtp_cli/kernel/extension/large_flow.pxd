# What other compiled modules may use of large_flow.pyx.

cimport cython

from gtp_cli.kernel.extension.problem cimport Subproblem
from gtp_cli.kernel.forest.layout cimport Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts


# A support pair of a subproblem, as two lists of edges.
cdef struct Piece:
    int* a
    int* b
    int count_a
    int count_b


# The flow from an edge of A to one of B. Arc 0 ends a list.
cdef struct Arc:
    double amount
    int sender
    int receiver
    int next  # into the same receiver
    int next_back  # from the same sender, to the level before it


# One level of Dinic's method: the edges of A at one distance from those with supply left, and the step that
# the augmenting path takes through them.
cdef struct Level:
    int start  # in the queue
    int end
    int sender
    int receiver


@cython.final
cdef class LargeFlow(Scratch):
    cdef object stop
    cdef Interrupts interrupts
    cdef const Word* rows
    cdef int words
    cdef double* supply
    cdef double* residual  # by edge of B: the residual capacity of its arc to the sink
    cdef Word* unfilled  # the edges of B that have residual capacity
    cdef int unfilled_count
    cdef Word* whole_b
    cdef Word* unseen_b
    cdef Word* frontier
    cdef int* queue
    cdef Level* levels
    cdef int depth
    cdef int* level_a
    cdef int* way_back  # by edge of A: its arcs to the level before, or SOURCE
    cdef int* next_way  # by edge of B: where in the queue to go on looking for a neighbour
    cdef int* first_arc
    cdef Arc* arcs
    cdef int arc_count
    cdef int arc_capacity
    cdef int spare_arc

    cdef int extend(
        self, const Subproblem* problem, Piece piece, double weight_a, double weight_b
    ) except -1 nogil
    cdef bint is_late_a(self, int e) noexcept nogil
    cdef bint is_late_b(self, int f) noexcept nogil
    cdef void reset_residuals(self, const Subproblem* problem, Piece piece, double scale) noexcept nogil
    cdef void fill(self, int f) noexcept nogil
    cdef int send_greedily(self, int e, int first_word) except -1 nogil
    cdef int send_rest(self, Piece piece) except -1 nogil
    cdef int find_levels(self, Piece piece) except -1 nogil
    cdef bint advance_frontier(self, int head, int tail) noexcept nogil
    cdef int queue_senders(self, int f, int level, int tail) noexcept nogil
    cdef bint trace_back(self) noexcept nogil
    cdef int augment(self) except -1 nogil
    cdef int add_arc(self, int e, int f, double amount) except -1 nogil
