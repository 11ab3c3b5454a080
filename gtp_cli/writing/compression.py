"""Compresses a file in blocks, so that several threads can compress at once while one thread writes."""

import struct
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from gtp_cli.reading.sources.compression import zstd_module

# Digits compress little better at higher levels, and several times slower.
_GZIP_LEVEL, _XZ_PRESET = 2, 1
# This header (RFC 1952) has no file name and no time, so equal data gives an equal file.
_GZIP_HEADER = bytes([0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 255])
_LAST_DEFLATE_BLOCK = b"\x03\x00"  # It is empty, and is marked as the last (RFC 1951).


class Block(NamedTuple):
    """A part of a file that is ready to be written."""

    data: bytes
    plain_size: int
    checksum: int = 0  # the CRC-32 of the plain data, which only gzip needs


class Compression:
    """Writes blocks as they are. Any thread may call `compress`, but one thread calls the other methods."""

    def compress(self, plain: bytes) -> Block:
        return Block(plain, len(plain))

    def append(self, block: Block) -> bytes:
        """Return the bytes to write for the next block of the file."""
        return block.data

    def ending(self) -> bytes:
        """Return the bytes to write after the last block."""
        return b""


class _JoinedStreams(Compression):
    """Makes each block a complete stream. The bzip2, xz and zstd formats allow many streams in one file."""

    def __init__(self, compress: Callable[[bytes], bytes]) -> None:
        self._compress = compress
        self._is_empty = True

    def compress(self, plain: bytes) -> Block:
        return Block(self._compress(plain), len(plain))

    def append(self, block: Block) -> bytes:
        self._is_empty = False
        return block.data

    def ending(self) -> bytes:
        return self._compress(b"") if self._is_empty else b""


class _Gzip(Compression):
    """Joins the blocks into one gzip member, as pigz does, since some programs read only the first member."""

    def __init__(self) -> None:
        # Python's own zlib module cannot combine the checksums of two blocks.
        from zlib_ng import zlib_ng

        self._zlib = zlib_ng
        self._unwritten_header = _GZIP_HEADER
        self._checksum = self._plain_size = 0

    def compress(self, plain: bytes) -> Block:
        deflate = self._zlib.compressobj(_GZIP_LEVEL, wbits=-self._zlib.MAX_WBITS)
        # This kind of flush ends at a whole byte and leaves the stream open, so another block can follow.
        data = deflate.compress(plain) + deflate.flush(self._zlib.Z_SYNC_FLUSH)
        return Block(data, len(plain), self._zlib.crc32(plain))

    def append(self, block: Block) -> bytes:
        self._checksum = self._zlib.crc32_combine(self._checksum, block.checksum, block.plain_size)
        self._plain_size += block.plain_size
        header, self._unwritten_header = self._unwritten_header, b""
        return header + block.data

    def ending(self) -> bytes:
        trailer = struct.pack("<II", self._checksum, self._plain_size % 2**32)
        return self._unwritten_header + _LAST_DEFLATE_BLOCK + trailer


def compression_for(path: str) -> Compression:
    """Return the compression that the suffix of `path` asks for."""
    name = path.lower()
    if name.endswith(".gz"):
        return _Gzip()
    if name.endswith(".bz2"):
        import bz2

        return _JoinedStreams(bz2.compress)
    if name.endswith(".xz"):
        import lzma

        return _JoinedStreams(partial(lzma.compress, preset=_XZ_PRESET))
    return _JoinedStreams(zstd_module().compress) if name.endswith(".zst") else Compression()
