"""Numbered splits as sets of taxa, 64 to a word."""

import numpy as np

from cpython.exc cimport PyErr_CheckSignals
from libc.string cimport memcpy, memset

from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.view cimport ForestView


def taxa_of_splits(forest, numbered):
    cdef ForestView trees = ForestView(forest)
    cdef const int[::1] of_node = numbered.of_node
    cdef int words = (trees.taxa + 63) >> 6, node, count = 0
    result = np.empty((numbered.total, words), np.uint64)
    cdef Word[:, ::1] members = result, clades = np.empty((trees.taxa, words), np.uint64)
    cdef Py_ssize_t index
    cdef TreeView tree
    for index in range(trees.count):
        PyErr_CheckSignals()
        tree = trees.tree(index)
        fill_clades(&tree, &clades[0, 0], words)
        for node in range(tree.nodes):
            if of_node[trees.start[index] + node] == count:
                memcpy(&members[count, 0], &clades[node, 0], words * sizeof(Word))
                count += 1
    return result


cdef void fill_clades(const TreeView* tree, Word* clades, Py_ssize_t words) noexcept nogil:
    cdef int taxon, node, word
    memset(clades, 0, tree.nodes * words * sizeof(Word))
    for taxon in range(tree.taxa):
        clades[tree.leaf_parent[taxon] * words + (taxon >> 6)] |= <Word>1 << (taxon & 63)
    for node in range(tree.nodes - 1, 0, -1):
        for word in range(words):
            clades[tree.parent[node] * words + word] |= clades[node * words + word]
