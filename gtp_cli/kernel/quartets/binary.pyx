"""Counts the claims that two trees share, where no node has over three branches.

Each subtree of tree a has a *row*, with the taxa that it shares with the first child of each node of tree b,
and then the same for the second children. A node's row is the sum of its children's, and those two rows give
its tables with all nodes of b, four at a time. The larger child comes first, so only log n rows are held.
"""

cimport cython
from cpython.object cimport PyObject
from libc.string cimport memset

from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts, spend
from gtp_cli.kernel.quartets.branches cimport Branches

cdef extern from "sums.h" nogil:
    """
    GTP_CHOSEN(double, gtp_join, (double *first, double *second, double *sizes, int width, double *taxa),
               (first, second, sizes, width, taxa))
    """
    ctypedef double Four "gtp_four"  # four doubles, with which arithmetic works lane by lane
    double join_chosen "gtp_join_chosen"(double*, double*, double*, int, double*)

cdef enum:
    LANES = 4
    LEVELS = 16  # each level of the recursion has at most half the taxa of the last


@cython.final
cdef class BinaryCounter(Scratch):
    """The workspace for trees of up to `taxa` taxa."""

    def __cinit__(self, int taxa, stop):
        cdef int row_size = 2 * (min(taxa, MOST_TAXA_FOR_DOUBLES) + LANES)
        self.column_of = self.ints(2 * taxa)
        self.sizes, self.rows = self.doubles(row_size), self.doubles(LEVELS * row_size)
        self.stop, self.interrupts = stop, Interrupts(<PyObject*>stop, 0)

    cdef double shared_claims(self, const Branches* a, const Branches* b) except -1 nogil:
        """Count the claims that a node of `a` and a node of `b` both make."""
        cdef int node, first, second, third
        self.a, self.b, self.doubled_claims = a, b, 0
        self.width = (b.tree.nodes + LANES - 1) // LANES * LANES
        memset(self.sizes, 0, 2 * self.width * sizeof(double))
        for node in range(b.tree.nodes):
            first = b.first_child[node]
            second = b.next_sibling[first]
            # Only a top with nothing above it has a third child, which then counts as the rest of the tree.
            self.column_of[b.next_sibling[second]] = -1
            self.column_of[first], self.column_of[second] = node, self.width + node
            self.sizes[node], self.sizes[self.width + node] = b.tree.size[first], b.tree.size[second]
        self.count_below(0, self.rows)
        third = a.next_sibling[a.next_sibling[a.first_child[0]]]
        if third:
            self.count_below(third, self.rows)
        return self.doubled_claims / 2

    cdef int count_below(self, int top, double* row) except -1 nogil:
        """Add the claims of the nodes of tree a from `top` down, and leave the row of `top` at `row`."""
        cdef const int* size = self.a.tree.size
        cdef double* other_row = row + 2 * self.width
        cdef double taxa[3]
        cdef int first, second, smaller, member = top
        while member < self.a.tree.nodes:
            first = self.a.first_child[member]
            second = self.a.next_sibling[first]
            member = first if size[first] >= size[second] else second
        self.set_to_tip(member - self.a.tree.nodes, row)
        while member != top:
            first = self.a.first_child[self.a.tree.parent[member]]
            smaller = self.a.next_sibling[first] if member == first else first
            self.count_below(smaller, other_row)
            taxa[0], taxa[1] = size[member], size[smaller]
            taxa[2] = self.a.taxa - taxa[0] - taxa[1]
            self.doubled_claims += join_chosen(row, other_row, self.sizes, self.width, taxa)
            spend(&self.interrupts, self.width)
            member = self.a.tree.parent[member]
        return 0

    cdef void set_to_tip(self, int tip, double* row) noexcept nogil:
        """Write the row of one tip, whose taxa count in every child of tree b that lies above it."""
        cdef int member = self.b.tree.nodes + tip
        cdef double taxa = self.b.tree.size[member]
        memset(row, 0, 2 * self.width * sizeof(double))
        while member and self.column_of[member] >= 0:
            row[self.column_of[member]] = taxa
            member = self.b.tree.parent[member]


cdef double join "gtp_join"(
    double* first, double* second, double* sizes, int width, double* taxa
) noexcept nogil:
    """Add the row `second` to the row `first`, and return twice the shared claims of the node above the two.

    `taxa` has the sizes of that node's branches. With one node of tree b they make this table of shared taxa:

                    first child   second child   the rest
        first            a             b            c
        second           d             e            f
        the rest         g             h            i

    A shared claim has two taxa from one cell, and two from cells in the other rows and the other columns.
    """
    cdef Four a, b, c, d, e, f, g, h, i, total
    cdef int node, block
    memset(&total, 0, sizeof(Four))
    for block in range(width // LANES):
        node = LANES * block
        a, b = (<Four*>&first[node])[0], (<Four*>&first[width + node])[0]
        d, e = (<Four*>&second[node])[0], (<Four*>&second[width + node])[0]
        g, h = (<Four*>&sizes[node])[0] - (a + d), (<Four*>&sizes[width + node])[0] - (b + e)
        c, f, i = taxa[0] - a - b, taxa[1] - d - e, taxa[2] - g - h
        (<Four*>&first[node])[0], (<Four*>&first[width + node])[0] = a + d, b + e
        total += (
            (a * (a - 1) * (e * i + f * h) + b * (b - 1) * (d * i + f * g) + c * (c - 1) * (d * h + e * g))
            + (d * (d - 1) * (b * i + c * h) + e * (e - 1) * (a * i + c * g) + f * (f - 1) * (a * h + b * g))
            + (g * (g - 1) * (b * f + c * e) + h * (h - 1) * (a * f + c * d) + i * (i - 1) * (a * e + b * d))
        )
    cdef double* lanes = <double*>&total
    return lanes[0] + lanes[1] + lanes[2] + lanes[3]
