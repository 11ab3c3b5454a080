"""Keeps finished tiles in a folder, so that a run that was killed can go on.

Format 1:

- `checkpoint.json` holds `format`, `fingerprint`, `pairs` and `tile_size`. It is written once, atomically.
- `tiles.bin` has a fixed place for each tile, in order: its distances as little-endian float64, then
  the SHA-256 of the fingerprint (in hex), the number of its first pair (8 bytes, little-endian) and those
  distances. A place whose digest does not match is empty or torn, and its tile is computed again.

The fingerprint covers the trees in normal form and all else that the distances depend on.
"""

import errno
import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gtp_cli.batch.storage import write_at
from gtp_cli.batch.tiles import Job, spans
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats, Forest

FORMAT = 1
_MANIFEST = "checkpoint.json"
_TILES = "tiles.bin"
_DIGEST_BYTES = 32
_START_AGAIN = "Name another folder, or delete this one to start again."


class Checkpoint:
    """An open checkpoint, which says which tiles it holds, and loads and saves them."""

    def __init__(self, folder: Path, descriptor: int, manifest: dict[str, Any]) -> None:
        self._folder = folder
        self._descriptor = descriptor
        self._fingerprint: str = manifest["fingerprint"]
        self._pairs: int = manifest["pairs"]
        self.tile_size: int = manifest["tile_size"]
        size = os.fstat(descriptor).st_size
        self._held = set()
        for span in spans(self._pairs, self.tile_size):
            if self._offset(span) >= size:
                break
            if self._read(span) is not None:
                self._held.add(span)

    @property
    def pairs_held(self) -> int:
        return sum(map(len, self._held))

    def holds(self, span: range) -> bool:
        """Return whether the tile was whole when the checkpoint was opened."""
        return span in self._held

    def load(self, span: range) -> Floats:
        if (data := self._read(span)) is None:
            raise GtpError(f"{self._folder}: the checkpoint changed while in use. Run the command again.")
        return np.frombuffer(data, "<f8").astype(np.float64)

    def save(self, span: range, values: Floats) -> None:
        data = values.astype("<f8").tobytes()
        with _explained(self._folder):
            write_at(self._descriptor, data + self._digest(span, data), self._offset(span))

    def _read(self, span: range) -> bytes | None:
        """Return the bytes of a tile's distances, or None if its place is empty or torn."""
        size = 8 * len(span)
        record = os.pread(self._descriptor, size + _DIGEST_BYTES, self._offset(span))
        return record[:size] if record[size:] == self._digest(span, record[:size]) else None

    def _offset(self, span: range) -> int:
        return 8 * span.start + _DIGEST_BYTES * (span.start // self.tile_size)

    def _digest(self, span: range, data: bytes) -> bytes:
        return hashlib.sha256(self._fingerprint.encode() + span.start.to_bytes(8, "little") + data).digest()


def bytes_still_needed(folder: Path, pairs: int) -> int:
    tiles = folder / _TILES
    return max(0, 8 * pairs - (tiles.stat().st_size if tiles.is_file() else 0))


@contextmanager
def checkpoint_folder(folder: Path | None) -> Iterator[list[str]]:
    """Make the checkpoint's folder, and yield the paths of its files.

    It is made before the work starts, since the output may lie in it. A new folder that stays empty is
    removed again.
    """
    if folder is None:
        yield []
        return
    made = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    with _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
    try:
        yield [str(folder / _MANIFEST), str(folder / _TILES)]
    finally:
        with suppress(OSError):
            for path in made:
                path.rmdir()


@contextmanager
def open_checkpoint(folder: Path, job: Job) -> Iterator[Checkpoint]:
    with _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
        if not (folder / _MANIFEST).exists():
            _write_manifest(folder, job)
        manifest = _read_manifest(folder, job)
        descriptor = os.open(folder / _TILES, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        yield Checkpoint(folder, descriptor, manifest)
    finally:
        os.close(descriptor)


def fingerprint(job: Job) -> str:
    """Return a hash of all that a job's distances depend on."""
    forest, space, pairing = job.forest, job.space, job.pairing
    options: list[object] = [job.metric, space.rooted, space.leaf_edges, space.normalize, space.pairwise]
    if space.pairwise and space.only_length and job.metric != "rf" and not forest.is_complete:
        # Versions before 0.5 did not give this length to joined edges, so their checkpoints must not match.
        options.append(space.only_length)
    shape = [pairing.rows, pairing.columns, pairing.paired, forest.taxon_count]
    digest = hashlib.sha256(json.dumps([*options, *shape, *sorted(pairing.gaps)]).encode())
    leaves = chain(_on_all_taxa(forest, forest.leaf_parent, -1), _on_all_taxa(forest, forest.leaf_length, 0))
    nodes: list[NDArray[Any]] = [forest.start, forest.parent, forest.length]
    for array in chain(nodes, leaves):
        digest.update(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).data)
    return digest.hexdigest()


def _on_all_taxa(forest: Forest, by_leaf: NDArray[Any], absent: int) -> Iterator[NDArray[Any]]:
    """Yield each tree's values by leaf as a row over all taxa, as format 1 hashes them."""
    for index in range(len(forest)):
        row = np.full(forest.taxon_count, absent, by_leaf.dtype)
        row[forest.taxa_of(index)] = by_leaf[forest.leaf_start[index] : forest.leaf_start[index + 1]]
        yield row


def _write_manifest(folder: Path, job: Job) -> None:
    """Write the manifest of a new checkpoint, unless another process has just done so."""
    if (folder / _TILES).exists() and not (folder / _MANIFEST).exists():
        raise GtpError(
            f"{folder}: holds a {_TILES} but no {_MANIFEST}, so its job is unknown. {_START_AGAIN}"
        )
    manifest = {"format": FORMAT, "fingerprint": fingerprint(job)}
    manifest |= {"pairs": job.pairing.count, "tile_size": job.tile_size}
    text = json.dumps(manifest, indent=2) + "\n"
    unfinished = folder / f"{_MANIFEST}.{os.urandom(6).hex()}.part"
    with suppress(FileExistsError):
        try:
            _create(unfinished, text)
            # Unlike a rename, a link never replaces an existing file.
            os.link(unfinished, folder / _MANIFEST)
        except OSError as error:
            if error.errno not in (errno.EPERM, errno.ENOTSUP, errno.ENOSYS):
                raise
            # This file system has no links, so the manifest is written in place.
            _create(folder / _MANIFEST, text)
        finally:
            unfinished.unlink(missing_ok=True)


def _create(path: Path, text: str) -> None:
    with path.open("x") as stream:
        stream.write(text)
        stream.flush()
        os.fsync(stream.fileno())


def _read_manifest(folder: Path, job: Job) -> dict[str, Any]:
    """Read the manifest, and refuse one that is damaged, of another format or of another job."""
    damaged = GtpError(f"{folder}: the checkpoint's {_MANIFEST} is damaged. {_START_AGAIN}")
    try:
        manifest = json.loads((folder / _MANIFEST).read_bytes())
    except (ValueError, RecursionError):
        raise damaged from None
    if not isinstance(manifest, dict) or not isinstance(manifest.get("format"), int):
        raise damaged
    if manifest["format"] != FORMAT:
        raise GtpError(
            f"{folder}: the checkpoint has format {manifest['format']}, and this gtp reads format {FORMAT}. "
            "Upgrade gtp, or name another folder."
        )
    if manifest.get("fingerprint") != fingerprint(job):
        raise GtpError(
            f"{folder}: the checkpoint is another job's: the trees or the options differ, or gtp's changelog "
            f"lists its results as wrong. {_START_AGAIN}"
        )
    tile_size = manifest.get("tile_size")
    if manifest.get("pairs") != job.pairing.count or not isinstance(tile_size, int) or tile_size < 1:
        raise damaged
    return manifest


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    """Turn an OSError in the block into an error that names the checkpoint."""
    try:
        yield
    except OSError as error:
        raise GtpError(
            f"{folder}: cannot keep the checkpoint there: {error.strerror}. Tiles already saved stay valid."
        ) from None
