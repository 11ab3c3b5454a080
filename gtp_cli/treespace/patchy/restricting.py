"""Prunes all the trees of a forest at once, and leaves them in normal form."""

from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Flags, Forest, Ints, Longs, RawForest, Space, TreeArrays, starts_of
from gtp_cli.kernel.calls import restrict_each

_UNROOTED = Space()


class Part(NamedTuple):
    """Some or all of a forest, with its trees and its taxa numbered anew."""

    forest: Forest
    trees: Longs  # for each new number, the old
    taxa: Longs

    def then(self, inner: "Part") -> "Part":
        """Return `inner`, a part of this part, with its trees and taxa numbered as in the original forest."""
        return Part(inner.forest, self.trees[inner.trees], self.taxa[inner.taxa])


def with_leaves(forest: Forest, is_kept: Flags, space: Space = _UNROOTED) -> Forest:
    """Prune each tree to the leaves that are kept, of which each tree must have one."""
    return _of_leaves(forest, np.flatnonzero(is_kept), forest.leaf_taxon[is_kept], forest.taxon_count, space)


def without_empty_edges(forest: Forest, rooted: bool = False) -> Forest:
    """Collapse the interior edges of length 0."""
    return with_leaves(forest, np.ones(len(forest.leaf_taxon), bool), Space(rooted))


def renumbered(forest: RawForest, numbers: Ints, space: Space = _UNROOTED) -> Forest:
    """Give taxon t the number `numbers[t]`, or prune it if that is -1."""
    taxa, taxon_count = numbers[forest.leaf_taxon], int(numbers.max()) + 1
    leaves = np.flatnonzero(taxa >= 0)
    leaves = leaves[np.argsort(forest.tree_of_leaf[leaves] * taxon_count + taxa[leaves], kind="stable")]
    return _of_leaves(forest, leaves, taxa[leaves], taxon_count, space)


def on_taxa_of(tree: TreeArrays, forest: Forest) -> Forest:
    """Return the unrooted `tree` once for each tree of the forest, pruned to that tree's taxa."""
    sources = np.zeros(len(forest), np.int64)
    found = restrict_each(Forest.of([tree]), sources, forest.leaf_start, forest.leaf_taxon, _UNROOTED)
    return _as_forest(*found, forest.leaf_start, forest.leaf_taxon, forest.taxon_count)


def _of_leaves(forest: RawForest, leaves: Longs, taxa: Ints, taxon_count: int, space: Space) -> Forest:
    trees = forest.tree_of_leaf[leaves]
    leaf_start = starts_of(np.bincount(trees, minlength=len(forest)))
    kept = (leaves - forest.leaf_start[trees]).astype(np.int32)
    found = restrict_each(forest, np.arange(len(forest)), leaf_start, kept, space)
    return _as_forest(*found, leaf_start, taxa, taxon_count)


def _as_forest(start: Longs, trees: TreeArrays, leaf_start: Longs, taxa: Ints, taxon_count: int) -> Forest:
    parent, size, length, leaf_parent, leaf_length = trees
    return Forest(start, parent, length, leaf_start, taxa, leaf_parent, leaf_length, taxon_count, size)
