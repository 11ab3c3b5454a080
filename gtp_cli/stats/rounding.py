"""Treats distances that are only rounding errors as 0, so that no statistic finds a pattern in them."""

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Floats, Forest
from gtp_cli.stats.square import row_blocks

_OF_A_TREE = 1e-12  # A distance under this share of a tree's norm is rounding.
# In a saved matrix, it is rounding under this share of the usual distance, or of 1 if that is less.
_OF_A_MATRIX = 1e-14


def rounding_of(forest: Forest) -> Floats:
    """Return for each tree the distance up to which another tree counts as the same."""
    squares = np.bincount(forest.tree_of_node, forest.length**2) + np.bincount(
        forest.tree_of_leaf, forest.leaf_length**2
    )
    return np.asarray(_OF_A_TREE * np.sqrt(squares))


def without_rounding(distances: Floats, forest: Forest) -> Floats:
    """Set to 0, in place, the distances that are only rounding. The rows are the trees of the forest."""
    least = rounding_of(forest)
    for rows in row_blocks(len(distances)):
        distances[rows][distances[rows] <= least[rows, None]] = 0
    return distances


def saved_without_rounding(distances: Floats) -> Floats:
    """Return a saved matrix with 0 for the distances that are only rounding. The given one is not changed.

    The size of the trees is unknown, and is taken to be about 1.
    """
    step = -(-len(distances) // 100)
    least = _OF_A_MATRIX * max(1.0, float(np.nanmedian(distances[::step, ::step])))
    blocks = (distances[rows] for rows in row_blocks(len(distances)))
    if not any(((block > 0) & (block <= least)).any() for block in blocks):
        return distances
    distances = np.where(distances <= least, 0, distances)
    if not np.nanmax(distances):
        reporting.warn_about_data(
            f"no distance is over {least:g}, so all are taken for rounding, and the trees for the same. If "
            "the trees are that small, rescale them."
        )
    return distances
