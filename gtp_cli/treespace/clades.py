"""Between a tree's arrays and the sets of taxa that its edges stand for."""

from collections.abc import Iterable, Sequence

import numpy as np

from gtp_cli.kernel.arrays import Floats, Ints, TreeArrays
from gtp_cli.kernel.calls import restrict

Split = tuple[str, ...]  # the names of the taxa on one side of an edge


class Clades:
    """The taxa below each node of a tree, as slices of one order of its leaves."""

    def __init__(self, tree: TreeArrays) -> None:
        parent, self._size = tree.parent.tolist(), tree.size.tolist()
        self.starts = [0] * len(parent)
        cursor = [0] * len(parent)
        for node in range(1, len(parent)):
            self.starts[node] = cursor[node] = cursor[parent[node]]
            cursor[parent[node]] += self._size[node]
        order = [0] * len(tree.leaf_parent)
        for taxon, node in enumerate(tree.leaf_parent.tolist()):
            order[cursor[node]] = taxon
            cursor[node] += 1
        self._order = np.array(order, np.int32)

    def below(self, node: int) -> Ints:
        start = self.starts[node]
        return self._order[start : start + self._size[node]]

    def naming_side(self, node: int, rooted: bool) -> Ints:
        """The sorted taxa that name the node's split: its clade, unless unrooted and the rest are fewer."""
        start, size = self.starts[node], self._size[node]
        if rooted or 2 * size <= len(self._order):
            return np.sort(self.below(node))
        return np.sort(np.concatenate([self._order[:start], self._order[start + size :]]))

    def split(self, node: int, taxa: Sequence[str], rooted: bool) -> Split:
        return tuple(map(taxa.__getitem__, self.naming_side(node, rooted).tolist()))


def tree_of_clades(edges: Iterable[tuple[Ints, float]], leaf_length: Floats, rooted: bool) -> TreeArrays:
    """The tree with these compatible clades and their lengths. Those of length 0 are left out."""
    parent, length = [0], [0.0]
    innermost = np.zeros(len(leaf_length), np.int32)
    for taxa, edge_length in sorted(edges, key=lambda edge: -len(edge[0])):
        if edge_length > 0:
            parent.append(int(innermost[taxa[0]]))
            innermost[taxa] = len(length)
            length.append(edge_length)
    parents = np.array(parent, np.int32)
    return normal_form(TreeArrays(parents, parents, np.array(length), innermost, leaf_length), rooted)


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
