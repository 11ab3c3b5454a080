"""Computes all distances of a job: in order, with progress, here or on a cluster, and perhaps resumed."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Protocol, TypeVar

import numpy as np

from gtp_cli import reporting
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.resource_limits import new_square
from gtp_cli.batch.tiles import Job, spans
from gtp_cli.kernel.arrays import Floats
from gtp_cli.kernel.metrics import Metric
from gtp_cli.parallel.maps import Task, jobs_worth_using, run_in_threads, worker_count
from gtp_cli.treespace.trees import Trees

if TYPE_CHECKING:
    from gtp_cli.batch.checkpoint import Checkpoint

Result_co = TypeVar("Result_co", covariant=True)
# A function that gives the distances of the pairs in one tile.
_Source = Callable[[range], Floats]


class Receiver(Protocol[Result_co]):
    """What is done with a job's distances. Worker threads do this work, so that it uses all cores."""

    seconds_a_pair: float  # a rough estimate of that work

    def receive(self, span: range, values: Floats) -> Result_co:
        """Take the distances of one tile. Tiles may arrive in any order, and several at once."""

    def follow_ups(self, span: range) -> Iterable[Callable[[], Result_co]]:
        """Return the calls that become possible once this tile and all earlier tiles have been received."""


def compute_tiles(
    job: Job,
    receiver: Receiver[Result_co],
    jobs: int | None,
    scheduler: str | None = None,
    checkpoint: Path | None = None,
    hide_progress: bool = False,
) -> Generator[Result_co, None, None]:
    """Compute a job's distances tile by tile, pass them to `receiver`, and yield what its calls return.

    The results of the tiles come in order, and the results of the follow-ups come in order too.
    """
    pairs, stop = job.pairing.count, Event()
    jobs = jobs_worth_using(jobs, job.seconds + pairs * receiver.seconds_a_pair)
    with ExitStack() as stack:
        kept = _opened(checkpoint, job, stack) if checkpoint else None
        tile_size = kept.tile_size if kept else job.tile_size
        advance = stack.enter_context(reporting.progress("Comparing", pairs, "pairs", hide_progress))

        def take(source: _Source, span: range) -> tuple[int, Result_co]:
            if kept and kept.holds(span):
                values = kept.load(span)
            else:
                values = source(span)
                if kept:
                    kept.save(span, values)
            return len(span), receiver.receive(span, values)

        stages: Iterable[tuple[Iterable[range], _Source]]
        if scheduler is None or not pairs:
            # A single tree has no pairs. One empty tile still lets the receiver write its output.
            stages = [(spans(pairs, tile_size) if pairs else [range(0)], partial(job.compute, stop=stop))]
        else:
            stages = stack.enter_context(closing(_stages_on_cluster(job, tile_size, kept, scheduler)))
        for tiles, source in stages:
            tasks = _tasks(tiles, partial(take, source), receiver, 0 if jobs == 1 else 2 * worker_count(jobs))
            with closing(run_in_threads(tasks, jobs, stop)) as results:
                for done, result in results:
                    advance(done)
                    yield result


def _tasks(
    tiles: Iterable[range],
    take: Callable[[range], tuple[int, Result_co]],
    receiver: Receiver[Result_co],
    delay: int,
) -> Iterator[Task[tuple[int, Result_co]]]:
    """Yield a task for each tile and for each follow-up. A task returns its count of pairs, and its result.

    A follow-up must wait for all earlier tiles. It is put `delay` tasks later, so that it seldom has to wait.
    """

    def follow_up(call: Callable[[], Result_co]) -> tuple[int, Result_co]:
        return 0, call()

    waiting: deque[Task[tuple[int, Result_co]]] = deque()
    count = 0
    for span in tiles:
        yield Task(partial(take, span))
        count += 1
        waiting += (Task(partial(follow_up, call), after=count) for call in receiver.follow_ups(span))
        while waiting and waiting[0].after + delay <= count:
            yield waiting.popleft()
            count += 1
    yield from waiting


def _opened(folder: Path, job: Job, stack: ExitStack) -> "Checkpoint":
    """Open a checkpoint until `stack` closes, and tell the user how much of the job it holds."""
    from gtp_cli.batch.checkpoint import open_checkpoint

    checkpoint = stack.enter_context(open_checkpoint(folder, job))
    if checkpoint.pairs_held:
        reporting.note(f"resuming: {folder} holds {checkpoint.pairs_held:,} of {job.pairing.count:,} pairs.")
    return checkpoint


def _stages_on_cluster(
    job: Job, tile_size: int, kept: "Checkpoint | None", scheduler: str
) -> Generator[tuple[Iterable[range], _Source], None, None]:
    """Yield all tiles in stages, as a Dask cluster sends their distances, with the source of each stage.

    A stage includes the tiles that the checkpoint holds, although the cluster does not compute them.
    """
    from gtp_cli.batch.dask_cluster import compute_on_cluster

    wanted = (span for span in spans(job.pairing.count, tile_size) if not (kept and kept.holds(span)))
    start = 0
    with closing(compute_on_cluster(job, wanted, scheduler)) as arrivals:
        for arrived in arrivals:
            end = max(span.stop for span in arrived)
            yield spans(end, tile_size, start), arrived.pop
            start = end
    yield spans(job.pairing.count, tile_size, start), job.compute


def matrix_in_memory(
    trees: Trees, metric: Metric, jobs: int | None, pairing: Pairing | None = None
) -> Floats:
    """Return the distances between all pairs as a square, or as a rectangle if `pairing` has columns."""
    return matrix_of(Job(trees.forest, trees.space, metric, pairing or Pairing(len(trees))), jobs)


def matrix_of(job: Job, jobs: int | None) -> Floats:
    """Return a job's distances as a matrix. It has a single column if the trees are paired."""
    receiver = _MatrixInMemory(job.pairing)
    with closing(compute_tiles(job, receiver, jobs)) as results:
        deque(results, maxlen=0)
    return receiver.matrix


def distances_between(
    trees: Trees, rows: Sequence[int], columns: Sequence[int], metric: Metric, jobs: int | None
) -> Floats:
    """Return the distances from the trees at `rows` of a sample to the trees at `columns`."""
    return matrix_in_memory(trees.chosen([*rows, *columns]), metric, jobs, Pairing(len(rows), len(columns)))


class _MatrixInMemory:
    """A receiver that puts each distance in its cells of a full matrix."""

    seconds_a_pair = 0.0

    def __init__(self, pairing: Pairing) -> None:
        self._pairing = pairing
        width = 1 if pairing.paired else pairing.width
        self.matrix = np.zeros((pairing.rows, width)) if pairing.columns else new_square(pairing.rows)

    def receive(self, span: range, values: Floats) -> None:
        if self._pairing.columns is not None:
            self.matrix.reshape(-1)[span.start : span.stop] = values
            return
        done = 0
        for row, first, end in self._pairing.strips(span.start, span.stop).tolist():
            self.matrix[row, first:end] = self.matrix[first:end, row] = values[done : done + end - first]
            done += end - first

    def follow_ups(self, span: range) -> Iterable[Callable[[], None]]:
        return ()
