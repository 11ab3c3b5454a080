"""The lengths of the paths between leaves: within one tree, and for one pair of taxa across many trees."""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.view cimport ForestView


def paths_within(forest, const int64_t[::1] chosen, int leaves):
    cdef ForestView trees = ForestView(forest)
    cdef int leaf, other, taxa = forest.taxon_counts[chosen[0]]
    result = np.empty((chosen.shape[0], min(leaves, taxa), taxa))
    cdef double[:, :, ::1] paths = result
    cdef double[::1] away = np.empty(taxa)
    cdef TreeView tree
    cdef Py_ssize_t i
    for i in range(chosen.shape[0]):
        if not 0 <= chosen[i] < trees.count or trees.tree(chosen[i]).taxa != taxa:
            raise IndexError("the trees are not in the forest, or differ in size")
        tree = trees.tree(chosen[i])
        for leaf in range(paths.shape[1]):
            measure_from(&tree, leaf, &away[0])
            for other in range(taxa):
                paths[i, leaf, other] = away[tree.leaf_parent[other]] + tree.leaf_length[other]
            paths[i, leaf, leaf] = 0
    return result


def paths_across(forest, const int64_t[::1] holders, const int64_t[::1] holder_start, taxa, int most):
    cdef ForestView trees = ForestView(forest)
    cdef Py_ssize_t taxon, first = taxa.start, end = taxa.stop, row = 0, pairs = sum(taxa)
    result = np.full((pairs, most), np.inf), np.zeros(pairs, np.int32)
    cdef double[:, ::1] paths = result[0]
    cdef int[::1] counts = result[1]
    cdef double[::1] away = np.empty(trees.taxa)
    with nogil:
        for taxon in range(max(first, 1), end):
            gather(
                trees, taxon, &holders[holder_start[taxon]], holder_start[taxon + 1] - holder_start[taxon],
                &away[0], most, &paths[row, 0], &counts[row],
            )
            row += taxon
    return result


cdef void gather(
    ForestView trees, int taxon, const int64_t* holders, Py_ssize_t holder_count,
    double* away, Py_ssize_t most, double* paths, int* counts,
) noexcept nogil:
    """Fill in the rows of `paths_across` for one taxon, from the trees that have it."""
    cdef TreeView tree
    cdef const int* taxon_of
    cdef int own, leaf, other, unfilled = taxon
    cdef Py_ssize_t i
    for i in range(holder_count):
        tree, taxon_of = trees.tree(holders[i]), &trees.leaf_taxon[trees.leaf_start[holders[i]]]
        own = 0
        while taxon_of[own] != taxon:
            own += 1
        measure_from(&tree, own, away)
        for leaf in range(own):
            other = taxon_of[leaf]
            if counts[other] < most:
                paths[other * most + counts[other]] = away[tree.leaf_parent[leaf]] + tree.leaf_length[leaf]
                counts[other] += 1
                unfilled -= counts[other] == most
        if not unfilled:
            return


cdef inline void measure_from(const TreeView* tree, int leaf, double* away) noexcept nogil:
    """Write each node's distance from a leaf to `away`: first up to the root, then down to all other nodes.
    """
    cdef int node
    cdef double length = tree.leaf_length[leaf]
    for node in range(tree.nodes):
        away[node] = INFINITY
    node = tree.leaf_parent[leaf]
    away[node] = length
    while node:
        length += tree.length[node]
        node = tree.parent[node]
        away[node] = length
    # A node on the way up keeps its distance, since the way back down to it is longer. That needs no branch.
    for node in range(1, tree.nodes):
        away[node] = min(away[node], away[tree.parent[node]] + tree.length[node])


def summed_below(forest, const Word[::1] by_leaf):
    cdef ForestView trees = ForestView(forest)
    result = np.zeros(trees.parent.shape[0], np.uint64)
    cdef Word[::1] sums = result
    cdef Py_ssize_t index, i, start
    for index in range(trees.count):
        start = trees.start[index]
        for i in range(trees.leaf_start[index], trees.leaf_start[index + 1]):
            sums[start + trees.leaf_parent[i]] += by_leaf[i]
        for i in range(trees.start[index + 1] - 1, start, -1):
            sums[start + trees.parent[i]] += sums[i]
    return result
