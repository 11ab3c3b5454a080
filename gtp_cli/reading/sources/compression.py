"""Unpacks gzip, bzip2, xz and zstd, stream after stream.

Python's file readers are not used, since they take a damaged later stream for rubbish after the end,
and drop it without a word. Damage is found only as far as a format can show it: zstd and xz may lack
checksums, a stream's sum is checked only at its end, and a whole stream can go missing with no trace.
So whether a stream that stops short was cut or damaged is a guess, from its last bytes.
"""

import re
import sys
import zlib
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Any, NamedTuple

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.records import TreeFile

_PIECE = 1 << 18
_TAIL = 1 << 12
_PADDING = b"\0\n\r"
_ZSTD_FRAME = b"\x28\xb5\x2f\xfd"


class Compression(NamedTuple):
    name: str
    magic: re.Pattern[bytes]
    new_decompressor: Callable[[], Any]
    # This says whether the last bytes of a stream that wants more look like a proper end, given the size
    # unpacked. If so, the stream is damaged and not cut.
    ends_properly: Callable[[bytes, int], bool]


class _GzipDecompressor:
    """zlib's decompressor, with the interface that those of the other three formats share."""

    def __init__(self) -> None:
        self._stream = zlib.decompressobj(wbits=31)
        self.needs_input, self.eof, self.unused_data = True, False, b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        plain = self._stream.decompress(self._stream.unconsumed_tail + data, max_length)
        self.needs_input = len(plain) < max_length
        self.eof, self.unused_data = self._stream.eof, self._stream.unused_data
        return plain


def _gzip_ends(tail: bytes, unpacked: int) -> bool:
    """Return whether a stream ends as gzip does, in four bytes that could be its size.

    After a cut those bytes are arbitrary, and so nearly always too large.
    """
    return len(tail) > 18 and 0 < int.from_bytes(tail[-4:], "little") <= min(4 * unpacked + 4096, 1 << 20)


def _bzip2_ends(tail: bytes, _: int) -> bool:
    """Return whether a stream ends as bzip2 does: a mark of 48 bits, a checksum of 32, and up to 7 more."""
    bits = int.from_bytes(tail[-11:], "big")
    return any((bits >> 32 + padding) % 2**48 == 0x177245385090 for padding in range(8))


def _xz_ends(tail: bytes, _: int) -> bool:
    return tail.endswith(b"YZ") and zlib.crc32(tail[-8:-2]).to_bytes(4, "little") == tail[-12:-8]


def _zstd_ends(tail: bytes, _: int) -> bool:
    """Return whether another zstd frame begins in `tail`, which shows that the one before it has ended.

    zstd has no mark for the end of a frame.
    """
    return _ZSTD_FRAME in tail[1:]


def zstd_module() -> Any:
    return import_module("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")


def _zstd_decompressor() -> Any:
    """Return a decompressor with the largest window, which zstd --long=31 uses.

    Memory is taken only as the window fills.
    """
    zstd = zstd_module()
    window = zstd.DecompressionParameter.window_log_max
    return zstd.ZstdDecompressor(options={window: window.bounds()[1]})


_COMPRESSIONS = [
    Compression("gzip", re.compile(rb"\x1f\x8b"), _GzipDecompressor, _gzip_ends),
    Compression(
        "bzip2",
        re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P)"),
        lambda: import_module("bz2").BZ2Decompressor(),
        _bzip2_ends,
    ),
    Compression(
        "xz",
        re.compile(rb"\xfd7zXZ\x00"),
        lambda: (lzma := import_module("lzma")).LZMADecompressor(lzma.FORMAT_XZ),
        _xz_ends,
    ),
    Compression(
        "zstd",
        re.compile(re.escape(_ZSTD_FRAME) + rb"|[\x50-\x5f]\x2a\x4d\x18"),
        _zstd_decompressor,
        _zstd_ends,
    ),
]


def compression_of(head: bytes) -> Compression | None:
    return next((compression for compression in _COMPRESSIONS if compression.magic.match(head)), None)


def decompressed(chunks: Iterator[bytes], compression: Compression, file: TreeFile) -> Iterator[bytes]:
    name = compression.name
    file.wrapping.append(name)

    def damaged(cause: object) -> GtpError:
        return GtpError(f"{file.label}: the {name} data is damaged ({cause}). Copy the file again.")

    stream, tail, unpacked = None, b"", 0
    for data in chunks:
        while data or (stream and not stream.needs_input):
            if stream is None:
                if not (data := data.lstrip(_PADDING)):
                    break
                stream, tail, unpacked = compression.new_decompressor(), b"", 0
            tail = (tail + data[-_TAIL:])[-_TAIL:]
            try:
                plain, data = stream.decompress(data, _PIECE), b""
            except MemoryError:
                raise
            except Exception as error:  # Each of the libraries has its own class of error.
                raise damaged(error) from None
            unpacked += len(plain)
            if stream.eof:
                data, stream = stream.unused_data, None
            if plain:
                yield plain
    if stream is not None:
        if compression.ends_properly(tail, unpacked):
            raise damaged("a stream runs on past its end")
        message = f"the {name} stream is incomplete, as if cut short. The trees before the cut are kept."
        reporting.warn_at("cut stream", file.label, message)
