"""Warns if the mean of dated trees is not itself a dated tree.

Edges that conflict shrink in the mean, and no other edge makes up for them. The mean's leaves then lie at
different depths, and its root lies too near to them.
"""

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest
from gtp_cli.treespace.trees import Tree, Trees

_ROUNDING, _MATTERS = 1e-3, 0.02  # Both are shares of the depth of the root.
_MOST_TREES = 1000


def dates_caution(centre: Tree, trees: Trees, is_median: bool) -> tuple[str, ...]:
    """Return a caution if the trees are dated and their centre is not, and otherwise return nothing.

    The trees count as dated if each taxon has the same age, relative to the youngest leaf, in every tree.
    """
    if not (trees.space.rooted and trees.space.leaf_edges):
        return ()
    depths = _leaf_depths(trees.forest.chosen(range(0, len(trees), len(trees) // _MOST_TREES + 1)))
    heights = depths.max(axis=1)
    ages, height = heights[:, None] - depths, float(heights.mean())
    if not height or np.ptp(ages, axis=0).max() > _ROUNDING * height:
        return ()
    roots = _leaf_depths(Forest.of([centre.arrays]))[0] + ages[0]  # Each leaf gives its own age for the root.
    too_young = (float(heights.min()) if is_median else height) - roots.min()
    if max(np.ptp(roots), too_young) <= _MATTERS * height:
        return ()
    is_level = ages.max() <= _ROUNDING * height
    return (
        f"these trees are {'ultrametric' if is_level else 'dated'}, and their {centre.name} is not a dated "
        f"tree: its leaves put the root at an age of {roots.min():.4g} to {roots.max():.4g}, against "
        f"{height:.4g} on average in the sample. Edges in conflict shrink, so do not read dates from it. "
        "For those, summarise the ages of clades, as TreeAnnotator and SumTrees do.",
    )


def _leaf_depths(forest: Forest) -> Floats:
    """Return the depth of each leaf, indexed [tree, taxon].

    In each round a node learns the way to an ancestor twice as far up.
    """
    depth, above = forest.length.copy(), forest.start[forest.tree_of_node] + forest.parent
    while not np.array_equal(above, above[above]):
        depth, above = depth + depth[above], above[above]
    leaves = depth[forest.start[forest.tree_of_leaf] + forest.leaf_parent] + forest.leaf_length
    return np.asarray(leaves.reshape(len(forest), -1))
