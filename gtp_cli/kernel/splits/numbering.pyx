"""Numbers the distinct splits of a forest, in a time that does not grow with the taxa of each split.

A hash suggests which known split a clade is, and a comparison of their taxa then confirms it.
"""

import numpy as np

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.order cimport order_taxa
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.forest.view cimport ForestView
from gtp_cli.kernel.splits.parts cimport Parts, tips_of

from gtp_cli.kernel.arrays import NumberedSplits, scrambled


def number_splits(forest, Py_ssize_t most, keys=None):
    cdef ForestView trees = ForestView(forest)
    most = min(most, len(forest.parent))
    found = NumberedSplits(
        np.zeros(len(forest.parent), np.int32),
        np.zeros(most + trees.taxa + 1, np.int64),
        np.empty(len(forest.parent) + len(forest.leaf_parent), np.int32),
    )
    cdef Numbering numbering = Numbering(trees.taxa, most + trees.taxa, found)
    if keys is not None:
        numbering.key = keys
    cdef int[::1] of_node = found.of_node
    cdef Py_ssize_t index
    for index in range(trees.count):
        PyErr_CheckSignals()
        numbering.tree, numbering.split = trees.tree(index), &of_node[trees.start[index]]
        if numbering.find_known():
            numbering.add_new()
        if numbering.count > most:
            return None
    starts = found.part_start[: numbering.count + 1].copy()
    return NumberedSplits(found.of_node, starts, found.parts[: starts[numbering.count]].copy())


# The hash of a clade is the sum of its taxa's keys.
cdef struct Entry:
    Word hash
    int size
    int split  # 0 for a free slot


@cython.final
cdef class Numbering(Scratch):
    """A hash table from splits to their numbers, which is filled tree by tree."""

    cdef int count
    cdef int64_t[::1] part_start
    cdef int[::1] parts
    cdef Word[::1] key  # by taxon
    cdef Entry* entries
    cdef int bits  # of a slot's number
    cdef int[::1] node_of_split

    # The tree in hand, by node or by taxon.
    cdef TreeView tree
    cdef int* split
    cdef Word* hash
    cdef int* start
    cdef int* rank
    cdef int* spare

    def __cinit__(self, int taxa, Py_ssize_t most, found):
        self.count, self.part_start, self.parts = 1, found.part_start, found.parts
        self.key = scrambled(np.arange(taxa))
        self.node_of_split = np.zeros(most, np.int32)
        self.hash = <Word*>self.take(taxa, sizeof(Word))
        self.start, self.rank, self.spare = self.ints(taxa), self.ints(taxa), self.ints(taxa)
        self.grow(int(8 * taxa).bit_length())

    cdef int find_known(self) noexcept:
        """Number the nodes of the current tree whose splits are known, and return how many other nodes it
        has.
        """
        cdef const TreeView* tree = &self.tree
        cdef int node, taxon, unknown = 0
        order_taxa(tree, self.start, self.rank, self.spare)
        memset(self.hash, 0, tree.nodes * sizeof(Word))
        for taxon in range(tree.taxa):
            self.hash[tree.leaf_parent[taxon]] += self.key[taxon]
        for node in range(tree.nodes - 1, 0, -1):
            self.hash[tree.parent[node]] += self.hash[node]
            self.split[node] = self.look_up(node)
            self.node_of_split[self.split[node]] = node
            unknown += self.split[node] == 0
        for node in range(tree.nodes):
            self.node_of_split[self.split[node]] = 0
        return unknown

    cdef inline int look_up(self, int node) noexcept:
        """Return the number of a node's split, or 0 if it is new."""
        cdef size_t slot = self.hash[node] >> (64 - self.bits)
        cdef const Entry* entry = &self.entries[slot]
        while entry.split:
            if entry.hash == self.hash[node] and entry.size == self.tree.size[node]:
                if self.lies_under(entry.split, node):
                    return entry.split
            slot = (slot + 1) & ((<size_t>1 << self.bits) - 1)
            entry = &self.entries[slot]
        return 0

    cdef inline bint lies_under(self, int split, int node) noexcept:
        """Return whether all taxa of a known split lie below a node of the tree in hand.

        The smaller clades of this tree have their numbers already, so the split has few tips to check.
        """
        cdef Parts known = Parts(&self.part_start[0], &self.parts[0])
        cdef int i, tip, rank
        cdef bint is_under = True
        for i in range(tips_of(split, known, &self.node_of_split[0], self.spare)):
            tip = self.spare[i]
            rank = self.rank[~tip] if tip < 0 else self.start[self.node_of_split[tip]]
            is_under &= <unsigned>(rank - self.start[node]) < <unsigned>self.tree.size[node]
        return is_under

    cdef int add_new(self) except -1:
        """Give numbers to the new splits of the tree in hand, and record their parts."""
        cdef const TreeView* tree = &self.tree
        cdef int* children = self.spare
        cdef int node, taxon, first_new = self.count
        if 4 * (<size_t>self.count + tree.nodes) > <size_t>3 << self.bits:
            self.grow(self.bits + 1)
        memset(children, 0, tree.nodes * sizeof(int))
        for node in range(1, tree.nodes):
            children[tree.parent[node]] += 1
        for taxon in range(tree.taxa):
            children[tree.leaf_parent[taxon]] += 1
        for node in range(1, tree.nodes):
            if not self.split[node]:
                self.split[node] = self.count
                self.part_start[self.count + 1] = self.part_start[self.count] + children[node]
                self.enter(Entry(self.hash[node], tree.size[node], self.count))
                self.count += 1
            self.add_part(tree.parent[node], self.split[node], first_new)
        for taxon in range(tree.taxa):
            self.add_part(tree.leaf_parent[taxon], ~taxon, first_new)
        return 0

    cdef inline void add_part(self, int node, int part, int first_new) noexcept:
        if self.split[node] >= first_new:
            self.spare[node] -= 1
            self.parts[self.part_start[self.split[node]] + self.spare[node]] = part

    cdef void enter(self, Entry entry) noexcept:
        cdef size_t slot = entry.hash >> (64 - self.bits)
        while self.entries[slot].split:
            slot = (slot + 1) & ((<size_t>1 << self.bits) - 1)
        self.entries[slot] = entry

    cdef int grow(self, int bits) except -1:
        cdef const Entry* before = self.entries
        cdef size_t slot, slots = <size_t>1 << self.bits if before else 0
        self.entries, self.bits = <Entry*>self.take(<size_t>1 << bits, sizeof(Entry)), bits
        for slot in range(slots):
            if before[slot].split:
                self.enter(before[slot])
        return 0
