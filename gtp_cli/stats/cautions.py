"""Looks for signs that a result comes from sparse trees, from rates or from one edge, and not from history.

Each check gives either nothing, or a warning with a remedy. A remedy never names an option that is already in
use.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate

import numpy as np

from gtp_cli.kernel.arrays import Floats, Longs, Space
from gtp_cli.kernel.metrics import METRICS, Metric
from gtp_cli.stats.outliers.causes import Cause, cause_of
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.geodesics import Geodesic, TooFewTaxaError
from gtp_cli.treespace.trees import Trees

FOR_GENES = "For gene trees, gtp genes allows for this."

_FEWEST_TREES = 10  # Fewer trees have no usual pair.
_PROBED_TAXA, _MOST_PROBES = 20_000, 60
_LEAST_RATE_SHARE = 0.25
_WILD = 3  # An edge is wild if it is so many times its length in the other tree.


def sparse_caution(trees: Trees, picks: Longs, candidates: range, role: str) -> Iterator[str]:
    """Yield a caution if the trees that play some `role` for the other trees tend to have few taxa.

    For each tree, `picks` says which of the `candidates` plays the role, such as that of its nearest tree.
    """
    sizes = trees.forest.taxon_counts
    usual, spread = (float(of(sizes[candidates.start : candidates.stop])) for of in (np.mean, np.std))
    if len(picks) and sizes[picks].mean() < usual - max(spread / 2, usual / 20):
        favourite, times = Counter(picks[sizes[picks] < usual].tolist()).most_common(1)[0]
        yield (
            "sparse trees drive this result: with --prune pairwise, a tree with few taxa is close to every "
            f"other. {trees.names[favourite]}, with {sizes[favourite]:,} taxa where {usual:,.0f} are usual, "
            f"is {role} {counted(times, 'tree')}. Use --fill in place of --prune, or leave the sparsest out "
            f"with --min-taxa. {FOR_GENES}"
        )


def length_caution(trees: Trees, metric: Metric) -> Iterator[str]:
    """Yield a caution if rates or single long edges cause the distances in a quarter of some random pairs."""
    paths = _random_pairs(trees, metric)
    if _are_often_rates(paths, metric):
        yield (
            "rates drive this result: many trees differ mainly in their overall length. "
            f"{remedy(trees.space)}"
        )
        return
    wild = [cause for path in paths if path and (cause := cause_of(path, metric)) and is_one_long_edge(cause)]
    if wild and 4 * len(wild) >= len(paths):
        edge = Counter(map(str, wild)).most_common(1)[0][0]
        yield (
            "single edges drive this result: many trees differ mainly in the length of one, such as that "
            f"to {edge}. {remedy(trees.space)}"
        )


def do_rates_drive_distances(trees: Trees, metric: Metric) -> bool:
    """Return whether rates cause the distances in a quarter of some random pairs."""
    return _are_often_rates(_random_pairs(trees, metric), metric)


def _are_often_rates(paths: list[Geodesic | None], metric: Metric) -> bool:
    """Return whether a difference in rate causes the distance along a quarter of these geodesics.

    Two unrelated trees also come closer if one of them shrinks. A cause therefore counts only if the
    geodesic's own rate confirms it, because that rate treats both trees alike.
    """
    causes = (cause_of(path, metric) for path in paths if path and path.rate_share >= _LEAST_RATE_SHARE)
    rates = accumulate(cause is not None and cause.kind == "rate" for cause in causes)
    return any(4 * count >= len(paths) for count in rates)


def _random_pairs(trees: Trees, metric: Metric) -> list[Geodesic | None]:
    """Return the geodesics of some random pairs, or nothing if lengths cannot drive the distances."""
    if not METRICS[metric].needs_lengths or len(trees) < _FEWEST_TREES:
        return []
    count = min(len(trees), _MOST_PROBES, max(_FEWEST_TREES, _PROBED_TAXA // trees.forest.most_taxa))
    ring = np.random.default_rng(0).permutation(len(trees))[:count].tolist()
    pairs = zip(ring, ring[1:] + ring[:1], strict=True)
    return [_geodesic_between(trees, first, second) for first, second in pairs]


def _geodesic_between(trees: Trees, first: int, second: int) -> Geodesic | None:
    with suppress(TooFewTaxaError):
        return Geodesic(trees[first], trees[second])
    return None


def cause_between(trees: Trees, first: int, second: int, metric: Metric) -> Cause | None:
    path = _geodesic_between(trees, first, second)
    return None if path is None else cause_of(path, metric)


def is_one_long_edge(cause: Cause) -> bool:
    """Return whether a cause is the length of one edge, and not a rate or a change of topology.

    An edge that the other tree lacks is a matter of topology, unless it dwarfs all others.
    """
    shorter, longer = sorted((cause.length, cause.central_length))
    if cause.kind == "clade" and not shorter:
        return cause.share > 0.9 and len(cause.path.start.taxa) >= _FEWEST_TREES
    return cause.kind != "rate" and cause.share > 0.5 and longer > _WILD * shorter


def remedy(space: Space) -> str:
    return FOR_GENES if space.tempered else f"--temper takes out rates and bounds long edges. {FOR_GENES}"


def dominance_caution(
    squares: Floats, names: Sequence[str], space: Space | None, other_remedy: str = ""
) -> tuple[str, ...]:
    """Return a caution if one tree holds much of the sample's variance, and otherwise nothing.

    `squares` are the trees' squared distances from their mean. `space` is None for a saved matrix.
    """
    tree, total = int(squares.argmax()), float(squares.sum())
    if len(squares) < 6 or squares[tree] <= max(0.1 * total, 16 * float(np.median(squares))):
        return ()
    if space is None:
        advice = "Make the matrix again without it, by --exclude."
    else:
        advice = (
            f"Leave it out with --exclude{'' if space.tempered else ', or bound long edges with --temper'}."
        )
    return (
        f"one tree, {names[tree]}, holds {min(squares[tree] / total, 1):.0%} of the variance, and so has a "
        f"large say in this result. {other_remedy}{advice} gtp outliers tells why it is odd.",
    )
