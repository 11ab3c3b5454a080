"""Helpers for the statistics on a square matrix of distances. None of these helpers copies the matrix."""

from collections.abc import Iterator

import numpy as np

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Flags, Floats, Longs
from gtp_cli.text.phrases import quoted
from gtp_cli.treespace.matrix import DistanceMatrix

_BLOCK_VALUES = 1 << 16  # So many values stay in the processor's cache.


def row_blocks(size: int) -> Iterator[slice]:
    height = max(8, _BLOCK_VALUES // size)
    return (slice(first, min(first + height, size)) for first in range(0, size, height))


def check_square(matrix: DistanceMatrix) -> None:
    """Refuse a matrix from outside unless it is square, symmetric, finite and not negative. NaN may stay."""
    values, names = matrix.values, matrix.names
    if not names or names != matrix.column_names or values.shape != (len(names), len(names)):
        raise GtpError("this needs the square matrix of all pairs, with the same trees in rows and columns.")
    for rows in row_blocks(len(names)):
        _refuse(matrix, rows, (values[rows] < 0) | np.isinf(values[rows]), "is negative or infinite")
        there, back = values[rows, : rows.stop], values[: rows.stop, rows].T
        differs = (np.abs(there - back) > 1e-6 * there) | (np.isnan(there) != np.isnan(back))
        _refuse(matrix, rows, differs, "differs from the way back")
    for tree in np.flatnonzero(values.diagonal()).tolist():
        raise GtpError(f"the distance from {quoted(names[tree])} to itself is {values[tree, tree]}, not 0.")


def refuse_gaps(matrix: DistanceMatrix, what: str) -> None:
    problem = (
        f"is NA. {what} needs every distance: use --fill in place of pruning, "
        "or leave out sparse trees with --min-taxa"
    )
    for rows in row_blocks(len(matrix.names)):
        _refuse(matrix, rows, np.isnan(matrix.values[rows]), problem)


def _refuse(matrix: DistanceMatrix, rows: slice, is_bad: Flags, problem: str) -> None:
    if is_bad.any():
        row, column = np.argwhere(is_bad)[0].tolist()
        first, second = quoted(matrix.names[rows.start + row]), quoted(matrix.names[column])
        raise GtpError(f"the distance from {first} to {second} {problem}.")


def quotient(top: Floats | Longs, bottom: Floats | Longs, otherwise: float) -> Floats:
    """Divide `top` by `bottom`, giving `otherwise` where `bottom` is 0."""
    result = np.full(len(top), otherwise, np.float64)
    np.divide(top, bottom, out=result, where=bottom != 0)
    return result
