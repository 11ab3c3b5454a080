"""Chooses a typical tree of the sample, with which the other trees can be compared.

A low outlier score marks a tree as usual.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from gtp_cli.batch.run import distances_between
from gtp_cli.kernel.arrays import Floats
from gtp_cli.kernel.metrics import Metric
from gtp_cli.treespace.trees import Trees

_CANDIDATES = 30
_JUDGES = 500  # The candidates' distances are summed over at most so many trees.


def central_tree(trees: Trees, scores: Floats, metric: Metric, seed: int, jobs: int | None) -> int:
    """Return the index of a typical tree.

    Among the trees with the lowest outlier `scores`, this tree has the least summed distance to the other
    trees.
    """
    if not trees.forest.is_complete:
        return usual_trees_with_most_taxa(trees, scores, [trees.taxa])[0]
    candidates = _usual(scores)[:_CANDIDATES]
    judges = (
        np.random.default_rng(seed).permutation(len(trees)) if len(trees) > _JUDGES else np.arange(len(trees))
    )
    distances = distances_between(trees, candidates, judges[:_JUDGES].tolist(), metric, jobs)
    return candidates[int(distances.sum(axis=1).argmin())]


def usual_trees_with_most_taxa(trees: Trees, scores: Floats, wanted: Iterable[Sequence[str]]) -> list[int]:
    """Return a typical tree for each of the `wanted` sets of taxa.

    The candidates are the trees that have nearly as many of the wanted taxa as any tree has. The candidate
    with the lowest outlier score is chosen.
    """
    usual = _usual(scores)
    taxa = [set(trees[tree].taxa) for tree in usual]
    shared = (np.array([len(own & other) for other in taxa]) for own in map(set, wanted))
    return [usual[int(np.argmax(counts >= 0.95 * counts.max()))] for counts in shared]


def _usual(scores: Floats) -> list[int]:
    """Return the half of the trees with the lowest scores, lowest first."""
    return list(np.argsort(scores, kind="stable")[: (np.count_nonzero(~np.isnan(scores)) + 1) // 2].tolist())
