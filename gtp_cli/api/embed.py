"""A map of the trees."""

from collections.abc import Sequence
from dataclasses import replace

from gtp_cli import reporting
from gtp_cli.api.matrix import square_matrix
from gtp_cli.api.samples import as_trees_or_matrix
from gtp_cli.errors import require_package
from gtp_cli.kernel.metrics import Metric
from gtp_cli.stats.cautions import dominance_caution, length_caution
from gtp_cli.stats.embedding import Embedding, check_dimensions, principal_coordinates, squares_from_centre
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.trees import Tree, Trees


def embed(
    matrix: DistanceMatrix | Sequence[Tree],
    dimensions: int = 2,
    *,
    metric: Metric = "geodesic",
    jobs: int | None = None,
) -> Embedding:
    """Place trees on a flat map by principal coordinates (PCoA, or classical MDS).

    This needs the `plot` extra. A `GtpWarning` comes if the map distorts the distances much.

    Parameters
    ----------
    matrix
        What `read_trees` returns, a list of its trees, or their square `DistanceMatrix`.
    dimensions
        The number of axes.
    metric
        The distance: "geodesic", "kf", "rf", "wrf", "nrf", "quartet" or "triplet".
    jobs
        The number of cores to use. By default all that the process may.

    Returns
    -------
    An `Embedding`, with the coordinates and how faithful they are.

    Examples
    --------
    >>> from gtp_cli import embed, read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> embed(trees).coordinates.shape
    (200, 2)
    """
    require_package("scipy", "embed")
    matrix = as_trees_or_matrix(matrix)
    check_dimensions(len(matrix.names), dimensions)
    square = square_matrix(matrix, metric, jobs)
    embedding = principal_coordinates(square, dimensions)
    if embedding.distortion:
        reporting.warn(embedding.distortion)
        reporting.refuse_if_strict("the map is distorted, and with --strict that is an error.")
    space = matrix.space if isinstance(matrix, Trees) else None
    cautions = dominance_caution(squares_from_centre(square.values), square.names, space)
    if isinstance(matrix, Trees):
        cautions += tuple(length_caution(matrix, metric))
    return replace(embedding, cautions=cautions)
