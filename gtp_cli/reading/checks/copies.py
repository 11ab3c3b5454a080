"""--drop-copies: makes one leaf of the copies of a taxon if they are a clade, and else drops them all."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Floats, Ints
from gtp_cli.reading.checks.taxa import repeats
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.text.phrases import counted


def without_copies(trees: FlatTrees, rooted: bool) -> FlatTrees:
    taxon, with_copies = trees.taxon.copy(), np.unique(repeats(trees, trees.taxon)[0]).tolist()
    merged, apart = 0, Counter[int]()
    for index in with_copies:
        nodes = trees.nodes_of(index)
        tree = _Tree(trees.parent[nodes], trees.length[nodes], trees.taxon[nodes], rooted)
        for copies in tree.copies():
            if (nearest := tree.nearest(copies)) is not None:
                copies.remove(nearest)
                merged += 1
            else:
                apart[index] += 1
            taxon[nodes][copies] = -1
    gone = int(np.count_nonzero(taxon != trees.taxon))
    reporting.note(
        f"--drop-copies takes {counted(gone, 'leaf', 'leaves')} from {counted(len(with_copies), 'tree')}. "
        f"A taxon's copies were a clade and became one leaf in {counted(merged, 'case')}, and lay apart and "
        f"all went in {apart.total():,}."
    )
    if 2 * len(apart) > len(trees):
        reporting.warn_at(
            "families",
            "--drop-copies",
            f"{len(apart):,} of {counted(len(trees), 'tree')} have copies of a taxon that lie apart. These "
            "look like gene families, which are for tools such as ASTRAL-Pro.",
        )
    return replace(trees, taxon=taxon)


class _Tree:
    """One tree with copies of taxa. Its leaves are ranked so that those of each clade form a range."""

    def __init__(self, parent: Ints, length: Floats, taxon: Ints, rooted: bool) -> None:
        self._parent: list[int] = parent.tolist()
        self._depth: list[float] = np.fmax(length, 0).tolist()
        self._rooted, self._leaves = rooted, defaultdict[int, list[int]](list)
        for leaf in np.flatnonzero(taxon >= 0).tolist():
            self._leaves[int(taxon[leaf])].append(leaf)
        below = (taxon >= 0).astype(int).tolist()
        for node in range(1, len(parent)):
            self._depth[node] += self._depth[self._parent[node]]
            below[self._parent[-node]] += below[-node]
        self._rank, following = [0] * len(below), [0] * len(below)
        for node, above in enumerate(self._parent[1:], 1):
            self._rank[node] = following[node] = following[above]
            following[above] += below[node]
        self._node_of = {
            range(first, first + size): node
            for node, (first, size) in enumerate(zip(self._rank, below, strict=True))
        }
        self._count: int = below[0]

    def copies(self) -> list[list[int]]:
        return [list(leaves) for leaves in self._leaves.values() if len(leaves) > 1]

    def nearest(self, leaves: list[int]) -> int | None:
        """Return the one of these leaves that is nearest to the rest of the tree.

        The result is None unless they form a clade. In an unrooted tree it is enough that the rest does.
        """
        ranks = sorted(self._rank[leaf] for leaf in leaves)
        if ranks[-1] - ranks[0] < len(ranks) and range(ranks[0], ranks[-1] + 1) in self._node_of:
            return min(leaves, key=self._depth.__getitem__)
        first = next((place for place, rank in enumerate(ranks) if place != rank), len(ranks))
        rest = range(first, first + self._count - len(ranks))
        if self._rooted or rest not in self._node_of or any(rank in rest for rank in ranks):
            return None
        meeting = self._meeting_points(self._node_of[rest])
        return min(leaves, key=lambda leaf: self._depth[leaf] - 2 * self._depth[meeting[leaf]])

    def _meeting_points(self, node: int) -> list[int]:
        """Return the most recent common ancestor of each node and `node`."""
        meeting = [0] * len(self._parent)
        while node:
            meeting[node], node = node, self._parent[node]
        for node, above in enumerate(self._parent):
            meeting[node] = meeting[node] or meeting[above]
        return meeting
