"""Distances between named trees."""

from dataclasses import dataclass

from gtp_cli.kernel.arrays import Floats


@dataclass(frozen=True, eq=False)
class DistanceMatrix:
    """Distances between named trees, as `distance_matrix` returns them.

    Attributes
    ----------
    values
        An array in which [i, j] is the distance from row i to column j. It is NaN if they share under 3 taxa.
    names, column_names
        The names of the trees in the rows, and in the columns.

    Examples
    --------
    >>> from gtp_cli import distance_matrix, read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> matrix = distance_matrix(trees[:2], against=trees[2:5])
    >>> matrix.names, matrix.values.shape
    (('genes_1', 'genes_2'), (2, 3))
    """

    values: Floats
    names: tuple[str, ...]
    column_names: tuple[str, ...]
