"""Measures how well chains mix, from the squared distances between their trees in the order of sampling.

The effective sample size is the Fréchet correlation ESS of Magee, Karcher, Matsen and Minin (2021).
"""

import math
from collections.abc import Sequence

import numpy as np

from gtp_cli.kernel.arrays import Floats
from gtp_cli.stats.fence import outer_fence
from gtp_cli.stats.square import quotient

_FEWEST_AT_A_LAG = 5  # A lag needs more pairs of trees than this.
FEWEST_TREES = _FEWEST_AT_A_LAG + 2


def _spread(total: float, trees: int) -> float:
    """Return the variance of a set of trees, from its squared distances summed over ordered pairs."""
    return total / (2 * trees * (trees - 1))


def autocorrelation(squares: Floats) -> Floats:
    """Return a chain's Fréchet autocorrelation at each lag from 0, given its matrix of squared distances."""
    size = len(squares)
    to_earlier, to_later, by_lag = np.zeros((3, size))
    for tree in range(size - 1):
        later = squares[tree, tree + 1 :]
        to_later[tree] = later.sum()
        to_earlier[tree + 1 :] += later
        by_lag[1 : size - tree] += later
    lags = np.arange(size - _FEWEST_AT_A_LAG)
    trees = size - lags
    first = np.cumsum(to_earlier)[trees - 1] / (trees * (trees - 1))
    last = np.cumsum(to_later[::-1])[trees - 1] / (trees * (trees - 1))
    correlation = quotient(first + last - by_lag[lags] / trees, 2 * np.sqrt(first) * np.sqrt(last), 1)
    correlation[0] = 1
    return correlation


def effective_size(correlation: Floats) -> float:
    """Return the effective sample size (ESS) of a chain with this autocorrelation.

    The lags are added in pairs until the sum of a pair is no longer positive, because later lags are only
    noise.
    """
    sums = correlation[: len(correlation) // 2 * 2].reshape(-1, 2).sum(axis=1)
    kept = sums[np.logical_and.accumulate(sums >= 0)]
    trees_per_draw = 2 * float(np.minimum.accumulate(kept).sum()) - 1
    # A chain that alternates brings this to 0 or below, where it means nothing.
    return (len(correlation) + _FEWEST_AT_A_LAG) / (trees_per_draw if trees_per_draw > 0.1 else 1)


def halves(chains: Sequence[slice]) -> list[slice]:
    """Cut each chain into two halves. The middle tree of an odd number is in neither."""
    sizes = [(chain.stop - chain.start) // 2 for chain in chains]
    return [
        half
        for chain, size in zip(chains, sizes, strict=True)
        for half in (slice(chain.start, chain.start + size), slice(chain.stop - size, chain.stop))
    ]


def scale_reduction(squares: Floats, parts: Sequence[slice]) -> float | None:
    """Return the potential scale reduction factor (PSRF), or None if no part has any spread.

    The PSRF says how much more widely the parts of the chains spread together than each part spreads alone.
    """
    sizes = [part.stop - part.start for part in parts]
    within = sum(_spread(squares[part, part].sum(), size) for part, size in zip(parts, sizes, strict=True))
    is_in = np.zeros(len(squares))
    for part in parts:
        is_in[part] = 1
    together = _spread(float(is_in @ squares @ is_in), sum(sizes))
    return math.sqrt(together / (within / len(parts))) if within else None


def unsettled_trees(squares: Floats) -> int:
    """Count the trees at the start that lie far from the chain's second half, up to the whole first half."""
    size = len(squares)
    half = size // 2
    others = np.where(np.arange(size) < half, size - half, size - half - 1)
    away = np.sqrt(squares[:, half:].sum(axis=1) / others)
    # The allowance is for a second half that is so short, or so even, that its fence is too tight.
    far = max(outer_fence(away[half:]), 1.25 * float(np.median(away[half:])))
    if max(away[0], np.median(away[: size // 10 + 1])) <= far:
        return 0
    is_settled = away[1:half] <= np.quantile(away[half:], 0.75)
    return int(np.argmax(is_settled)) + 1 if is_settled.any() else half
