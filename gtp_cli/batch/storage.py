"""Holds a job's distances until its rows can be written: in memory or, if they do not fit, on disk."""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gtp_cli.batch.pairing import Pairing
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats, Longs

_ROWS_AT_ONCE = 4096  # The left half of a band is gathered from this many rows at a time.


class MemoryStore:
    """Holds the distances in memory: each pair once, in the order of the pairs' numbers.

    Rows are read out in bands. All bands have the same height in any store, and for any number of threads,
    because each band is compressed on its own and the bytes of a file must not depend on how it was made.
    """

    band_values = 1 << 17

    def __init__(self, pairing: Pairing) -> None:
        self.pairing = pairing
        self.band_height = _band_height(pairing)
        self.rows_needed_together = self.band_height
        self._values = np.empty(pairing.count)

    def put(self, start: int, values: Floats) -> None:
        self._values[start : start + len(values)] = values

    def get(self, start: int, count: int) -> Floats:
        return self._values[start : start + count]

    def get_many(self, starts: Longs, count: int) -> Floats:
        """Return a row of `count` consecutive distances for each of the `starts`."""
        return sliding_window_view(self._values, count)[starts]

    def band(self, first: int) -> Floats:
        """Return the band of the full matrix that begins at row `first`."""
        return _full_rows(self, first, self.band_height)


class DiskStore:
    """Holds the distances in a file, in the same order and with the same methods as `MemoryStore`.

    The file is read and not mapped, so that it does not count against a memory limit. To lay out some rows
    takes one read for every row above them, so many bands are read together, as a slab.
    """

    slab_values = 1 << 23

    def __init__(self, pairing: Pairing, descriptor: int, folder: Path) -> None:
        self.pairing = pairing
        self.band_height = _band_height(pairing)
        bands_a_slab = max(1, self.slab_values // (self.band_height * pairing.width))
        self.rows_needed_together = bands_a_slab * self.band_height
        self._descriptor = descriptor
        self._folder = folder
        self._slab_lock = threading.Lock()
        # Two slabs are kept, because one thread may start on a slab before another has left the last one.
        self._slab = lru_cache(2)(lambda first: _full_rows(self, first, self.rows_needed_together))

    def put(self, start: int, values: Floats) -> None:
        try:
            write_at(self._descriptor, values.tobytes(), 8 * start)
        except OSError as error:
            raise _no_room(self._folder, error) from None

    def get(self, start: int, count: int) -> Floats:
        return np.frombuffer(os.pread(self._descriptor, 8 * count, 8 * start))

    def get_many(self, starts: Longs, count: int) -> Floats:
        rows = np.empty((len(starts), count))
        for row, start in enumerate(starts.tolist()):
            rows[row] = self.get(start, count)
        return rows

    def band(self, first: int) -> Floats:
        within_slab = first % self.rows_needed_together
        with self._slab_lock:
            return self._slab(first - within_slab)[within_slab : within_slab + self.band_height]


Store = MemoryStore | DiskStore


@contextmanager
def open_store(pairing: Pairing, folder: Path | None) -> Iterator[Store]:
    """Open a store for the distances: on disk if a folder is given, and otherwise in memory.

    The file has no name, so that no crash can leave it behind.
    """
    if folder is None:
        yield MemoryStore(pairing)
        return
    import tempfile

    with ExitStack() as stack:
        try:
            file = stack.enter_context(tempfile.TemporaryFile(dir=folder))
        except OSError as error:
            raise _no_room(folder, error) from None
        yield DiskStore(pairing, file.fileno(), folder)


def complete_bands(store: Store, pairs: range) -> range:
    """Return the first row of each band that these pairs complete, if all earlier pairs are in the store."""
    pairing = store.pairing

    def ready_rows(known_pairs: int) -> int:
        rows = pairing.complete_rows(known_pairs)
        return rows if rows == pairing.rows else rows - rows % store.rows_needed_together

    return range(ready_rows(pairs.start) if pairs.start else 0, ready_rows(pairs.stop), store.band_height)


def _band_height(pairing: Pairing) -> int:
    return max(1, MemoryStore.band_values // pairing.width)


def _full_rows(store: Store, first: int, height: int) -> Floats:
    """Return up to `height` rows of the full matrix, from row `first` on.

    A store has only the upper triangle of a square matrix, so the left half comes from the rows above.
    """
    width, end = store.pairing.width, min(first + height, store.pairing.rows)
    if store.pairing.columns is not None:
        return store.get(first * width, (end - first) * width).reshape(-1, width)
    # Pair (row, column) has the number row_start[row] + column.
    each_row = np.arange(end)
    row_start = each_row * (2 * width - each_row - 3) // 2 - 1
    rows = np.empty((end - first, width))
    for above in range(0, first, _ROWS_AT_ONCE):
        starts = row_start[above : min(above + _ROWS_AT_ONCE, first)] + first
        rows[:, above : above + len(starts)] = store.get_many(starts, len(rows)).T
    for row, start in enumerate(row_start[first:].tolist(), first):
        values = store.get(start + row + 1, width - row - 1)
        rows[row - first, row] = 0
        rows[row - first, row + 1 :] = values
        rows[row - first + 1 :, row] = values[: end - row - 1]
    return rows


def write_at(descriptor: int, data: bytes, offset: int) -> None:
    done = 0
    while done < len(data):
        done += os.pwrite(descriptor, data[done:], offset + done)


def _no_room(folder: Path, error: OSError) -> GtpError:
    return GtpError(
        f"{folder}: cannot hold the matrix there, and it is too large for memory: {error.strerror}. "
        "Free some space, or use --format pairs, which holds nothing."
    )
