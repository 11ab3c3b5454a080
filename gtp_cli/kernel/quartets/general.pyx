"""Counts the quartets that two trees share or oppose, for nodes with any number of branches and in 128 bits.

Two nodes with no taxon below both add nothing. So for each node of tree a, only the nodes of tree b above its
taxa are visited, from the leaves up. Each passes on which children of the first node its taxa lie in.
"""

cimport cython
from cpython.object cimport PyObject
from libc.string cimport memset

from gtp_cli.kernel.extension.edge_sets cimport highest_of_one
from gtp_cli.kernel.forest.layout cimport Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts, spend
from gtp_cli.kernel.pair.local_trees cimport LocalTree
from gtp_cli.kernel.quartets.branches cimport Branches
from gtp_cli.kernel.quartets.shared_taxa cimport SharedTaxa

cdef enum:
    WORK_A_CELL = 30  # in the units of interrupts.pxd


@cython.final
cdef class GeneralCounter(Scratch):
    """The workspace for trees of up to `taxa` taxa."""

    def __cinit__(self, int taxa, stop):
        self.order_a = TipOrder(self.ints(taxa), self.ints(2 * taxa), self.ints(2 * taxa))
        self.order_b = TipOrder(self.ints(taxa), self.ints(2 * taxa), self.ints(2 * taxa))
        self.table, self.is_reached = SharedTaxa(taxa), <Word*>self.take(taxa // 64 + 1, sizeof(Word))
        self.parts, self.part_count = <Part*>self.take(taxa, sizeof(Part)), self.ints(2 * taxa)
        self.taxa_of_row = self.ints(taxa + 1)
        self.stop, self.interrupts = stop, Interrupts(<PyObject*>stop, 0)

    cdef int count(self, const Branches* a, const Branches* b) except -1 nogil:
        """Set `shared_claims` and `opposed` for two small trees."""
        cdef int node, word, bit
        self.a, self.b = a, b
        order_tips(a.tree, self.order_a)
        order_tips(b.tree, self.order_b)
        self.table.start(a.taxa)
        for node in range(a.tree.nodes):
            self.start_rows(node)
            # Children have higher numbers than their parents, and so come first.
            for word in range(b.tree.nodes >> 6, -1, -1):
                while self.is_reached[word]:
                    bit = highest_of_one(self.is_reached[word])
                    self.is_reached[word] ^= <Word>1 << bit
                    self.fill_table(64 * word + bit)
                    self.table.count_quartets()
                    spend(&self.interrupts, WORK_A_CELL * self.table.cell_count)
            self.part_count[0] = 0
        self.shared_claims, self.opposed = self.table.claims_times_4 // 4, self.table.opposed_times_4 // 4
        return 0

    cdef void start_rows(self, int node) noexcept nogil:
        """Make the branches of a node of tree a the table's rows, and mark the nodes of b above its taxa."""
        cdef int place, member, row, child = self.a.first_child[node]
        self.table.clear_rows()
        while child:
            row = self.table.add_row(self.a.tree.size[child])
            for place in range(self.order_a.start[child], self.order_a.end[child]):
                member = self.b.tree.nodes + self.order_a.tips[place]
                self.parts[self.order_b.start[member]] = Part(row, self.b.tree.size[member])
                self.part_count[member] = 1
                member = self.b.tree.parent[member]
                while not self.is_reached[member >> 6] >> (member & 63) & 1:
                    self.is_reached[member >> 6] |= <Word>1 << (member & 63)
                    member = self.b.tree.parent[member]
            child = self.a.next_sibling[child]
        self.table.add_row(self.a.taxa - self.a.tree.size[node])

    cdef void fill_table(self, int node) noexcept nogil:
        """Make the branches of a node of tree b the table's columns, and merge its children's parts."""
        cdef int i, row, column, elsewhere, count = 0, last_row = self.table.rows - 1
        cdef int child = self.b.first_child[node]
        cdef Part* parts
        self.table.clear_columns()
        memset(self.taxa_of_row, 0, self.table.rows * sizeof(int))
        while child:
            elsewhere, parts = self.b.tree.size[child], self.parts + self.order_b.start[child]
            column = self.table.add_column(elsewhere)
            for i in range(self.part_count[child]):
                self.table.add_cell(parts[i].row, column, parts[i].taxa)
                self.taxa_of_row[parts[i].row] += parts[i].taxa
                elsewhere -= parts[i].taxa
            self.table.add_cell(last_row, column, elsewhere)
            self.taxa_of_row[last_row] += elsewhere
            self.part_count[child] = 0
            child = self.b.next_sibling[child]

        column = self.table.add_column(self.b.taxa - self.b.tree.size[node])
        parts = self.parts + self.order_b.start[node]
        for row in range(self.table.rows):
            self.table.add_cell(row, column, self.table.lines[row].taxa - self.taxa_of_row[row])
            if self.taxa_of_row[row] and row != last_row:
                parts[count] = Part(row, self.taxa_of_row[row])
                count += 1
        self.part_count[node] = count


cdef void order_tips(const LocalTree* tree, TipOrder order) noexcept nogil:
    """Put the tips in an order in which the tree could be drawn, and note where the tips of each member lie.
    """
    cdef int member, parent, tips, members = tree.nodes + tree.tips
    # At first `end` counts the tips below each member. Then it marks how far that member's range is filled.
    for member in range(members):
        order.end[member] = member >= tree.nodes
    for member in range(members - 1, 0, -1):
        order.end[tree.parent[member]] += order.end[member]
    order.start[0] = order.end[0] = 0
    for member in range(1, members):
        parent, tips = tree.parent[member], order.end[member]
        order.start[member] = order.end[member] = order.end[parent]
        order.end[parent] += tips
        if member >= tree.nodes:
            order.tips[order.start[member]] = member - tree.nodes
            order.end[member] += 1
