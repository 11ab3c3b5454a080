# What other compiled modules may use of shared_taxa.pyx.

cimport cython
from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.layout cimport TwoWords
from gtp_cli.kernel.forest.scratch cimport Scratch


# A row or a column of the table. The rows are numbered first, and the columns after them.
cdef struct Line:
    int64_t taxa
    int64_t crossing  # the sum over its cells of their taxa times the other taxa in their other line
    int cells
    int first_end  # of its cells, or -1
    int64_t paths  # while cycles are counted: the summed weight of the paths of two cells to it...
    int paths_from  # ...from this line


# Each cell has two ends, one in its row and one in its column. They are numbered 2 * cell and 2 * cell + 1.
cdef struct End:
    int line
    int following  # the next end in that line, or -1
    int taxa


@cython.final
cdef class SharedTaxa(Scratch):
    # The sums over all tables since start().
    cdef TwoWords claims_times_4
    cdef TwoWords opposed_times_4

    cdef int64_t taxa
    cdef Line* lines
    cdef End* ends
    cdef int rows
    cdef int line_count
    cdef int cell_count

    cdef void count_quartets(self) noexcept nogil
    cdef TwoWords rectangles(self) noexcept nogil

    cdef inline void start(self, int taxa) noexcept nogil:
        self.taxa, self.claims_times_4, self.opposed_times_4 = taxa, 0, 0

    cdef inline void clear_rows(self) noexcept nogil:
        self.rows = self.line_count = 0

    cdef inline int add_row(self, int taxa) noexcept nogil:
        """Add a row with this total of taxa, and return its number. All rows must be added before any column.
        """
        self.rows += 1
        return self.add_column(taxa)

    cdef inline void clear_columns(self) noexcept nogil:
        """Remove the columns and all cells, and keep the rows."""
        cdef int row
        self.line_count, self.cell_count = self.rows, 0
        for row in range(self.rows):
            self.lines[row] = Line(self.lines[row].taxa, 0, 0, -1, 0, -1)

    cdef inline int add_column(self, int taxa) noexcept nogil:
        """Add a column with this total of taxa, and return its number."""
        self.lines[self.line_count] = Line(taxa, 0, 0, -1, 0, -1)
        self.line_count += 1
        return self.line_count - 1

    cdef inline void add_cell(self, int row, int column, int taxa) noexcept nogil:
        """Say how many taxa a row and a column share. Empty cells are not kept."""
        if taxa:
            add_end(&self.lines[row], row, &self.lines[column], self.ends, 2 * self.cell_count, taxa)
            add_end(&self.lines[column], column, &self.lines[row], self.ends, 2 * self.cell_count + 1, taxa)
            self.cell_count += 1


cdef inline void add_end(
    Line* line, int number, const Line* other, End* ends, int end, int taxa
) noexcept nogil:
    ends[end] = End(number, line.first_end, taxa)
    line.first_end = end
    line.cells += 1
    line.crossing += taxa * (other.taxa - taxa)
