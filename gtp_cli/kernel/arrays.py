"""Trees as flat arrays: the form in which they are stored, compared and sent to other machines."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Flags = NDArray[np.bool_]
Words = NDArray[np.uint64]  # sets, 64 members to a word

FEWEST_TAXA = 3
# This stands for length 0 on an edge that must stay in normal form. No sum of these reaches `SHORTEST_EDGE`.
NEXT_TO_ZERO = 1e-200
# Within these bounds the squares of lengths, and their sums, fit in a float.
SHORTEST_EDGE, LONGEST_EDGE = 1e-100, 1e100


def most_interior_edges(taxa: int, rooted: bool) -> int:
    """Return the number of interior edges in a fully resolved tree with this number of taxa."""
    return taxa - 3 + rooted


@dataclass(frozen=True)
class Space:
    """The conventions under which trees are compared."""

    rooted: bool = False
    leaf_edges: bool = True
    normalize: bool = False
    pairwise: bool = False
    tempered: bool = False
    # This takes no part in equality, since filled trees may be compared with complete ones.
    filled: bool = field(default=False, compare=False, repr=False)
    lengths_ignored: bool = field(default=False, compare=False, repr=False)

    @property
    def only_length(self) -> float:
        """The length that every edge has if lengths are ignored, and otherwise 0.

        It also holds for an edge that pruning has joined from several.
        """
        if not self.lengths_ignored:
            return 0.0
        return 0.5 if self.tempered else 1.0


class RawTree(NamedTuple):
    """A tree as it was built, in which the only rule of order is that parents come before their children.

    `restrict` puts such a tree into normal form.
    """

    parent: Ints
    length: Floats
    leaf_parent: Ints  # by taxon
    leaf_length: Floats


class TreeArrays(NamedTuple):
    """One tree in normal form. Node 0 is the root, and every other interior node stands for the edge above
    it.

    Normal form has three rules. Every node has at least two children, and every interior edge has a positive
    length. The nodes are sorted by falling size, and then by their first taxon. An unrooted tree hangs from
    the node next to its first taxon, so that each split is a clade. Equal trees therefore have equal arrays,
    however they were written.
    """

    parent: Ints
    size: Ints  # how many taxa are below the node
    length: Floats
    leaf_parent: Ints  # by taxon
    leaf_length: Floats


@dataclass(frozen=True, eq=False)
class RawForest:
    """Trees like `RawTree`, laid end to end."""

    start: Longs  # tree i has the nodes start[i] up to start[i + 1]
    parent: Ints
    length: Floats
    leaf_start: Longs  # likewise for its leaves
    leaf_taxon: Ints  # the leaf's number among the taxa of the whole forest
    leaf_parent: Ints
    leaf_length: Floats
    taxon_count: int

    def __len__(self) -> int:
        return len(self.start) - 1

    @cached_property
    def taxon_counts(self) -> Longs:
        """The number of taxa in each tree."""
        return np.diff(self.leaf_start)

    @cached_property
    def most_taxa(self) -> int:
        return int(self.taxon_counts.max())

    @cached_property
    def tree_of_leaf(self) -> Longs:
        return np.repeat(np.arange(len(self)), self.taxon_counts)


@dataclass(frozen=True, eq=False)
class Forest(RawForest):
    """Trees in normal form, each with its taxa in rising order.

    Under pairwise pruning, a tree may lack some taxa.
    """

    size: Ints

    @classmethod
    def of(cls, trees: Sequence[TreeArrays], taxa: Sequence[Ints] = (), taxon_count: int = 0) -> "Forest":
        """Lay trees end to end.

        `taxa` (of each tree) and `taxon_count` are needed only if trees lack taxa.
        """
        taxon_count = taxon_count or len(trees[0].leaf_parent)
        return cls(
            np.cumsum([0, *(len(tree.parent) for tree in trees)], dtype=np.int64),
            np.concatenate([tree.parent for tree in trees]),
            np.concatenate([tree.length for tree in trees]),
            np.cumsum([0, *(len(tree.leaf_parent) for tree in trees)], dtype=np.int64),
            np.concatenate(taxa or [np.arange(taxon_count, dtype=np.int32)] * len(trees)),
            np.concatenate([tree.leaf_parent for tree in trees]),
            np.concatenate([tree.leaf_length for tree in trees]),
            taxon_count,
            np.concatenate([tree.size for tree in trees]),
        )

    @property
    def leaf_lengths(self) -> Floats:
        """The lengths of the leaf edges, indexed [tree, taxon]. Every tree must have every taxon."""
        return self.leaf_length.reshape(len(self), self.taxon_count)

    @cached_property
    def tree_of_node(self) -> Longs:
        return np.repeat(np.arange(len(self)), np.diff(self.start))

    @property
    def is_complete(self) -> bool:
        """Whether every tree has every taxon."""
        return len(self.leaf_taxon) == len(self) * self.taxon_count

    def taxa_of(self, index: int) -> Ints:
        return self.leaf_taxon[self.leaf_start[index] : self.leaf_start[index + 1]]

    def tree(self, index: int) -> TreeArrays:
        nodes = slice(self.start[index], self.start[index + 1])
        leaves = slice(self.leaf_start[index], self.leaf_start[index + 1])
        return TreeArrays(
            self.parent[nodes],
            self.size[nodes],
            self.length[nodes],
            self.leaf_parent[leaves],
            self.leaf_length[leaves],
        )

    def of_all_lengths(self, how: np.ufunc) -> Floats:
        """Reduce each tree's edge lengths to one number with a NumPy function, such as `np.add` for their
        sum.
        """
        interior = how.reduceat(self.length, self.start[:-1])
        return np.asarray(how(interior, how.reduceat(self.leaf_length, self.leaf_start[:-1])))

    def with_equal_edges(self, length: float = 1.0, leaf_edges: bool = True) -> "Forest":
        return replace(
            self,
            length=length * np.sign(self.length),
            leaf_length=np.full(len(self.leaf_length), length * leaf_edges),
        )

    def divided_by(self, by_tree: Floats) -> "Forest":
        """Return the forest with each tree's lengths divided by its own number in `by_tree`."""
        return replace(
            self,
            length=self.length / by_tree[self.tree_of_node],
            leaf_length=self.leaf_length / by_tree[self.tree_of_leaf],
        )

    @classmethod
    def joined(cls, parts: Sequence["Forest"]) -> "Forest":
        return cls(
            starts_of(np.concatenate([np.diff(part.start) for part in parts])),
            np.concatenate([part.parent for part in parts]),
            np.concatenate([part.length for part in parts]),
            starts_of(np.concatenate([part.taxon_counts for part in parts])),
            np.concatenate([part.leaf_taxon for part in parts]),
            np.concatenate([part.leaf_parent for part in parts]),
            np.concatenate([part.leaf_length for part in parts]),
            parts[0].taxon_count,
            np.concatenate([part.size for part in parts]),
        )

    def chosen(self, indices: Sequence[int] | Longs) -> "Forest":
        """Return a forest of the trees at these indices, in that order."""
        trees = np.asarray(indices, np.int64)
        (start, nodes), (leaf_start, leaves) = _ranges(self.start, trees), _ranges(self.leaf_start, trees)
        return Forest(
            start,
            self.parent[nodes],
            self.length[nodes],
            leaf_start,
            self.leaf_taxon[leaves],
            self.leaf_parent[leaves],
            self.leaf_length[leaves],
            self.taxon_count,
            self.size[nodes],
        )


