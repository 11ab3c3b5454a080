"""An order of trees and taxa that depends on the trees alone, and not on their files or their names.

Work done in this order samples the same trees and breaks ties the same way, however the input is arranged.
The order is that of hashes, so the first trees or taxa are a random sample.
"""

from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest, Longs, Words, scrambled
from gtp_cli.kernel.patristic.path_lengths import summed_below
from gtp_cli.treespace.patchy.restricting import Part, renumbered


def in_own_order(forest: Forest) -> Part:
    """Sort the trees and the taxa of an unrooted forest by their hashes.

    This order must not change, since checkpoints rest on the last digits that --fill gets in it.
    """
    _, by_trees, by_taxa = _keys(forest)
    return _ordered(forest, np.lexsort((_named_keys(forest), by_trees)), np.argsort(by_taxa, kind="stable"))


def in_steady_order(forest: Forest) -> Part:
    """Sort the trees and the taxa by hashes that change little with the sample.

    One more tree leaves the order of the others much as it was, and a rate only breaks ties.

    Trees that are alike are spread among the rest, since the first must be a fair sample.
    """
    shapes = forest.divided_by(np.maximum.reduceat(forest.length, forest.start[:-1]))
    alone, by_trees, by_taxa = _keys(shapes)
    trees = np.lexsort((_named_keys(forest), by_trees, alone.trees))
    rising = alone.trees[trees]
    earlier_alike = np.arange(len(trees)) - np.searchsorted(rising, rising)
    trees = trees[np.argsort(scrambled(rising + earlier_alike.astype(np.uint64)), kind="stable")]
    least = np.full(forest.taxon_count, np.iinfo(np.uint64).max, np.uint64)
    np.minimum.at(least, forest.leaf_taxon, alone.leaves)
    return _ordered(forest, trees, np.lexsort((by_taxa, least)))


def _ordered(forest: Forest, trees: Longs, taxa: Longs) -> Part:
    return Part(renumbered(forest.chosen(trees), np.argsort(taxa).astype(np.int32)), trees, taxa)


def topology_keys(forest: Forest) -> Words:
    """Return a hash of each tree's splits."""
    splits = _split_keys(forest, scrambled(np.arange(forest.taxon_count)))
    return np.add.reduceat(scrambled(splits), forest.start[:-1])


def _split_keys(forest: Forest, taxon_keys: Words) -> Words:
    """Return for each node the lesser of the summed keys on the two sides of its edge."""
    below = summed_below(forest, taxon_keys[forest.leaf_taxon])
    return np.asarray(np.minimum(below, below[forest.start[forest.tree_of_node]] - below))


class _Keys(NamedTuple):
    trees: Words  # from their edges
    leaves: Words  # from their trees, and the edges beside them


def _keys(forest: Forest) -> tuple[_Keys, Words, Words]:
    """Return the hashes of each tree alone, and then those of the trees and of the taxa in the whole forest.

    In the latter, a taxon is known by all its leaves.
    """
    taxa = np.ones(forest.taxon_count, np.uint64)
    np.add.at(taxa, forest.leaf_taxon, (alone := _keys_given(forest, taxa)).leaves)
    np.add.at(taxa, forest.leaf_taxon, (together := _keys_given(forest, taxa)).leaves)
    return alone, together.trees, taxa


def _named_keys(forest: Forest) -> Words:
    """Return hashes that tell apart trees which differ only in the names of their taxa."""
    return _keys_given(forest, scrambled(np.arange(forest.taxon_count))).trees


def _keys_given(forest: Forest, taxon_keys: Words) -> _Keys:
    """Hash the trees and their leaves, given a key for each taxon."""
    above_leaf = forest.start[forest.tree_of_leaf] + forest.leaf_parent
    edges = scrambled(_split_keys(forest, taxon_keys) + _length_keys(forest.length))
    edges[forest.start[:-1]] = 0
    leaves = scrambled(taxon_keys[forest.leaf_taxon] + _length_keys(forest.leaf_length))
    around_node = edges.copy()
    np.add.at(around_node, forest.start[forest.tree_of_node] + forest.parent, edges)
    np.add.at(around_node, above_leaf, leaves)
    trees = np.add.reduceat(scrambled(around_node), forest.start[:-1])
    return _Keys(trees, scrambled(trees[forest.tree_of_leaf] + around_node[above_leaf] + scrambled(leaves)))


def _length_keys(lengths: Floats) -> Words:
    """Hash lengths without their last digits, which depend on the order in which merged edges were summed."""
    return scrambled((lengths.view(np.uint64) + np.uint64(1 << 19)) >> np.uint64(20))
