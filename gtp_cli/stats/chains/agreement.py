"""Measures whether chains agree on how often each split occurs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gtp_cli.kernel.arrays import Floats
from gtp_cli.kernel.split_table import members_of
from gtp_cli.stats.chains.split_counts import SplitCounts
from gtp_cli.stats.square import quotient
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.splits import by_falling

LEAST_FREQUENCY = 0.1  # As in MrBayes, a split counts if it is this frequent in some chain.
_MOST_DISPUTED = 10
# Chains are said to disagree when a difference is this many standard errors. For that a chain counts as
# its topology ESS, but at least as this many trees: chains that hardly move would else excuse any gap.
MOST_GAP = 4.5
_LEAST_WORTH = 150


@dataclass(frozen=True)
class DisputedSplit:
    """A split on whose frequency the chains of a `Diagnosis` differ.

    Attributes
    ----------
    taxa, frequencies
        The taxa on one side of the split, and the share of each chain's trees that have it.

    Examples
    --------
    >>> from gtp_cli import diagnose, read_trees
    >>> chains = read_trees(["examples/long1.t", "examples/stray.t"], burnin="25%")
    >>> [round(share, 1) for share in diagnose(chains).disputed[0].frequencies]
    [1.0, 0.0]
    """

    taxa: Split
    frequencies: tuple[float, ...]


class Agreement:
    """The frequency in each chain of every split that is common in any."""

    def __init__(self, split_counts: Sequence[SplitCounts], taxa: Sequence[str], rooted: bool) -> None:
        self._taxa, self._rooted = taxa, rooted
        self._sizes = np.array([own.trees for own in split_counts])
        self._splits = list(
            dict.fromkeys(
                split
                for own in split_counts
                for split, count in own.counts.items()
                if count / own.trees >= LEAST_FREQUENCY
            )
        )
        counts = np.array([[own.counts[split] for split in self._splits] for own in split_counts])
        self.frequencies: Floats = counts / self._sizes[:, None]  # [chain, split]
        self.has_figures = len(split_counts) > 1 and bool(self._splits)

    def deviations(self) -> Floats:
        """Return each split's standard deviation among the chains."""
        return np.asarray(self.frequencies.std(axis=0, ddof=1))

    def named(self, column: int) -> Split:
        members = members_of(np.frombuffer(self._splits[column], np.uint64), len(self._taxa))
        is_named = members if self._rooted or 2 * members.sum() <= len(members) else 1 - members
        return tuple(self._taxa[taxon] for taxon in np.flatnonzero(is_named).tolist())

    def disputed(self) -> tuple[DisputedSplit, ...]:
        differences = np.round(self.deviations(), 12)
        return tuple(
            DisputedSplit(
                self.named(column),
                tuple(self.frequencies[:, column].tolist()),
            )
            for column in by_falling(differences)[:_MOST_DISPUTED]
        )

    def widest_gap(self, topology_ess: Sequence[float | None]) -> float:
        """Return the widest gap between two chains in the frequency of any split, in standard errors."""
        worth = np.minimum(self._sizes, [max(ess or 0, _LEAST_WORTH) for ess in topology_ess])
        high, low = self.frequencies.max(axis=0), self.frequencies.min(axis=0)
        inverse_worth = (
            1 / worth[self.frequencies.argmax(axis=0)] + 1 / worth[self.frequencies.argmin(axis=0)]
        )
        middle = (high + low) / 2
        return float(quotient(high - low, np.sqrt(middle * (1 - middle) * inverse_worth), 0).max())
