"""The kernel as Python sees it. Its loops run without the GIL, so threads can share one forest."""

import numpy as np

cimport cython
from libc.math cimport NAN
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from gtp_cli.kernel.comparison cimport Comparison, Metric
from gtp_cli.kernel.layout cimport TreeView
from gtp_cli.kernel.restriction cimport Restriction

from gtp_cli.kernel.arrays import METRICS, Supports, TreeArrays


@cython.final
cdef class ForestView:
    cdef const int64_t[::1] start
    cdef const int[::1] parent
    cdef const int[::1] size
    cdef const double[::1] length
    cdef const int[:, ::1] leaf_parent
    cdef const double[:, ::1] leaf_length
    cdef int taxa
    cdef Py_ssize_t count

    def __cinit__(self, forest):
        self.start = forest.start
        self.parent = forest.parent
        self.size = forest.size
        self.length = forest.length
        self.leaf_parent = forest.leaf_parent
        self.leaf_length = forest.leaf_length
        self.count, self.taxa = forest.leaf_parent.shape

    cdef inline TreeView tree(self, Py_ssize_t index) noexcept nogil:
        cdef int64_t start = self.start[index]
        return TreeView(
            self.start[index + 1] - start,
            self.taxa,
            <int*>&self.parent[start],
            <int*>&self.size[start],
            <double*>&self.length[start],
            <int*>&self.leaf_parent[index, 0],
            <double*>&self.leaf_length[index, 0],
        )


def distances(forest, const int64_t[:, ::1] runs, space, str metric, stop=None):
    cdef ForestView trees = ForestView(forest)
    cdef Comparison comparison = Comparison(trees.taxa, space.leaf_edges, stop)
    cdef Restriction pruned_a = Restriction(trees.taxa, trees.taxa)
    cdef Restriction pruned_b = Restriction(trees.taxa, trees.taxa)
    cdef int* shared = pruned_a.ints(trees.taxa)
    cdef Metric kind = METRICS.index(metric)
    cdef bint pairwise = space.pairwise, rooted = space.rooted, normalize = space.normalize
    cdef Py_ssize_t run, column, done = 0
    cdef TreeView a, b
    cdef int count
    for run in range(runs.shape[0]):
        if not (0 <= runs[run, 0] < trees.count and 0 <= runs[run, 1] <= runs[run, 2] <= trees.count):
            raise IndexError("a run of pairs lies outside the forest")
        done += runs[run, 2] - runs[run, 1]
    result = np.empty(done)
    cdef double[::1] values = result
    done = 0
    with nogil:
        for run in range(runs.shape[0]):
            a = trees.tree(runs[run, 0])
            if not pairwise:
                comparison.start_from(&a)
            for column in range(runs[run, 1], runs[run, 2]):
                b = trees.tree(column)
                done += 1
                if pairwise:
                    count = list_shared_taxa(&a, &b, shared)
                    if count < 3:
                        values[done - 1] = NAN
                        continue
                    pruned_a.restrict(&a, shared, count, rooted)
                    pruned_b.restrict(&b, shared, count, rooted)
                    if normalize:
                        pruned_a.normalize(comparison.leaf_edges)
                        pruned_b.normalize(comparison.leaf_edges)
                    comparison.start_from(&pruned_a.tree)
                    b = pruned_b.tree
                values[done - 1] = comparison.distance(&b, kind)
    return result


cdef inline int list_shared_taxa(const TreeView* a, const TreeView* b, int* shared) noexcept nogil:
    cdef int taxon, count = 0
    for taxon in range(a.taxa):
        shared[count] = taxon
        count += (a.leaf_parent[taxon] | b.leaf_parent[taxon]) >= 0
    return count


def supports(tree, forest, bint leaf_edges):
    cdef ForestView trees = ForestView(forest)
    cdef TreeView a = view_of(tree), b
    if a.taxa != trees.taxa:
        raise ValueError("the trees must have the same taxa")
    cdef Comparison comparison = Comparison(trees.taxa, leaf_edges, None)
    found = Supports(
        distance=np.empty(trees.count),
        partner=np.empty((trees.count, a.nodes), np.int32),
        pair_a=np.full((trees.count, a.nodes), Supports.COMMON, np.int32),
        pair_b=np.full(trees.parent.shape[0], Supports.COMMON, np.int32),
    )
    cdef double[::1] distance = found.distance
    cdef int[:, ::1] partner = found.partner, pair_a = found.pair_a
    cdef int[::1] pair_b = found.pair_b
    cdef Py_ssize_t i
    with nogil:
        comparison.start_from(&a)
        for i in range(trees.count):
            b = trees.tree(i)
            distance[i] = comparison.support(&b, &pair_a[i, 0], &pair_b[trees.start[i]])
            memcpy(&partner[i, 0], comparison.edges.partner_a, a.nodes * sizeof(int))
    return found


def restrict(tree, const int[::1] kept, bint rooted, bint normalize=False, bint leaf_edges=True):
    cdef TreeView source = view_of(tree)
    cdef Restriction restriction = Restriction(source.nodes, kept.shape[0])
    cdef TreeView* result = &restriction.tree
    cdef Py_ssize_t i
    if kept.shape[0] == 0:
        raise ValueError("no taxon is kept")
    for i in range(kept.shape[0]):
        if not (0 <= kept[i] < source.taxa and 0 <= source.leaf_parent[kept[i]] < source.nodes):
            raise IndexError("a kept taxon is not in the tree")
    restriction.restrict(&source, &kept[0], kept.shape[0], rooted)
    if not leaf_edges:
        for i in range(result.taxa):
            result.leaf_length[i] = 0
    if normalize:
        restriction.normalize(leaf_edges)
    return TreeArrays(
        copy_of(result.parent, result.nodes * sizeof(int), np.int32),
        copy_of(result.size, result.nodes * sizeof(int), np.int32),
        copy_of(result.length, result.nodes * sizeof(double), np.float64),
        copy_of(result.leaf_parent, result.taxa * sizeof(int), np.int32),
        copy_of(result.leaf_length, result.taxa * sizeof(double), np.float64),
    )


cdef TreeView view_of(tree) except *:
    """Pointers into the arrays of `tree`, which the caller must keep alive."""
    cdef const int[::1] parent = tree.parent, size = tree.size, leaf_parent = tree.leaf_parent
    cdef const double[::1] length = tree.length, leaf_length = tree.leaf_length
    return TreeView(
        parent.shape[0],
        leaf_parent.shape[0],
        <int*>&parent[0],
        <int*>&size[0],
        <double*>&length[0],
        <int*>&leaf_parent[0],
        <double*>&leaf_length[0],
    )


cdef object copy_of(const void* data, Py_ssize_t size, dtype):
    return np.frombuffer((<const char*>data)[:size], dtype)
