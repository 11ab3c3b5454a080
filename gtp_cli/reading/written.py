"""Keeps the trees as they were written, for `gtp genes --clean`."""

import numpy as np

from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.reading.labels import decoded
from gtp_cli.treespace.newick import number
from gtp_cli.treespace.written import WrittenTree


def as_written(trees: FlatTrees) -> tuple[WrittenTree, ...]:
    """Support that stood in a comment or after the length becomes the label, where programs look for it."""
    labels = np.array([decoded(word) for word in trees.words], object)[trees.label]
    unlabelled = np.flatnonzero((labels == "") & ~np.isnan(trees.support))
    labels[unlabelled] = [number(support) for support in trees.support[unlabelled].tolist()]
    taxa = np.array([*trees.taxa, None], object)[trees.taxon]
    return tuple(
        WrittenTree(
            trees.parent[own],
            trees.length[own],
            labels[own],
            taxa[own],
            trees.is_weak[own],
            bool(marks.rooted),
        )
        for own, marks in ((trees.nodes_of(tree), origin.marks) for tree, origin in enumerate(trees.origins))
    )
