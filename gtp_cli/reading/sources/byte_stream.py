"""Any input as chunks of uncompressed bytes, with "\\n" for line ends and never in UTF-16 or UTF-32.

Compression and encoding are told from the content, without seeking, so pipes work too.
"""

import codecs
import io
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain
from typing import TYPE_CHECKING, Any

from gtp_cli.errors import GtpError
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.records import TreeFile

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_CHUNK = 1 << 18
_HEAD = 16
_MOST_LAYERS = 3
_COMPRESSIONS = {
    ("gz", "gzip"): re.compile(rb"\x1f\x8b"),
    ("bz2", "bzip2"): re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P)"),
    ("xz", "xz"): re.compile(rb"\xfd7zXZ\x00"),
    ("zst", "zstd"): re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18"),
}
# By byte-order mark, or else by where the zero bytes of plain characters fall.
_ENCODINGS = {
    "UTF-32-LE": re.compile(rb"\xff\xfe\0\0|(?:[^\0]\0\0\0){2}"),
    "UTF-32-BE": re.compile(rb"\0\0\xfe\xff|(?:\0\0\0[^\0]){2}"),
    "UTF-16-LE": re.compile(rb"\xff\xfe|(?:[^\0]\0){4}"),
    "UTF-16-BE": re.compile(rb"\xfe\xff|(?:\0[^\0]){4}"),
}
_REPLACEMENTS = {
    char.encode(): replacement
    for chars, replacement in [("\ufeff\u200b", b""), ("\u00a0", b" "), ("\u0085\u2028\u2029", b"\n")]
    for char in chars
}
_UNFINISHED_ENDS = (b"\xef\xbb", b"\xe2\x80", b"\r", b"\xef", b"\xe2", b"\xc2")


def read_chunks(file: TreeFile, findings: Findings) -> Iterator[bytes]:
    head, chunks = _with_head(_file_chunks(file))
    for _ in range(_MOST_LAYERS):
        compression = next((names for names, magic in _COMPRESSIONS.items() if magic.match(head)), None)
        if compression is None:
            break
        head, chunks = _with_head(_decompressed(chunks, *compression, file, findings))
    if encoding := next((name for name, mark in _ENCODINGS.items() if mark.match(head)), None):
        chunks = _as_utf8(chunks, encoding, file)
    yield from _with_plain_line_ends(chunks)


def _file_chunks(file: TreeFile) -> Iterator[bytes]:
    try:
        with ExitStack() as stack:
            if file.path is not None:
                stream: Any = stack.enter_context(open(file.path, "rb"))
            elif sys.stdin is None:
                return
            else:
                stream = sys.stdin.buffer
            while chunk := stream.read(_CHUNK):
                yield chunk
    except IsADirectoryError:
        raise GtpError(
            f"{file.label}: this is a folder. Name the files in it, as in {file.label}/*."
        ) from None
    except OSError as error:
        raise GtpError(f"{file.label}: cannot be read: {error.strerror}.") from None


def _with_head(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= _HEAD:
            break
    return head, chain([head], chunks)


class _ChunkReader(io.RawIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        self._rest = self._rest or memoryview(next(self._chunks, b""))
        target = memoryview(buffer)
        size = min(len(target), len(self._rest))
        target[:size], self._rest = self._rest[:size], self._rest[size:]
        return size


def _decompressed(
    chunks: Iterator[bytes], suffix: str, name: str, file: TreeFile, findings: Findings
) -> Iterator[bytes]:
    file.wrapping.append(name)
    try:
        with _decompressor(io.BufferedReader(_ChunkReader(chunks)), suffix) as stream:
            # read1 hands over all that precedes a cut, where read would drop its last buffer.
            while chunk := stream.read1(_CHUNK):
                yield chunk
    except EOFError:
        message = f"the {name} stream is incomplete, as if cut short. The trees before the cut are kept."
        findings.warn("cut stream", file.label, message)
    except (GtpError, MemoryError):
        raise
    except Exception as error:  # each of the libraries has its own
        raise GtpError(f"{file.label}: the {name} data is damaged ({error}). Copy the file again.") from None


def _decompressor(stream: io.BufferedReader, suffix: str) -> Any:
    if suffix == "gz":
        # xopen would choose ISA-L, which drops what it has decoded when it meets a cut.
        import gzip

        return gzip.GzipFile(fileobj=stream)
    from xopen import xopen

    opened = xopen(stream, "rb", threads=0, format=suffix)
    # The buffer that xopen puts around zstd would do the same.
    return opened.detach() if isinstance(opened, io.BufferedReader) else opened


def _as_utf8(chunks: Iterator[bytes], encoding: str, file: TreeFile) -> Iterator[bytes]:
    file.wrapping.append(encoding)
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for chunk in chunks:
            yield decoder.decode(chunk).encode()
    except UnicodeError:
        raise GtpError(f"{file.label}: begins as {encoding} text, but is not. Save it as UTF-8.") from None


def _with_plain_line_ends(chunks: Iterator[bytes]) -> Iterator[bytes]:
    held = b""
    for chunk in chunks:
        chunk = held + chunk
        held = next((end for end in _UNFINISHED_ENDS if chunk.endswith(end)), b"")
        yield _plain(chunk.removesuffix(held))
    yield _plain(held)


def _plain(chunk: bytes) -> bytes:
    if b"\r" in chunk:
        chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not chunk.isascii():
        for old, new in _REPLACEMENTS.items():
            chunk = chunk.replace(old, new)
    return chunk
