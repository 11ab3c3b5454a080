"""Takes the rate out of a tree, and bounds its long edges."""

from dataclasses import replace

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest


def tempered(forest: Forest) -> Forest:
    """Each length l becomes l / (l + m), where m is its tree's usual length."""
    usual = usual_lengths(forest)
    return replace(
        forest,
        length=forest.length / (forest.length + usual[forest.tree_of_node]),
        leaf_length=forest.leaf_length / (forest.leaf_length + usual[forest.tree_of_leaf]),
    )


def usual_lengths(forest: Forest) -> Floats:
    """Each tree's median interior length. For a star it is that of the positive leaf edges, or else 1."""
    usual = np.ones(len(forest))
    for index in range(len(forest)):
        tree = forest.tree(index)
        lengths = np.sort(tree.length[1:] if len(tree.length) > 1 else tree.leaf_length[tree.leaf_length > 0])
        if count := len(lengths):
            usual[index] = (lengths[(count - 1) // 2] + lengths[count // 2]) / 2
    return usual
