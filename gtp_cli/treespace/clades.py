"""Converts between a tree's arrays and the sets of taxa that its edges stand for."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Flags, Floats, Ints, Longs, RawTree, TreeArrays
from gtp_cli.kernel.calls import nest_clades, restrict

Split = tuple[str, ...]  # the names of the taxa on one side of an edge


class Clades(NamedTuple):
    """Sets of taxa, compatible or not, as slices of one array."""

    members: Ints
    start: Longs
    size: Longs

    @classmethod
    def of(cls, tree: TreeArrays) -> "Clades":
        """Return the clade of each node of a tree. The members are in an order in which it could be drawn."""
        parent, sizes = tree.parent.tolist(), tree.size.tolist()
        starts, cursor = [0] * len(parent), [0] * len(parent)
        for node in range(1, len(parent)):
            starts[node] = cursor[node] = cursor[parent[node]]
            cursor[parent[node]] += sizes[node]
        order = [0] * len(tree.leaf_parent)
        for taxon, node in enumerate(tree.leaf_parent.tolist()):
            order[cursor[node]] = taxon
            cursor[node] += 1
        return cls(np.array(order, np.int32), np.array(starts), tree.size.astype(np.int64))

    @classmethod
    def marked(cls, members: Flags) -> "Clades":
        """Return the clades that flags indexed [clade, taxon] mark."""
        size = np.count_nonzero(members, axis=1)
        return cls(np.nonzero(members)[1].astype(np.int32), np.cumsum(size) - size, size)

    def followed_by(self, other: "Clades") -> "Clades":
        start = np.append(self.start, other.start + len(self.members))
        return Clades(np.append(self.members, other.members), start, np.append(self.size, other.size))

    def below(self, node: int) -> Ints:
        return self.members[self.start[node] :][: self.size[node]]

    def split(self, node: int, taxa: Sequence[str], rooted: bool) -> Split:
        """Name the split of a node of one tree by its clade.

        In an unrooted tree the other taxa name it, if they are fewer.
        """
        start, size = self.start.item(node), self.size.item(node)
        side = self.members[start : start + size]
        if not rooted and 2 * size > len(taxa):
            side = np.concatenate([self.members[:start], self.members[start + size :]])
        return tuple(map(taxa.__getitem__, np.sort(side).tolist()))

    def tree(self, lengths: Floats, leaf_length: Floats, rooted: bool) -> TreeArrays:
        """Build the tree of the clades that have a positive length, which must be compatible."""
        edges = np.flatnonzero(lengths > 0)
        edges = edges[np.argsort(-self.size[edges], kind="stable")]
        parent, leaf_parent = nest_clades(self.members, self.start[edges], self.size[edges], len(leaf_length))
        return normal_form(RawTree(parent, np.append(0.0, lengths[edges]), leaf_parent, leaf_length), rooted)


def clades_of(tree: TreeArrays, with_leaves: bool = False) -> Flags:
    """Return flags [node, taxon] for the taxa below each node. The leaves, if asked for, follow the nodes."""
    members, start, size = Clades.of(tree)
    places = np.argsort(members)
    below: Flags = (start[:, None] <= places) & (places < (start + size)[:, None])
    return np.vstack([below, np.eye(len(members), dtype=bool)]) if with_leaves else below


def conflicts(clades: Flags, others: Flags) -> Flags:
    """Return flags [clade, other] for the splits that conflict, having a taxon in all four overlaps."""
    a, b = clades.astype(float), others.astype(float)
    return np.asarray(np.all([one @ other.T > 0 for one in (a, 1 - a) for other in (b, 1 - b)], axis=0))


def normal_form(tree: RawTree | TreeArrays, rooted: bool) -> TreeArrays:
    return restrict(tree, np.arange(len(tree.leaf_parent), dtype=np.int32), rooted)


def with_unit_lengths(tree: TreeArrays) -> TreeArrays:
    """Return a copy of a tree in which every edge has length 1. The root has no edge, and keeps length 0."""
    length = np.append(0.0, np.ones(len(tree.length) - 1))
    return tree._replace(length=length, leaf_length=np.ones(len(tree.leaf_length)))


def children_in_taxon_order(tree: TreeArrays) -> list[list[int]]:
    """Return each node's children, ordered by their first taxon.

    Taxon t is given as ~t, which is negative.
    """
    parent = tree.parent.tolist()
    children: list[list[int]] = [[] for _ in parent]
    for taxon, node in enumerate(tree.leaf_parent.tolist()):
        child = ~taxon
        while node != 0 and not children[node]:
            children[node].append(child)
            child, node = node, parent[node]
        children[node].append(child)
    return children
