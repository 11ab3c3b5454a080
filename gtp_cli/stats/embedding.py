"""Principal coordinates (PCoA, or classical multidimensional scaling) of a distance matrix."""

import inspect
import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from gtp_cli.batch.resource_limits import new_square
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats
from gtp_cli.stats.square import refuse_gaps, row_blocks
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.matrix import DistanceMatrix

DENSE_UP_TO = 300  # Above so many trees only the wanted eigenvectors are sought, which takes SciPy.
_STORED_UP_TO = 2000
_ZERO_EIGENVALUE = 1e-12
# A negative eigenvalue matters once it is this large beside the last axis that is shown.
_LARGE_NEGATIVE = 0.25
# A negative eigenvalue under this share of the total variance leaves the shares sound.
_SMALL_NEGATIVE = 0.02
_CHECKED_ROWS = 1000


@dataclass(frozen=True, eq=False)
class Embedding:
    """Trees placed on a few axes, as `embed` returns them.

    Attributes
    ----------
    coordinates, names
        A row for each tree, and its name. On each axis, the coordinate that is largest in size is positive.
    eigenvalues, shares
        Each axis's eigenvalue, and its share of the total variance, which is the sum of all eigenvalues.
    most_negative_eigenvalue
        A measure of how far the distances are from Euclidean, for which it is 0.
    stress
        The norm of the errors in the map's distances, over that of the true ones.
    correlation
        That of the two sets of distances, or NaN if all are equal. This and `stress` are None unless the map
        was made from a matrix.
    cautions
        Sentences on what may make the result misleading.

    Examples
    --------
    >>> from gtp_cli import embed, read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> round(embed(trees).stress, 1)
    0.4
    """

    coordinates: Floats
    names: tuple[str, ...]
    eigenvalues: Floats
    shares: Floats
    most_negative_eigenvalue: float
    cautions: tuple[str, ...] = ()
    stress: float | None = None
    correlation: float | None = None

    @property
    def shares_hold(self) -> bool:
        """Whether `shares` can be trusted.

        Negative eigenvalues lower the total variance, and so make the shares look larger than they are.
        """
        if self.shares.sum() > 1 + 1e-9:
            return False
        return bool(-self.most_negative_eigenvalue * self.shares[0] <= _SMALL_NEGATIVE * self.eigenvalues[0])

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


def check_dimensions(trees: int, dimensions: int) -> None:
    if dimensions < 1:
        raise ValueError(f"dimensions must be at least 1, not {dimensions}")
    if trees < 2 or dimensions > trees:
        raise GtpError(
            f"a map of {counted(dimensions, 'dimension')} needs at least {max(dimensions, 2)} trees, "
            f"not {trees}. Give more trees, or fewer --dimensions."
        )


def principal_coordinates(matrix: DistanceMatrix, dimensions: int) -> Embedding:
    check_dimensions(len(matrix.names), dimensions)
    refuse_gaps(matrix, "A map")
    gower = _GowerMatrix(matrix.values)
    unit, total = gower.unit, gower.trace
    if total == 0:
        values, vectors, lowest = np.zeros(dimensions), np.zeros((gower.size, dimensions)), 0.0
    else:
        values, vectors, lowest = _extreme_eigenpairs(gower, dimensions)
    values = np.where(values > _ZERO_EIGENVALUE * total, values, 0)
    coordinates = vectors * signs_of_axes(vectors) * np.sqrt(values) * unit + 0.0  # Adding 0 turns -0 into 0.
    return Embedding(
        coordinates,
        matrix.names,
        values * unit**2,
        values / (total or 1),
        lowest * unit**2 if lowest < -1e-9 * total else 0.0,
        (),
        *_fit(matrix.values, coordinates, unit),
    )


