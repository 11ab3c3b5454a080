"""A forest by the numbers of its splits, for samples whose trees share most of them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gtp_cli.kernel.arrays import Flags, Floats, Forest, Ints, Longs, Space, Words
from gtp_cli.kernel.numbering import number_splits

# Past these the table costs more than it saves. They depend on the sample alone, so that the way in which
# a job is cut into tiles cannot change a digit.
_FEWEST_TREES = 32
_MOST_SPLITS_A_TREE = 16
_MOST_TAXA = 5000
_MOST_TAXA_FOR_MASKS = 130  # so that a tree's interior edges fit in two words; else no geodesics come from it

_FREQUENT = 1 / 8  # a split in this share of the trees gets a column of lengths
_MOST_BITS = 1024
_LANES = 16  # as in sums.h


@dataclass(frozen=True, eq=False)
class SplitTable:
    """Splits are numbered by falling frequency. The roots have 0."""

    splits: int
    of_node: Ints
    by_length: Ints  # each tree's nodes, longest edge first and the root last
    holders: Words  # [block of 64 splits, taxon]: which of them have the taxon
    columns: Floats  # [tree]: the lengths of the leaf edges and the frequent splits, 0 where absent
    bits: Words  # [tree]: which of the first splits it has
    # The splits that have no column, tree by tree and in rising order.
    rare_start: Longs
    unmarked_start: Longs  # where those begin that have no bit either
    rare_split: Ints
    rare_length: Floats
    rare_sums: Floats  # [tree]: their lengths summed, and their squares


def split_table(forest: Forest, space: Space) -> SplitTable | None:
    """None where it would not pay."""
    trees, taxa = len(forest), forest.taxon_count
    if space.pairwise or trees < _FEWEST_TREES or taxa > _MOST_TAXA:
        return None
    if (numbered := number_splits(forest, _MOST_SPLITS_A_TREE * trees + taxa)) is None:
        return None
    counts = np.bincount(numbered[0])
    order = np.argsort(-counts, kind="stable")
    split, tree = np.argsort(order).astype(np.int32)[numbered[0]], forest.tree_of_node
    frequent = int(np.count_nonzero(counts >= _FREQUENT * trees))
    marked = _rounded_up(max(frequent, min(len(counts), _MOST_BITS)), 64)

    # Ragged rows are padded to a rectangle, since NumPy sorts those row by row and fast.
    is_node = np.arange(taxa) < np.diff(forest.start)[:, None]
    lengths = np.full(is_node.shape, -1.0)
    lengths[is_node] = forest.length
    by_length = np.argsort(-lengths, kind="stable")[is_node].astype(np.int32)

    columns = np.zeros((trees, _rounded_up(taxa + frequent, _LANES)))
    columns[:, :taxa] = forest.leaf_lengths * space.leaf_edges
    has_column, has_bit = split < frequent, split < marked
    columns[tree[has_column], taxa + split[has_column]] = forest.length[has_column]
    present = np.zeros((trees, marked), bool)
    present[tree[has_bit], split[has_bit]] = True

    rare = np.flatnonzero(~has_column)
    rare = rare[np.argsort(tree[rare] * len(counts) + split[rare], kind="stable")]
    rare_start = np.searchsorted(tree[rare], np.arange(trees + 1))
    return SplitTable(
        len(counts),
        split,
        by_length,
        _holders(numbered[1][order], taxa)
        if taxa <= _MOST_TAXA_FOR_MASKS
        else np.zeros((0, taxa), np.uint64),
        columns,
        _packed(present),
        rare_start,
        rare_start[1:] - np.bincount(tree[~has_bit], minlength=trees),
        split[rare],
        forest.length[rare],
        np.column_stack(
            [np.bincount(tree[rare], forest.length[rare] ** power, trees) for power in (1, 2)]
        ).astype(np.float64),
    )


def members_of(splits: Words, taxa: int) -> NDArray[np.uint8]:
    """From rows of bits to rows of 0 and 1."""
    return np.unpackbits(splits.astype("<u8").view(np.uint8), axis=-1, count=taxa, bitorder="little")


def _holders(splits: Words, taxa: int) -> Words:
    members = np.zeros((_rounded_up(len(splits), 64), taxa), bool)
    members[: len(splits)] = members_of(splits, taxa)
    return np.ascontiguousarray(_packed(members.T).T)


def _packed(rows: Flags) -> Words:
    return np.ascontiguousarray(np.packbits(rows, axis=1, bitorder="little")).view("<u8").astype(np.uint64)


def _rounded_up(count: int, step: int) -> int:
    return -(-count // step) * step
