"""Builds a tree from numbered splits, one split at a time, as a greedy consensus does.

A clade fits into the tree if it is the union of some children of one node. To test that, the clade is taken
apart into pieces that the tree already has. Similar trees need few pieces, however many taxa they have.
"""

import numpy as np

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts, spend
from gtp_cli.kernel.splits.parts cimport Parts, tips_of


def greedy_tree(numbered, int taxa, const int64_t[::1] candidates, int most):
    cdef const int64_t[::1] part_start = numbered.part_start
    cdef const int[::1] parts = numbered.parts
    cdef int[::1] node_of_split = np.zeros(numbered.total, np.int32), split_of_node = np.zeros(taxa, np.int32)
    cdef GrowingTree tree = GrowingTree(taxa)
    cdef Interrupts interrupts = Interrupts(<PyObject*>None, 0)
    cdef Py_ssize_t i
    cdef int split, piece, count
    for i in range(candidates.shape[0]):
        if tree.nodes > most:
            break
        if not 0 <= candidates[i] < node_of_split.shape[0]:
            raise IndexError("a candidate is not a numbered split")
        split = candidates[i]
        if split == 0 or node_of_split[split]:
            continue
        count = tips_of(split, Parts(&part_start[0], &parts[0]), &node_of_split[0], tree.pieces)
        spend(&interrupts, 10 * count)
        for piece in range(count):
            if tree.pieces[piece] > 0:
                tree.pieces[piece] = node_of_split[tree.pieces[piece]]
        if tree.add_union(count):
            node_of_split[split], split_of_node[tree.nodes - 1] = tree.nodes - 1, split
    parents, sizes = np.asarray(tree.parents), np.asarray(tree.sizes)
    nodes = slice(taxa, taxa + tree.nodes)
    return np.asarray(split_of_node[: tree.nodes]), parents[nodes], sizes[nodes], parents[:taxa][::-1].copy()


@cython.final
cdef class GrowingTree(Scratch):
    """A tree that starts as a star, and gains one clade at a time. Taxon t is the leaf numbered ~t."""

    cdef int nodes
    cdef int[::1] parents, sizes
    # These two point into the middle of the two arrays above, so that a leaf's negative number is an index.
    cdef int* parent
    cdef int* size
    cdef int* children  # how many each node has
    cdef int* covered  # how many of each node's children lie within the clade that is being added
    cdef int* pieces

    def __cinit__(self, int taxa):
        self.nodes = 1
        self.parents, self.sizes = np.zeros(2 * taxa, np.int32), np.ones(2 * taxa, np.int32)
        self.parent, self.size = &self.parents[taxa], &self.sizes[taxa]
        self.children, self.covered, self.pieces = self.ints(taxa), self.ints(taxa), self.ints(2 * taxa)
        self.children[0] = self.size[0] = taxa

    cdef bint add_union(self, int count) noexcept:
        """Add the union of the first `count` pieces as a clade, unless it conflicts with the tree.

        The pieces are leaves or nodes, and have no taxon in common. Return whether the clade was added.
        """
        cdef int i = 0, node, above = -1
        cdef bint fits = True
        # A node whose children are all pieces is a piece itself.
        while i < count:
            node = self.parent[self.pieces[i]]
            self.covered[node] += 1
            if self.covered[node] == self.children[node] and node:
                self.pieces[count] = node
                count += 1
            i += 1
        # The clade fits if its largest pieces all hang from one node.
        for i in range(count):
            node = self.parent[self.pieces[i]]
            if self.covered[node] < self.children[node]:
                fits &= above in (-1, node)
                above = node
        fits &= above >= 0
        if fits:
            self.insert_below(above, count)
        for i in range(count):
            self.covered[self.parent[self.pieces[i]]] = 0
        return fits

    cdef void insert_below(self, int above, int count) noexcept:
        """Put a new node between the node `above` and those of the first `count` pieces that hang from it."""
        cdef int i, new = self.nodes
        self.nodes += 1
        self.parent[new], self.size[new], self.children[new] = above, 0, self.covered[above]
        self.children[above] -= self.covered[above] - 1
        self.covered[above] = 0
        for i in range(count):
            if self.parent[self.pieces[i]] == above:
                self.parent[self.pieces[i]] = new
                self.size[new] += self.size[self.pieces[i]]
