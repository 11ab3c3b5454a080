"""One step downhill within the closure of a tree's orthant."""

import numpy as np

from gtp_cli.kernel.arrays import Floats
from gtp_cli.stats.mean.slopes import Point

# An edge this much shorter than the sample would have it, were it unopposed, is one that vanishes.
_VANISHED = 1e-10
_HALVINGS = 3
_MOST_CONJUGATE_STEPS = 200


def step_down(point: Point) -> Point:
    """Take Newton's step if it helps, and otherwise take the fixed-point step, which cannot go uphill.

    The fixed-point step only shrinks an edge that does not belong in the mean, perhaps very slowly. Newton's
    step takes such an edge past 0, which removes it.
    """
    if not point.kink:
        step = _newton_step(point)
        for _ in range(_HALVINGS + 1):
            trial = _moved(point, step)
            order = trial.compare(point)
            if order < 0 or (order == 0 and trial.slope < point.slope):
                return trial
            step /= 2
    # With the times of the swaps held fixed the objective is a quadratic that lies above it. This is
    # its minimum, x = pull / (weight + opposition), shortened at a kink after Vardi and Zhang.
    share = point.slope / (point.slope + point.kink)
    return _moved(point, -share * point.gradient / (point.total_weight + point.opposition))


def without_vanished_edges(point: Point) -> Point:
    vanished = point.x * point.total_weight < _VANISHED * point.pull
    vanished[point.edges :] = False
    if point.kink or not vanished.any():
        return point
    return Point(point.objective, point.tree_with(np.where(vanished, 0, point.x)))


def _moved(point: Point, step: Floats) -> Point:
    return without_vanished_edges(Point(point.objective, point.tree_with(point.x + step)))


def _newton_step(point: Point) -> Floats:
    """Solve for Newton's step by preconditioned conjugate gradients.

    The method is written out here because SciPy is an optional dependency.
    """
    step = np.zeros(len(point.x))
    residual = -point.gradient
    direction = residual / point.hessian_diagonal
    size = first_size = residual @ direction
    for _ in range(_MOST_CONJUGATE_STEPS):
        product = point.hessian_times(direction)
        curvature = direction @ product
        # The median's objective can be flat along a line.
        if curvature <= 1e-9 * point.total_weight * (direction @ direction):
            break
        step += size / curvature * direction
        residual = residual - size / curvature * product
        scaled = residual / point.hessian_diagonal
        size, previous = residual @ scaled, size
        if size < 1e-8 * first_size:
            break
        direction = scaled + size / previous * direction
    return step
