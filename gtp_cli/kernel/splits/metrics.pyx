"""The distances that need no geodesic, from one row tree to many others, through the split table."""

cimport cython
from libc.math cimport NAN
from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.layout cimport Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.metrics cimport ROBINSON_FOULDS, WEIGHTED_ROBINSON_FOULDS, Metric

cdef extern from "sums.h" nogil:
    """
    GTP_CHOSEN(void, gtp_compare, (void *table, Py_ssize_t first, Py_ssize_t end, int metric, double *values),
               (table, first, end, metric, values))
    GTP_CHOSEN(void, gtp_sum, (void *table, void *strips, Py_ssize_t count, int squared, double *values),
               (table, strips, count, squared, values))
    """
    double changes "gtp_changes"(const double*, const double*, int, bint)
    int differing_bits "gtp_differing_bits"(const Word*, const Word*, int)
    void compare_chosen "gtp_compare_chosen"(void*, Py_ssize_t, Py_ssize_t, int, double*)
    void sum_chosen "gtp_sum_chosen"(void*, void*, Py_ssize_t, int, double*)

# So many doubles fit easily in the second and in the first level of a processor's cache.
cdef enum:
    ROWS_HELD = 1 << 15
    COLUMNS_HELD = 1 << 11


@cython.final
cdef class TableComparison(Scratch):
    def __cinit__(self, arrays):
        cdef const double[:, ::1] columns = arrays.columns, rare_sums = arrays.rare_sums
        cdef const Word[:, ::1] bits = arrays.bits
        cdef const int64_t[::1] rare_start = arrays.rare_start, unmarked_start = arrays.unmarked_start
        cdef const int[::1] rare_split = arrays.rare_split
        cdef const double[::1] rare_length = arrays.rare_length
        self.arrays = arrays
        self.table = Table(
            &columns[0, 0], &bits[0, 0], &rare_start[0], &unmarked_start[0], &rare_split[0], &rare_length[0],
            &rare_sums[0, 0], columns.shape[1], bits.shape[1], arrays.splits <= 64 * bits.shape[1],
            0, self.doubles(arrays.splits),
        )

    cdef void start_from(self, Py_ssize_t row) noexcept nogil:
        cdef Table* table = &self.table
        cdef int64_t i
        for i in range(table.rare_start[table.row], table.rare_start[table.row + 1]):
            table.row_length[table.rare_split[i]] = 0
        for i in range(table.rare_start[row], table.rare_start[row + 1]):
            table.row_length[table.rare_split[i]] = table.rare_length[i]
        table.row = row

    cdef void sum_columns(
        self, const Strip* strips, Py_ssize_t count, Metric metric, double* values
    ) noexcept nogil:
        """Write the part of each distance that lies in the table's columns. It needs no `start_from`."""
        if metric != ROBINSON_FOULDS:
            sum_chosen(&self.table, <void*>strips, count, metric != WEIGHTED_ROBINSON_FOULDS, values)

    cdef void compare(self, Py_ssize_t first, Py_ssize_t end, Metric metric, double* values) noexcept nogil:
        """Add the splits that have no column to the sums in `values`, from the row tree to the other trees.

        For the geodesic and for Kuhner-Felsenstein, the result is the squared Kuhner-Felsenstein distance. It
        is NaN where a subtraction has lost too many digits, and such a pair must be compared directly.
        """
        compare_chosen(&self.table, first, end, metric, values)


cdef void sum_in_blocks "gtp_sum"(
    void* given, void* all_strips, Py_ssize_t count, int squared, double* values
) noexcept nogil:
    """Sum the differences over the columns for all pairs of the strips.

    A few rows meet each block of other trees while that is in the cache.
    """
    cdef const Table* table = <Table*>given
    cdef const Strip* strips = <Strip*>all_strips
    cdef Py_ssize_t width = table.width, height = min(max(ROWS_HELD // width, 1), 16)
    cdef Py_ssize_t i, first, end, column, done = 0, step = max(COLUMNS_HELD // width, 1)
    cdef const double* own
    while count:
        height, first, end = min(height, count), strips[0].first, strips[0].end
        for i in range(height):
            first, end = min(first, strips[i].first), max(end, strips[i].end)
        while first < end:
            done = 0
            for i in range(height):
                own = table.columns + strips[i].row * width
                for column in range(max(first, strips[i].first), min(first + step, strips[i].end)):
                    values[done + column - strips[i].first] = (
                        changes(own, table.columns + column * width, width, True)
                        if squared else changes(own, table.columns + column * width, width, False)
                    )
                done += strips[i].end - strips[i].first
            first += step
        strips, count, values, done = strips + height, count - height, values + done, 0


cdef void compare "gtp_compare"(
    void* given, Py_ssize_t first, Py_ssize_t end, int metric, double* values
) noexcept nogil:
    cdef Table table = (<Table*>given)[0]
    cdef Py_ssize_t column
    cdef const Word* own = table.bits + table.row * table.words
    if metric == ROBINSON_FOULDS:
        for column in range(first, end):
            values[column - first] = differing_bits(own, table.bits + column * table.words, table.words)
        for column in range(first, first if table.all_have_bits else end):
            values[column - first] += unshared_without_bits(&table, column)
    elif metric == WEIGHTED_ROBINSON_FOULDS:
        for column in range(first, end):
            values[column - first] = with_rare_splits(&table, column, values[column - first], False)
    else:
        for column in range(first, end):
            values[column - first] = with_rare_splits(&table, column, values[column - first], True)


cdef inline int unshared_without_bits(const Table* table, Py_ssize_t column) noexcept nogil:
    """Count the splits that only one of the two trees has, among those too rare to have a bit."""
    cdef int count = table.rare_start[table.row + 1] - table.unmarked_start[table.row]
    cdef int64_t i
    for i in range(table.unmarked_start[column], table.rare_start[column + 1]):
        count += 1 - 2 * (table.row_length[table.rare_split[i]] > 0)
    return count


cdef inline double with_rare_splits(
    const Table* table, Py_ssize_t column, double total, bint squared
) noexcept nogil:
    """Add the rare splits to a pair's `total`, or return NaN if that would lose too many digits.

    The rare splits are first counted as if the trees shared none of them. The shared ones are then corrected.
    """
    cdef Py_ssize_t row = table.row
    cdef double rare = table.rare_sums[2 * row + squared] + table.rare_sums[2 * column + squared]
    cdef double overlap = 0, own, other
    cdef int64_t i
    for i in range(table.rare_start[column], table.rare_start[column + 1]):
        own, other = table.row_length[table.rare_split[i]], table.rare_length[i]
        overlap += own * other if squared else min(own, other)
    total += rare - 2 * overlap
    return total if 4 * total >= rare else NAN
