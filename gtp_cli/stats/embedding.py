"""Principal coordinates (classical scaling) of a distance matrix."""

from dataclasses import dataclass

import numpy as np

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats
from gtp_cli.text import counted, quoted
from gtp_cli.treespace.matrix import DistanceMatrix

_DENSE_UP_TO = 300
_ZERO_EIGENVALUE = 1e-12
# A negative eigenvalue matters once it is this large beside the last axis that is shown.
_LARGE_NEGATIVE = 0.25


@dataclass(frozen=True, eq=False)
class Embedding:
    """On each axis, the coordinate that is largest in size is positive."""

    coordinates: Floats  # a row for each tree
    names: tuple[str, ...]
    eigenvalues: Floats
    shares: Floats  # of the total variance, which is the sum of all eigenvalues, negative ones too
    most_negative_eigenvalue: float  # 0 for distances that are Euclidean

    @property
    def distortion(self) -> str | None:
        """A warning, if the map misplaces trees by much."""
        shown = self.eigenvalues[self.eigenvalues > 0]
        if not len(shown) or -self.most_negative_eigenvalue < _LARGE_NEGATIVE * shown[-1]:
            return None
        return (
            f"the most negative eigenvalue is {-self.most_negative_eigenvalue / shown[-1]:.0%} the size "
            f"of that of axis {len(shown)}. Tree space is not Euclidean, and this map distorts it: "
            "check what you read from the map against the distances."
        )


def principal_coordinates(matrix: DistanceMatrix, dimensions: int) -> Embedding:
    _check(matrix, dimensions)
    distances = matrix.values
    # Scaled to at most 1, so that the solver's tolerances mean the same for any unit of length.
    unit = float(distances.max()) or 1.0
    centred = _centred_squares(distances, unit)
    total = float(np.trace(centred))
    if total == 0:
        values, vectors, lowest = np.zeros(dimensions), np.zeros((len(centred), dimensions)), 0.0
    else:
        values, vectors, lowest = _extreme_eigenpairs(centred, dimensions)
    values = np.where(values > _ZERO_EIGENVALUE * total, values, 0)
    # Rounded, so that a tie between two trees goes to the first whatever the noise.
    farthest = np.argmax(np.round(np.abs(vectors), 9), axis=0)
    signs = np.sign(vectors[farthest, np.arange(dimensions)])
    return Embedding(
        vectors * signs * np.sqrt(values) * unit + 0.0,  # adding 0 turns -0 into 0
        matrix.names,
        values * unit**2,
        values / (total or 1),
        lowest * unit**2 if lowest < -1e-9 * total else 0.0,
    )


def _check(matrix: DistanceMatrix, dimensions: int) -> None:
    values, names = matrix.values, matrix.names
    if dimensions < 1:
        raise ValueError(f"dimensions must be at least 1, not {dimensions}")
    if names != matrix.column_names or values.shape != (len(names), len(names)):
        raise GtpError("a map needs the square matrix of all pairs, with the same trees in rows and columns.")
    if len(names) < 2 or dimensions > len(names):
        raise GtpError(
            f"a map of {counted(dimensions, 'dimension')} needs at least {max(dimensions, 2)} trees, "
            f"not {len(names)}. Give more trees, or fewer --dimensions."
        )
    for row, distances in enumerate(values):
        for is_bad, problem in (
            (
                np.isnan(distances),
                "is NA. A map needs every distance: leave out sparse trees, or use --prune common",
            ),
            ((distances < 0) | np.isinf(distances), "is negative or infinite"),
            (
                np.abs(distances[:row] - values[:row, row]) > 1e-6 * distances[:row],
                "differs from the way back",
            ),
        ):
            if is_bad.any():
                other = names[int(np.argmax(is_bad))]
                raise GtpError(f"the distance from {quoted(names[row])} to {quoted(other)} {problem}.")
        if distances[row] != 0:
            raise GtpError(f"the distance from {quoted(names[row])} to itself is {distances[row]}, not 0.")


def _centred_squares(distances: Floats, unit: float) -> Floats:
    """Gower's matrix, with one copy of the distances and no more."""
    centred = distances / unit
    np.square(centred, out=centred)
    means = centred.mean(axis=1)
    centred -= means[:, None]
    centred -= means - means.mean()
    centred *= -0.5
    return centred


def _extreme_eigenpairs(centred: Floats, count: int) -> tuple[Floats, Floats, float]:
    """The largest eigenvalues, falling, with their vectors; and the lowest eigenvalue."""
    from scipy.linalg import eigh
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

    size = len(centred)
    if size > max(_DENSE_UP_TO, 5 * count):
        start = np.random.default_rng(0).standard_normal(size)
        try:
            values, vectors = eigsh(centred, count, which="LA", v0=start, tol=1e-13)
            # Shifted, because ARPACK's tolerance is relative and the lowest eigenvalue may be 0.
            shift = values.max()
            shifted = LinearOperator(
                centred.shape, lambda vector: centred @ vector - shift * vector, dtype=float
            )
            lowest = eigsh(shifted, 1, which="SA", v0=start, tol=1e-4, return_eigenvectors=False)[0] + shift
            return values[::-1], vectors[:, ::-1], float(lowest)
        except ArpackError:
            pass
    values, vectors = eigh(centred)
    return values[::-1][:count], vectors[:, ::-1][:, :count], float(values[0])
