"""Looks for the principal geodesic: the one with the least sum of squared distances to a sample.

The problem is not convex. Several starts are improved for a while, and the best of them for longer.
"""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from gtp_cli import reporting
from gtp_cli.batch.run import distances_between
from gtp_cli.kernel.arrays import TreeArrays
from gtp_cli.stats.line.moves import Ends, Regression, extensions, resolutions
from gtp_cli.stats.line.projection import Line
from gtp_cli.stats.log_map import principal_axes
from gtp_cli.treespace.geodesic_arrays import GeodesicArrays
from gtp_cli.treespace.tangents import Tangents
from gtp_cli.treespace.trees import Trees

_MOST_TREES = 1500  # A larger sample is searched on so many trees, and only the last stage sees them all.
_CANDIDATE_ENDS = 80
_TRIED_PAIRS = 12
# Each stage says how many lines go on, and how many trial geodesics each may use in a large sample.
_STAGES = ((4, 8), (2, 16), (1, 50))
_SMALL_SAMPLE = 400  # With fewer trees there is time for more trials.
_MOST_EXTRA_EFFORT = 4
_STALLED = 1e-7  # A relative gain under this is not worth another round.


def principal_geodesic(trees: Trees, mean: TreeArrays, seed: int, jobs: int | None) -> GeodesicArrays:
    """Return the best geodesic that a seeded search finds.

    It is cut to the span of the projections, and turned so that most trees lie in its first half.
    """
    rng = np.random.default_rng(seed)
    some = trees.chosen(sorted(rng.permutation(len(trees))[:_MOST_TREES].tolist()))
    effort = min(max(_SMALL_SAMPLE // len(trees), 1), _MOST_EXTRA_EFFORT)
    with reporting.progress(
        "Fitting", effort * sum(count * trials for count, trials in _STAGES), "trials"
    ) as advance:
        first = _line(_first_component(Tangents(mean, trees.forest, trees.space)), some, jobs)
        pairs = _ranked(_line(ends, some, jobs) for ends in _likely_pairs(some, mean, rng, jobs))
        # On the whole sample some pair has a length. In a part of it, all trees may be the same.
        lines = [line for line in (first, *pairs) if line] or _ranked(
            [_line(_farthest(trees, mean), trees, jobs)]
        )
        for count, trials in _STAGES:
            lines = [
                Line(line.geodesic, trees, jobs) if count == 1 and len(some) < len(trees) else line
                for line in lines[:count]
            ]
            lines = _ranked(_Descent(line, effort * trials, advance).run() for line in lines)
    geodesic = lines[0].geodesic
    positions = Line(geodesic, trees, jobs).found.position
    span = [float(positions.min()), float(positions.max())]
    if positions.mean() > sum(span) / 2:
        span.reverse()
    return GeodesicArrays(geodesic.tree_at(span[0]), geodesic.tree_at(span[1]), trees.space)


def _line(ends: Ends, trees: Trees, jobs: int | None, rival: Line | None = None) -> Line | None:
    geodesic = GeodesicArrays(*ends, trees.space)
    return Line(geodesic, trees, jobs, rival) if geodesic.length else None


def _ranked(lines: Iterable[Line | None]) -> list[Line]:
    """Sort lines by their fit, with the best first.

    The fit is rounded, so that rounding errors cannot change the order of lines that fit equally well.
    """
    return sorted(filter(None, lines), key=lambda line: float(f"{line.sum_of_squares:.11g}"))


def _farthest(trees: Trees, mean: TreeArrays) -> Ends:
    return mean, trees.forest.tree(int(Tangents(mean, trees.forest, trees.space).distance.argmax()))


def _first_component(at_mean: Tangents) -> Ends:
    axes = principal_axes(at_mean.vectors, 1)
    centre = at_mean.x + axes.centre
    return (
        at_mean.tree_with(centre + axes.scores.min() * axes.directions[0]),
        at_mean.tree_with(centre + axes.scores.max() * axes.directions[0]),
    )


def _likely_pairs(
    trees: Trees, mean: TreeArrays, rng: np.random.Generator, jobs: int | None
) -> Iterator[Ends]:
    """Yield the pairs of trees that would be the best ends if tree space were flat.

    In real tree space, each pair fits at least as well as it would in a flat space.
    """
    far = np.argsort(-Tangents(mean, trees.forest, trees.space).distance, kind="stable")[
        : _CANDIDATE_ENDS // 4
    ]
    ends = list(dict.fromkeys([*far.tolist(), *rng.permutation(len(trees)).tolist()]))[:_CANDIDATE_ENDS]
    squares = distances_between(trees, ends, range(len(trees)), "geodesic", jobs) ** 2
    sums = np.full((len(ends), len(ends)), np.inf)
    for first in range(len(ends)):
        later = np.flatnonzero(squares[first, ends[:first]])
        span = squares[first, ends][later, None]
        overlap = (squares[first] - squares[later] + span) / 2
        position = np.clip(overlap / span, 0, 1)
        sums[first, later] = np.sum(squares[first] - 2 * position * overlap + position**2 * span, axis=1)
    for pair in np.argsort(sums, axis=None, kind="stable")[
        : min(_TRIED_PAIRS, np.isfinite(sums).sum())
    ].tolist():
        yield trees.forest.tree(ends[pair // len(ends)]), trees.forest.tree(ends[pair % len(ends)])


class _Descent:
    """Takes every move that lowers the sum of squares, until none does or the trials are used up."""

    def __init__(self, line: Line, trials: int, advance: reporting.Advance) -> None:
        self._line, self._trials, self._advance = line, trials, advance
        self._size = 1.0

    def run(self) -> Line:
        while self._trials:
            before = self._line.sum_of_squares
            for end in (0, 1):
                self._regress()
                self._regress()
                self._take_first_better(extensions(self._line, end))
                self._take_first_better(resolutions(self._line, end))
            if self._line.sum_of_squares >= before * (1 - _STALLED):
                break
        self._advance(self._trials)
        return self._line

    def _regress(self) -> None:
        """Take one least-squares step for the ends' lengths, if some size of it improves the fit.

        The size grows while it succeeds, since a plain step creeps along shallow valleys.
        """
        regression = Regression(self._line)
        for _ in range(3):
            if self._take_first_better([regression.ends(self._size)]):
                self._size = min(1.3 * self._size, 4)
                return
            self._size = min(1, self._size / 3)
        self._size = 0.3

    def _take_first_better(self, proposals: Iterable[Ends]) -> bool:
        for ends in islice(proposals, self._trials):
            self._trials -= 1
            self._advance(1)
            line = _line(ends, self._line.trees, self._line.jobs, self._line)
            if line and line.sum_of_squares < self._line.sum_of_squares * (1 - 1e-12):
                self._line = line
                return True
        return False
