"""An order of trees and taxa that depends on the trees alone, and not on their files or their names.

Work done in this order samples the same trees and breaks ties the same way, however the input is arranged.
The order is that of hashes, so the first trees or taxa are a random sample.
"""

from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest, Longs, Words, scrambled
from gtp_cli.kernel.paths.path_lengths import summed_below
from gtp_cli.treespace.patchy.restricting import renumbered


class Ordered(NamedTuple):
    forest: Forest  # unrooted, with its trees and its taxa numbered anew
    trees: Longs  # for each new number, the old
    taxa: Longs


def in_own_order(forest: Forest, scales: Floats | None = None) -> Ordered:
    """For a forest of unrooted trees. With `scales`, one for each, a tree's rate only breaks ties."""
    shapes = forest if scales is None else forest.divided_by(scales)
    tree_keys, taxon_keys = _keys(shapes, np.ones(forest.taxon_count, np.uint64))
    # Trees that differ only in the names of their taxa are told apart by those, and not by the input's order.
    named_keys = _keys(forest, scrambled(np.arange(forest.taxon_count)), 1)[0]
    trees, taxa = np.lexsort((named_keys, tree_keys)), np.argsort(taxon_keys, kind="stable")
    return Ordered(renumbered(forest.chosen(trees), np.argsort(taxa).astype(np.int32)), trees, taxa)


def topology_keys(forest: Forest) -> Words:
    """By tree: a hash of its splits."""
    splits = _split_keys(forest, scrambled(np.arange(forest.taxon_count)))
    return np.add.reduceat(scrambled(splits), forest.start[:-1])


def _split_keys(forest: Forest, taxon_keys: Words) -> Words:
    """For each node the lesser of the summed keys on the two sides of its edge."""
    below = summed_below(forest, taxon_keys[forest.leaf_taxon])
    return np.asarray(np.minimum(below, below[forest.start[forest.tree_of_node]] - below))


def _keys(forest: Forest, taxon_keys: Words, rounds: int = 2) -> tuple[Words, Words]:
    """A tree is known by its edges, and a taxon by its trees and the edges beside it there, in turns."""
    above_node = forest.start[forest.tree_of_node] + forest.parent
    above_leaf = forest.start[forest.tree_of_leaf] + forest.leaf_parent
    for _ in range(rounds):
        edges = scrambled(_split_keys(forest, taxon_keys) + _length_keys(forest.length))
        edges[forest.start[:-1]] = 0
        leaves = scrambled(taxon_keys[forest.leaf_taxon] + _length_keys(forest.leaf_length))
        around_node = edges.copy()
        np.add.at(around_node, above_node, edges)
        np.add.at(around_node, above_leaf, leaves)
        tree_keys = np.add.reduceat(scrambled(around_node), forest.start[:-1])
        places = scrambled(tree_keys[forest.tree_of_leaf] + around_node[above_leaf] + scrambled(leaves))
        np.add.at(taxon_keys, forest.leaf_taxon, places)
    return tree_keys, taxon_keys


def _length_keys(lengths: Floats) -> Words:
    """Without the last digits, which depend on the order in which merged edges were summed."""
    return scrambled((lengths.view(np.uint64) + np.uint64(1 << 19)) >> np.uint64(20))
