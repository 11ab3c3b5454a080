"""Whether chains agree on how often each split occurs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gtp_cli.kernel.arrays import Floats
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.splits import SampleSplits, by_falling
from gtp_cli.treespace.trees import Trees

_LEAST_FREQUENCY = 0.1  # in some chain, as in MrBayes
_MOST_DISPUTED = 10
# Chains are said to disagree when a difference is this many standard errors. For that a chain counts as
# its topology ESS, but at least as this many trees: chains that hardly move would else excuse any gap.
_STANDARD_ERRORS = 4.5
_LEAST_WORTH = 150


@dataclass(frozen=True)
class DisputedSplit:
    """A split, and the share of each chain's trees that have it."""

    taxa: Split
    frequencies: tuple[float, ...]


class Agreement:
    def __init__(self, trees: Trees, chains: Sequence[slice]) -> None:
        self._taxa = trees.taxa
        self._sizes = np.array([chain.stop - chain.start for chain in chains])
        self._splits = SampleSplits(trees.forest, trees.space.rooted)
        start = trees.forest.start
        counts = np.array(
            [self._splits.counts(slice(start[chain.start], start[chain.stop])) for chain in chains]
        )
        frequencies = counts / self._sizes[:, None]
        self._counted = np.flatnonzero(frequencies[:, 1:].max(axis=0) >= _LEAST_FREQUENCY) + 1
        self.frequencies: Floats = frequencies[:, self._counted]  # [chain, split]

    def deviations(self) -> Floats:
        """Each split's standard deviation among the chains; one 0 if there is no split."""
        return self.frequencies.std(axis=0, ddof=1) if len(self._counted) else np.zeros(1)

    def disputed(self) -> tuple[DisputedSplit, ...]:
        differences = np.round(self.deviations(), 12)
        return tuple(
            DisputedSplit(
                self._splits.named(int(self._counted[column]), self._taxa),
                tuple(self.frequencies[:, column].tolist()),
            )
            for column in by_falling(differences)[:_MOST_DISPUTED]
        )

    def is_beyond_chance(self, topology_ess: Sequence[float | None]) -> bool:
        worth = np.minimum(self._sizes, [max(ess or 0, _LEAST_WORTH) for ess in topology_ess])
        high, low = self.frequencies.max(axis=0), self.frequencies.min(axis=0)
        inverse_worth = (
            1 / worth[self.frequencies.argmax(axis=0)] + 1 / worth[self.frequencies.argmin(axis=0)]
        )
        middle = (high + low) / 2
        return bool(np.any(high - low > _STANDARD_ERRORS * np.sqrt(middle * (1 - middle) * inverse_worth)))