def _fit(distances: Floats, coordinates: Floats, unit: float) -> tuple[float, float]:
    """Return a map's stress, and the correlation of its distances with the true ones.

    In a large sample, only the pairs of some evenly spaced trees are used.
    """
    points, moments = coordinates / unit, np.zeros((3, 3))
    for tree in range(0, len(points), -(-len(points) // _CHECKED_ROWS)):
        on_map = np.linalg.norm(points - points[tree], axis=1)
        pairs = np.delete(np.array([np.ones(len(points)), distances[tree] / unit, on_map]), tree, axis=1)
        moments += pairs @ pairs.T
    (true, both), (_, shown) = moments[1:, 1:].tolist()
    spread = moments[1:, 1:] - np.outer(moments[0, 1:], moments[0, 1:]) / moments[0, 0]
    varies = spread[0, 0] > 1e-12 * true and spread[1, 1] > 1e-12 * shown
    return (
        math.sqrt(max(0.0, true - 2 * both + shown) / (true or 1)),
        float(spread[0, 1] / math.sqrt(spread[0, 0] * spread[1, 1])) if varies else math.nan,
    )


def signs_of_axes(coordinates: Floats) -> Floats:
    """Return a sign, 1 or -1, for each column, which makes the column's largest absolute value positive."""
    # The sizes are rounded, so that a tie between two trees goes to the first whatever the noise.
    size = np.abs(coordinates)
    farthest = np.argmax(np.round(size / np.maximum(size.max(axis=0), 1e-300), 9), axis=0)
    return np.where(coordinates[farthest, np.arange(coordinates.shape[1])] < 0, -1.0, 1.0)


def squares_from_centre(distances: Floats) -> Floats:
    """Return each tree's squared distance from the centre of all, up to a common factor."""
    return _GowerMatrix(distances).diagonal


class _GowerMatrix:
    """The squared distances, centred by row and by column, and multiplied by -1/2.

    A large matrix of this kind is never stored in full.
    """

    def __init__(self, distances: Floats) -> None:
        self._distances = distances
        self.size = len(distances)
        # Distances are scaled to at most 1, so that the solver's tolerances mean the same in any unit.
        self.unit = float(distances.max()) or 1.0
        self._means = self._squares_times(np.full(self.size, 1 / self.size))
        self.trace = float(self._means.sum()) / 2
        self.diagonal: Floats = self._means - self._means.mean() / 2

    def _squares_times(self, vector: Floats) -> Floats:
        products = [np.square(self._distances[rows], dtype=float) @ vector for rows in row_blocks(self.size)]
        return np.concatenate(products) / self.unit**2

    def times(self, vector: Floats) -> Floats:
        product = self._squares_times(vector - vector.mean())
        return -0.5 * (product - float(product.mean()))

    def stored(self) -> Floats:
        centred = np.divide(self._distances, self.unit, out=new_square(self.size))
        np.square(centred, out=centred)
        centred -= self._means[:, None]
        centred -= self._means - self._means.mean()
        centred *= -0.5
        return centred


def _extreme_eigenpairs(gower: _GowerMatrix, count: int) -> tuple[Floats, Floats, float]:
    """Return the `count` largest eigenvalues, falling, with their vectors, and the lowest eigenvalue."""
    size = gower.size
    if size > max(DENSE_UP_TO, 5 * count):
        from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

        times = gower.stored().dot if size <= _STORED_UP_TO else gower.times
        # ARPACK draws a new start if it runs out of directions. Before SciPy 1.17 it had a seed of its own.
        seeded = {"rng": 0} if "rng" in inspect.signature(eigsh).parameters else {}
        solve = partial(eigsh, v0=np.random.default_rng(0).standard_normal(size), **seeded)
        try:
            values, vectors = solve(
                LinearOperator((size, size), times, dtype=float), count, which="LA", tol=1e-13
            )
            # The matrix is shifted, because ARPACK's tolerance is relative and the lowest eigenvalue may be
            # 0.
            shift = values.max()
            shifted = LinearOperator((size, size), lambda vector: times(vector) - shift * vector, dtype=float)
            lowest = solve(shifted, 1, which="SA", tol=1e-4, return_eigenvectors=False)[0] + shift
            return values[::-1], vectors[:, ::-1], float(lowest)
        except ArpackError:
            pass
    values, vectors = np.linalg.eigh(gower.stored())
    return values[::-1][:count], vectors[:, ::-1][:, :count], float(values[0])
