"""Ways to move the ends of a geodesic that may bring it closer to a sample. Each only proposes new ends."""

from collections.abc import Iterator

import numpy as np

from gtp_cli.kernel.arrays import Floats, TreeArrays, most_interior_edges
from gtp_cli.stats.line.projection import Line
from gtp_cli.stats.mean.growth import find_direction, grow
from gtp_cli.stats.mean.slopes import Objective, Point
from gtp_cli.stats.square import quotient
from gtp_cli.treespace.splits import SampleSplits

Ends = tuple[TreeArrays, TreeArrays]

_VANISHED = 1e-7  # of the geodesic's length
_AT_A_SWAP = 1e-11  # A tree this near to a swap, in λ, lies at it.


class Regression:
    """A least-squares step for the edge lengths of a geodesic's ends, with the trees' positions fixed.

    If a tree opposes an edge, the edge's step is shortened by the ratio of their support pair, as in the
    fixed-point step for the mean.
    """

    def __init__(self, line: Line) -> None:
        self._line = line
        self._ends = np.array([line.geodesic.lengths_at(0), line.geodesic.lengths_at(1)])
        found = line.found
        shares = np.array([1 - found.position, found.position])
        self._stiffness = 1 + found.ratio
        pull = shares @ found.toward
        first, second = shares**2 @ self._stiffness
        mixed = shares.prod(axis=0) @ self._stiffness

        # An edge that is there all the way is a straight line in λ, with neither end below 0.
        determinant = first * second * (1 + 1e-9) - mixed**2
        self._step = np.array(
            [
                quotient(second * pull[0] - mixed * pull[1], determinant, 0),
                quotient(first * pull[1] - mixed * pull[0], determinant, 0),
            ]
        )
        for end, (other, own_stiffness) in enumerate([(1, second), (0, first)]):
            below = self._ends[end] + self._step[end] < 0
            self._step[end, below] = -self._ends[end, below]
            self._step[other, below] = quotient(pull[other] + mixed * self._ends[end], own_stiffness, 0)[
                below
            ]
        for pair in line.geodesic.pairs:
            self._fit_pair(
                [pair.dropped, [len(line.geodesic.a.length) + node for node in pair.added]], pair.swap, shares
            )

    def _fit_pair(self, sides: list[list[int]], swap: float, shares: Floats) -> None:
        """Set the step for the edges of one support pair.

        A change in these edges also moves the pair's swap, and therefore affects the edges of the other side.
        """
        found, swaps = self._line.found, (swap, 1 - swap)
        lengths = [self._ends[end, edges] for end, edges in enumerate(sides)]
        # These are what is left of each side's edges at each tree's position, and how that changes with the
        # swap.
        left = [np.maximum(0, 1 - shares[1 - end] / swaps[end]) for end in (0, 1)]
        change = [(left[end] > 0) * shares[1 - end] / swaps[end] ** 2 for end in (0, 1)]
        along = [change[end] @ found.toward[:, sides[end]] @ lengths[end] for end in (0, 1)]
        # A tree that projects onto the swap itself moves with it.
        is_at_swap = np.abs(found.position - swap) < _AT_A_SWAP
        along[0] += (is_at_swap * (left[0] == 0)) @ found.toward[:, sides[0]] @ lengths[0] / swap
        pull_on_swap = along[0] - along[1] - found.slope[is_at_swap].sum()
        stiffness_of_swap = sum(
            change[end] ** 2 @ self._stiffness[:, sides[end]] @ lengths[end] ** 2 for end in (0, 1)
        )
        for end, edges in enumerate(sides):
            lever = (1 - 2 * end) * swap * (1 - swap) * lengths[end] / (lengths[end] @ lengths[end])
            pull = left[end] @ found.toward[:, edges] + pull_on_swap * lever
            stiffness = left[end] ** 2 @ self._stiffness[:, edges] + stiffness_of_swap * (lever @ lever)
            self._step[:, edges] = 0
            self._step[end, edges] = quotient(pull, stiffness, 0)

    def ends(self, size: float) -> Ends:
        """Return the two ends after `size` times the step."""
        lengths = self._ends + size * self._step
        interior = lengths[:, : self._line.interior]
        interior[interior < _VANISHED * self._line.geodesic.length] = 0
        return self._line.tree_of(lengths[0]), self._line.tree_of(lengths[1])


def extensions(line: Line, end: int) -> Iterator[Ends]:
    """Propose longer geodesics, which reach the trees that lie beyond an end. A shrinking edge stops at 0."""
    found, geodesic = line.found, line.geodesic
    beyond = np.abs(found.slope[found.position == end]) / geodesic.length**2
    if not len(beyond) or beyond.max() < 1e-9:
        return
    inner = (1 - geodesic.boundaries[-1] if end else geodesic.boundaries[0]) / 2 if geodesic.pairs else 0.5
    outward = (geodesic.lengths_at(end) - geodesic.lengths_at(abs(end - inner))) / inner
    for reach in (beyond.max(), beyond.max() / 4):
        yield _with_end(line, end, line.tree_of(geodesic.lengths_at(end) + reach * outward))


def resolutions(line: Line, end: int) -> Iterator[Ends]:
    """Propose ends with new edges at their polytomies, taken from the trees that lie nearest to each end.

    The first proposal uses many of these trees, the next uses a few, and the last uses only one.
    """
    tree, space = line.geodesic.b if end else line.geodesic.a, line.trees.space
    if len(tree.length) > most_interior_edges(len(tree.leaf_length), space.rooted):
        return
    order = np.argsort(np.abs(line.found.position - end), kind="stable").tolist()
    for count in sorted({min(len(order) // 4 + 1, 60), min(len(order) // 16 + 1, 8), 1}, reverse=True):
        forest = line.trees.forest.chosen(order[:count])
        point = Point(Objective(forest, space, median=False), tree)
        direction = find_direction(
            point, SampleSplits(forest, space.rooted), _VANISHED * line.geodesic.length, None
        )
        if direction and (grown := grow(point, direction)):
            yield _with_end(line, end, grown.tree)


def _with_end(line: Line, end: int, tree: TreeArrays) -> Ends:
    return (line.geodesic.a, tree) if end else (tree, line.geodesic.b)
