"""Estimates linkage. Neighbours may share one genealogy, and then count as fewer independent genes."""

import numpy as np

from gtp_cli.kernel.arrays import Longs
from gtp_cli.stats.genes.constants import (
    CLADES_FOR_LINKAGE,
    LINKAGE_IN_DOUBT,
    LINKED_FROM,
    LINKED_WITHIN_GROUPS_FROM,
    PLAIN_CORRELATION,
)
from gtp_cli.stats.genes.measures.clades import HAS, States, departures


class Linkage:
    """Estimates the linkage, which is the chance that a gene has the same genealogy as the gene before it.

    The linkage is 0 for independent genes. Noise in the trees lowers the correlation between their clades,
    but it does not change how fast this correlation decays.
    """

    def __init__(self, states: States) -> None:
        """Estimate the `overall` linkage from `states`, indexed [clade, gene] in the order of the genome."""
        having = np.count_nonzero(states == HAS, axis=1)
        variances = having * (1 - having / np.maximum(np.count_nonzero(states, axis=1), 1))
        self._states = states[np.argsort(-variances, kind="stable")[:CLADES_FOR_LINKAGE]]
        self.overall = self._estimate(np.zeros(states.shape[1], np.int64), LINKED_FROM)

    def within(self, groups: Longs) -> float:
        """Return the linkage that remains if these groups of genes really differ. Group -1 is left out.

        If the groups were chosen because their genes are alike, they also absorb some true linkage. The
        result can therefore show only that there is no linkage, or that the linkage is not extreme.
        """
        within = self.overall and self._estimate(groups, LINKED_WITHIN_GROUPS_FROM)
        return within and min(self.overall, max(within, LINKAGE_IN_DOUBT))

    def _estimate(self, groups: Longs, least: float) -> float:
        """Estimate the linkage within groups.

        The result is 0 unless the estimate reaches `least` standard errors, or is plainly there.
        """
        values = np.zeros(self._states.shape[::-1], np.float32)
        for group in np.unique(groups[groups >= 0]).tolist():
            values[groups == group] = departures(self._states[:, groups == group])
        itself, next_one, next_but_one = (
            np.einsum("ij,ij->i", values[lag:], values[: len(values) - lag]).astype(float) for lag in range(3)
        )
        if next_one.sum() <= 0:
            return 0.0
        correlation = next_one.sum() / itself.sum()
        # This standard error is relative to the correlation.
        error = np.linalg.norm(next_one) / next_one.sum()
        is_beyond_chance = least * error < 1
        if not (is_beyond_chance or correlation > PLAIN_CORRELATION):
            return 0.0
        decay = min(max(next_but_one.sum() / next_one.sum(), 0), 1)
        # Too little linkage makes false findings, so doubt raises the estimate more than it lowers it.
        lowest, highest = decay - error, decay + 2 * error
        return float(max(correlation, np.clip(LINKAGE_IN_DOUBT, lowest, highest)))
