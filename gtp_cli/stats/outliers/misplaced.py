"""The few taxa, if there are such, that account for the conflict between two trees."""

from functools import partial

import numpy as np

from gtp_cli.kernel.arrays import FEWEST_TAXA, Forest
from gtp_cli.kernel.calls import restrict, supports
from gtp_cli.treespace.clades import clades_of, conflicts
from gtp_cli.treespace.route import Route

_MOST_TAXA_TO_TRY = 300


def misplaced_taxa(route: Route, most: int) -> list[int]:
    """Return the taxa without which nine tenths of the conflict are gone.

    The result is empty if that takes more than `most` taxa.
    """
    taxa = len(route.a.leaf_length)
    if not route.pairs or not FEWEST_TAXA + most < taxa <= _MOST_TAXA_TO_TRY:
        return []
    little = 0.1 * _conflict_without(route, set())
    if _lasting_conflict(route, most) > little:
        return []
    dropped: set[int] = set()
    for _ in range(most):
        dropped = min((dropped | {taxon} for taxon in range(taxa)), key=partial(_conflict_without, route))
        if _conflict_without(route, dropped) < little:
            break
    else:
        return []
    for taxon in sorted(dropped):  # A later choice may have made an earlier one needless.
        if _conflict_without(route, dropped - {taxon}) < little:
            dropped.remove(taxon)
    return sorted(dropped)


def _lasting_conflict(route: Route, most: int) -> float:
    """Return the summed squares of the edges whose conflict no `most` taxa can undo."""
    lasts = conflicts(clades_of(route.a), clades_of(route.b), most)
    return float(route.a.length**2 @ lasts.any(axis=1) + route.b.length**2 @ lasts.any(axis=0))


def _conflict_without(route: Route, dropped: set[int]) -> float:
    """Return the summed squares of the edges that the other tree contradicts, once some taxa are dropped."""
    kept = np.delete(np.arange(len(route.a.leaf_length), dtype=np.int32), list(dropped))
    a, b = (restrict(tree, kept, route.space.rooted) for tree in (route.a, route.b))
    found = supports(a, Forest.of([b]), False)
    return float(a.length**2 @ (found.pair_a[0] >= 0) + b.length**2 @ (found.pair_b >= 0))
