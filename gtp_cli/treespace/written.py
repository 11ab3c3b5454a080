"""A tree as its file had it, with its root and its labels, to be written again without some leaves."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats, Ints, TreeArrays
from gtp_cli.treespace.newick import nested, number, quote_name


class WrittenTree(NamedTuple):
    """All nodes, parents first. A node with no children that is not among `leaves` has been dropped."""

    parent: Ints
    length: Floats  # NaN where none was given
    labels: Sequence[str]  # of the interior nodes, by node and ready to write; empty if there are none
    leaves: Ints
    taxa: Sequence[str]  # of those leaves

    @classmethod
    def of(cls, tree: TreeArrays, taxa: Sequence[str]) -> "WrittenTree":
        return cls(
            np.concatenate([tree.parent, tree.leaf_parent]),
            np.concatenate([tree.length, tree.leaf_length]),
            (),
            np.arange(len(taxa), dtype=np.int32) + len(tree.parent),
            taxa,
        )

    def newick(self, without: Collection[str] = ()) -> str:
        """A node that is left with one child goes. The joined edge has the lower label, if there is one."""
        parent, length = self.parent.tolist(), self.length.tolist()
        labels = list(self.labels) or [""] * len(parent)
        standing: dict[int, int] = {}  # what stands in the place of a node
        for leaf, taxon in zip(self.leaves.tolist(), self.taxa, strict=True):
            if taxon not in without:
                labels[leaf], standing[leaf] = quote_name(taxon), leaf
        children: list[list[int]] = [[] for _ in parent]
        written = np.bincount(self.parent[1:], minlength=len(parent)).tolist()
        for node in reversed(range(len(parent))):
            children[node].reverse()
            if len(children[node]) == 1 and written[node] > 1:
                only = standing[node] = children[node][0]
                labels[only] = labels[only] or labels[node]
                length[only] = _sum(length[only], length[node])
            elif children[node]:
                standing[node] = node
            if node and node in standing:
                children[parent[node]].append(standing[node])
        ends = [
            label + ("" if math.isnan(edge) else f":{number(edge)}")
            for label, edge in zip(labels, length, strict=True)
        ]
        root = standing[0]
        ends[root] = ""
        return nested(root, children, ends)


def _sum(first: float, second: float) -> float:
    """Rounded, so that 0.1 and 0.2 give 0.3."""
    if math.isnan(first) or math.isnan(second):
        return second if math.isnan(first) else first
    return float(f"{first + second:.15g}")
