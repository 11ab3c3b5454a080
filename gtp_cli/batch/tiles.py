"""Cuts a job into tiles of consecutive pairs."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from threading import Event
from typing import NamedTuple

from gtp_cli.batch.pairing import Pairing
from gtp_cli.kernel.arrays import Floats, Forest, Longs, Space
from gtp_cli.kernel.calls import distances
from gtp_cli.kernel.metrics import METRICS, Metric, check_metric
from gtp_cli.kernel.split_table import SplitTable, split_table
from gtp_cli.parallel.maps import jobs_worth_using

# The work in one tile, in the units of Job.pair_cost. It takes tens of milliseconds, which is long beside
# joblib's overhead and short to wait for after Ctrl-C.
TILE_COST = 150_000_000
_SECONDS_A_UNIT = 5e-10
_MOST_PAIRS = 1 << 16


class Tile(NamedTuple):
    """The distances of consecutive pairs from pair `start` on, and their text if they are streamed."""

    start: int
    values: Floats
    text: bytes


@dataclass(frozen=True, eq=False)
class Job:
    """The trees, the metric and the pairs: all that a worker needs to compute tiles, here or elsewhere."""

    forest: Forest
    space: Space
    metric: Metric
    pairing: Pairing
    render: Callable[[Longs, Floats], bytes] | None = None  # for output that is streamed pair by pair

    def __post_init__(self) -> None:
        check_metric(self.metric, self.space.rooted)

    @cached_property
    def table(self) -> SplitTable | None:
        use = METRICS[self.metric].table
        return None if use == "none" else split_table(self.forest, self.space, use == "conflicts")

    def worthwhile(self, jobs: int | None) -> int | None:
        """Return the number of workers to use: `jobs`, or one if the job is too small to share out."""
        return jobs_worth_using(jobs, self.pairing.count * self.pair_cost * _SECONDS_A_UNIT)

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

    def compute(self, span: range, stop: Event | None = None) -> Tile:
        strips = self.pairing.strips(span.start, span.stop)
        return self.tile(span, distances(self.forest, self.table, strips, self.space, self.metric, stop))

    def tile(self, span: range, values: Floats) -> Tile:
        """Make a tile of these distances, with NaN for the pairs that lack a tree."""
        if self.pairing.gaps:
            values[self.pairing.gaps_in(span)] = math.nan
        text = self.render(self.pairing.strips(span.start, span.stop), values) if self.render else b""
        return Tile(span.start, values, text)


def spans(pairs: int, size: int) -> Iterable[range]:
    return (range(start, min(start + size, pairs)) for start in range(0, pairs, size))
