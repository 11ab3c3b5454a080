"""Which pairs of trees a job compares, and in which order."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import FEWEST_TAXA, Longs
from gtp_cli.kernel.calls import sparse_pairs
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.trees import Trees


@dataclass(frozen=True)
class Pairing:
    """The pairs of a job, numbered row by row. In the forest, the column trees follow the row trees."""

    rows: int
    columns: int | None = None  # None: each pair of the row trees, once
    paired: bool = False  # the i-th row with the i-th column only
    gaps: frozenset[int] = frozenset()  # if paired: the pairs in which NA stands for a tree

    @property
    def count(self) -> int:
        if self.columns is None:
            return self.rows * (self.rows - 1) // 2
        return self.rows if self.paired else self.rows * self.columns

    @property
    def width(self) -> int:
        return self.rows if self.columns is None else self.columns

    def strips(self, start: int, stop: int) -> Longs:
        """Return the pairs from `start` up to `stop` as strips, each a part of one row of the matrix.

        A strip is three numbers: the row's tree, the first column's tree, and the end of the column trees.
        """
        if start >= stop:
            return np.empty((0, 3), np.int64)
        (first_row, first, end), (last_row, last, _) = self._rest_of_row(start), self._rest_of_row(stop - 1)
        if first_row == last_row:
            return np.array([(first_row, first, last + 1)], np.int64)
        rows = np.arange(first_row, last_row + 1, dtype=np.int64)
        strips = np.column_stack([rows, rows + 1, np.full(len(rows), end)])
        if self.paired:
            strips[:, 1], strips[:, 2] = rows + self.rows, rows + self.rows + 1
        elif self.columns is not None:
            strips[:, 1] = self.rows
        strips[0, 1], strips[-1, 2] = first, last + 1
        return strips

    def complete_rows(self, pairs: int) -> int:
        """Return how many rows of the matrix are known in full once the first `pairs` pairs are known.

        The left half of a row of a square matrix comes from the rows above it, so it is always known first.
        """
        return self.rows if pairs >= self.count else self._rest_of_row(pairs)[0]

    def gaps_in(self, span: range) -> list[int]:
        """Return the places within `span` of the pairs that lack a tree."""
        return [pair - span.start for pair in span if pair in self.gaps] if self.gaps else []

    def pairs(self, start: int, stop: int) -> Iterator[tuple[int, int]]:
        for row, first, end in self.strips(start, stop).tolist():
            yield from ((row, column) for column in range(first, end))

    def _rest_of_row(self, pair: int) -> tuple[int, int, int]:
        """Return the strip from this pair to the end of its row."""
        if self.columns is None:
            # Counted from the end, the rows hold 1, 2, 3... pairs.
            after = self.count - 1 - pair
            rows_after = (math.isqrt(8 * after + 1) - 1) // 2
            return (
                self.rows - 2 - rows_after,
                self.rows - 1 - after + rows_after * (rows_after + 1) // 2,
                self.rows,
            )
        if self.paired:
            return pair, self.rows + pair, self.rows + pair + 1
        row, column = divmod(pair, self.columns)
        return row, self.rows + column, self.rows + self.columns


def count_sparse_pairs(trees: Trees, pairing: Pairing) -> int:
    """Count the pairs of trees that share too few taxa to have a distance."""
    return sparse_pairs(trees.forest, np.delete(pairing.strips(0, pairing.count), list(pairing.gaps), axis=0))


def na_warning(pairs: int) -> str:
    return f"the distance is NA for {counted(pairs, 'pair')} with fewer than {FEWEST_TAXA} shared taxa."


def pairing_of(trees: Trees, rows: int, paired: bool) -> Pairing:
    """Pair the first `rows` trees with the rest, or with one another if there is no rest."""
    columns = len(trees) - rows
    if paired and rows != columns:
        raise GtpError(
            f"--paired needs two sets of the same size, but the one from {trees.files[0]} has "
            f"{counted(rows, 'tree')} and the one from {trees.files[-1]} has {columns:,}."
        )
    return Pairing(rows, columns or None, paired, frozenset(gap % rows for gap in trees.gaps))
