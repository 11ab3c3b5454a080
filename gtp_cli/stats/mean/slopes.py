"""The summed distances from one tree to a sample, and their derivatives within that tree's orthant.

The gradient is minus the weighted mean of the log map, which treespace/tangents.py defines.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest, Space, TreeArrays
from gtp_cli.treespace.tangents import Tangents

ROUNDING = 1e-15


@dataclass(frozen=True, eq=False)
class Objective:
    """The mean squared distance to the trees of a forest or, for the median, the mean distance."""

    forest: Forest
    space: Space
    median: bool
    fixed_weights: Floats | None = None  # in place of those that `median` implies

    @cached_property
    def scale(self) -> float:
        """The trees' root-mean-square distance from the tree with all lengths 0."""
        squares = np.sum(self.forest.length**2) + np.sum(self.forest.leaf_length**2)
        return float(np.sqrt(squares / len(self.forest)))


class Point(Tangents):
    """The objective at one tree. `gradient` is half the mean's gradient, and the whole of the median's."""

    def __init__(self, objective: Objective, tree: TreeArrays) -> None:
        super().__init__(tree, objective.forest, objective.space)
        self.objective = objective
        distance = self.distance
        self.value = float(np.mean(distance if objective.median else distance**2))
        # The median's objective has a kink at each sample tree, as steep as the share of trees there.
        here = (distance <= 10 * ROUNDING * objective.scale) & objective.median
        self.kink = float(np.mean(here))
        if objective.fixed_weights is not None:
            self.weights = objective.fixed_weights
        elif objective.median:
            self.weights = np.divide(1 / len(distance), distance, out=np.zeros(len(distance)), where=~here)
        else:
            self.weights = np.full(len(distance), 1 / len(distance))
        self.total_weight = float(self.weights.sum())
        self._find_ratios()

    def _find_ratios(self) -> None:
        """Record the support pair (A, B) and its |B| / |A| for each edge lost on the way to each tree."""
        found, nodes = self.found, self.edges + 1
        self._tree, node = np.nonzero(found.pair_a >= 0)
        self._edge = node - 1
        self._pair = self._tree * nodes + found.pair_a[self._tree, node]
        self._squared_a = np.bincount(self._pair, self.x[self._edge] ** 2)[self._pair]
        self._weighted_ratio = self.weights[self._tree] * found.ratio[self._tree, node]

    def _by_edge(self, values: Floats) -> Floats:
        return np.bincount(self._edge, values, len(self.x)).astype(np.float64)

    @cached_property
    def pull(self) -> Floats:
        """Each edge's weighted sum of lengths in the trees that have it."""
        return np.asarray(self.weights @ self.lengths_in_sample())

    @cached_property
    def opposition(self) -> Floats:
        """Each edge's weighted sum of |B| / |A| over the trees that oppose it."""
        return self._by_edge(self._weighted_ratio)

    @cached_property
    def gradient(self) -> Floats:
        return np.asarray(-self.weights @ self.vectors)

    @cached_property
    def slope(self) -> float:
        """The slope of the steepest way down within the orthant."""
        return max(0.0, float(np.linalg.norm(self.gradient)) - self.kink)

    @cached_property
    def hessian_diagonal(self) -> Floats:
        """The diagonal of the Hessian of the mean's objective, which bounds the median's."""
        return self.total_weight + self._by_edge(
            self._weighted_ratio * (1 - self.x[self._edge] ** 2 / self._squared_a)
        )

    def hessian_times(self, vector: Floats) -> Floats:
        x, v = self.x[self._edge], vector[self._edge]
        along = np.bincount(self._pair, x * v)[self._pair] / self._squared_a
        product = self.total_weight * vector + self._by_edge(self._weighted_ratio * (v - along * x))
        if self.objective.median:
            gradients = self.vectors
            product -= (
                self.weights * (self.weights * len(self.weights)) ** 2 * (gradients @ vector)
            ) @ gradients
        return product

    def compare(self, other: "Point") -> int:
        """Return -1 if this point is lower than `other`, 1 if it is higher, and 0 if they are equal within
        rounding.
        """
        noise = 2 * ROUNDING * other.value
        return int(self.value > other.value + noise) - int(self.value < other.value - noise)
