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
    """All pairs of `trees`, or a row for each of `trees` and a column for each of `against`."""
    trees = as_trees(trees)
    require_trees(trees)
    if against is None:
        return DistanceMatrix(matrix_in_memory(trees, metric, jobs), trees.names, trees.names)
    against = as_trees(against)
    pairing = Pairing(len(trees), len(against))
    values = matrix_in_memory(together([trees, against]), metric, jobs, pairing)
    return DistanceMatrix(values, trees.names, against.names)


def square_matrix(sample: Trees | DistanceMatrix, metric: Metric, jobs: int | None) -> DistanceMatrix:
    """For the statistics that take either trees or their distances. Some may be NaN."""
    if isinstance(sample, DistanceMatrix):
        check_square(sample)
        return replace(sample, values=saved_without_rounding(sample.values))
    warn_of_weights(sample)
    matrix = distance_matrix(sample, metric=metric, jobs=jobs)
    if METRICS[metric].needs_lengths:
        without_rounding(matrix.values, sample.forest)
    return matrix
