"""Holds a job's distances until its rows can be written: in memory or, if they do not fit, on disk."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np

from gtp_cli.batch.pairing import Pairing
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats


class MemoryStore:
    """Holds the distances in memory: each pair once, in the order of the pairs' numbers."""

    # How many values of the full matrix are laid out as rows at a time, to be written.
    band_values = 1 << 21

    def __init__(self, pairing: Pairing) -> None:
        self.pairing = pairing
        self._values = np.empty(pairing.count)

    def put(self, start: int, values: Floats) -> None:
        self._values[start : start + len(values)] = values

    def get(self, start: int, count: int) -> Floats:
        return self._values[start : start + count]


class DiskStore:
    """Holds the distances in a file, in the same order as `MemoryStore`.

    The file is read and not mapped, so that it does not count against a memory limit.
    """

    # Each band of rows needs one read of the file for every row above it, so fewer bands are faster.
    band_values = 1 << 23

    def __init__(self, pairing: Pairing, descriptor: int, folder: Path) -> None:
        self.pairing = pairing
        self._descriptor = descriptor
        self._folder = folder

    def put(self, start: int, values: Floats) -> None:
        try:
            write_at(self._descriptor, values.tobytes(), 8 * start)
        except OSError as error:
            raise _no_room(self._folder, error) from None

    def get(self, start: int, count: int) -> Floats:
        return np.frombuffer(os.pread(self._descriptor, 8 * count, 8 * start))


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


def bands(store: Store) -> Iterator[tuple[int, Floats]]:
    """Yield the full matrix in bands of rows, each with the number of its first row.

    Each band overwrites the memory of the last.
    """
    pairing = store.pairing
    height = min(max(1, store.band_values // pairing.width), pairing.rows)
    buffer = np.empty((height, pairing.width))
    for first in range(0, pairing.rows, height):
        band = buffer[: pairing.rows - first]
        if pairing.columns is None:
            _fill_square_band(store, band, first)
        else:
            band[:] = store.get(first * pairing.width, band.size).reshape(band.shape)
        yield first, band


def _fill_square_band(store: Store, band: Floats, first: int) -> None:
    """Fill in the rows from `first` on of a symmetric matrix, of which the store has the upper triangle."""
    trees, end = store.pairing.rows, first + len(band)
    for row in range(end):
        # Pair (row, column) has the number row_start + column.
        row_start = row * (2 * trees - row - 3) // 2 - 1
        if row < first:
            band[:, row] = store.get(row_start + first, len(band))
        else:
            values = store.get(row_start + row + 1, trees - row - 1)
            band[row - first, row] = 0
            band[row - first, row + 1 :] = values
            band[row - first + 1 :, row] = values[: end - row - 1]


def write_at(descriptor: int, data: bytes, offset: int) -> None:
    done = 0
    while done < len(data):
        done += os.pwrite(descriptor, data[done:], offset + done)


def _no_room(folder: Path, error: OSError) -> GtpError:
    return GtpError(
        f"{folder}: cannot hold the matrix there, and it is too large for memory: {error.strerror}. "
        "Free some space, or use --format pairs, which holds nothing."
    )
