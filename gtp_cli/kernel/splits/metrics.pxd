# What other compiled modules may use of metrics.pyx.

cimport cython
from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.layout cimport Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.metrics cimport Metric


# A part of one row of the matrix: the pairs of tree `row` with the trees `first` up to `end`.
cdef struct Strip:
    int64_t row
    int64_t first
    int64_t end


# The fields of split_table.SplitTable, as pointers, and the row tree.
cdef struct Table:
    const double* columns
    const Word* bits
    const int64_t* rare_start
    const int64_t* unmarked_start
    const int* rare_split
    const double* rare_length
    const double* rare_sums
    Py_ssize_t width  # of a tree's columns
    Py_ssize_t words  # of its bits
    bint all_have_bits
    Py_ssize_t row
    double* row_length  # by rare split; 0 where the row tree lacks it


@cython.final
cdef class TableComparison(Scratch):
    cdef Table table
    cdef object arrays

    cdef void start_from(self, Py_ssize_t row) noexcept nogil
    cdef void sum_columns(
        self, const Strip* strips, Py_ssize_t count, Metric metric, double* values
    ) noexcept nogil
    cdef void compare(self, Py_ssize_t first, Py_ssize_t end, Metric metric, double* values) noexcept nogil
