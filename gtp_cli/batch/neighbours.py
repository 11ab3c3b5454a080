"""Each tree's nearest trees, exactly as the whole matrix gives them, in memory for a few of its rows."""

from collections import deque
from contextlib import closing
from dataclasses import replace
from threading import Event

import numpy as np

from gtp_cli import reporting
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.run import matrix_of
from gtp_cli.batch.tiles import Job, spans
from gtp_cli.kernel.arrays import Floats, Longs
from gtp_cli.kernel.calls import distances
from gtp_cli.kernel.metrics import METRICS, Metric
from gtp_cli.kernel.search.nearest import near_distances
from gtp_cli.parallel.maps import jobs_worth_using, map_in_threads
from gtp_cli.treespace.trees import Trees

_ROUNDING = 1e-12  # A distance and the same distance in reverse differ by at most this share.
# The whole matrix is quicker if each list has at least so many trees, and this share of all trees.
_MANY, _SHARE_FOR_A_MATRIX = 20, 1 / 16
_SECONDS_TO_SORT = 8e-8  # for each value
_PROBED_ROWS = 12
_TILES_A_TASK = 24  # A task can be large, since the bounds rule out most of its pairs.
_MOST_PAIRS_A_TASK = 1 << 18


class NeighbourSearch:
    """Finds the `count` nearest trees of each row, and skips the pairs that a lower bound rules out."""

    def __init__(self, trees: Trees, pairing: Pairing, count: int, metric: Metric) -> None:
        self._job = Job(trees.forest, trees.space, metric, pairing)
        self._bound = METRICS[metric].lower_bound
        self._bounds = self._job if self._job.table else replace(self._job, metric=self._bound or metric)
        self._count = count
        self._is_square = pairing.columns is None
        self._first = 0 if self._is_square else pairing.rows
        self._stop = Event()

    def share_of_geodesics(self) -> float:
        """Estimate the share of all pairs that the bounds do not rule out. A whole matrix computes half."""
        rows = np.linspace(0, self._job.pairing.rows - 1, _PROBED_ROWS).astype(np.int64)
        return float(np.mean(np.isfinite(self._rows(rows))))

    def run(self, jobs: int | None, exact_digits: bool = True) -> tuple[Longs, Floats]:
        """Return the columns of the nearest trees and their distances, both indexed [row, rank].

        A list ends in -1 and NaN where too few trees share enough taxa. With `exact_digits`, each distance
        has the very digits that the matrix has.
        """
        pairing = self._job.pairing
        if self._count >= max(_MANY, _SHARE_FOR_A_MATRIX * pairing.width):
            return self._from_matrix(jobs)
        columns = np.full((pairing.rows, self._count), -1)
        values = np.full((pairing.rows, self._count), np.nan)

        def fill(rows: range) -> int:
            for row, found in zip(rows, self._rows(np.array(rows)), strict=True):
                near, smallest = self._smallest(row, found, exact_digits)
                columns[row, : len(near)], values[row, : len(near)] = near, smallest
            return len(rows)

        pairs = min(_TILES_A_TASK * self._job.tile_size, _MOST_PAIRS_A_TASK)
        tasks = spans(pairing.rows, max(1, pairs // pairing.width))
        jobs = jobs_worth_using(jobs, self._job.seconds)
        with (
            reporting.progress("Searching", pairing.rows, "trees") as advance,
            closing(map_in_threads(fill, tasks, jobs, self._stop)) as filled,
        ):
            for rows in filled:
                advance(rows)
        return columns, values

    def _from_matrix(self, jobs: int | None) -> tuple[Longs, Floats]:
        """Find the nearest trees by sorting the rows of the whole matrix.

        This suits long lists: the bounds then rule out little, and the matrix is not much larger than the
        result.
        """
        matrix = matrix_of(self._job, jobs)
        if self._is_square:
            np.fill_diagonal(matrix, np.nan)
        columns = np.empty((len(matrix), self._count), np.int64)

        def sort(rows: range) -> None:
            block = matrix[rows.start : rows.stop]
            order = np.argsort(block, kind="stable")[:, : self._count]
            block[:, : self._count] = np.take_along_axis(block, order, axis=1)
            columns[rows.start : rows.stop] = np.where(np.isnan(block[:, : self._count]), -1, order)

        tasks = spans(len(matrix), max(1, _MOST_PAIRS_A_TASK // matrix.shape[1]))
        deque(map_in_threads(sort, tasks, jobs_worth_using(jobs, _SECONDS_TO_SORT * matrix.size)), maxlen=0)
        values = matrix[:, : self._count]
        return columns, values if 2 * self._count > matrix.shape[1] else values.copy()

    def _distances(self, strips: Longs, metric: Metric) -> Floats:
        table = self._job.table if metric == self._job.metric else self._bounds.table
        return distances(self._job.forest, table, strips, self._job.space, metric, self._stop)

    def _rows(self, rows: Longs) -> Floats:
        """Return these rows of the matrix, with infinity for the trees that cannot be among the nearest."""
        job = self._job
        strips = np.column_stack([rows, np.full((len(rows), 2), [self._first, len(job.forest)])])
        values = self._distances(strips, self._bound or job.metric).reshape(len(rows), -1)
        if self._bound is None:
            return values
        # In a square matrix each tree is its own nearest, and takes up one place.
        count = self._count + self._is_square
        return near_distances(job.forest, job.table, rows, values, count, job.space, job.metric, self._stop)

    def _smallest(self, row: int, found: Floats, exact_digits: bool) -> tuple[Longs, Floats]:
        """Return the columns and the distances of the nearest trees in one row, nearest first."""
        if self._is_square:
            found[row] = np.nan
        near = np.flatnonzero(found < np.inf)
        if len(near) > self._count:
            limit = np.partition(found[near], self._count - 1)[self._count - 1]
            near = near[found[near] <= limit * (1 + _ROUNDING)]
        if exact_digits and self._is_square and METRICS[self._job.metric].needs_lengths:
            # The matrix starts from the earlier tree, and the way back may differ in the last digit.
            earlier = near[(near < row) & (found[near] > 0)]
            strips = np.column_stack([earlier, np.full((len(earlier), 2), [row, row + 1])])
            found[earlier] = self._distances(strips, self._job.metric)
        near = near[np.argsort(found[near], kind="stable")[: self._count]]
        return near, found[near]
