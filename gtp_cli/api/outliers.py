"""The trees that lie far from all others, and why they do."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gtp_cli import reporting
from gtp_cli.api.matrix import square_matrix
from gtp_cli.api.samples import as_trees_or_matrix, warn_of_weights
from gtp_cli.batch.neighbours import NeighbourSearch
from gtp_cli.batch.pairing import Pairing
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import FEWEST_TAXA, Floats, Longs
from gtp_cli.kernel.metrics import METRICS, Metric
from gtp_cli.stats.cautions import is_one_long_edge, length_caution, remedy, sparse_caution
from gtp_cli.stats.fence import FEWEST_TO_FENCE, outer_fence
from gtp_cli.stats.outliers.causes import Cause, find_causes
from gtp_cli.stats.outliers.scores import (
    Outliers,
    mean_distances,
    nearest_others,
    neighbor_count,
    smallest_distances,
)
from gtp_cli.stats.rounding import without_rounding
from gtp_cli.text.phrases import counted, listed
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.trees import Tree, Trees

_FEWEST_TO_SEARCH = 500
_SHARE_THAT_PAYS = 0.3


def outliers(
    sample: Sequence[Tree] | DistanceMatrix,
    *,
    neighbors: int | None = None,
    metric: Metric = "geodesic",
    seed: int = 0,
    jobs: int | None = None,
) -> Outliers:
    """Score each tree by its mean distance to its nearest neighbours, and flag those that lie far out.

    Parameters
    ----------
    sample
        What `read_trees` returns, a list of its trees, or their square `DistanceMatrix`. Causes are found
        only for trees.
    neighbors
        How many neighbours count. By default a tenth of the trees, from 3 to 100.
    metric
        The distance: "geodesic", "kf", "rf", "wrf", "nrf", "quartet" or "triplet".
    seed
        The seed for the choice of a typical tree in a large sample.
    jobs
        The number of cores to use. By default all that the process may.

    Returns
    -------
    An `Outliers`, with the scores and the cause for each outlier.

    Examples
    --------
    >>> from gtp_cli import outliers, read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> result = outliers(trees)
    >>> [result.names[tree] for tree in result.ranking[:3]]
    ['genes_41', 'genes_88', 'genes_137']
    """
    sample = as_trees_or_matrix(sample)
    neighbors = neighbor_count(len(sample.names), neighbors)
    nearest, smallest = _to_neighbors(sample, neighbors, metric, jobs)
    _warn_of_sparse_trees(smallest, sample.names)
    scores = _over_the_usual(mean_distances(smallest))
    result = Outliers(sample.names, scores, outer_fence(scores[~np.isnan(scores)]), neighbors)
    flagged = np.flatnonzero(result.is_outlier).tolist()
    if (scored := int(np.sum(~np.isnan(scores)))) < FEWEST_TO_FENCE:
        caution = (
            f"among {counted(scored, 'tree')} none can be flagged, however odd: the rule needs "
            f"{FEWEST_TO_FENCE} or more. Judge by the scores, or give more trees."
        )
        return replace(result, cautions=(caution,))
    if isinstance(sample, DistanceMatrix):
        return result
    causes = find_causes(sample, scores, flagged, metric, seed, jobs) if flagged else {}
    is_posterior = all(run.is_chain or run.has_burnin for run in set(sample.runs))
    return replace(
        result,
        causes=causes,
        is_posterior=is_posterior,
        cautions=tuple(_cautions(sample, nearest, causes, metric)),
    )


def _cautions(trees: Trees, nearest: Longs, causes: dict[int, Cause], metric: Metric) -> Iterator[str]:
    """Yield a caution for each sign that lengths or missing taxa decide which trees are outliers."""
    yield from sparse_caution(trees, nearest[nearest >= 0], range(len(trees)), "the nearest of")
    by_length = [cause for cause in causes.values() if cause.kind == "rate" or is_one_long_edge(cause)]
    if of_lengths := list(length_caution(trees, metric)):
        yield from of_lengths
    elif 2 * len(by_length) > len(causes):
        yield (
            f"lengths drive this result: a rate or one long edge sets apart {len(by_length):,} of "
            f"{counted(len(causes), 'outlier')}, and misplaced taxa may go unseen. {remedy(trees.space)}"
        )


def _to_neighbors(
    sample: Trees | DistanceMatrix, count: int, metric: Metric, jobs: int | None
) -> tuple[Longs, Floats]:
    """Return the index of each tree's nearest other (or -1), and its `count` smallest distances.

    A search that skips far pairs is used where a probe shows that it pays, and otherwise the whole matrix.
    """
    if (
        isinstance(sample, Trees)
        and metric in METRICS
        and METRICS[metric].lower_bound
        and len(sample) >= _FEWEST_TO_SEARCH
        and not sample.space.pairwise
    ):
        search = NeighbourSearch(sample, Pairing(len(sample)), count, metric)
        if search.share_of_geodesics() < _SHARE_THAT_PAYS:
            warn_of_weights(sample)
            indices, distances = search.run(jobs, exact_digits=False)
            return indices[:, 0], without_rounding(distances, sample.forest)
    values = square_matrix(sample, metric, jobs).values
    return nearest_others(values), smallest_distances(values, count)


def _warn_of_sparse_trees(smallest: Floats, names: tuple[str, ...]) -> None:
    """Warn of trees that share enough taxa with fewer others than the number of neighbours asked for."""
    if np.isnan(smallest).all():
        raise GtpError(
            f"every distance is NA: no two trees share {FEWEST_TAXA} taxa. Check the taxa's names."
        )
    if sparse := [names[tree] for tree in np.flatnonzero(np.isnan(smallest[:, -1])).tolist()]:
        reporting.warn_about_data(
            f"{counted(len(sparse), 'tree')} ({listed(sparse, 3)}) can be compared with fewer than "
            f"{counted(smallest.shape[1], 'other')}, for lack of shared taxa. Their scores rest on those, "
            "and are NA if there are none."
        )


def _over_the_usual(distances: Floats) -> Floats:
    """Divide the distances by their median, or by their mean if the median is 0."""
    if usual := float(np.nanmedian(distances)):
        return distances / usual
    if usual := float(np.nanmean(distances)):
        reporting.warn_about_data(
            "most trees are identical to their neighbours, so any difference stands out. "
            "The scores are over the mean distance, since the median is 0."
        )
        return distances / usual
    return distances + 1
