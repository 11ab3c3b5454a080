"""The trees that are most like each tree."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gtp_cli import reporting
from gtp_cli.api.samples import as_trees, require_trees, together
from gtp_cli.batch.neighbours import NeighbourSearch
from gtp_cli.batch.pairing import pairing_of
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import FEWEST_TAXA, Floats, Longs
from gtp_cli.kernel.metrics import Metric
from gtp_cli.stats.cautions import cause_between, is_one_long_edge, length_caution, remedy, sparse_caution
from gtp_cli.stats.fence import outer_fence
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.trees import Tree, Trees


@dataclass(frozen=True, eq=False)
class Nearest:
    """Each tree's nearest trees, as `nearest` returns them.

    Attributes
    ----------
    indices, distances
        A row for each of `names`, nearest first, with indices into `column_names`. Where too few trees share
        3 taxa, a row ends in -1 and NaN.
    names, column_names
        The trees that were asked about, and those among which the nearest were sought.
    cautions
        Sentences on what may make the result misleading.

    Examples
    --------
    >>> from gtp_cli import nearest, read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> nearest(trees[:10], k=3).indices.shape
    (10, 3)
    """

    indices: Longs
    distances: Floats
    names: tuple[str, ...]
    column_names: tuple[str, ...]
    cautions: tuple[str, ...] = ()


def nearest(
    trees: Sequence[Tree],
    against: Sequence[Tree] | None = None,
    k: int = 1,
    *,
    metric: Metric = "geodesic",
    jobs: int | None = None,
) -> Nearest:
    """Find each tree's nearest trees, without the memory or the time of a whole matrix.

    Parameters
    ----------
    trees
        What `read_trees` returns, or a list of its trees.
    against
        The trees among which to look. By default, the others of `trees`.
    k
        How many to list for each tree. Ties go to the earlier tree.
    metric
        The distance: "geodesic", "kf", "rf", "wrf", "nrf", "quartet" or "triplet".
    jobs
        The number of cores to use. By default all that the process may.

    Returns
    -------
    A `Nearest`, with the very distances that the matrix would have.

    Examples
    --------
    >>> from gtp_cli import nearest, read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> found = nearest(read_trees("examples/species.nwk"), trees, k=2)
    >>> [found.column_names[index] for index in found.indices[0]]
    ['genes_34', 'genes_29']
    """
    trees = as_trees(trees)
    both = trees if against is None else together([trees, as_trees(against)])
    return nearest_in(both, len(trees), k, metric, jobs)


def nearest_in(trees: Trees, rows: int, k: int, metric: Metric, jobs: int | None) -> Nearest:
    """Find the `k` nearest to each of the first `rows` trees among the rest, or else among one another."""
    require_trees(trees)
    if k < 1:
        raise ValueError(f"k must be at least 1, not {k}")
    pairing = pairing_of(trees, rows, paired=False)
    if not (others := pairing.columns or rows - 1):
        raise GtpError(f"{trees.files[0]}: one tree has no nearest other. Give more trees, or --against.")
    if k > others:
        reporting.note(
            f"-k {k} is more than the {counted(others, 'tree')} to choose from, so all are listed."
        )
    indices, distances = NeighbourSearch(trees, pairing, min(k, others), metric).run(jobs)
    if short := int(np.count_nonzero(indices[:, -1] < 0)):
        reporting.warn_about_data(
            f"the list is short or empty for {counted(short, 'tree')}: too few others share {FEWEST_TAXA} "
            f"taxa."
        )
    cautions = _cautions(
        trees, range(rows if pairing.columns else 0, len(trees)), indices[:, 0], distances[:, 0], metric
    )
    return Nearest(indices, distances, trees.names[:rows], trees.names[rows:] or trees.names, tuple(cautions))


def _cautions(
    trees: Trees, candidates: range, first: Longs, distances: Floats, metric: Metric
) -> Iterator[str]:
    """Yield a caution for each sign that lengths or missing taxa decide which trees are nearest.

    `first` has each row's nearest tree as a place among the `candidates`, or -1.
    """
    picks = first + candidates.start
    yield from sparse_caution(trees, picks[first >= 0], candidates, "the nearest of")
    if of_lengths := list(length_caution(trees, metric)):
        yield from of_lengths
    elif np.any(first >= 0) and distances[tree := int(np.nanargmax(distances))] > outer_fence(
        distances[first >= 0]
    ):
        cause = cause_between(trees, tree, int(picks[tree]), metric)
        if cause and is_one_long_edge(cause):
            yield (
                f"one edge drives the distances of {trees.names[tree]}: that to {cause} holds "
                f"{cause.share:.0%} of its squared distance from its nearest tree. {remedy(trees.space)}"
            )
