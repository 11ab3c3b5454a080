"""Cuts two trees at their common edges (section 4 of the paper) and builds the incompatibility graphs.

The tips of a subproblem are the taxa and the common edges that hang directly from it. With a bit for each
edge of the second tree, one pass over the first finds the conflicts of 64 edges of every subproblem at once.
"""

cimport cython
from cpython.object cimport PyObject
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from gtp_cli.kernel.extension.edge_sets cimport SMALL
from gtp_cli.kernel.extension.problem cimport Subproblem
from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts, spend
from gtp_cli.kernel.pair.common_edges cimport CommonEdges
from gtp_cli.kernel.pair.incompatibility cimport Crossing, add_child, conflicts_of


@cython.final
cdef class Subproblems(Scratch):
    def __cinit__(self, int taxa, stop):
        self.stop, self.interrupts = stop, Interrupts(<PyObject*>stop, 0)
        self.roots = self.ints(taxa)
        self.layouts = <Layout*>self.take(taxa, sizeof(Layout))
        self.a = self.new_side(taxa)
        self.b = self.new_side(taxa)
        self.above = <Word*>self.take(taxa, sizeof(Word))
        self.crossing = <Crossing*>self.take(taxa, sizeof(Crossing))

    def __dealloc__(self):
        free(self.rows)

    cdef Side new_side(self, int taxa) except *:
        return Side(self.ints(taxa), self.ints(taxa), self.doubles(taxa), self.ints(taxa))

    cdef int cut(self, const TreeView* a, const TreeView* b, CommonEdges edges) except -1 nogil:
        """Cut two matched trees into `count` subproblems, each named after its top node in the first tree."""
        cdef Layout* layouts = self.layouts
        cdef int word, words
        memset(layouts, 0, a.nodes * sizeof(Layout))
        find_tops(a, edges.unshared_a, edges.count_a, edges.partner_a, self.a, True)
        find_tops(b, edges.unshared_b, edges.count_b, edges.partner_b, self.b, False)
        number_edges(a, edges.unshared_a, edges.count_a, self.a, layouts, True)
        number_edges(b, edges.unshared_b, edges.count_b, self.b, layouts, False)
        words = self.lay_out(a.nodes)
        weigh_edges(a, edges.unshared_a, edges.count_a, self.a, layouts, True)
        weigh_edges(b, edges.unshared_b, edges.count_b, self.b, layouts, False)
        for word in range(words):
            spend(&self.interrupts, 8 * a.taxa)
            self.fill_rows(a, b, edges, word)
        return 0

    cdef int lay_out(self, int nodes) except -1 nogil:
        """Give each subproblem its place in the flat arrays, and return the longest row's length."""
        cdef Layout* layout
        cdef int node, i, size, count = 0, start_a = 0, start_b = 0, words = 0
        cdef size_t start_row = 0
        for node in range(nodes):
            self.roots[count] = node
            count += (self.layouts[node].count_a | self.layouts[node].count_b) != 0
        self.count = count
        for i in range(count):
            layout = &self.layouts[self.roots[i]]
            layout.start_a, layout.start_b, layout.start_row = start_a, start_b, start_row
            # The solver for small subproblems needs a square graph. A larger one needs only tree b's edges.
            size = max(layout.count_a, layout.count_b)
            layout.words = ((size if size <= SMALL else layout.count_b) + 63) >> 6
            start_a += layout.count_a
            start_b += layout.count_b
            start_row += <size_t>layout.count_a * layout.words
            words = max(words, layout.words if layout.count_a else 0)
        if start_row >= self.row_capacity:
            free(self.rows)
            self.row_capacity = 0
            self.rows = <Word*>malloc((start_row + 1024) * sizeof(Word))
            if self.rows == NULL:
                with gil:
                    raise MemoryError
            self.row_capacity = start_row + 1024
        return words

    cdef void fill_rows(
        self, const TreeView* a, const TreeView* b, CommonEdges edges, int word
    ) noexcept nogil:
        """Fill in one word of every row of the incompatibility graphs: the conflicts with 64 edges of tree b.
        """
        cdef Word* above = self.above
        cdef Crossing* crossing = self.crossing
        cdef const Layout* layout
        cdef int i, node, slot
        cdef Word tip, row
        memset(above, 0, b.nodes * sizeof(Word))
        memset(crossing, 0, a.nodes * sizeof(Crossing))
        for i in range(edges.count_b):
            node = edges.unshared_b[i]
            slot = self.b.slot[node]
            above[node] = above[b.parent[node]] | (<Word>(slot >> 6 == word) << (slot & 63))

        for i in range(a.taxa):
            tip = above[b.leaf_parent[i]]
            add_child(&crossing[a.leaf_parent[i]], tip, ~tip)
        for i in range(edges.common_count):
            node = edges.common_a[i]
            tip = above[b.parent[edges.partner_a[node]]]
            add_child(&crossing[a.parent[node]], tip, ~tip)
        for i in range(edges.count_a - 1, -1, -1):
            node = edges.unshared_a[i]
            add_child(&crossing[a.parent[node]], crossing[node].some, crossing[node].not_all)

        for i in range(edges.count_a):
            node = edges.unshared_a[i]
            row = conflicts_of(&crossing[node], &crossing[a.parent[node]])
            layout = &self.layouts[self.a.top[node]]
            if word < layout.words:
                self.rows[layout.start_row + <size_t>self.a.slot[node] * layout.words + word] = row

    cdef Subproblem under(self, int root, bint with_support) noexcept nogil:
        """Return the subproblem that hangs from node `root` of the first tree."""
        cdef const Layout* layout = &self.layouts[root]
        cdef Subproblem problem
        problem.count_a, problem.count_b, problem.words = layout.count_a, layout.count_b, layout.words
        problem.rows = self.rows + layout.start_row
        problem.weight_a = self.a.weight + layout.start_a
        problem.weight_b = self.b.weight + layout.start_b
        problem.pair_a = problem.pair_b = NULL
        if with_support:
            problem.pair_a = self.a.pair + layout.start_a
            problem.pair_b = self.b.pair + layout.start_b
        return problem


