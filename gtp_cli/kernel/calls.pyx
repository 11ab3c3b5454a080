"""The kernel as Python sees it. Its loops run without the GIL, so threads can share one forest."""

import numpy as np

from cpython.exc cimport PyErr_CheckSignals
from cpython.object cimport PyObject
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.order cimport nest_clade
from gtp_cli.kernel.forest.restriction cimport Restriction, rescale
from gtp_cli.kernel.forest.view cimport ForestView, arrays_of, raw_view_of, view_of
from gtp_cli.kernel.interrupts cimport Interrupts, spend
from gtp_cli.kernel.one_to_many cimport OneToMany
from gtp_cli.kernel.pair.metrics cimport PairWorkspace, Metric, code_of
from gtp_cli.kernel.splits.metrics cimport Strip

from gtp_cli.kernel.arrays import Space, Supports, TreeArrays
from gtp_cli.kernel.metrics import METRICS


def distances(forest, table, const int64_t[:, ::1] strips, space, str metric, stop=None):
    cdef Metric kind = code_of(metric)
    table_use = METRICS[metric].table if metric in METRICS else "none"
    cdef OneToMany row = OneToMany(
        forest, None if table_use == "none" else table, space, table_use == "conflicts", stop
    )
    result = np.empty(row.trees.pairs_in(strips))
    cdef double[::1] values = result
    with nogil:
        row.compare_strips(<const Strip*>&strips[0, 0], strips.shape[0], kind, &values[0])
    return result


def sparse_pairs(forest, const int64_t[:, ::1] strips):
    cdef OneToMany row = OneToMany(forest, None, Space(pairwise=True), False, None)
    cdef Py_ssize_t strip, column, count = 0
    row.trees.pairs_in(strips)
    for strip in range(strips.shape[0]):
        PyErr_CheckSignals()
        row.start_from(strips[strip, 0])
        for column in range(strips[strip, 1], strips[strip, 2]):
            count += row.shared_taxa(column) < 3
    return count


def supports(tree, forest, bint leaf_edges):
    cdef ForestView trees = ForestView(forest)
    cdef TreeView a = view_of(tree), b
    cdef PairWorkspace workspace = workspace_for(&a, trees, leaf_edges)
    found = Supports(
        distance=np.empty(trees.count),
        partner=np.empty((trees.count, a.nodes), np.int32),
        pair_a=np.full((trees.count, a.nodes), Supports.COMMON, np.int32),
        pair_b=np.full(trees.parent.shape[0], Supports.COMMON, np.int32),
        ratio=np.empty((trees.count, a.nodes)),
    )
    cdef double[:, ::1] ratio = found.ratio
    cdef double[::1] distance = found.distance
    cdef int[:, ::1] partner = found.partner, pair_a = found.pair_a
    cdef int[::1] pair_b = found.pair_b
    cdef Interrupts interrupts = Interrupts(<PyObject*>None, 0)
    cdef Py_ssize_t i
    with nogil:
        for i in range(trees.count):
            spend(&interrupts, 100 * a.taxa)
            b = trees.tree(i)
            distance[i] = workspace.support(&b, &pair_a[i, 0], &pair_b[trees.start[i]], &ratio[i, 0])
            memcpy(&partner[i, 0], workspace.edges.partner_a, a.nodes * sizeof(int))
    return found


def opposing_weights(tree, forest):
    cdef ForestView trees = ForestView(forest)
    cdef TreeView a = view_of(tree), b
    cdef PairWorkspace workspace = workspace_for(&a, trees, False)
    result = np.zeros((trees.count, a.nodes))
    cdef double[:, ::1] weights = result
    cdef Py_ssize_t i
    for i in range(trees.count):
        PyErr_CheckSignals()
        b = trees.tree(i)
        workspace.weigh_opponents(&b, &weights[i, 0])
    return result


cdef PairWorkspace workspace_for(const TreeView* a, ForestView trees, bint leaf_edges):
    """Return a workspace that is ready to compare tree `a` with each tree of a complete forest."""
    if a.taxa != trees.taxa or trees.leaf_parent.shape[0] != trees.count * trees.taxa:
        raise ValueError("the trees must have the same taxa")
    cdef PairWorkspace workspace = PairWorkspace(trees.taxa, leaf_edges, None)
    workspace.start_from(a)
    return workspace


