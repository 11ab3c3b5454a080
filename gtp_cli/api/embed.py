"""A map of the trees."""

from gtp_cli import reporting
from gtp_cli.errors import require_package
from gtp_cli.stats.embedding import Embedding, principal_coordinates
from gtp_cli.treespace.matrix import DistanceMatrix


def embed(matrix: DistanceMatrix, dimensions: int = 2) -> Embedding:
    """Principal coordinates of a square matrix. Needs the `plot` extra. Warns if the map distorts much."""
    require_package("scipy", "embed")
    embedding = principal_coordinates(matrix, dimensions)
    if embedding.distortion:
        reporting.warn(embedding.distortion)
        reporting.refuse_if_strict("the map is distorted, and with --strict that is an error.")
    return embedding
