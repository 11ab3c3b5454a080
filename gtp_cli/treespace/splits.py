"""The distinct splits of a sample, and compatible choices among them."""

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest, Ints, TreeArrays, Words, most_interior_edges
from gtp_cli.kernel.split_table import members_of
from gtp_cli.kernel.table.numbering import number_splits
from gtp_cli.kernel.table.split_sets import compatible_choice, taxa_of_splits
from gtp_cli.treespace.clades import Clades


def all_splits(forest: Forest) -> tuple[Ints, Words]:
    """Return the number of each node's split, and the taxa of each split. Split 0 stands for the roots."""
    numbered = number_splits(forest, most=len(forest.parent))
    assert numbered is not None
    return numbered.of_node, taxa_of_splits(forest, numbered)


class SampleSplits:
    """The distinct splits of a sample, from which trees can be built. Split 0 stands for the roots."""

    def __init__(self, forest: Forest, rooted: bool) -> None:
        self._taxa = forest.taxon_count
        self._rooted = rooted
        self.of_node, self._clades = all_splits(forest)

    def summed(self, by_node: Floats) -> Floats:
        """Sum a value for each node of the forest into one for each split."""
        return np.bincount(self.of_node, by_node, len(self._clades)).astype(np.float64)

    def greedy(self, candidates: list[int]) -> list[int]:
        """Take each split in turn that is compatible with those already taken."""
        return compatible_choice(
            self._clades, np.array(candidates, np.int64), most_interior_edges(self._taxa, self._rooted)
        )

    def tree(self, splits: list[int], lengths: Floats, leaf_length: Floats | None = None) -> TreeArrays:
        clades = Clades.marked(members_of(self._clades[splits], self._taxa).view(bool))
        return clades.tree(
            lengths, np.zeros(self._taxa) if leaf_length is None else leaf_length, self._rooted
        )


def by_falling(weight: Floats) -> list[int]:
    """Return the indices of the positive weights, heaviest first."""
    return list(np.argsort(-weight, kind="stable")[: np.count_nonzero(weight > 0)].tolist())
