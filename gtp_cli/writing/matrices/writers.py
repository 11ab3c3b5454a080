"""Spells and compresses distances in the worker threads, so that the main thread only has to write them."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.storage import Store, complete_bands
from gtp_cli.kernel.arrays import Floats, Longs
from gtp_cli.parallel.maps import jobs_worth_using, map_in_threads
from gtp_cli.text.buffer import Labels
from gtp_cli.writing.matrices.digits import format_pairs
from gtp_cli.writing.matrices.formats import FORMATS, MatrixFormat, Names
from gtp_cli.writing.output import Output, Prepared

_VALUES_PER_TASK = 1 << 17
# These are rough times for one pair, which is one line of the `pairs` format or two cells of a square.
_SECONDS_TO_SPELL, _SECONDS_TO_COMPRESS = 1e-7, 3e-7


class MatrixWriter:
    """A receiver of tiles (see `batch/run.py`) that turns them into the parts of a file, in order.

    A format with rows needs a `store`. Each band of rows is then spelled as soon as it is complete. The
    header goes out with the first part, so that an early error comes with no output at all.
    """

    def __init__(
        self,
        output: Output,
        form: MatrixFormat,
        pairing: Pairing,
        names: Names,
        digits: int,
        store: Store | None,
    ) -> None:
        """Prepare to write a matrix. `names` are those of the row trees, followed by any column trees."""
        rows, columns = names[: pairing.rows], names[pairing.rows :]
        self.seconds_a_pair = _seconds_a_pair(output)
        self._output = output
        self._spell_rows = form.spell_rows
        self._pairing = pairing
        self._header = form.header(rows, columns or rows)
        self._labels = Labels(form.labels(names))
        self._digits = digits
        self._store = store
        self._missing_by_tile: list[int] = []

    @property
    def missing(self) -> int:
        """The number of pairs so far that have two trees but no distance."""
        return sum(self._missing_by_tile)

    def receive(self, span: range, values: Floats) -> Prepared | None:
        if missing := int(np.isnan(values).sum()) - len(self._pairing.gaps_in(span)):
            self._missing_by_tile.append(missing)
        if self._store:
            self._store.put(span.start, values)
            return None
        strips = self._pairing.strips(span.start, span.stop)
        return self._prepared(format_pairs(self._labels, strips, values, self._digits), span.start == 0)

    def follow_ups(self, span: range) -> Iterable[Callable[[], Prepared]]:
        first_rows = complete_bands(self._store, span) if self._store else ()
        return [partial(self._band, first) for first in first_rows]

    def _band(self, first: int) -> Prepared:
        assert self._store is not None
        assert self._spell_rows is not None
        text = self._spell_rows(self._labels, first, self._store.band(first), self._digits)
        return self._prepared(text, first == 0)

    def _prepared(self, text: bytes, is_first: bool) -> Prepared:
        return self._output.prepare(self._header + text if is_first else text)


def write_chosen_pairs(
    output: Output, names: tuple[Names, Names], columns: Longs, values: Floats, digits: int, jobs: int | None
) -> None:
    """Write some pairs of each tree in the `pairs` format.

    `names` are those of the rows and of the columns. `columns` and `values` have a row for each tree, and a
    column of -1 is left out.
    """
    form = FORMATS["pairs"]
    labels = Labels(form.labels([*names[0], *names[1]]))
    height = max(1, _VALUES_PER_TASK // columns.shape[1])

    def lines_from(first: int) -> Prepared:
        block = columns[first : first + height]
        is_listed = block >= 0
        strips = np.empty((np.count_nonzero(is_listed), 3), np.int64)
        strips[:, 0] = np.repeat(first + np.arange(len(block)), is_listed.sum(axis=1))
        strips[:, 1] = block[is_listed] + len(names[0])
        strips[:, 2] = strips[:, 1] + 1
        lines = format_pairs(labels, strips, values[first : first + height][is_listed], digits)
        return output.prepare(lines if first else form.header(*names) + lines)

    jobs = jobs_worth_using(jobs, _seconds_a_pair(output) * columns.size)
    output.write_all(map_in_threads(lines_from, range(0, len(columns), height), jobs))


def _seconds_a_pair(output: Output) -> float:
    return _SECONDS_TO_SPELL + _SECONDS_TO_COMPRESS * output.is_compressed
