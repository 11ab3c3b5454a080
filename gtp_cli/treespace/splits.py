"""The distinct splits of a sample, and compatible choices among them."""

import numpy as np

from gtp_cli.kernel.arrays import (
    Floats,
    Forest,
    Ints,
    NumberedSplits,
    RawTree,
    TreeArrays,
    Words,
    most_interior_edges,
)
from gtp_cli.kernel.splits.consensus import greedy_tree
from gtp_cli.kernel.splits.numbering import number_splits
from gtp_cli.kernel.splits.split_sets import taxa_of_splits
from gtp_cli.treespace.clades import normal_form


def all_splits(forest: Forest) -> tuple[Ints, Words]:
    """Return the number of each node's split, and the taxa of each split. Split 0 stands for the roots."""
    numbered = _numbered(forest)
    return numbered.of_node, taxa_of_splits(forest, numbered)


def _numbered(forest: Forest) -> NumberedSplits:
    numbered = number_splits(forest, most=len(forest.parent))
    assert numbered is not None
    return numbered


class SampleSplits:
    """The distinct splits of a sample, from which trees can be built. Split 0 stands for the roots."""

    def __init__(self, forest: Forest, rooted: bool) -> None:
        self._taxa = forest.taxon_count
        self._rooted = rooted
        self._numbered = _numbered(forest)
        self.of_node = self._numbered.of_node

    def summed(self, by_node: Floats) -> Floats:
        """Sum a value for each node of the forest into one for each split."""
        return np.bincount(self.of_node, by_node, self._numbered.total).astype(np.float64)

    def greedy(self, candidates: list[int]) -> list[int]:
        """Take each split in turn that is compatible with the splits already taken, and return them all."""
        most = most_interior_edges(self._taxa, self._rooted)
        taken, *_ = greedy_tree(self._numbered, self._taxa, np.array(candidates, np.int64), most)
        return list(taken[1:].tolist())

    def tree(self, splits: list[int], lengths: Floats, leaf_length: Floats | None = None) -> TreeArrays:
        """Build the tree of the splits that have a positive length. They must be distinct and compatible."""
        edges = np.array(splits, np.int64)[lengths > 0]
        _, parent, size, leaf_parent = greedy_tree(self._numbered, self._taxa, edges, len(edges))
        # A parent must come before its children, which it does in the order of falling size.
        order = np.argsort(-size, kind="stable")
        place = np.argsort(order).astype(np.int32)
        raw = RawTree(
            place[parent[order]],
            np.append(0.0, lengths[lengths > 0])[order],
            place[leaf_parent],
            np.zeros(self._taxa) if leaf_length is None else leaf_length,
        )
        return normal_form(raw, self._rooted)


def by_falling(weight: Floats) -> list[int]:
    """Return the indices of the positive weights, heaviest first."""
    return list(np.argsort(-weight, kind="stable")[: np.count_nonzero(weight > 0)].tolist())