def restrict(
    tree, const int[::1] kept, bint rooted, bint normalize=False, bint leaf_edges=True, double only_length=0
):
    cdef TreeView source = raw_view_of(tree)
    cdef Restriction restriction = Restriction(source.nodes, kept.shape[0])
    cdef TreeView* result = &restriction.tree
    check_kept(&source, &kept[0], kept.shape[0])
    restriction.restrict(&source, &kept[0], kept.shape[0], rooted)
    rescale(result, only_length, normalize, leaf_edges)
    return arrays_of(result)


def restrict_each(
    forest, const int64_t[::1] trees, const int64_t[::1] start, const int[::1] kept, space
):
    cdef const int64_t[::1] nodes_from = forest.start, leaves_from = forest.leaf_start
    cdef TreeView source, whole = raw_view_of(forest)
    cdef Restriction restriction = Restriction(np.diff(forest.start).max(), forest.most_taxa)
    cdef TreeView* result = &restriction.tree
    cdef bint rooted = space.rooted, normalize = space.normalize, leaf_edges = space.leaf_edges
    cdef Py_ssize_t i, leaf, taxa, at = 0, leaves = kept.shape[0]
    if start.shape[0] != trees.shape[0] + 1 or start[0] != 0 or start[trees.shape[0]] != leaves:
        raise ValueError("the kept leaves are not those of these trees")
    cdef int64_t[::1] node_start = np.zeros(trees.shape[0] + 1, np.int64)
    cdef int[::1] parent = np.empty(leaves, np.int32), size = np.empty(leaves, np.int32)
    cdef int[::1] leaf_parent = np.empty(leaves, np.int32)
    cdef double[::1] length = np.empty(leaves), leaf_length = np.empty(leaves)
    for i in range(trees.shape[0]):
        PyErr_CheckSignals()
        if not 0 <= trees[i] < nodes_from.shape[0] - 1:
            raise IndexError("a tree is not in the forest")
        source = part_of(&whole, &nodes_from[trees[i]], &leaves_from[trees[i]])
        leaf, taxa = start[i], start[i + 1] - start[i]
        check_kept(&source, &kept[leaf], taxa)
        restriction.restrict(&source, &kept[leaf], taxa, rooted)
        rescale(result, 0, normalize, leaf_edges)
        memcpy(&parent[at], result.parent, result.nodes * sizeof(int))
        memcpy(&size[at], result.size, result.nodes * sizeof(int))
        memcpy(&length[at], result.length, result.nodes * sizeof(double))
        memcpy(&leaf_parent[leaf], result.leaf_parent, taxa * sizeof(int))
        memcpy(&leaf_length[leaf], result.leaf_length, taxa * sizeof(double))
        at = node_start[i + 1] = at + result.nodes
    arrays = parent[:at], size[:at], length[:at], leaf_parent, leaf_length
    return np.asarray(node_start), TreeArrays(*map(np.asarray, arrays))


cdef TreeView part_of(const TreeView* whole, const int64_t* nodes, const int64_t* leaves) noexcept:
    """Return a view of one of the raw trees that lie end to end in `whole`.

    `nodes` points to two numbers: where this tree's nodes begin, and where the next tree's nodes begin.
    `leaves` does the same for the leaves.
    """
    return TreeView(
        nodes[1] - nodes[0],
        leaves[1] - leaves[0],
        whole.parent + nodes[0],
        NULL,
        whole.length + nodes[0],
        whole.leaf_parent + leaves[0],
        whole.leaf_length + leaves[0],
    )


cdef int check_kept(const TreeView* source, const int* kept, Py_ssize_t taxa) except -1:
    """Raise an error unless the kept taxa are all in the tree, since the loops do not check their bounds."""
    cdef Py_ssize_t i
    if not 0 < taxa <= source.taxa:
        raise ValueError("no taxon is kept, or more than the tree has")
    for i in range(taxa):
        if not (0 <= kept[i] < source.taxa and 0 <= source.leaf_parent[kept[i]] < source.nodes):
            raise IndexError("a kept taxon is not in the tree")
    return 0


def nest_clades(const int[::1] members, const int64_t[::1] start, const int64_t[::1] size, int taxa):
    result = np.zeros(size.shape[0] + 1, np.int32), np.zeros(taxa, np.int32)
    cdef int[::1] parent = result[0], innermost = result[1]
    cdef Py_ssize_t clade
    for clade in range(size.shape[0]):
        PyErr_CheckSignals()
        parent[clade + 1] = nest_clade(clade + 1, &members[start[clade]], size[clade], &innermost[0])
    return result
