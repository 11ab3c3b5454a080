"""Asks the trees themselves whether `gtp compare` has given estimates the wrong references."""

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest, Longs, Space, Words, scrambled
from gtp_cli.kernel.calls import distances
from gtp_cli.stats.comparison import Comparison
from gtp_cli.text.phrases import counted

# Only so many of the worst pairs are tried, so that the check stays cheap beside the reading.
_PAIRS_TRIED = 16
_FEWEST_MATCHES = 2
# A tree's nearest is obvious if the next is this many times as far by nrf, and so many splits farther.
_TIMES_AS_FAR, _SPLITS_FARTHER = 2, 6


def mispairing_caution(result: Comparison, may_prune: bool) -> tuple[str, ...]:
    """Return a warning if several estimates obviously match references other than their own.

    An estimate and a reference match obviously if each is by far the nearest to the other, among the
    references and among the estimates of the same method. Unless `may_prune` is true, only trees on the same
    taxa are compared.
    """
    pairs = result.pairs
    references = np.unique(pairs.references[pairs.references >= 0])
    if len(references) < 2:
        return ()
    finder = _NearestFinder(pairs.topologies, pairs.trees.space.rooted, may_prune)
    rows = np.flatnonzero(result.rf >= _SPLITS_FARTHER)
    method, matches = np.array(result.method), []
    for row in rows[np.argsort(-result.nrf[rows], kind="stable")[:_PAIRS_TRIED]].tolist():
        estimate = int(pairs.estimates[row])
        nearest = finder.obvious_nearest(estimate, references)
        if nearest is not None and nearest != pairs.references[row]:
            rivals = pairs.estimates[(method == method[row]) & (pairs.estimates >= 0)]
            if finder.obvious_nearest(nearest, np.unique(rivals)) == estimate:
                matches.append((row, nearest))
    if len(matches) < _FEWEST_MATCHES:
        return ()
    row, nearest = matches[0]
    return (
        f"the pairs may be wrong: {counted(len(matches), 'estimate')} of the {min(len(rows), _PAIRS_TRIED)} "
        f"worst are far closer to other references than to their own. {result.name[row]} was scored against "
        f"{result.reference[row]}, but is most like {pairs.trees.names[nearest]}. Check the order and the "
        "names of the trees.",
    )


class _NearestFinder:
    """Compares one topology with many, each pair on the taxa that it shares."""

    def __init__(self, topologies: Forest, rooted: bool, may_prune: bool) -> None:
        self._topologies, self._space = topologies, Space(rooted, pairwise=True)
        # Trees on the same taxa have the same sum of keys, and others next to never.
        keys = scrambled(np.arange(topologies.taxon_count))[topologies.leaf_taxon]
        self._taxa: Words | None = None if may_prune else np.add.reduceat(keys, topologies.leaf_start[:-1])

    def obvious_nearest(self, tree: int, others: Longs) -> int | None:
        """Return the one of `others` that is by far the nearest to `tree`, if there is one."""
        if self._taxa is not None:
            others = others[self._taxa[others] == self._taxa[tree]]
        nrf = self._distances(tree, others, "nrf")
        if np.count_nonzero(~np.isnan(nrf)) < 2:
            return None
        places = np.argsort(nrf, kind="stable")[:2]
        nearest, (first, second) = others[places], nrf[places]
        first_rf, second_rf = self._distances(tree, nearest, "rf")
        is_obvious = second >= _TIMES_AS_FAR * first and second_rf >= first_rf + _SPLITS_FARTHER
        return int(nearest[0]) if is_obvious else None

    def _distances(self, tree: int, others: Longs, metric: str) -> Floats:
        strips = np.column_stack([np.full(len(others), tree), others, others + 1])
        return distances(self._topologies, None, strips, self._space, metric)
