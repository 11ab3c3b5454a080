# The incompatibility graph of a small subproblem, by rows and by columns, in the array that small_flow uses.

from libc.string cimport memset

from gtp_cli.kernel.extension.edge_sets cimport SMALL, count_of_one, transpose
from gtp_cli.kernel.extension.problem cimport Subproblem
from gtp_cli.kernel.extension.small_flow cimport COLUMNS, ROWS
from gtp_cli.kernel.forest.layout cimport TwoWords, Word


cdef inline void load_one_word(const Subproblem* problem, Word* sets) noexcept nogil:
    cdef int e
    for e in range(problem.count_a):
        sets[ROWS + e] = problem.rows[e]
    transpose_into(sets + COLUMNS, problem.rows, problem.count_a, problem.count_b)


cdef inline void load_by_degree(
    const Subproblem* problem, Word* sets, int* rank_a, int* rank_b
) noexcept nogil:
    """Load the graph with its edges numbered by their degree, and write the new numbers to the two ranks.

    With the edges in this order, the greedy initial flow leaves few augmenting paths to find.
    """
    cdef int i, count_a = problem.count_a, count_b = problem.count_b
    rank_by_size(problem.rows, count_a, count_b, rank_a)
    for i in range(count_a):
        sets[COLUMNS + rank_a[i]] = problem.rows[i]
    transpose_into(sets + ROWS, sets + COLUMNS, count_a, count_b)
    rank_by_size(sets + ROWS, count_b, count_a, rank_b)
    for i in range(count_b):
        sets[COLUMNS + rank_b[i]] = sets[ROWS + i]
    transpose_into(sets + ROWS, sets + COLUMNS, count_b, count_a)


cdef inline void load_two_words(const Subproblem* problem, TwoWords* sets) noexcept nogil:
    cdef Word blocks[2 * SMALL]
    cdef int e, f
    for e in range(problem.count_a):
        blocks[e], blocks[SMALL + e] = problem.rows[2 * e], problem.rows[2 * e + 1]
        sets[ROWS + e] = blocks[e] | (<TwoWords>blocks[SMALL + e] << 64)
    for e in range(problem.count_a, SMALL):
        blocks[e] = blocks[SMALL + e] = 0
    for e in range(0, 2 * SMALL, 64):
        transpose(blocks + e, 64)
    for f in range(problem.count_b):
        e = f + (f & 64)
        sets[COLUMNS + f] = blocks[e] | (<TwoWords>blocks[e + 64] << 64)


cdef inline void rank_by_size(Word* sets, int count, int largest, int* rank) noexcept nogil:
    """Rank the sets by their number of members, with a counting sort.

    No set may have more than `largest` members.
    """
    cdef int place[66]
    cdef int i, size
    memset(place, 0, 66 * sizeof(int))
    for i in range(count):
        rank[i] = count_of_one(sets[i])
        place[rank[i] + 1] += 1
    for i in range(largest):
        place[i + 1] += place[i]
    for i in range(count):
        size = rank[i]
        rank[i] = place[size]
        place[size] += 1


cdef inline void transpose_into(Word* columns, Word* rows, int height, int width) noexcept nogil:
    """Transpose a matrix of bits.

    Each size is passed as a constant, so that the compiler unrolls the loops.
    """
    cdef int size = max(height, width)
    if size <= 8:
        transpose_square(columns, rows, height, 8)
    elif size <= 16:
        transpose_square(columns, rows, height, 16)
    elif size <= 32:
        transpose_square(columns, rows, height, 32)
    else:
        transpose_square(columns, rows, height, 64)


cdef inline void transpose_square(Word* columns, Word* rows, int height, int size) noexcept nogil:
    cdef int i
    for i in range(size):
        columns[i] = 0
    for i in range(height):
        columns[i] = rows[i]
    transpose(columns, size)
