"""Cuts two trees at their common edges, and gives each subproblem as two small trees.

The *tips* of a subproblem are the taxa and the common edges that hang from it. Both small trees have the same
tips.
"""

cimport cython
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView, parent_of
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.common_edges cimport CommonEdges


@cython.final
cdef class LocalTrees(Scratch):
    """The workspace for trees of up to `taxa` taxa."""

    def __cinit__(self, int taxa):
        self.tops, self.top_a, self.top_b = self.ints(taxa), self.ints(taxa), self.ints(taxa)
        self.local_a, self.local_b = self.ints(taxa), self.ints(taxa)
        self.a = LocalTree(0, 0, self.ints(2 * taxa), self.ints(2 * taxa), self.ints(2 * taxa))
        self.b = LocalTree(0, 0, self.ints(2 * taxa), self.ints(2 * taxa), self.ints(2 * taxa))
        self.nodes_a = Lists(self.ints(taxa), self.ints(taxa))
        self.nodes_b = Lists(self.ints(taxa), self.ints(taxa))
        self.tips = Lists(self.ints(taxa), self.ints(2 * taxa))

    cdef void divide(self, const TreeView* a, const TreeView* b, CommonEdges edges) noexcept nogil:
        """List the subproblems of two trees, which `edges` has just matched."""
        cdef int i, node
        self.whole_a, self.whole_b, self.partner, self.count = a[0], b[0], edges.partner_a, 0
        for node in range(1, a.nodes):
            self.top_a[node] = node if edges.partner_a[node] else self.top_a[a.parent[node]]
        for node in range(1, b.nodes):
            self.top_b[node] = edges.partner_b[node] or self.top_b[b.parent[node]]

        # Each list is built from its end, so that it comes out in rising order.
        memset(self.nodes_a.first, 0, a.nodes * sizeof(int))
        memset(self.nodes_b.first, 0, a.nodes * sizeof(int))
        memset(self.tips.first, 0, a.nodes * sizeof(int))
        for i in range(edges.count_a - 1, -1, -1):
            prepend(self.nodes_a, self.top_a[edges.unshared_a[i]], edges.unshared_a[i])
        for i in range(edges.count_b - 1, -1, -1):
            prepend(self.nodes_b, self.top_b[edges.unshared_b[i]], edges.unshared_b[i])
        for i in range(a.taxa - 1, -1, -1):
            prepend(self.tips, self.top_a[a.leaf_parent[i]], a.nodes + i)
        for i in range(edges.common_count - 1, -1, -1):
            prepend(self.tips, self.top_a[a.parent[edges.common_a[i]]], edges.common_a[i])
        for node in range(a.nodes):
            self.tops[self.count] = node
            self.count += (self.nodes_a.first[node] | self.nodes_b.first[node]) != 0

    cdef void load(self, int top) noexcept nogil:
        """Make `a` and `b` the two trees of the subproblem under node `top` of the first tree."""
        cdef int in_b, tip = self.tips.first[top]
        load_nodes(&self.a, &self.whole_a, top, self.nodes_a.first[top], self.nodes_a, self.local_a)
        cdef int top_b = self.partner[top], shift = self.whole_b.nodes - self.whole_a.nodes
        load_nodes(&self.b, &self.whole_b, top_b, self.nodes_b.first[top], self.nodes_b, self.local_b)
        while tip:
            in_b = self.partner[tip] if tip < self.whole_a.nodes else tip + shift
            add_tip(&self.a, &self.whole_a, tip, self.local_a)
            add_tip(&self.b, &self.whole_b, in_b, self.local_b)
            tip = self.tips.following[tip]


cdef inline void prepend(Lists lists, int top, int item) noexcept nogil:
    lists.following[item], lists.first[top] = lists.first[top], item


cdef inline void load_nodes(
    LocalTree* tree, const TreeView* whole, int top, int node, Lists nodes, int* local
) noexcept nogil:
    """Give a small tree its top and the list of nodes from `node` on, and note their `local` numbers."""
    local[top], tree.nodes, tree.tips = 0, 1, 0
    tree.parent[0], tree.size[0], tree.original[0] = 0, whole.size[top], top
    while node:
        local[node] = tree.nodes
        tree.parent[tree.nodes], tree.size[tree.nodes] = local[whole.parent[node]], whole.size[node]
        tree.original[tree.nodes] = node
        tree.nodes += 1
        node = nodes.following[node]


cdef inline void add_tip(LocalTree* tree, const TreeView* whole, int tip, const int* local) noexcept nogil:
    cdef int member = tree.nodes + tree.tips
    tree.parent[member], tree.original[member] = local[parent_of(whole, tip)], tip
    tree.size[member] = whole.size[tip] if tip < whole.nodes else 1
    tree.tips += 1