cdef inline void find_tops(
    const TreeView* tree, const int* unshared, int count, const int* partner, Side side, bint first_tree
) noexcept nogil:
    """Find the subproblem of each unshared edge of one tree."""
    cdef int i, parent, is_common
    for i in range(count):
        parent = tree.parent[unshared[i]]
        # A mask takes the place of a branch, since which edges are common cannot be predicted.
        is_common = -<int>(partner[parent] != 0)
        side.top[unshared[i]] = (
            (parent if first_tree else partner[parent]) & is_common | side.top[parent] & ~is_common
        )


cdef inline void number_edges(
    const TreeView* tree, const int* unshared, int count, Side side, Layout* layouts, bint first_tree
) noexcept nogil:
    """Number each subproblem's edges by the size of the smaller side of their splits.

    This puts the edges with the fewest conflicts first.
    """
    cdef int outside, large = 0, small = count - 1
    if count <= 64:  # The solver of small subproblems finds a better order for itself.
        for small in range(count - 1, -1, -1):
            number_edge(unshared[small], side, layouts, first_tree)
        return
    while large <= small:
        outside = tree.taxa - tree.size[unshared[large]]
        while small > large and tree.size[unshared[small]] <= outside:
            number_edge(unshared[small], side, layouts, first_tree)
            small -= 1
        number_edge(unshared[large], side, layouts, first_tree)
        large += 1


cdef inline void number_edge(int node, Side side, Layout* layouts, bint first_tree) noexcept nogil:
    cdef Layout* layout = &layouts[side.top[node]]
    cdef int* count = &layout.count_a if first_tree else &layout.count_b
    side.slot[node] = count[0]
    count[0] += 1


cdef inline void weigh_edges(
    const TreeView* tree, const int* unshared, int count, Side side, const Layout* layouts, bint first_tree
) noexcept nogil:
    cdef int i, node, start
    for i in range(count):
        node = unshared[i]
        start = layouts[side.top[node]].start_a if first_tree else layouts[side.top[node]].start_b
        side.weight[start + side.slot[node]] = tree.length[node] * tree.length[node]
