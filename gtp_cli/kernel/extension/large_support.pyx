"""The GTP algorithm on a subproblem of any size.

Once a support pair is small enough, it is handed to small_support.pyx.
"""

cimport cython
from libc.math cimport sqrt
from libc.string cimport memcpy, memset

from gtp_cli.kernel.extension.large_flow cimport Piece, LargeFlow
from gtp_cli.kernel.extension.problem cimport UNOPPOSED, Subproblem, SupportTotals
from gtp_cli.kernel.extension.small_flow cimport SmallFlow
from gtp_cli.kernel.extension.small_support cimport refine_small
from gtp_cli.kernel.forest.layout cimport Word
from gtp_cli.kernel.forest.scratch cimport Scratch


@cython.final
cdef class LargeSolver(Scratch):
    def __cinit__(self, int edges, stop):
        self.flow = LargeFlow(edges, stop)
        self.edges_a = self.ints(edges)
        self.edges_b = self.ints(edges)
        self.late = self.ints(edges)
        self.opposed = <Word*>self.take((edges + 63) >> 6, sizeof(Word))
        self.stack = <Piece*>self.take(edges, sizeof(Piece))

    cdef int refine(
        self, const Subproblem* problem, SmallFlow* small_flow, SupportTotals* totals
    ) except -1 nogil:
        """Split support pairs, from the cone path on, until (P3) holds, and add the final ones to `totals`.

        This is the paper's loop, for a subproblem of any size.
        """
        cdef Piece piece
        cdef double weight_a, weight_b
        cdef int early_a, early_b, depth = 1
        self.stack[0] = self.opposed_edges(problem, totals)
        while depth:
            depth -= 1
            piece = self.stack[depth]
            if piece.count_a <= 64 and piece.count_b <= 64:
                refine_in_one_word(problem, piece, small_flow, totals)
                continue
            weight_a = weigh(problem.weight_a, piece.a, piece.count_a)
            weight_b = weigh(problem.weight_b, piece.b, piece.count_b)
            if not self.flow.extend(problem, piece, weight_a, weight_b):
                add_pair(problem, totals, piece, weight_a, weight_b)
                continue
            early_a = self.put_late_last(piece.a, piece.count_a, True)
            early_b = self.put_late_last(piece.b, piece.count_b, False)
            self.stack[depth] = Piece(
                piece.a + early_a, piece.b + early_b, piece.count_a - early_a, piece.count_b - early_b
            )
            self.stack[depth + 1] = Piece(piece.a, piece.b, early_a, early_b)
            depth += 2
        return 0

    cdef Piece opposed_edges(self, const Subproblem* problem, SupportTotals* totals) noexcept nogil:
        """Return the single support pair of the cone path, which holds every edge that has a conflict.

        The edges that conflict with nothing are added directly to `totals`.
        """
        cdef Piece piece = Piece(self.edges_a, self.edges_b, 0, 0)
        cdef Word* opposed = self.opposed
        cdef const Word* row
        cdef Word neighbours
        cdef int e, f, word, words = problem.words
        memset(opposed, 0, words * sizeof(Word))
        for e in range(problem.count_a):
            row = problem.rows + <size_t>e * words
            neighbours = 0
            for word in range(words):
                neighbours |= row[word]
                opposed[word] |= row[word]
            if neighbours:
                piece.a[piece.count_a] = e
                piece.count_a += 1
            else:
                add_pair(problem, totals, Piece(&e, NULL, 1, 0), problem.weight_a[e], 0)
        for f in range(problem.count_b):
            if (opposed[f >> 6] >> (f & 63)) & 1:
                piece.b[piece.count_b] = f
                piece.count_b += 1
            else:
                add_pair(problem, totals, Piece(NULL, &f, 0, 1), 0, problem.weight_b[f])
        return piece

    cdef int put_late_last(self, int* edges, int count, bint side_a) noexcept nogil:
        """Move the edges of the later support pair behind the other edges, and keep their order.

        Return the number of edges in the earlier pair.
        """
        cdef int i, edge, early = 0
        for i in range(count):
            edge = edges[i]
            edges[early] = self.late[i - early] = edge
            early += not (self.flow.is_late_a(edge) if side_a else self.flow.is_late_b(edge))
        memcpy(edges + early, self.late, (count - early) * sizeof(int))
        return early


cdef void refine_in_one_word(
    const Subproblem* problem, Piece piece, SmallFlow* small_flow, SupportTotals* totals
) noexcept nogil:
    """Hand a support pair of at most 64 edges a side to the faster solver of small_support.pyx."""
    cdef Word rows[64]
    cdef double weight_a[64]
    cdef double weight_b[64]
    cdef int pair_a[64]
    cdef int pair_b[64]
    cdef Subproblem small = Subproblem(
        piece.count_a, piece.count_b, 1, &rows[0], &weight_a[0], &weight_b[0], NULL, NULL
    )
    cdef const Word* row
    cdef Word packed
    cdef int i, j
    for j in range(piece.count_b):
        weight_b[j] = problem.weight_b[piece.b[j]]
    for i in range(piece.count_a):
        weight_a[i] = problem.weight_a[piece.a[i]]
        row = problem.rows + <size_t>piece.a[i] * problem.words
        packed = 0
        for j in range(piece.count_b - 1, -1, -1):
            packed = 2 * packed + ((row[piece.b[j] >> 6] >> (piece.b[j] & 63)) & 1)
        rows[i] = packed
    if problem.pair_a != NULL:
        small.pair_a, small.pair_b = &pair_a[0], &pair_b[0]
    refine_small(&small, small_flow, totals)
    if problem.pair_a != NULL:
        for i in range(piece.count_a):
            problem.pair_a[piece.a[i]] = pair_a[i]
        for j in range(piece.count_b):
            problem.pair_b[piece.b[j]] = pair_b[j]


cdef void add_pair(
    const Subproblem* problem, SupportTotals* totals, Piece piece, double weight_a, double weight_b
) noexcept nogil:
    """Add a final support pair's (‖A‖ + ‖B‖)² to `totals` and, if they are wanted, record its edges."""
    cdef double span = sqrt(weight_a) + sqrt(weight_b)
    cdef int i, pair = UNOPPOSED
    totals.squared_length += span * span
    if problem.pair_a == NULL:
        return
    if piece.count_a and piece.count_b:
        pair = totals.pairs
        totals.pairs += 1
    for i in range(piece.count_a):
        problem.pair_a[piece.a[i]] = pair
    for i in range(piece.count_b):
        problem.pair_b[piece.b[i]] = pair


cdef inline double weigh(const double* weight, const int* edges, int count) noexcept nogil:
    cdef double total = 0
    cdef int i
    for i in range(count):
        total += weight[edges[i]]
    return total
