"""Finds chains that repeat the trees of another chain, or their own trees.

This happens when two runs have the same seed, or when a file was copied or doubled. Equal trees alone prove
nothing if lengths are few or absent, so the trees must also come in the same order.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gtp_cli.kernel.arrays import Longs

_FEWEST_SHARED = 8
_LEAST_SHARE = 0.1  # A repeat counts from this share of the chain's states.
_FEWEST_MOVES = 6  # Two chains open alike only if their common opening has so many moves.


@dataclass(frozen=True)
class Repeat:
    """The finding that a share of a chain's trees repeat the trees of the chain `of`, which may be itself."""

    of: int  # from 0
    share: float


def find_repeats(fingerprints: Sequence[Longs], openings: Sequence[list[int]]) -> list[Repeat | None]:
    """Return for each chain what it repeats, or None if it repeats nothing.

    If two chains are the same, the shorter chain counts as the copy. If they are equally long, the later
    chain does.
    """
    states = [trees[np.append(True, np.diff(trees) != 0)] for trees in fingerprints]
    order = sorted(range(len(states)), key=lambda chain: -len(fingerprints[chain]))
    repeats: list[Repeat | None] = [None] * len(states)
    for place, chain in enumerate(order):
        for other in order[:place]:
            if _open_alike(openings[chain], openings[other]) or _follows(states[chain], states[other]):
                repeats[chain] = Repeat(other, 1.0)
                break
        else:
            if (share := _share_repeated(states[chain])) >= _LEAST_SHARE:
                repeats[chain] = Repeat(chain, share)
    return repeats


def _open_alike(first: list[int], second: list[int]) -> bool:
    """Return whether two chains began with the same trees.

    Burn-in may have dropped all trees that an early copy shares with its run, but their first trees are still
    known.
    """
    size = min(len(first), len(second))
    return first[:size] == second[:size] and sum(a != b for a, b in pairwise(first[:size])) >= _FEWEST_MOVES


def _follows(states: Longs, others: Longs) -> bool:
    """Return whether the states that each chain visits just once come in the same order in both chains."""
    (own, own_places), (other, other_places) = _visited_once(states), _visited_once(others)
    _, in_own, in_other = np.intersect1d(own, other, assume_unique=True, return_indices=True)
    if len(in_own) < max(_FEWEST_SHARED, _LEAST_SHARE * min(len(own), len(other))):
        return False
    places = other_places[in_other][np.argsort(own_places[in_own])]
    return bool(np.mean(np.diff(places) > 0) > 0.95)


def _visited_once(states: Longs) -> tuple[Longs, Longs]:
    distinct, places, visits = np.unique(states, return_index=True, return_counts=True)
    return distinct[visits == 1], places[visits == 1]


def _share_repeated(states: Longs) -> float:
    """Return the share of a chain's states that repeat earlier states at one fixed lag.

    If the repeats do not nearly all have the same lag, they are chance returns, and the result is 0.
    """
    order = np.argsort(states, kind="stable")
    removes = np.diff(order)[np.diff(states[order]) == 0]
    if len(removes) < _FEWEST_SHARED:
        return 0
    usual = int(np.median(removes))
    return len(removes) / len(states) if usual >= _FEWEST_SHARED and np.mean(removes == usual) > 0.9 else 0
