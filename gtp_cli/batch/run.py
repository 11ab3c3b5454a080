"""The one way to get many distances: in order, with progress, here or on a cluster, perhaps resumed."""

from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from threading import Event

import numpy as np

from gtp_cli import reporting
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.resource_limits import new_square
from gtp_cli.batch.tiles import Job, Tile, spans
from gtp_cli.kernel.arrays import Floats
from gtp_cli.kernel.metrics import Metric
from gtp_cli.parallel.maps import map_in_threads
from gtp_cli.treespace.trees import Trees


def compute_tiles(
    job: Job,
    jobs: int | None,
    scheduler: str | None = None,
    checkpoint: Path | None = None,
    hide_progress: bool = False,
) -> Generator[Tile, None, None]:
    """Yield the distances of a job, tile by tile and in order, and report the progress."""
    if checkpoint is None:
        tiles = _computed(job, spans(job.pairing.count, job.tile_size), jobs, scheduler)
    else:
        tiles = _resumed(job, checkpoint, jobs, scheduler)
    with (
        closing(tiles),
        reporting.progress("Comparing", job.pairing.count, "pairs", hide_progress) as advance,
    ):
        for tile in tiles:
            advance(len(tile.values))
            yield tile


def matrix_in_memory(
    trees: Trees, metric: Metric, jobs: int | None, pairing: Pairing | None = None
) -> Floats:
    """Return the distances between all pairs as a square, or as a rectangle if `pairing` has columns."""
    return matrix_of(Job(trees.forest, trees.space, metric, pairing or Pairing(len(trees))), jobs)


def matrix_of(job: Job, jobs: int | None) -> Floats:
    pairing = job.pairing
    width = 1 if pairing.paired else pairing.width
    matrix = np.zeros((pairing.rows, width)) if pairing.columns else new_square(pairing.rows)
    with closing(compute_tiles(job, jobs)) as tiles:
        for start, values, _ in tiles:
            if pairing.columns is not None:
                matrix.reshape(-1)[start : start + len(values)] = values
                continue
            done = 0
            for row, first, end in pairing.strips(start, start + len(values)).tolist():
                matrix[row, first:end] = matrix[first:end, row] = values[done : done + end - first]
                done += end - first
    return matrix


def distances_between(
    trees: Trees, rows: Sequence[int], columns: Sequence[int], metric: Metric, jobs: int | None
) -> Floats:
    """Return the distances from the trees at `rows` of a sample to those at `columns`."""
    return matrix_in_memory(trees.chosen([*rows, *columns]), metric, jobs, Pairing(len(rows), len(columns)))


def _resumed(job: Job, folder: Path, jobs: int | None, scheduler: str | None) -> Generator[Tile, None, None]:
    """Yield all tiles in order: those that the checkpoint holds, and the others as they are computed."""
    from gtp_cli.batch.checkpoint import open_checkpoint

    with open_checkpoint(folder, job) as checkpoint:
        if checkpoint.pairs_held:
            reporting.note(
                f"resuming: {folder} holds {checkpoint.pairs_held:,} of {job.pairing.count:,} pairs."
            )
        wanted = (span for span in checkpoint.spans() if not checkpoint.holds(span))
        with closing(_computed(job, wanted, jobs, scheduler)) as computed:
            for span in checkpoint.spans():
                if checkpoint.holds(span):
                    yield job.tile(span, checkpoint.load(span))
                else:
                    tile = next(computed)
                    checkpoint.save(span, tile.values)
                    yield tile


def _computed(
    job: Job, wanted: Iterable[range], jobs: int | None, scheduler: str | None
) -> Generator[Tile, None, None]:
    """Compute the wanted tiles, in threads here or on the Dask cluster of `scheduler`."""
    if scheduler is not None:
        from gtp_cli.batch.dask_cluster import compute_on_cluster

        return compute_on_cluster(job, wanted, scheduler)
    stop = Event()
    return map_in_threads(partial(job.compute, stop=stop), wanted, job.worthwhile(jobs), stop)
