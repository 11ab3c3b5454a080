"""A forest by the numbers of its splits, for samples whose trees share most of them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gtp_cli.kernel.arrays import Flags, Floats, Forest, Ints, Longs, Space, Words
from gtp_cli.kernel.table.numbering import number_splits

# Past these the table costs more than it saves. They depend on the sample alone, so that the way in which
# a job is cut into tiles cannot change a digit.
_FEWEST_TREES = 64
_MOST_SPLITS_A_TREE = 16
_MOST_TAXA = 5000
MOST_TAXA_FOR_GEODESICS = 130  # so that a tree's interior edges fit in two words

_FREQUENT = 1 / 8  # a split in this share of the trees gets a column of lengths
_MOST_BITS = 1024
_LANES = 16  # as in sums.h


@dataclass(frozen=True, eq=False)
class SplitTable:
    """Splits are numbered by falling frequency. The roots have 0."""

    splits: int
    of_node: Ints
    by_length: Ints  # each tree's nodes, longest edge first and the root last
    sorted_split: Ints  # in that order
    sorted_length: Floats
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
    split = np.argsort(order).astype(np.int32)[numbered[0]]
    frequent = int(np.count_nonzero(counts >= _FREQUENT * trees))
    marked = _rounded_up(max(frequent, min(len(counts), _MOST_BITS)), 128)
    by_length = _sorted_within_trees(forest, -forest.length)
    longest_first = forest.start[forest.tree_of_node] + by_length
    rare = forest.start[forest.tree_of_node] + _sorted_within_trees(forest, split)
    rare = rare[split[rare] >= frequent]
    rare_tree, rare_length = forest.tree_of_node[rare], forest.length[rare]
    rare_start = np.searchsorted(rare_tree, np.arange(trees + 1))

    columns = np.zeros((trees, _rounded_up(taxa + frequent, _LANES)))
    columns[:, :taxa] = forest.leaf_lengths * space.leaf_edges
    columns[forest.tree_of_node[split < frequent], taxa + split[split < frequent]] = forest.length[
        split < frequent
    ]
    present = np.zeros((trees, marked), bool)
    present[forest.tree_of_node[split < marked], split[split < marked]] = True
    return SplitTable(
        splits=len(counts),
        of_node=split,
        by_length=by_length,
        sorted_split=split[longest_first],
        sorted_length=forest.length[longest_first],
        holders=_holders(numbered[1][order if taxa <= MOST_TAXA_FOR_GEODESICS else []], taxa),
        columns=columns,
        bits=_packed(present),
        rare_start=rare_start,
        unmarked_start=rare_start[1:] - np.bincount(forest.tree_of_node[split >= marked], minlength=trees),
        rare_split=split[rare],
        rare_length=rare_length,
        rare_sums=np.column_stack(
            [np.bincount(rare_tree, rare_length**power, trees) for power in (1, 2)]
        ).astype(np.float64),
    )


def _sorted_within_trees(forest: Forest, keys: Floats | Ints) -> Ints:
    """Each tree's nodes by rising key. They are padded to a rectangle, which NumPy sorts fast."""
    is_node = np.arange(forest.taxon_count) < np.diff(forest.start)[:, None]
    padded = np.full(is_node.shape, np.inf)
    padded[is_node] = keys
    return np.argsort(padded, kind="stable")[is_node].astype(np.int32)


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
