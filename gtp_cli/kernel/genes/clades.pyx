"""Which trees have a clade, and which contradict it. Each bit of a word follows one clade."""

import numpy as np

from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.view cimport ForestView


cdef extern from "bits.h" nogil:
    int lowest "gtp_lowest_of_one"(Word set)


# For one node of a tree, the clades that have...
cdef struct Reach:
    Word member_below  # a member below it
    Word stranger_below  # a taxon below it that is no member
    Word in_two_children  # members below two of its children
    Word member_beyond  # a member that is not below it


def clade_lengths(forest, const Word[:, ::1] holders, Py_ssize_t first, Py_ssize_t end):
    cdef ForestView trees = ForestView(forest)
    if holders.shape[1] != trees.taxa or not 0 <= first <= end <= trees.count:
        raise IndexError("the clades or the trees are not of this forest")
    result = np.zeros((end - first, 64 * holders.shape[0]))
    cdef double[:, ::1] lengths = result
    cdef Word[:, ::1] reach = np.empty((trees.most_taxa, 4), np.uint64)
    cdef TreeView tree
    cdef Py_ssize_t index, block
    with nogil:
        for index in range(first, end):
            tree = trees.tree(index)
            for block in range(holders.shape[0]):
                look_for(
                    &tree, &trees.leaf_taxon[trees.leaf_start[index]], &holders[block, 0],
                    <Reach*>&reach[0, 0], &lengths[index - first, 64 * block],
                )
    return result


cdef inline void look_for(
    const TreeView* tree, const int* taxon_of, const Word* holders, Reach* reach, double* lengths
) noexcept nogil:
    """Write to `lengths` what one tree says of 64 clades, in the form that `clade_lengths` returns."""
    # Each split is taken by its side without the first taxon, from which the tree hangs.
    cdef Word flip = holders[taxon_of[0]], found, contradicted = 0
    cdef Reach* own
    cdef Reach* above
    cdef int leaf, node
    memset(reach, 0, tree.nodes * sizeof(Reach))
    for leaf in range(tree.taxa):
        found = holders[taxon_of[leaf]] ^ flip
        pass_up(&reach[tree.leaf_parent[leaf]], found, ~found)
    for node in range(tree.nodes - 1, 0, -1):
        pass_up(&reach[tree.parent[node]], reach[node].member_below, reach[node].stranger_below)
    for node in range(1, tree.nodes):
        own, above = &reach[node], &reach[tree.parent[node]]
        own.member_beyond = (
            above.member_beyond | above.in_two_children | above.member_below & ~own.member_below
        )
        contradicted |= own.member_below & own.stranger_below & own.member_beyond
        found = ~(own.stranger_below | own.member_beyond)
        while found:
            lengths[lowest(found)] = tree.length[node]
            found &= found - 1
    while contradicted:
        lengths[lowest(contradicted)] = -1
        contradicted &= contradicted - 1


cdef inline void pass_up(Reach* above, Word members, Word strangers) noexcept nogil:
    above.in_two_children |= above.member_below & members
    above.member_below |= members
    above.stranger_below |= strangers
