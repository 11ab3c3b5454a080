"""Numbered splits as sets of taxa, 64 to a word, and compatible choices among them."""

import numpy as np

from libc.stdint cimport int64_t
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
        tree = trees.tree(index)
        fill_clades(&tree, &clades[0, 0], words)
        for node in range(tree.nodes):
            if of_node[trees.start[index] + node] == count:
                memcpy(&members[count, 0], &clades[node, 0], words * sizeof(Word))
                count += 1
    return result


def compatible_choice(const Word[:, ::1] splits, const int64_t[::1] candidates, int most):
    cdef int64_t[::1] taken = np.empty(most + 1, np.int64)
    cdef Py_ssize_t i, other, obstacle = 0, count = 0, words = splits.shape[1]
    cdef const Word* split
    for i in range(candidates.shape[0]):
        if count == most:
            break
        split = &splits[candidates[i], 0]
        # What stopped the last candidate often stops this one, so the search starts there.
        for other in range(obstacle, obstacle + count):
            if excludes(&splits[taken[other % count], 0], split, words):
                obstacle = other % count
                break
        else:
            taken[count] = candidates[i]
            count += 1
    return [taken[i] for i in range(count)]


cdef inline bint excludes(const Word* first, const Word* second, Py_ssize_t words) noexcept nogil:
    """Whether two clades conflict, or are the same."""
    cdef Word both = 0, only_first = 0, only_second = 0
    cdef Py_ssize_t word
    for word in range(words):
        both |= first[word] & second[word]
        only_first |= first[word] & ~second[word]
        only_second |= second[word] & ~first[word]
    return both != 0 and (only_first != 0) == (only_second != 0)


cdef void fill_clades(const TreeView* tree, Word* clades, Py_ssize_t words) noexcept nogil:
    cdef int taxon, node, word
    memset(clades, 0, tree.nodes * words * sizeof(Word))
    for taxon in range(tree.taxa):
        clades[tree.leaf_parent[taxon] * words + (taxon >> 6)] |= <Word>1 << (taxon & 63)
    for node in range(tree.nodes - 1, 0, -1):
        for word in range(words):
            clades[tree.parent[node] * words + word] |= clades[node * words + word]
