"""Cuts a run into tiles of consecutive pairs, and computes them in order."""

from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from threading import Event
from typing import TYPE_CHECKING, NamedTuple

from gtp_cli.batch.pairing import Pairing
from gtp_cli.treespace.arrays import Floats, Forest, Longs, Metric, Space
from gtp_cli.treespace.kernel import distances
from gtp_cli.workers import map_in_threads

if TYPE_CHECKING:
    from gtp_cli.batch.checkpoint import Checkpoint

# In the units of Job.pair_cost. Some tens of milliseconds: long beside joblib's overhead, short to wait for.
_TILE_COST = 150_000_000
_MOST_PAIRS = 1 << 16
# Below this, importing joblib takes longer than it saves.
_PARALLEL_COST = 4 * _TILE_COST


class Tile(NamedTuple):
    start: int
    values: Floats
    text: bytes


@dataclass(frozen=True, eq=False)
class Job:
    """All that a worker needs, here or on another machine."""

    forest: Forest
    space: Space
    metric: Metric
    pairing: Pairing
    render: Callable[[Longs, Floats], bytes] | None = None  # for output that is streamed pair by pair

    @property
    def pair_cost(self) -> int:
        taxa = self.forest.taxon_count
        return taxa * (taxa + 100 if self.metric == "geodesic" else 30)

    @property
    def tile_size(self) -> int:
        return min(max(_TILE_COST // self.pair_cost, 1), _MOST_PAIRS)

    def compute(self, span: range, stop: Event | None = None) -> Tile:
        runs = self.pairing.runs(span.start, span.stop)
        return self.tile(span, distances(self.forest, runs, self.space, self.metric, stop))

    def tile(self, span: range, values: Floats) -> Tile:
        text = self.render(self.pairing.runs(span.start, span.stop), values) if self.render else b""
        return Tile(span.start, values, text)


def spans(pairs: int, size: int) -> Iterable[range]:
    return (range(start, min(start + size, pairs)) for start in range(0, pairs, size))


def compute_tiles(
    job: Job, jobs: int | None, scheduler: str | None = None, checkpoint: "Checkpoint | None" = None
) -> Generator[Tile, None, None]:
    if checkpoint is None:
        yield from _compute(job, spans(job.pairing.count, job.tile_size), jobs, scheduler)
        return
    wanted = (span for span in checkpoint.spans() if not checkpoint.holds(span))
    with closing(_compute(job, wanted, jobs, scheduler)) as computed:
        for span in checkpoint.spans():
            if checkpoint.holds(span):
                yield job.tile(span, checkpoint.load(span))
            else:
                tile = next(computed)
                checkpoint.save(span, tile.values)
                yield tile


def _compute(
    job: Job, wanted: Iterable[range], jobs: int | None, scheduler: str | None
) -> Generator[Tile, None, None]:
    if scheduler is not None:
        from gtp_cli.batch.cluster import compute_on_cluster

        return compute_on_cluster(job, wanted, scheduler)
    stop = Event()
    is_small = job.pairing.count * job.pair_cost < _PARALLEL_COST
    return map_in_threads(partial(job.compute, stop=stop), wanted, 1 if is_small else jobs, stop)
