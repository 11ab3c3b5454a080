"""Measures how far each tree lies from its nearest neighbours, relative to what is usual in its sample.

The score uses neighbours and not a centre, so that a few huge trees cannot hide the other outliers.
"""

from dataclasses import dataclass, field

import numpy as np

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Flags, Floats, Longs
from gtp_cli.stats.outliers.causes import Cause
from gtp_cli.stats.square import quotient, row_blocks
from gtp_cli.text.phrases import counted

_FEWEST_NEIGHBORS, _MOST_NEIGHBORS = 3, 100


@dataclass(frozen=True, eq=False)
class Outliers:
    """How far each tree lies from its neighbours, as `outliers` returns it.

    Attributes
    ----------
    names
        The trees' names, in the order of the input.
    scores
        Each tree's score, where 1 is usual. It is NaN for a tree that has no distance to any other.
    fence, neighbors
        The score over which a tree is an outlier, and how many neighbours counted.
    causes
        A `Cause` for each outlier, by the tree's index.
    is_posterior
        Whether the trees seem to come from a sampler.
    cautions
        Sentences on what may make the result misleading.

    Examples
    --------
    >>> from gtp_cli import outliers, read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> int(outliers(trees).is_outlier.sum())
    4
    """

    names: tuple[str, ...]
    scores: Floats
    fence: float
    neighbors: int
    causes: dict[int, Cause] = field(default_factory=dict)
    cautions: tuple[str, ...] = ()
    is_posterior: bool = False

    @property
    def is_outlier(self) -> Flags:
        return self.scores > self.fence

    @property
    def ranking(self) -> list[int]:
        """The trees' indices, highest score first."""
        return list(np.argsort(-self.scores, kind="stable").tolist())


def neighbor_count(trees: int, asked: int | None) -> int:
    """Return how many neighbours score a tree: as `asked`, or else a tenth of the trees, from 3 to 100."""
    if asked is not None and asked < 1:
        raise ValueError(f"neighbors must be at least 1, not {asked}")
    if trees <= _FEWEST_NEIGHBORS:
        raise GtpError(f"outliers can be told among {_FEWEST_NEIGHBORS + 1} trees or more, not {trees}.")
    if asked is not None and asked >= trees:
        raise GtpError(f"each of {counted(trees, 'tree')} has only {trees - 1:,} others. Lower --neighbors.")
    return asked or min(max(trees // 10, _FEWEST_NEIGHBORS), _MOST_NEIGHBORS)


def smallest_distances(distances: Floats, count: int) -> Floats:
    """Return each tree's `count` smallest distances to other trees, rising, with NaN last."""
    # A tree's distance to itself is among the smallest, and is dropped.
    blocks = (np.partition(distances[rows], count)[:, : count + 1] for rows in row_blocks(len(distances)))
    return np.vstack([np.sort(block)[:, 1:] for block in blocks])


def nearest_others(distances: Floats) -> Longs:
    """Return the index of each tree's nearest neighbour, or -1 for a tree with no distance to any other."""
    nearest = []
    for rows in row_blocks(len(distances)):
        block = np.where(np.isnan(distances[rows]), np.inf, distances[rows])
        np.fill_diagonal(block[:, rows], np.inf)
        nearest.append(np.where(block.min(axis=1) < np.inf, block.argmin(axis=1), -1))
    return np.concatenate(nearest)


def mean_distances(smallest: Floats) -> Floats:
    """Return each tree's mean distance to its neighbours, leaving out those that are NaN."""
    return quotient(np.nansum(smallest, axis=1), np.sum(~np.isnan(smallest), axis=1), np.nan)
