"""Looks for edges that the mean lacks, where it has polytomies.

Very short new edges y meet only those edges of a sample tree that are compatible with the whole of x.
Against the sample cut down to these, the objective falls along y at the rate
sum(pull * y - opposition * y²) / |y|. Several edges may gain together where each loses alone, since
they share the cost of their opponents.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats, TreeArrays
from gtp_cli.kernel.calls import opposing_weights
from gtp_cli.stats.mean.slopes import Objective, Point
from gtp_cli.treespace.clades import Clades, normal_form
from gtp_cli.treespace.patchy.restricting import without_empty_edges
from gtp_cli.treespace.splits import SampleSplits, by_falling

_LIKELIEST_TREES = 16
_RANDOM_TREES = 8
_LEADING_SPLITS = 16
_FILLING_SPLITS = 500
_PROBE_ROUNDS = 60
_HALVINGS = 30


class Direction(NamedTuple):
    edges: TreeArrays  # of norm 1
    rate: float


def find_direction(
    point: Point, splits: SampleSplits, least_slope: float, rng: "np.random.Generator | None"
) -> Direction | None:
    """Return new edges along which the objective falls more steeply than `least_slope`, or None.

    Every single split is tried. There are too many sets of splits to try them all, so only the likely sets
    are tried, and only if `rng` is given.
    """
    objective, forest = point.objective, point.objective.forest
    free_length = point.free_length
    pull = splits.summed(free_length * point.weights[objective.forest.tree_of_node])
    candidates = by_falling(pull)
    if not candidates:
        return None
    cut_down = without_empty_edges(replace(forest, length=free_length), objective.space.rooted)
    local = Objective(cut_down, objective.space, median=False, fixed_weights=point.weights)
    # At a kink, what the present edges would gain helps to get over it.
    inside = float(np.linalg.norm(point.gradient)) if point.kink else 0.0
    least_rate = math.sqrt(max(0.0, (point.kink + least_slope) ** 2 - inside**2))

    # A split that gains alone outweighs each of its opponents, so it is among the greedy choice.
    greedy = splits.greedy(candidates)
    together = splits.tree(greedy, pull[greedy])
    alone = together.length - point.weights @ np.sqrt(opposing_weights(together, local.forest))
    if (norm := np.linalg.norm(np.maximum(alone, 0))) > least_rate:
        edges = normal_form(together._replace(length=np.maximum(alone, 0) / norm), objective.space.rooted)
        return Direction(edges, _rate(Point(local, edges)))

    if rng is None:
        return None
    tried = set()
    for seeds in _seeds(point, splits, free_length, pull, candidates, rng):
        chosen = splits.greedy(seeds + greedy + candidates[:_FILLING_SPLITS])
        if len(chosen) > 1 and frozenset(chosen) not in tried:
            tried.add(frozenset(chosen))
            if direction := _probe(local, splits.tree(chosen, pull[chosen]), least_rate):
                return direction
    return None


def _seeds(
    point: Point,
    splits: SampleSplits,
    free_length: Floats,
    pull: Floats,
    candidates: list[int],
    rng: "np.random.Generator",
) -> Iterator[list[int]]:
    """Yield sets of compatible splits around which an orthant can be built.

    The heaviest splits come first, one at a time. The splits of some sample trees follow, one tree at a time.
    """
    yield from ([split] for split in candidates[:_LEADING_SPLITS])
    start = point.objective.forest.start
    agreement = np.bincount(
        point.objective.forest.tree_of_node, np.where(free_length > 0, pull[splits.of_node] ** 2, 0)
    )
    trees = by_falling(agreement.astype(np.float64))
    others = rng.permutation(trees[_LIKELIEST_TREES:])[:_RANDOM_TREES].tolist()
    for tree in trees[:_LIKELIEST_TREES] + others:
        nodes = slice(start[tree], start[tree + 1])
        yield splits.of_node[nodes][free_length[nodes] > 0].tolist()


def _rate(point: Point) -> float:
    y = point.x[: point.edges]
    return float((point.pull[: point.edges] - point.opposition[: point.edges] * y) @ y / np.linalg.norm(y))


def _probe(local: Objective, edges: TreeArrays, least_rate: float) -> Direction | None:
    """Search the orthant of `edges` by the fixed-point iteration, with its result scaled to norm 1."""
    y = edges.length[1:]
    for _ in range(_PROBE_ROUNDS):
        y = np.maximum(y / np.linalg.norm(y), 1e-12)
        point = Point(local, edges._replace(length=np.append(0.0, y)))
        if (rate := _rate(point)) > least_rate:
            return Direction(point.tree, rate)
        pull, opposition = point.pull[: len(y)], point.opposition[: len(y)]
        # The cost is convex and homogeneous, so its tangent plane bounds the rate in the whole orthant.
        if np.linalg.norm(np.maximum(pull - opposition * y, 0)) <= least_rate:
            return None
        y = pull / (opposition + least_rate + 1e-12 * opposition.max() + 1e-300)
    return None


def grow(point: Point, direction: Direction) -> Point | None:
    """Return the point after a step that grows the new edges of `direction`.

    It is None if every step is too short to make a difference.
    """
    gradient = point.gradient if point.kink else np.zeros(len(point.x))
    steepness = math.hypot(float(np.linalg.norm(gradient)), direction.rate)
    size = (1 - point.kink / steepness) / point.total_weight
    new = Clades.of(direction.edges)
    for _ in range(_HALVINGS):
        moved = point.tree_with(point.x - size * gradient)
        lengths = np.append(moved.length, size * direction.rate * direction.edges.length)
        clades = Clades.of(moved).followed_by(new)
        trial = Point(point.objective, clades.tree(lengths, moved.leaf_length, point.objective.space.rooted))
        if trial.compare(point) <= 0:
            return trial
        size /= 2
    return None
