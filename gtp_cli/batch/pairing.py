"""Which pairs of trees a run compares, and in which order."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import FEWEST_TAXA, Longs
from gtp_cli.text import counted
from gtp_cli.treespace.trees import Trees


@dataclass(frozen=True)
class Pairing:
    """Pairs are numbered row by row. The column trees follow the row trees in the forest."""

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

    def runs(self, start: int, stop: int) -> Longs:
        """Pairs `start` up to `stop`, as rows of (tree, first other tree, end of the other trees)."""
        runs = []
        while start < stop:
            row, first, end = self._rest_of_row(start)
            end = min(end, first + stop - start)
            runs.append((row, first, end))
            start += end - first
        return np.array(runs, np.int64).reshape(-1, 3)

    def gaps_in(self, span: range) -> list[int]:
        """Their places within the span."""
        return [pair - span.start for pair in span if pair in self.gaps] if self.gaps else []

    def pairs(self, start: int, stop: int) -> Iterator[tuple[int, int]]:
        for row, first, end in self.runs(start, stop).tolist():
            yield from ((row, column) for column in range(first, end))

    def _rest_of_row(self, pair: int) -> tuple[int, int, int]:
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


def na_warning(pairs: int) -> str:
    return f"the distance is NA for {counted(pairs, 'pair')} with fewer than {FEWEST_TAXA} shared taxa."


def pairing_of(trees: Trees, rows: int, paired: bool) -> Pairing:
    """The first `rows` trees against the rest, or against each other if there is no rest."""
    columns = len(trees) - rows
    if paired and rows != columns:
        raise GtpError(
            f"--paired needs two sets of the same size, but the one from {trees.files[0]} has "
            f"{counted(rows, 'tree')} and the one from {trees.files[-1]} has {columns:,}."
        )
    return Pairing(rows, columns or None, paired, frozenset(gap % rows for gap in trees.gaps))
