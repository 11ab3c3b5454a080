"""Takes the rate out of a tree, and bounds its long edges."""

from dataclasses import replace

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest, Longs, starts_of


def tempered(forest: Forest, factors: Floats | float = 1.0) -> Forest:
    """Turn each length l into l / (l + m), where m is its tree's usual length times its factor."""
    usual = usual_lengths(forest) * factors
    return replace(
        forest,
        length=forest.length / (forest.length + usual[forest.tree_of_node]),
        leaf_length=forest.leaf_length / (forest.leaf_length + usual[forest.tree_of_leaf]),
    )


def usual_lengths(forest: Forest) -> Floats:
    """Return each tree's median interior length.

    For a star it is that of the positive leaf edges, or else 1.
    """
    is_interior = np.ones(len(forest.length), bool)
    is_interior[forest.start[:-1]] = False
    of_star = (np.diff(forest.start) == 1)[forest.tree_of_leaf] & (forest.leaf_length > 0)
    trees = np.append(forest.tree_of_node[is_interior], forest.tree_of_leaf[of_star])
    lengths = np.append(forest.length[is_interior], forest.leaf_length[of_star])
    return np.nan_to_num(quantile_by_tree(lengths, trees, len(forest), 0.5), nan=1)


def quantile_by_tree(values: Floats, trees: Longs, count: int, part: float) -> Floats:
    """Return a quantile of each tree's values, or NaN for a tree with none.

    `trees` gives the tree of each value. Between two ranks, the quantile is the mean of their values.
    """
    sizes = np.bincount(trees, minlength=count)
    by_value = np.argsort(values)
    # NumPy sorts short integers in linear time.
    by_tree = np.argsort(trees.astype(np.min_scalar_type(count))[by_value], kind="stable")
    rising = np.append(values[by_value[by_tree]], np.nan)
    place = np.where(sizes > 0, starts_of(sizes)[:-1] + part * (sizes - 1), -1)
    return np.asarray((rising[np.floor(place).astype(int)] + rising[np.ceil(place).astype(int)]) / 2)
