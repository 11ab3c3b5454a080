"""The Fréchet mean and the geometric median of a sample of trees. The method is in docs/algorithm.md."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

import numpy as np

from gtp_cli.kernel.arrays import TreeArrays, most_interior_edges
from gtp_cli.stats.cautions import dominance_caution
from gtp_cli.stats.mean.descent import step_down, without_vanished_edges
from gtp_cli.stats.mean.growth import find_direction, grow
from gtp_cli.stats.mean.slopes import ROUNDING, Objective, Point
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.splits import SampleSplits, by_falling
from gtp_cli.treespace.trees import Tree, Trees

MAX_ITERATIONS = 2000
_RELATIVE_TOLERANCE = 1e-11
_STALLED_ROUNDS = 50
_MOST_RETURNS = 3
_MEDIAN = "The tree of gtp mean --median is moved less by it. "


@dataclass(frozen=True)
class Mean:
    """The mean or the median of a sample, as `mean` returns it.

    Attributes
    ----------
    tree
        The mean or the median itself.
    variance, mean_distance
        The mean squared distance from it to the sample's N trees, and the mean distance. Both are over N.
    bound
        For the mean, the most that `tree` can be from the true one. The median need not be unique, so there
        it is the most that `mean_distance` can be above the least.
    bound_scope
        "global", or "orthant" if `tree` has polytomies. The bound then holds among the trees that have no
        other splits.
    iterations, converged, tolerance
        How many rounds the search took, whether it came to an end, and the bound that it was to reach.
    support
        The share of the sample that has each interior edge, by its split.
    cautions
        Sentences on what may make the result misleading.

    Examples
    --------
    >>> from gtp_cli import mean, read_trees
    >>> a, b = read_trees(["examples/a.nwk", "examples/b.nwk"])
    >>> round(mean([a, b]).mean_distance, 4)
    10.6066
    """

    tree: Tree
    variance: float
    mean_distance: float
    bound: float
    bound_scope: Literal["global", "orthant"]
    iterations: int
    converged: bool
    tolerance: float
    support: dict[Split, float]
    cautions: tuple[str, ...] = ()


def find_centre(
    trees: Trees,
    median: bool,
    tolerance: float | None,
    max_iterations: int,
    seed: int,
    labelled: bool = False,
) -> Mean:
    space = trees.space
    objective = Objective(trees.forest, space, median=False)
    tolerance = tolerance or _RELATIVE_TOLERANCE * objective.scale
    search = _Search(SampleSplits(trees.forest, space.rooted), tolerance, seed)
    point = Point(objective, _greedy_consensus(objective, search.splits))
    point, converged = search.run(point, max_iterations // 2 if median else max_iterations)
    if median:
        # Starting from the mean gives the central one where there are many medians, as for two trees.
        point, converged = search.run(Point(Objective(trees.forest, space, True), point.tree), max_iterations)
    is_resolved = point.edges == most_interior_edges(len(trees.taxa), space.rooted)
    support = tuple(np.mean(point.found.partner > 0, axis=0).tolist())
    tree = Tree(
        "median" if median else "mean", trees.taxa, point.tree, space, support=support if labelled else ()
    )
    return Mean(
        tree,
        variance=float(np.mean(point.distance**2)),
        mean_distance=float(np.mean(point.distance)),
        bound=_bound(point),
        bound_scope="global" if is_resolved else "orthant",
        iterations=search.rounds,
        converged=converged,
        tolerance=tolerance,
        support=dict(zip(tree.splits(), support[1:], strict=True)),
        cautions=() if median else dominance_caution(point.distance**2, trees.names, space, _MEDIAN),
    )


def _greedy_consensus(objective: Objective, splits: SampleSplits) -> TreeArrays:
    """Return the tree to start from, which is built from the compatible splits with the greatest mean
    lengths.
    """
    forest = objective.forest
    average = splits.summed(forest.length) / len(forest)
    chosen = splits.greedy(by_falling(average))
    return splits.tree(chosen, average[chosen], forest.leaf_lengths.mean(axis=0))


def _reach(point: Point) -> float:
    """Return the factor that turns the slope at a point into the error bound.

    The variance is strongly convex, so half its gradient bounds the distance to its minimum. The median's
    objective F is only convex, but by the triangle inequality a median lies within 2F of any tree.
    """
    return 2 * point.value if point.objective.median else 1.0


def _bound(point: Point) -> float:
    return point.slope * _reach(point) + ROUNDING * point.objective.scale


class _Search:
    def __init__(self, splits: SampleSplits, tolerance: float, seed: int) -> None:
        self.splits = splits
        self.rounds = 0
        self._tolerance = tolerance
        self._rng = np.random.default_rng(seed)
        self._tried_trees: set[int] = set()

    def run(self, point: Point, last_round: int) -> tuple[Point, bool]:
        """Descend from `point`, and return the point that is reached and whether the search converged.

        The search settles within an orthant, leaves it by growing new edges, and so on in turns.
        """
        visits: Counter[bytes] = Counter()
        while True:
            point = self._settle(without_vanished_edges(point), last_round)
            is_settled = _bound(point) <= self._tolerance
            if point.value == 0:
                return point, is_settled
            least_slope = max(self._tolerance, 100 * ROUNDING * point.objective.scale) / _reach(point)
            direction = find_direction(point, self.splits, least_slope, self._rng)
            if direction is None:
                return point, is_settled
            topology = point.tree.parent.tobytes() + point.tree.leaf_parent.tobytes()
            visits[topology] += 1
            if self.rounds >= last_round:
                return point, False
            # Coming back again and again means that the new edges vanish as soon as they are added.
            if visits[topology] > _MOST_RETURNS or (grown := grow(point, direction)) is None:
                return point, is_settled
            point = grown
            self.rounds += 1

    def _settle(self, point: Point, last_round: int) -> Point:
        """Step downhill within the orthant until the bound is met, the steps stall or the rounds end."""
        least_slope, stalled = point.slope, 0
        while _bound(point) > self._tolerance and point.slope and self.rounds < last_round:
            self.rounds += 1
            previous, point = point, step_down(point)
            if point.objective.median:
                point = self._nearest_tree_if_better(point)
            stalled = 0 if point.compare(previous) < 0 or point.slope < 0.9 * least_slope else stalled + 1
            least_slope = min(least_slope, point.slope) if stalled else point.slope
            if stalled > _STALLED_ROUNDS:
                break
        return point

    def _nearest_tree_if_better(self, point: Point) -> Point:
        """Return the nearest sample tree if it is lower than this point, and otherwise the point.

        A median is often one of the sample trees, which steps alone would only approach.
        """
        nearest = int(np.argmin(point.distance))
        if nearest in self._tried_trees:
            return point
        self._tried_trees.add(nearest)
        there = Point(point.objective, point.objective.forest.tree(nearest))
        return there if there.compare(point) < 0 else point