def starts_of(sizes: Longs) -> Longs:
    """Return where pieces of these sizes begin when they are laid end to end, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(sizes)], dtype=np.int64)


def scrambled(values: NDArray[Any]) -> Words:
    """Turn integers into keys for hashing, by the output function of the SplitMix64 generator."""
    mixed: Words = values.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        mixed = (mixed ^ (mixed >> np.uint64(shift))) * np.uint64(factor)
    mixed ^= mixed >> np.uint64(31)
    return mixed


def _ranges(start: Longs, chosen: Longs) -> tuple[Longs, Longs]:
    """Lay the chosen pieces end to end, and return their new starts and the old place of each item."""
    sizes = start[chosen + 1] - start[chosen]
    new_start = starts_of(sizes)
    return new_start, np.repeat(start[chosen] - new_start[:-1], sizes) + np.arange(new_start[-1])


class NumberedSplits(NamedTuple):
    """The distinct splits of a forest, numbered in the order in which they are met.

    The roots have number 0.
    """

    of_node: Ints
    part_start: Longs  # split s has parts[part_start[s]] up to parts[part_start[s + 1]]
    parts: Ints  # the children of its node in the first tree to have it: a split, or ~taxon

    @property
    def total(self) -> int:
        return len(self.part_start) - 1


@dataclass(frozen=True, eq=False)
class Supports:
    """The support pairs of the geodesics from one tree, A, to each tree B of a forest.

    For each tree B, the support pairs are numbered from 0. The numbers do not follow their order on the
    geodesic, and two pairs may have equal ratios.
    """

    UNOPPOSED: ClassVar[int] = -1  # in place of a pair: compatible with the whole other tree
    COMMON: ClassVar[int] = -2  # in place of a pair: in both trees, or the root

    distance: Floats
    partner: Ints  # [B, node of A]: the same edge's node in B, or 0
    pair_a: Ints  # [B, node of A]
    pair_b: Ints  # for every node of the forest
    ratio: Floats  # [B, node of A]: its support pair's norm in B over that in A; 0 if it is in none


@dataclass(frozen=True, eq=False)
class Segments:
    """A geodesic, cut where its topology changes. Its coordinates are numbered, with the leaf edges last."""

    topologies: Forest  # one for each segment
    coordinate: Ints  # for each of their nodes
    bounds: Floats  # λ at the ends of the segments, rising from 0 to 1
    lengths: Floats  # [bound, coordinate]
    velocity: Floats  # by coordinate: the derivative of its length by λ, wherever it has one
    length: float


class Projections(NamedTuple):
    """The point of a geodesic that is nearest to each tree of a sample."""

    position: Floats
    distance: Floats
    # This is half the derivative of the squared distance by λ. It is 0 except at an end or a change of
    # topology.
    slope: Floats
    toward: Floats  # [tree, coordinate]: the log map at that point
    ratio: Floats  # [tree, coordinate]: as in Supports
