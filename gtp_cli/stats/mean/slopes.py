"""The summed distances from one tree to a sample, and their derivatives within that tree's orthant.

For an edge e of x, half the derivative of d(x, T)² is x_e - T_e if T has e, and x_e (1 + |B| / |A|)
if e lies in the support pair (A, B). Coordinates are x's interior edges, then its leaf edges.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest, Space, TreeArrays
from gtp_cli.kernel.calls import supports
from gtp_cli.treespace.clades import normal_form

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


class Point:
    """The objective at one tree. `gradient` is half the mean's gradient, and the whole of the median's."""

    def __init__(self, objective: Objective, tree: TreeArrays) -> None:
        self.objective = objective
        self.tree = tree
        self.edges = len(tree.length) - 1
        self.x = np.concatenate([tree.length[1:], tree.leaf_length])
        self.found = supports(tree, objective.forest, objective.space.leaf_edges)
        self.distance = distance = self.found.distance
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
        """For each edge that lies in a support pair on the way to some tree: that pair and its |B| / |A|."""
        found, forest, nodes = self.found, self.objective.forest, self.edges + 1
        self._tree, node = np.nonzero(found.pair_a >= 0)
        self._edge = node - 1
        self._pair = self._tree * nodes + found.pair_a[self._tree, node]
        in_pair = np.flatnonzero(found.pair_b >= 0)
        pair_of_b = self.objective.forest.tree_of_node[in_pair] * nodes + found.pair_b[in_pair]
        self._squared_a = np.bincount(self._pair, self.x[self._edge] ** 2)[self._pair]
        self._ratio = np.sqrt(
            np.bincount(pair_of_b, forest.length[in_pair] ** 2)[self._pair] / self._squared_a
        )
        self._weighted_ratio = self.weights[self._tree] * self._ratio

    def _by_edge(self, values: Floats) -> Floats:
        return np.bincount(self._edge, values, len(self.x)).astype(np.float64)

    @cached_property
    def _lengths_in_sample(self) -> Floats:
        """[tree, coordinate]. An edge that a tree lacks has partner 0, the root, whose length is 0."""
        forest = self.objective.forest
        return np.hstack(
            [forest.length[forest.start[:-1, None] + self.found.partner[:, 1:]], forest.leaf_lengths]
        )

    @cached_property
    def pull(self) -> Floats:
        """Each edge's weighted sum of lengths in the trees that have it."""
        return np.asarray(self.weights @ self._lengths_in_sample)

    @cached_property
    def opposition(self) -> Floats:
        """Each edge's weighted sum of |B| / |A| over the trees that oppose it."""
        return self._by_edge(self._weighted_ratio)

    @cached_property
    def gradient(self) -> Floats:
        return np.asarray(self.weights @ (self.x - self._lengths_in_sample) + self.x * self.opposition)

    @cached_property
    def slope(self) -> float:
        """Of the steepest way down within the orthant."""
        return max(0.0, float(np.linalg.norm(self.gradient)) - self.kink)

    @cached_property
    def _gradients_by_tree(self) -> Floats:
        gradients = self.x - self._lengths_in_sample
        gradients[self._tree, self._edge] += self.x[self._edge] * self._ratio
        return gradients

    @cached_property
    def hessian_diagonal(self) -> Floats:
        """Of the mean's objective, which bounds the median's."""
        return self.total_weight + self._by_edge(
            self._weighted_ratio * (1 - self.x[self._edge] ** 2 / self._squared_a)
        )

    def hessian_times(self, vector: Floats) -> Floats:
        x, v = self.x[self._edge], vector[self._edge]
        along = np.bincount(self._pair, x * v)[self._pair] / self._squared_a
        product = self.total_weight * vector + self._by_edge(self._weighted_ratio * (v - along * x))
        if self.objective.median:
            gradients = self._gradients_by_tree
            product -= (
                self.weights * (self.weights * len(self.weights)) ** 2 * (gradients @ vector)
            ) @ gradients
        return product

    def tree_with(self, x: Floats) -> TreeArrays:
        """This topology with other lengths. Negative ones become 0, and such interior edges go."""
        x = np.maximum(x, 0)
        tree = self.tree._replace(length=np.append(0.0, x[: self.edges]), leaf_length=x[self.edges :])
        return tree if x[: self.edges].all() else normal_form(tree, self.objective.space.rooted)

    def compare(self, other: "Point") -> int:
        """-1 if lower than `other`, 1 if higher, 0 if rounding hides which."""
        noise = 2 * ROUNDING * other.value
        return int(self.value > other.value + noise) - int(self.value < other.value - noise)
