"""Cuts a job into tiles of consecutive pairs."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from threading import Event

from gtp_cli.batch.pairing import Pairing
from gtp_cli.kernel.arrays import Floats, Forest, Space
from gtp_cli.kernel.calls import distances
from gtp_cli.kernel.metrics import METRICS, Metric, check_metric
from gtp_cli.kernel.split_table import SplitTable, split_table

# The work in one tile, in the units of Job.pair_cost. It takes tens of milliseconds, which is long beside
# joblib's overhead and short to wait for after Ctrl-C.
TILE_COST = 150_000_000
_SECONDS_A_UNIT = 5e-10
_MOST_PAIRS = 1 << 16


@dataclass(frozen=True, eq=False)
class Job:
    """The trees, the metric and the pairs: all that a worker needs to compute tiles, here or elsewhere."""

    forest: Forest
    space: Space
    metric: Metric
    pairing: Pairing

    def __post_init__(self) -> None:
        check_metric(self.metric, self.space.rooted)

    @cached_property
    def table(self) -> SplitTable | None:
        use = METRICS[self.metric].table
        return None if use == "none" else split_table(self.forest, self.space, use == "conflicts")

    @property
    def seconds(self) -> float:
        """A rough estimate of the time that all pairs take on one core."""
        return self.pairing.count * self.pair_cost * _SECONDS_A_UNIT

    @property
    def pair_cost(self) -> int:
        """A rough measure of the work for one pair."""
        taxa = len(self.forest.leaf_taxon) // len(self.forest)
        if self.table is None:
            return METRICS[self.metric].cost(taxa)
        return 2 * taxa + (round(70 * self.table.mean_rf) if METRICS[self.metric].table == "conflicts" else 0)

    @property
    def tile_size(self) -> int:
        return min(max(TILE_COST // self.pair_cost, 1), _MOST_PAIRS)

    def compute(self, span: range, stop: Event | None = None) -> Floats:
        """Return the distances of the pairs in `span`, with NaN for a pair that lacks a tree."""
        strips = self.pairing.strips(span.start, span.stop)
        values = distances(self.forest, self.table, strips, self.space, self.metric, stop)
        values[self.pairing.gaps_in(span)] = math.nan
        return values


def spans(end: int, size: int, start: int = 0) -> Iterable[range]:
    """Cut the numbers from `start` up to `end` into ranges of `size` numbers. The last may be shorter."""
    return (range(first, min(first + size, end)) for first in range(start, end, size))
