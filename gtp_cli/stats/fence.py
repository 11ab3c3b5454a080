"""Defines what counts as far out, for every statistic that needs such a limit."""

import numpy as np

from gtp_cli.kernel.arrays import Floats

# Among fewer values, the largest moves the upper quartile so far that it never is far out.
FEWEST_TO_FENCE = 5


def outer_fence(values: Floats) -> float:
    """Return Tukey's outer fence: the upper quartile plus three times the interquartile range."""
    lower, upper = np.quantile(values, [0.25, 0.75])
    # Values that are equal but for rounding must not be told apart.
    return float(upper + max(3 * (upper - lower), 1e-9 * upper))
