"""Between a tree's arrays and the sets of taxa that its edges stand for."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Flags, Floats, Ints, Longs, TreeArrays
from gtp_cli.kernel.calls import nest_clades, restrict

Split = tuple[str, ...]  # the names of the taxa on one side of an edge


class Clades:
    """The taxa below each node of a tree, as slices of one order of its leaves."""

    def __init__(self, tree: TreeArrays) -> None:
        parent, self.sizes = tree.parent.tolist(), tree.size.tolist()
        self.starts = [0] * len(parent)
        cursor = [0] * len(parent)
        for node in range(1, len(parent)):
            self.starts[node] = cursor[node] = cursor[parent[node]]
            cursor[parent[node]] += self.sizes[node]
        order = [0] * len(tree.leaf_parent)
        for taxon, node in enumerate(tree.leaf_parent.tolist()):
            order[cursor[node]] = taxon
            cursor[node] += 1
        self.order = np.array(order, np.int32)

    def below(self, node: int) -> Ints:
        start = self.starts[node]
        return self.order[start : start + self.sizes[node]]

    def naming_side(self, node: int, rooted: bool) -> Ints:
        """The sorted taxa that name the node's split: its clade, unless unrooted and the rest are fewer."""
        start, size = self.starts[node], self.sizes[node]
        if rooted or 2 * size <= len(self.order):
            return np.sort(self.below(node))
        return np.sort(np.concatenate([self.order[:start], self.order[start + size :]]))

    def split(self, node: int, taxa: Sequence[str], rooted: bool) -> Split:
        return tuple(map(taxa.__getitem__, self.naming_side(node, rooted).tolist()))


def clades_of(tree: TreeArrays) -> Flags:
    """[node, taxon]: whether the taxon is below the node."""
    clades = Clades(tree)
    starts, places = np.array(clades.starts)[:, None], np.argsort(clades.order)
    return np.asarray((starts <= places) & (places < starts + tree.size[:, None]))


class CladeList(NamedTuple):
    """Clades, compatible or not, as slices of one array of taxa."""

    members: Ints
    start: Longs
    size: Longs

    @classmethod
    def of_trees(cls, trees: Sequence[Clades]) -> "CladeList":
        """The nodes of one tree after another."""
        starts = [np.add(tree.starts, number * len(tree.order)) for number, tree in enumerate(trees)]
        sizes = [size for tree in trees for size in tree.sizes]
        return cls(np.concatenate([tree.order for tree in trees]), np.concatenate(starts), np.array(sizes))

    def tree(self, lengths: Floats, leaf_length: Floats, rooted: bool) -> TreeArrays:
        """Of the clades that have a positive length, which must be compatible."""
        edges = np.flatnonzero(lengths > 0)
        edges = edges[np.argsort(-self.size[edges], kind="stable")]
        parent, leaf_parent = nest_clades(self.members, self.start[edges], self.size[edges], len(leaf_length))
        return normal_form(
            TreeArrays(parent, parent, np.append(0.0, lengths[edges]), leaf_parent, leaf_length), rooted
        )


def tree_of_clades(edges: Iterable[tuple[Ints, float]], leaf_length: Floats, rooted: bool) -> TreeArrays:
    """The tree with these compatible clades and their lengths. Those of length 0 are left out."""
    clades, lengths = zip((np.zeros(0, np.int32), 0.0), *edges, strict=True)
    size = np.array([len(clade) for clade in clades])
    listed = CladeList(np.concatenate(clades, dtype=np.int32), np.cumsum(size) - size, size)
    return listed.tree(np.array(lengths), leaf_length, rooted)


def normal_form(tree: TreeArrays, rooted: bool) -> TreeArrays:
    return restrict(tree, np.arange(len(tree.leaf_parent), dtype=np.int32), rooted)


def children_in_taxon_order(tree: TreeArrays) -> list[list[int]]:
    """Each node's children, by their first taxon. Taxon t is given as ~t, which is negative."""
    parent = tree.parent.tolist()
    children: list[list[int]] = [[] for _ in parent]
    for taxon, node in enumerate(tree.leaf_parent.tolist()):
        child = ~taxon
        while node != 0 and not children[node]:
            children[node].append(child)
            child, node = node, parent[node]
        children[node].append(child)
    return children
