"""A map of the trees."""

from collections.abc import Sequence
from dataclasses import replace

from gtp_cli import reporting
from gtp_cli.api.matrix import square_matrix
from gtp_cli.api.samples import as_trees_or_matrix
from gtp_cli.errors import require_package
from gtp_cli.kernel.metrics import Metric
from gtp_cli.stats.cautions import dominance_caution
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
    """Principal coordinates of trees or their matrix. Needs the `plot` extra. Warns if it distorts much."""
    require_package("scipy", "embed")
    matrix = as_trees_or_matrix(matrix)
    check_dimensions(len(matrix.names), dimensions)
    square = square_matrix(matrix, metric, jobs)
    embedding = principal_coordinates(square, dimensions)
    if embedding.distortion:
        reporting.warn(embedding.distortion)
        reporting.refuse_if_strict("the map is distorted, and with --strict that is an error.")
    space = matrix.space if isinstance(matrix, Trees) else None
    return replace(
        embedding, cautions=dominance_caution(squares_from_centre(square.values), square.names, space)
    )
