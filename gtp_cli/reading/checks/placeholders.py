"""Notices topologies that differ mostly in edges which a tree program has resolved at random.

Such programs write a placeholder for the length, such as 1e-6, where they saw no substitution.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import FEWEST_TAXA, NEXT_TO_ZERO, Floats, Forest, Space, TreeArrays
from gtp_cli.kernel.calls import distances, restrict
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.treespace.clades import normal_form
from gtp_cli.treespace.patchy.restricting import renumbered

_LONGEST_PLACEHOLDER = 1e-5
_FAR_BELOW = 10  # A placeholder is at least so many times shorter than the median of the other lengths.
_NOTABLE_SHARE = 0.25  # The note comes if placeholders are this share of the differences.
_FEWEST_TO_NOTE = 3  # A single swap of one edge for another shows no pattern.
_PAIRS_TRIED = 30


def pairs_of_a_matrix(trees: int, rows: int) -> list[tuple[int, int]]:
    """Return some pairs of the first `rows` trees with the rest, or with one another if there is no rest."""
    rng = np.random.default_rng(0)
    first = rng.integers(rows, size=_PAIRS_TRIED)
    second = rng.integers(rows if rows < trees else 0, trees, size=_PAIRS_TRIED)
    return sorted({(min(pair), max(pair)) for pair in zip(first.tolist(), second.tolist(), strict=True)})


def note_placeholders(
    trees: FlatTrees, pairs: Sequence[tuple[int, int]], rooted: bool, counts_zeros: bool
) -> None:
    """Name --min-length in a note if placeholders make up much of the differences within some of the pairs.

    `trees` have their lengths as written. `counts_zeros` says whether an edge of length 0 is a difference.
    """
    pairs = pairs[:: len(pairs) // (_PAIRS_TRIED + 1) + 1]
    is_tried = np.zeros(len(trees), bool)
    is_tried[np.ravel(pairs).astype(np.int64)] = True
    some = trees.where(is_tried)
    if (limit := _longest_placeholder(some.length)) is None:
        return
    length = np.maximum(np.nan_to_num(some.length, nan=1), NEXT_TO_ZERO if counts_zeros else 0)
    if len(some.is_weak):
        length[some.is_weak] = 0
    forest = renumbered(
        replace(some, length=length).raw(), np.arange(len(some.taxa), dtype=np.int32), Space(rooted)
    )
    place = np.cumsum(is_tried) - 1
    counts = [_differences(forest, place[first], place[second], limit, rooted) for first, second in pairs]
    placeholders, differences = np.sum(counts, axis=0)
    if placeholders >= _FEWEST_TO_NOTE and placeholders > _NOTABLE_SHARE * differences:
        reporting.note(
            f"about {placeholders / differences:.0%} of the edges in which these trees differ have almost no "
            "length. Tree programs resolve such edges at random where they saw no substitution. To compare "
            f"the trees without them, add --min-length {_LONGEST_PLACEHOLDER:g}."
        )


def _longest_placeholder(lengths: Floats) -> float | None:
    """Return the length under which an edge is a placeholder, or None if these trees have no such edges.

    Placeholders stand apart from the other lengths. In trees that are just small, no such gap shows.
    """
    if not len(others := lengths[lengths >= _LONGEST_PLACEHOLDER]):
        return None
    limit = min(_LONGEST_PLACEHOLDER, float(np.median(others)) / _FAR_BELOW)
    below = np.count_nonzero(lengths < limit)
    return limit if below > np.count_nonzero(lengths < 3 * limit) - below else None


def _differences(forest: Forest, first: int, second: int, limit: float, rooted: bool) -> tuple[float, float]:
    """Count the edges that only one of two trees has: those shorter than `limit`, and all of them."""
    _, *leaves = np.intersect1d(forest.taxa_of(first), forest.taxa_of(second), return_indices=True)
    if len(leaves[0]) < FEWEST_TAXA:
        return 0, 0
    a, b = (
        restrict(forest.tree(tree), own.astype(np.int32), rooted)
        for tree, own in zip((first, second), leaves, strict=True)
    )

    def rf(one: TreeArrays, other: TreeArrays) -> float:
        return float(distances(Forest.of([one, other]), None, np.array([[0, 1, 2]]), Space(rooted), "rf")[0])

    # To collapse an edge lowers the distance by one if the other tree lacks it, and else raises it by one.
    whole, short = rf(a, b), 0.0
    for tree, other in ((a, b), (b, a)):
        collapsed = normal_form(tree._replace(length=np.where(tree.length < limit, 0, tree.length)), rooted)
        short += (whole - rf(collapsed, other) + len(tree.parent) - len(collapsed.parent)) / 2
    return short, whole
