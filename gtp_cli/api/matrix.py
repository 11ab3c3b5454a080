"""A distance matrix as one array."""

from collections.abc import Sequence
from dataclasses import replace

from gtp_cli.api.samples import as_trees, require_trees, together, warn_of_weights
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.run import matrix_in_memory
from gtp_cli.kernel.metrics import METRICS, Metric
from gtp_cli.stats.rounding import saved_without_rounding, without_rounding
from gtp_cli.stats.square import check_square
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.trees import Tree, Trees


def distance_matrix(
    trees: Sequence[Tree],
    against: Sequence[Tree] | None = None,
    *,
    metric: Metric = "geodesic",
    jobs: int | None = None,
) -> DistanceMatrix:
    """Compute the distances between all pairs of trees, or between two sets of trees.

    Parameters
    ----------
    trees
        What `read_trees` returns, or a list of its trees.
    against
        Other trees, read with the same options, to be the columns. By default `trees` are the columns too.
    metric
        The distance: "geodesic", "kf", "rf", "wrf", "nrf", "quartet" or "triplet".
    jobs
        The number of cores to use. By default all that the process may.

    Returns
    -------
    A `DistanceMatrix` with a row for each of `trees`.

    Examples
    --------
    >>> from gtp_cli import distance_matrix, read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> matrix = distance_matrix(trees[:3], metric="rf")
    >>> matrix.values.tolist()
    [[0.0, 0.0, 2.0], [0.0, 0.0, 2.0], [2.0, 2.0, 0.0]]
    """
    trees = as_trees(trees)
    require_trees(trees)
    if against is None:
        return DistanceMatrix(matrix_in_memory(trees, metric, jobs), trees.names, trees.names)
    against = as_trees(against)
    pairing = Pairing(len(trees), len(against))
    values = matrix_in_memory(together([trees, against]), metric, jobs, pairing)
    return DistanceMatrix(values, trees.names, against.names)


def square_matrix(sample: Trees | DistanceMatrix, metric: Metric, jobs: int | None) -> DistanceMatrix:
    """Return the distances between all pairs, for a statistic that takes either trees or their matrix.

    Distances that are only rounding error become 0. Pairs with too few shared taxa have NaN.
    """
    if isinstance(sample, DistanceMatrix):
        check_square(sample)
        return replace(sample, values=saved_without_rounding(sample.values))
    warn_of_weights(sample)
    matrix = distance_matrix(sample, metric=metric, jobs=jobs)
    if METRICS[metric].needs_lengths:
        without_rounding(matrix.values, sample.forest)
    return matrix
