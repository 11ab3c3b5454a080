"""The table of the taxa that the branches of two nodes share, and the quartets that this table shows.

A row is a branch of a node of the first tree, and a column is a branch of a node of the second tree. The
table is sparse, because a polytomy may have thousands of branches. All work except the count of rectangles
takes time in proportion to the number of cells.
"""

cimport cython
from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.layout cimport TwoWords
from gtp_cli.kernel.forest.scratch cimport Scratch


@cython.final
cdef class SharedTaxa(Scratch):
    """The workspace for the tables of trees with up to `taxa` taxa."""

    def __cinit__(self, int taxa):
        self.lines = <Line*>self.take(2 * taxa + 2, sizeof(Line))
        self.ends = <End*>self.take(2 * taxa + 2, sizeof(End))  # since every cell has a taxon

    cdef void count_quartets(self) noexcept nogil:
        """Add the claims that the two nodes share, and the quartets that they claim in different ways.

        A shared claim on ab|cd has c and d in one cell, and a and b outside its row and column, in two more
        rows and columns. The nodes oppose each other with ab|cd and ac|bd if b is in the column of d, c in
        its row, and a in none of the rows and columns of those three. Both are counted for each cell of d, by
        inclusion and exclusion. Each opposed quartet is met four times in all, once with each taxon as a.
        """
        cdef const Line* row
        cdef const Line* column
        cdef int64_t own, in_row, in_column, outside, apart, opposed, squares = 0
        cdef int i
        for i in range(self.cell_count):
            squares += <int64_t>self.ends[2 * i].taxa * self.ends[2 * i].taxa
        for i in range(self.line_count):
            squares -= self.lines[i].taxa * self.lines[i].taxa
        for i in range(self.cell_count):
            row, column = &self.lines[self.ends[2 * i].line], &self.lines[self.ends[2 * i + 1].line]
            own = self.ends[2 * i].taxa
            in_row, in_column = row.taxa - own, column.taxa - own
            outside = self.taxa - own - in_row - in_column
            # These are the ordered pairs of taxa outside, less those in one row or one column.
            apart = outside * outside + in_row * in_row + in_column * in_column + own * own
            apart += squares + 2 * (row.crossing + column.crossing)
            self.claims_times_4 += <TwoWords>(own * (own - 1)) * <TwoWords>apart

            opposed = in_row * in_column * outside
            opposed -= (column.crossing - own * in_row) * in_row
            opposed -= (row.crossing - own * in_column) * in_column
            # A negative term wraps round, and the sum comes right in the end.
            self.opposed_times_4 += <TwoWords>own * <TwoWords>opposed
        self.opposed_times_4 += 4 * self.rectangles()

    cdef TwoWords rectangles(self) noexcept nogil:
        """Sum the products of four cells over all choices of two rows and two columns.

        Those are the cycles of length 4 in the graph of lines and cells. As in Chiba and Nishizeki (1985),
        each is found from its line with the most cells, so that a full line costs no more than its length.
        """
        cdef TwoWords total = 0
        cdef Line* opposite
        cdef int64_t weight
        cdef int line, end, middle, second_end
        for line in range(self.line_count):
            end = self.lines[line].first_end if self.lines[line].cells > 1 else -1
            while end >= 0:
                middle = self.ends[end ^ 1].line
                second_end = self.lines[middle].first_end if comes_before(self.lines, middle, line) else -1
                while second_end >= 0:
                    if comes_before(self.lines, self.ends[second_end ^ 1].line, line):
                        opposite = &self.lines[self.ends[second_end ^ 1].line]
                        if opposite.paths_from != line:
                            opposite.paths, opposite.paths_from = 0, line
                        weight = <int64_t>self.ends[end].taxa * self.ends[second_end].taxa
                        total += <TwoWords>weight * <TwoWords>opposite.paths
                        opposite.paths += weight
                    second_end = self.ends[second_end].following
                end = self.ends[end].following
        return total


cdef inline bint comes_before(const Line* lines, int one, int other) noexcept nogil:
    """Order the lines by their number of cells, and equal ones by their own numbers."""
    return lines[one].cells < lines[other].cells or (lines[one].cells == lines[other].cells and one < other)
