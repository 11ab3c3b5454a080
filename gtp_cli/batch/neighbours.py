"""Each tree's nearest trees, exactly as the whole matrix gives them, in memory for a few of its rows."""

from contextlib import closing
from threading import Event

import numpy as np

from gtp_cli import reporting
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.tiles import Job, spans
from gtp_cli.kernel.arrays import Floats, Longs, Metric
from gtp_cli.kernel.calls import distances
from gtp_cli.kernel.search.nearest import near_geodesics
from gtp_cli.kernel.split_table import split_table
from gtp_cli.parallel.maps import map_in_threads
from gtp_cli.treespace.trees import Trees

_ROUNDING = 1e-12  # at most, between a distance and the way back
_PROBED_ROWS = 12
_TILES_A_TASK = 24  # most of their pairs are ruled out
_MOST_PAIRS_A_TASK = 1 << 18
_BLOCK = 128  # columns


class NeighbourSearch:
    def __init__(self, trees: Trees, pairing: Pairing, count: int, metric: Metric) -> None:
        self._job = Job(trees.forest, trees.space, metric, pairing)
        self._table = split_table(trees.forest, trees.space)
        self._count = count
        self._is_square = pairing.columns is None
        self._first = 0 if self._is_square else pairing.rows
        self._stop = Event()

    def share_of_geodesics(self) -> float:
        """An estimate of the share of all pairs that the bounds do not rule out. A matrix takes half."""
        rows = np.linspace(0, self._job.pairing.rows - 1, _PROBED_ROWS).astype(np.int64)
        return float(np.mean(np.isfinite(self._rows(rows))))

    def run(self, jobs: int | None, exact_digits: bool = True) -> tuple[Longs, Floats]:
        """[row, rank]: the columns and their distances; -1 and NaN where too few trees share enough taxa."""
        pairing = self._job.pairing
        columns, values = (
            np.full((pairing.rows, self._count), -1),
            np.full((pairing.rows, self._count), np.nan),
        )

        def fill(rows: range) -> int:
            for row, found in zip(rows, self._rows(np.array(rows)), strict=True):
                near, smallest = self._smallest(row, found, exact_digits)
                columns[row, : len(near)], values[row, : len(near)] = near, smallest
            return len(rows)

        pairs = min(_TILES_A_TASK * self._job.tile_size, _MOST_PAIRS_A_TASK)
        tasks = spans(pairing.rows, max(1, pairs // pairing.width))
        with (
            reporting.progress("Searching", pairing.rows, "trees") as advance,
            closing(map_in_threads(fill, tasks, 1 if self._job.is_small else jobs, self._stop)) as filled,
        ):
            for rows in filled:
                advance(rows)
        return columns, values

    def _distances(self, runs: Longs, metric: Metric) -> Floats:
        return distances(self._job.forest, self._table, runs, self._job.space, metric, self._stop)

    def _rows(self, rows: Longs) -> Floats:
        job = self._job
        # All the rows meet one block of columns while that is in the cache, and then the next.
        ends = np.append(np.arange(self._first, len(job.forest), _BLOCK), len(job.forest))
        runs = np.column_stack(
            [np.tile(rows, len(ends) - 1), ends[:-1].repeat(len(rows)), ends[1:].repeat(len(rows))]
        )
        values = self._distances(runs, "kf" if job.metric == "geodesic" else job.metric)
        blocks = np.split(values, (ends[1:-1] - self._first) * len(rows))
        values = np.hstack([block.reshape(len(rows), -1) for block in blocks])
        if job.metric != "geodesic":
            return values
        count = self._count + self._is_square  # a tree is its own nearest
        return near_geodesics(job.forest, self._table, rows, values, count, job.space, self._stop)

    def _smallest(self, row: int, found: Floats, exact_digits: bool) -> tuple[Longs, Floats]:
        if self._is_square:
            found[row] = np.nan
        near = np.flatnonzero(found < np.inf)
        if len(near) > self._count:
            limit = np.partition(found[near], self._count - 1)[self._count - 1]
            near = near[found[near] <= limit * (1 + _ROUNDING)]
        if exact_digits and self._is_square and self._job.metric != "rf":
            # The matrix starts from the earlier tree, and the way back may differ in the last digit.
            earlier = near[(near < row) & (found[near] > 0)]
            runs = np.column_stack([earlier, np.full((len(earlier), 2), [row, row + 1])])
            found[earlier] = self._distances(runs, self._job.metric)
        near = near[np.argsort(found[near], kind="stable")[: self._count]]
        return near, found[near]
