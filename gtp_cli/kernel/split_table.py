"""Stores a forest by the numbers of its splits, which is fast if the trees share most of their splits."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gtp_cli.kernel.arrays import Flags, Floats, Forest, Ints, Longs, NumberedSplits, Space, Words
from gtp_cli.kernel.splits.filling import fill_table
from gtp_cli.kernel.splits.numbering import number_splits
from gtp_cli.kernel.splits.split_sets import taxa_of_splits

# Past these the table costs more than it saves. They depend on the sample alone, so that the way in which
# a job is cut into tiles cannot change a digit.
_FEWEST_TREES, _FEWEST_LARGE_TREES = 64, 16
_NEW_SPLITS_A_TREE = 16
# A table pays while each tree brings at most so many new splits for each taxon.
_NEW_SPLITS_A_TAXON, _NEW_SPLITS_A_TAXON_FOR_LISTS = 1 / 5, 1 / 18

MOST_TAXA_FOR_MASKS = 130  # Up to so many taxa, a tree's interior edges fit in two words.

_FREQUENT = 1 / 8  # A split in this share of the trees gets a column of lengths.
_MOST_BITS = 1024
_LANES = 16  # The loops of sums.h take so many columns at a time.


class MaskArrays(NamedTuple):
    """The arrays from which splits/conflict_masks.pyx finds conflicts.

    Here the splits are numbered by falling frequency.
    """

    holders: Words  # [block of 64 splits, taxon]: which of them have the taxon
    of_node: Ints
    by_length: Ints  # each tree's nodes, longest edge first and the root last
    sorted_split: Ints  # in that order
    sorted_length: Floats


@dataclass(frozen=True, eq=False)
class SplitTable:
    """A forest's splits and lengths, laid out so that two trees are compared by a few vector loops."""

    numbered: NumberedSplits
    mean_rf: float  # about how many splits one of two trees has and the other lacks
    masks: MaskArrays | None  # for geodesics among small trees
    columns: Floats  # [tree]: the lengths of the leaf edges and the frequent splits, 0 where absent
    bits: Words  # [tree]: which of the most frequent splits it has
    # The splits that have no column, tree by tree.
    rare_start: Longs
    unmarked_start: Longs  # where those begin that have no bit either
    rare_split: Ints
    rare_length: Floats
    rare_sums: Floats  # [tree]: their lengths summed, and their squares

    @property
    def splits(self) -> int:
        return self.numbered.total


def split_table(forest: Forest, space: Space, for_geodesics: bool = True) -> SplitTable | None:
    """Build the split table of a forest.

    Return None if the table would not save time, or if each pair is pruned or scaled by itself.
    """
    trees, taxa = len(forest), forest.taxon_count
    is_small = taxa <= MOST_TAXA_FOR_MASKS
    if space.pairwise and (space.normalize or not forest.is_complete):
        return None
    if trees < (_FEWEST_TREES if is_small else _FEWEST_LARGE_TREES):
        return None
    new_splits = max(_NEW_SPLITS_A_TREE, taxa * _NEW_SPLITS_A_TAXON)
    if for_geodesics:
        new_splits = _NEW_SPLITS_A_TREE if is_small else taxa * _NEW_SPLITS_A_TAXON_FOR_LISTS
    if (numbered := number_splits(forest, int(trees * new_splits) + taxa)) is None:
        return None
    counts = np.bincount(numbered.of_node)
    order = np.argsort(-counts, kind="stable")
    place = np.argsort(order).astype(np.int32)
    frequent = int(np.count_nonzero(counts >= _FREQUENT * trees))
    marked = _rounded_up(max(frequent, min(len(counts), max(_MOST_BITS, 4 * taxa))), 128)
    rare = int(counts[order[frequent:]].sum())
    table = SplitTable(
        numbered,
        2 * float(counts @ (trees - counts)) / trees**2,
        _mask_arrays(forest, numbered, order, place) if is_small and for_geodesics else None,
        columns=_aligned_zeros(trees, _rounded_up(taxa + frequent, _LANES)),
        bits=np.zeros((trees, marked // 64), np.uint64),
        rare_start=np.zeros(trees + 1, np.int64),
        unmarked_start=np.zeros(trees, np.int64),
        rare_split=np.zeros(rare + 1, np.int32),
        rare_length=np.zeros(rare + 1),
        rare_sums=np.zeros((trees, 2)),
    )
    if space.leaf_edges:
        table.columns[:, :taxa] = forest.leaf_lengths
    fill_table(table, forest, place, frequent)
    return table


def _aligned_zeros(rows: int, width: int) -> Floats:
    """Allocate zeros that begin at the start of a cache line.

    NumPy leaves that to chance, which can cost the sums a tenth of their speed.
    """
    memory = np.zeros(rows * width + 8)
    return memory[-memory.ctypes.data % 64 // 8 :][: rows * width].reshape(rows, width)


def _mask_arrays(forest: Forest, numbered: NumberedSplits, order: Longs, place: Ints) -> MaskArrays:
    split, by_length = place[numbered.of_node], _sorted_within_trees(forest, -forest.length)
    longest_first = forest.start[forest.tree_of_node] + by_length
    holders = holders_of(members_of(taxa_of_splits(forest, numbered)[order], forest.taxon_count).view(bool))
    return MaskArrays(holders, split, by_length, split[longest_first], forest.length[longest_first])


def _sorted_within_trees(forest: Forest, keys: Floats) -> Ints:
    """Return each tree's nodes by rising key. The keys are padded to a rectangle, which NumPy sorts fast."""
    is_node = np.arange(forest.taxon_count) < np.diff(forest.start)[:, None]
    padded = np.full(is_node.shape, np.inf)
    padded[is_node] = keys
    return np.argsort(padded, kind="stable")[is_node].astype(np.int32)


def members_of(splits: Words, taxa: int) -> NDArray[np.uint8]:
    """Unpack splits from rows of bits to rows of 0 and 1, with a column for each taxon."""
    return np.unpackbits(splits.astype("<u8").view(np.uint8), axis=-1, count=taxa, bitorder="little")


def holders_of(members: Flags) -> Words:
    """Pack flags indexed [split, taxon] into words indexed [block of 64 splits, taxon]."""
    padded = np.zeros((_rounded_up(len(members), 64), members.shape[1]), bool)
    padded[: len(members)] = members
    return np.ascontiguousarray(_packed(padded.T).T)


def _packed(rows: Flags) -> Words:
    return np.ascontiguousarray(np.packbits(rows, axis=1, bitorder="little")).view("<u8").astype(np.uint64)


def _rounded_up(count: int, step: int) -> int:
    return -(-count // step) * step
