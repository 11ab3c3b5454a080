"""Counts how each tree joins four groups of taxa, over all quartets with a taxon from each, in O(n).

A tree that shows ab|cd has just one node at which c and d part while a and b lie in one direction.
So the quartets are counted node by node, from the number of taxa of each group in each direction.
"""

import numpy as np

from cpython.exc cimport PyErr_CheckSignals
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.view cimport ForestView

# One word counts the taxa of the four groups: | d | c | b | a |, with 16 bits each.
cdef enum:
    BITS = 16
    COUNT = (1 << BITS) - 1


cdef struct Counts:
    double a, b, c, d


# The pairs of taxa that are left when a is joined with b, with c and with d.
cdef struct Pairs:
    double cd, bd, bc


def quartet_shares(forest, const unsigned char[:, ::1] groups):
    cdef ForestView trees = ForestView(forest)
    if groups.shape[1] != trees.taxa or trees.most_taxa > COUNT or np.max(groups, initial=0) > 4:
        raise ValueError("the groups are not of this forest, or its trees are too large")
    result = np.zeros((groups.shape[0], trees.count, 3))
    cdef double[:, :, ::1] shares = result
    cdef Word[::1] below = np.empty(trees.most_taxa, np.uint64)
    cdef double[:, ::1] together = np.empty((trees.most_taxa, 3))
    cdef int[::1] mixed = np.empty(trees.most_taxa, np.int32)
    cdef TreeView tree
    cdef Py_ssize_t index, edge
    for index in range(trees.count):
        PyErr_CheckSignals()
        tree = trees.tree(index)
        for edge in range(groups.shape[0]):
            count_groups(&tree, &trees.leaf_taxon[trees.leaf_start[index]], &groups[edge, 0], &below[0])
            share_out(&tree, &below[0], <Pairs*>&together[0, 0], &mixed[0], &shares[edge, index, 0])
    return result


cdef inline void count_groups(
    const TreeView* tree, const int* taxon_of, const unsigned char* group_of, Word* below
) noexcept nogil:
    """Count the taxa of each group below each node, packed into one word of `below`."""
    cdef int leaf, node
    cdef Word[5] one_of = [1, <Word>1 << BITS, <Word>1 << 2 * BITS, <Word>1 << 3 * BITS, 0]
    memset(below, 0, tree.nodes * sizeof(Word))
    for leaf in range(tree.taxa):
        below[tree.leaf_parent[leaf]] += one_of[group_of[taxon_of[leaf]]]
    for node in range(tree.nodes - 1, 0, -1):
        below[tree.parent[node]] += below[node]


cdef inline void share_out(
    const TreeView* tree, const Word* below, Pairs* together, int* mixed, double* shares
) noexcept nogil:
    """Add to `shares` the share of the quartets that one tree resolves in each of the three ways.

    `together` and `mixed` are scratch memory. The first gets, by node, the pairs that lie in one direction
    from it.
    """
    cdef Counts every = unpacked(below[0]), under, over
    cdef double quartets = every.a * every.b * every.c * every.d
    cdef int i, node, count = 0
    cdef Word size
    if quartets == 0:
        return
    # A clade of one group alone separates no pair, so it is skipped. Most clades are of that kind.
    for node in range(1, tree.nodes):
        size, mixed[count] = tree.size[node], node
        count += (
            (below[node] != size) & (below[node] != size << BITS)
            & (below[node] != size << 2 * BITS) & (below[node] != size << 3 * BITS)
        )
    together[0] = Pairs(0, 0, 0)
    for i in range(count):
        node = mixed[i]
        together[node] = Pairs(0, 0, 0)
        add_pairs(&together[node], unpacked(below[0] - below[node]))
        add_pairs(&together[tree.parent[node]], unpacked(below[node]))
    for i in range(count):
        node = mixed[i]
        under, over = unpacked(below[node]), unpacked(below[0] - below[node])
        add_quartets(shares, under, over, together[tree.parent[node]])
        add_quartets(shares, over, under, together[node])
    for i in range(3):
        shares[i] /= quartets


cdef inline Counts unpacked(Word word) noexcept nogil:
    return Counts(
        <int>(word & COUNT), <int>(word >> BITS & COUNT), <int>(word >> 2 * BITS & COUNT),
        <int>(word >> 3 * BITS),
    )


cdef inline void add_pairs(Pairs* pairs, Counts side) noexcept nogil:
    pairs.cd += side.c * side.d
    pairs.bd += side.b * side.d
    pairs.bc += side.b * side.c


cdef inline void add_quartets(double* ways, Counts near, Counts far, Pairs together) noexcept nogil:
    """Count the quartets that have a and its partner in the direction `near`.

    The remaining two taxa of each quartet must lie in two further directions.
    """
    ways[0] += near.a * near.b * (far.c * far.d - together.cd + near.c * near.d)
    ways[1] += near.a * near.c * (far.b * far.d - together.bd + near.b * near.d)
    ways[2] += near.a * near.d * (far.b * far.c - together.bc + near.b * near.c)
