"""The distances that need no geodesic, from one row tree to a run of others, through the split table."""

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
    GTP_CHOSEN(void, gtp_sum, (void *table, void *runs, Py_ssize_t count, int squared, double *values),
               (table, runs, count, squared, values))
    """
    double changes "gtp_changes"(const double*, const double*, int, bint)
    int differing_bits "gtp_differing_bits"(const Word*, const Word*, int)
    void compare_chosen "gtp_compare_chosen"(void*, Py_ssize_t, Py_ssize_t, int, double*)
    void sum_chosen "gtp_sum_chosen"(void*, void*, Py_ssize_t, int, double*)

# In doubles: what the second and the first level of a processor's cache hold with room to spare.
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
        self, const Run* runs, Py_ssize_t count, Metric metric, double* values
    ) noexcept nogil:
        """The part of each distance that lies in the columns, which needs no `start_from`."""
        if metric != ROBINSON_FOULDS:
            sum_chosen(&self.table, <void*>runs, count, metric != WEIGHTED_ROBINSON_FOULDS, values)

    cdef void compare(self, Py_ssize_t first, Py_ssize_t end, Metric metric, double* values) noexcept nogil:
        """Adds the rest. Kuhner-Felsenstein comes squared, also for a geodesic. NaN if digits are lost."""
        compare_chosen(&self.table, first, end, metric, values)


cdef void sum_in_blocks "gtp_sum"(
    void* given, void* all_runs, Py_ssize_t count, int squared, double* values
) noexcept nogil:
    """A few rows meet each block of other trees while that is in the cache."""
    cdef const Table* table = <Table*>given
    cdef const Run* runs = <Run*>all_runs
    cdef Py_ssize_t width = table.width, height = min(max(ROWS_HELD // width, 1), 16)
    cdef Py_ssize_t i, first, end, column, done = 0, step = max(COLUMNS_HELD // width, 1)
    cdef const double* own
    while count:
        height, first, end = min(height, count), runs[0].first, runs[0].end
        for i in range(height):
            first, end = min(first, runs[i].first), max(end, runs[i].end)
        while first < end:
            done = 0
            for i in range(height):
                own = table.columns + runs[i].row * width
                for column in range(max(first, runs[i].first), min(first + step, runs[i].end)):
                    values[done + column - runs[i].first] = (
                        changes(own, table.columns + column * width, width, True)
                        if squared else changes(own, table.columns + column * width, width, False)
                    )
                done += runs[i].end - runs[i].first
            first += step
        runs, count, values, done = runs + height, count - height, values + done, 0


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
    cdef int count = table.rare_start[table.row + 1] - table.unmarked_start[table.row]
    cdef int64_t i
    for i in range(table.unmarked_start[column], table.rare_start[column + 1]):
        count += 1 - 2 * (table.row_length[table.rare_split[i]] > 0)
    return count


cdef inline double with_rare_splits(
    const Table* table, Py_ssize_t column, double total, bint squared
) noexcept nogil:
    """Rare splits count as if none were shared, and then the overlap is taken off."""
    cdef Py_ssize_t row = table.row
    cdef double rare = table.rare_sums[2 * row + squared] + table.rare_sums[2 * column + squared]
    cdef double overlap = 0, own, other
    cdef int64_t i
    for i in range(table.rare_start[column], table.rare_start[column + 1]):
        own, other = table.row_length[table.rare_split[i]], table.rare_length[i]
        overlap += own * other if squared else min(own, other)
    total += rare - 2 * overlap
    return total if 4 * total >= rare else NAN
