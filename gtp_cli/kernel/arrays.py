"""Trees as flat arrays: the form in which they are stored, compared and sent to other machines."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Flags = NDArray[np.bool_]

Metric = Literal["geodesic", "kf", "rf", "wrf"]
METRICS: tuple[Metric, ...] = get_args(Metric)

FEWEST_TAXA = 3


def most_interior_edges(taxa: int, rooted: bool) -> int:
    """As a fully resolved tree has."""
    return taxa - 3 + rooted


@dataclass(frozen=True)
class Space:
    """The conventions under which trees are compared."""

    rooted: bool = False
    leaf_edges: bool = True
    normalize: bool = False
    pairwise: bool = False


class TreeArrays(NamedTuple):
    """One tree. Node 0 is the root, and every other interior node stands for the edge above it.

    In normal form every node has two children or more and every interior edge has a positive length;
    nodes are sorted by falling size, then by first taxon; and an unrooted tree hangs from the node next to
    its first taxon, so that a split is a clade. Equal trees thus have equal arrays, however written.
    """

    parent: Ints
    size: Ints  # how many taxa are below the node
    length: Floats
    leaf_parent: Ints  # by taxon; -1 where the tree lacks it
    leaf_length: Floats

    def widened(self, taxa: Ints, total: int) -> "TreeArrays":
        """The same tree, with its taxa numbered `taxa` among `total`."""
        if len(taxa) == total:
            return self
        leaf_parent, leaf_length = np.full(total, -1, np.int32), np.zeros(total)
        leaf_parent[taxa], leaf_length[taxa] = self.leaf_parent, self.leaf_length
        return self._replace(leaf_parent=leaf_parent, leaf_length=leaf_length)


@dataclass(frozen=True, eq=False)
class Forest:
    """Trees in normal form over one numbering of the taxa, laid end to end."""

    start: Longs  # tree i has the nodes start[i] up to start[i + 1]
    parent: Ints
    size: Ints
    length: Floats
    leaf_parent: Ints  # a row for each tree
    leaf_length: Floats

    @classmethod
    def of(cls, trees: Sequence[TreeArrays]) -> "Forest":
        return cls(
            np.cumsum([0, *(len(tree.parent) for tree in trees)], dtype=np.int64),
            np.concatenate([tree.parent for tree in trees]),
            np.concatenate([tree.size for tree in trees]),
            np.concatenate([tree.length for tree in trees]),
            np.array([tree.leaf_parent for tree in trees]),
            np.array([tree.leaf_length for tree in trees]),
        )

    @property
    def taxon_count(self) -> int:
        return int(self.leaf_parent.shape[1])

    def __len__(self) -> int:
        return len(self.start) - 1

    def tree(self, index: int) -> TreeArrays:
        nodes = slice(self.start[index], self.start[index + 1])
        return TreeArrays(
            self.parent[nodes],
            self.size[nodes],
            self.length[nodes],
            self.leaf_parent[index],
            self.leaf_length[index],
        )


@dataclass(frozen=True, eq=False)
class Supports:
    """The geodesics from one tree, A, to each tree B of a forest.

    Support pairs are numbered from 0 for each B, in no order of time, and may have equal ratios.
    """

    UNOPPOSED: ClassVar[int] = -1  # in place of a pair: compatible with the whole other tree
    COMMON: ClassVar[int] = -2  # in place of a pair: in both trees, or the root

    distance: Floats
    partner: Ints  # [B, node of A]: the same edge's node in B, or 0
    pair_a: Ints  # [B, node of A]
    pair_b: Ints  # for every node of the forest
