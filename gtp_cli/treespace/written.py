"""A tree as its file had it, with its root and its labels, to be written again without some leaves."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gtp_cli.kernel.arrays import Flags, Floats, Ints, TreeArrays
from gtp_cli.treespace.newick import leaf_label, nested, number


class WrittenTree(NamedTuple):
    """A tree as its file had it, in arrays by node: all the nodes, leaves included, and parents first."""

    parent: Ints
    length: Floats  # NaN where none was given
    labels: NDArray[np.object_]  # ready to write
    taxa: NDArray[np.object_]  # None for an interior node, and for a leaf that has been dropped
    is_weak: Flags  # empty if support was not judged
    is_marked_rooted: bool

    @classmethod
    def of(cls, tree: TreeArrays, taxa: Sequence[str], rooted: bool) -> "WrittenTree":
        return cls(
            np.concatenate([tree.parent, tree.leaf_parent]),
            np.concatenate([tree.length, tree.leaf_length]),
            np.array([""] * len(tree.parent) + list(map(leaf_label, taxa)), object),
            np.array([None] * len(tree.parent) + list(taxa), object),
            np.zeros(0, bool),
            rooted,
        )

    def newick(self, without: Collection[str] = (), collapse: bool = False) -> str:
        """Write the tree as Newick without some taxa and, if `collapse`, without its weak edges.

        A node that is left with one child goes. The joined edge has the child's label, if there is one.

        The kernel's pruning does not serve here, since it gives up the root, the labels, the order of the
        children and the edges of length 0.
        """
        parent, length, labels = self.parent.tolist(), self.length.tolist(), self.labels.tolist()
        weak = set(np.flatnonzero(self.is_weak).tolist()) if collapse else set()
        for node in range(1, len(parent)) if weak else ():
            parent[node] = parent[parent[node]] if parent[node] in weak else parent[node]
        written = Counter(parent[node] for node in range(1, len(parent)) if node not in weak)
        children: list[list[int]] = [[] for _ in parent]
        root = 0
        for node, taxon in reversed(list(enumerate(self.taxa.tolist()))):
            children[node].reverse()
            root = node  # This is the node that stands in this one's place.
            if len(children[node]) == 1 and written[node] > 1:
                root = children[node][0]
                labels[root] = labels[root] or labels[node]
                length[root] = _sum(length[root], length[node])
            if node and (children[node] or not (taxon is None or taxon in without)):
                children[parent[node]].append(root)
        if root and children[root]:  # The new root's label was that of an edge, which has gone.
            labels[root] = labels[0]
        # Programs such as IQ-TREE take a root with two children for a rooted tree.
        if written[0] > 2 and len(children[root]) == 2 and not self.is_marked_rooted:
            first, second = children[root]
            inner, other = (second, first) if children[second] else (first, second)
            if children[inner]:
                children[root] = [first, *children[second]] if inner == second else [*children[first], second]
                labels[other] = labels[other] or labels[inner]
                length[other] = _sum(length[other], length[inner])
        ends = [
            label + ("" if math.isnan(edge) else f":{number(edge)}")
            for label, edge in zip(labels, length, strict=True)
        ]
        ends[root] = labels[root]
        return nested(root, children, ends)


def _sum(first: float, second: float) -> float:
    """Add two lengths, of which either may be missing. The sum is rounded, so that 0.1 and 0.2 give 0.3."""
    if math.isnan(first) or math.isnan(second):
        return second if math.isnan(first) else first
    return float(f"{first + second:.15g}")
