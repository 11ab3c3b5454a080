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
            if tree.is_clade(copies):
                copies.remove(tree.nearest(copies))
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
    def __init__(self, parent: Ints, length: Floats, taxon: Ints, rooted: bool) -> None:
        self._parent: list[int] = parent.tolist()
        self._depth: list[float] = np.fmax(length, 0).tolist()
        self._below: list[int] = (taxon >= 0).astype(int).tolist()  # how many leaves
        self._rooted, self._leaves = rooted, defaultdict[int, list[int]](list)
        for leaf in np.flatnonzero(taxon >= 0).tolist():
            self._leaves[int(taxon[leaf])].append(leaf)
        for node in range(1, len(parent)):
            self._depth[node] += self._depth[self._parent[node]]
            self._below[self._parent[-node]] += self._below[-node]
        self._by_size = defaultdict(list)
        for node, size in enumerate(self._below):
            self._by_size[size].append(node)

    def copies(self) -> list[list[int]]:
        return [list(leaves) for leaves in self._leaves.values() if len(leaves) > 1]

    def is_clade(self, leaves: list[int]) -> bool:
        """In an unrooted tree they may also lie around the root, with all other leaves in one clade."""
        having = Counter(node for leaf in leaves for node in self._ancestors(leaf))
        if any(count == len(leaves) == self._below[node] for node, count in having.items()):
            return True
        others = self._by_size[self._below[0] - len(leaves)]
        return not self._rooted and any(node not in having for node in others)

    def nearest(self, clade: list[int]) -> int:
        """To any leaf outside it."""
        outside = next((leaves[0] for leaves in self._leaves.values() if leaves[0] not in clade), 0)
        above = set(self._ancestors(outside))

        def distance(leaf: int) -> float:
            meeting = next(node for node in self._ancestors(leaf) if node in above)
            return self._depth[leaf] - 2 * self._depth[meeting]

        return min(clade, key=distance)

    def _ancestors(self, node: int) -> list[int]:
        """From the node itself to the root."""
        path = [node]
        while path[-1]:
            path.append(self._parent[path[-1]])
        return path
