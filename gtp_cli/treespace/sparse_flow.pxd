cimport cython

from gtp_cli.treespace.arena cimport Arena
from gtp_cli.treespace.layout cimport Subproblem, Word


# A support pair of a subproblem, as two lists of edges.
cdef struct Piece:
    int* a
    int* b
    int count_a
    int count_b


# Flow from an edge of A, in the list of the edge of B that takes it. Arc 0 ends a list.
cdef struct Arc:
    double amount
    int sender
    int next


@cython.final
cdef class SparseFlow(Arena):
    cdef object stop
    cdef long long work
    cdef const Word* rows
    cdef int words
    cdef double* supply
    cdef double* room
    cdef Word* unfilled
    cdef int* open_words  # the words of `unfilled` that are not 0
    cdef int open_count
    cdef Word* dead_b
    cdef Word* seen_b
    cdef long long* seen_a  # the number of the last search that came here, or DEAD
    cdef long long searches
    cdef int* queue
    cdef int* sender
    cdef int* receiver
    cdef int* arrival  # the arc by which an edge of A was reached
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
    cdef void open_rooms(self, const Subproblem* problem, Piece piece, double scale) noexcept nogil
    cdef int send_all(self, Piece piece) except -1 nogil
    cdef bint can_pour(self, int e) noexcept nogil
    cdef double pour(self, int e, double limit) except -1 nogil
    cdef int search(self, int source) noexcept nogil
    cdef int augment(self, int source, int end) except -1 nogil
    cdef int add_flow(self, int e, int f, double amount) except -1 nogil
    cdef int spend(self, long long work) except -1 nogil
