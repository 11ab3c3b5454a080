"""Groups of similar trees."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gtp_cli import reporting
from gtp_cli.api.matrix import square_matrix
from gtp_cli.api.mean import mean
from gtp_cli.api.samples import as_trees_or_matrix, require_one_space
from gtp_cli.errors import BadUsageError, GtpError, require_package
from gtp_cli.kernel.metrics import Metric
from gtp_cli.stats.cautions import (
    FOR_GENES,
    cause_between,
    is_one_long_edge,
    length_caution,
    remedy,
    sparse_caution,
)
from gtp_cli.stats.clusters import LEAST_SILHOUETTE, MOST_CLUSTERS, Clusters, find_clusters
from gtp_cli.stats.embedding import principal_coordinates
from gtp_cli.stats.square import refuse_gaps
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.trees import Tree, Trees

_FEWEST_TREES = 3


def cluster(
    sample: Sequence[Tree] | DistanceMatrix,
    k: int | None = None,
    *,
    with_means: bool = False,
    with_map: bool = False,
    metric: Metric = "geodesic",
    seed: int = 0,
    jobs: int | None = None,
) -> Clusters:
    """Divide trees into groups of similar trees, by k-medoids.

    Parameters
    ----------
    sample
        What `read_trees` returns, a list of its trees, or their square `DistanceMatrix`.
    k
        The number of clusters. By default the best from 2 to 10, or 1 if no grouping is clear.
    with_means
        Whether to add each cluster's Fréchet mean. That needs trees, and not a matrix.
    with_map
        Whether to add two principal coordinates as `map`. That needs the `plot` extra.
    metric
        The distance: "geodesic", "kf", "rf", "wrf", "nrf", "quartet" or "triplet".
    seed
        The seed for the order in which medoids are tried.
    jobs
        The number of cores to use. By default all that the process may.

    Returns
    -------
    A `Clusters`, with each tree's label and silhouette.

    Examples
    --------
    >>> from gtp_cli import cluster, read_trees
    >>> cluster(read_trees("examples/two-histories.nwk")).sizes
    [60, 30]
    """
    sample = as_trees_or_matrix(sample)
    _check_count(len(sample.names), k)
    if with_map:
        require_package("scipy", "a map")
    if with_means:
        if not isinstance(sample, Trees):
            raise BadUsageError("means need the trees, and a matrix has only their distances.")
        require_one_space(sample.space, "a mean")
    matrix = square_matrix(sample, metric, jobs)
    refuse_gaps(matrix, "Clustering")
    result = find_clusters(matrix, k, seed)
    if k is None and not result.mean_silhouettes:
        reporting.note("all trees are the same, so they are one cluster.")
    elif k is None and result.k == 1:
        reporting.note(
            f"no grouping reaches a mean silhouette of {LEAST_SILHOUETTE}, so all trees are one cluster. "
            "To divide them anyway, give -k."
        )
    if isinstance(sample, Trees):
        result = replace(result, cautions=tuple(_cautions(sample, result, metric)))
    if with_map:
        result = replace(result, map=principal_coordinates(matrix, 2))
    if with_means and isinstance(sample, Trees):
        # The weights were warned of above, and each cluster's mean would warn again.
        sample = replace(sample, weights=(1.0,) * len(sample))
        members = (np.flatnonzero(result.labels == label).tolist() for label in range(1, result.k + 1))
        result = replace(result, means=tuple(mean(sample.chosen(trees), seed=seed) for trees in members))
    return result


def _cautions(trees: Trees, result: Clusters, metric: Metric) -> Iterator[str]:
    """Yield a caution for each sign that the clusters reflect lengths or missing taxa, and not history."""
    medoids = np.array(result.medoids)
    yield from sparse_caution(trees, medoids[result.labels - 1], range(len(trees)), "the centre of")
    if result.k == 1:
        yield from length_caution(trees, metric)
        return
    if trees.space.filled:
        yield f"filled trees can group by the taxa that they lacked. {FOR_GENES}"
    for label, medoid in enumerate(result.medoids[1:MOST_CLUSTERS], 2):
        cause = cause_between(trees, medoid, result.medoids[0], metric)
        if cause and (cause.kind == "rate" or is_one_long_edge(cause)):
            what = "rate" if cause.kind == "rate" else f"the length of one edge, that to {cause}"
            yield (
                f"cluster {label} differs from cluster 1 mainly in {what}, and not in history. "
                f"{remedy(trees.space)}"
            )
            return


def _check_count(trees: int, k: int | None) -> None:
    """Refuse a number of clusters that so many trees cannot have."""
    if k is not None and k < 1:
        raise ValueError(f"k must be at least 1, not {k}")
    if k is not None and k > trees:
        raise GtpError(f"-k {k} is more than the {counted(trees, 'tree')} here. Lower it.")
    if k is None and trees < _FEWEST_TREES:
        raise GtpError(f"clusters can be told among {_FEWEST_TREES} trees or more, not {trees}.")
