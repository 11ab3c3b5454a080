"""Any input as chunks of uncompressed bytes, with "\\n" for line ends and never in UTF-16 or UTF-32.

Compression and encoding are told from the content, without seeking, so pipes work too.
"""

import codecs
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain, count
from typing import Any

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.limits import MOST_BYTES, MOST_LAYERS
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sources.compression import compression_of, decompressed
from gtp_cli.reading.sources.lexer import line_ends

_CHUNK = 1 << 18
# An encoding is told by its byte-order mark, or else by where the zero bytes of plain characters fall.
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


def unpacked_chunks(file: TreeFile) -> Iterator[bytes]:
    head, chunks = with_head(_file_chunks(file))
    for layer in count():
        if (compression := compression_of(head)) is None:
            break
        if layer == MOST_LAYERS:
            raise GtpError(f"{file.label}: past the limit of {MOST_LAYERS} layers of compression. Unpack it.")
        head, chunks = with_head(decompressed(chunks, compression, file))
    return chunks


def text_chunks(chunks: Iterator[bytes], file: TreeFile) -> Iterator[bytes]:
    head, chunks = with_head(chunks)
    if encoding := next((name for name, mark in _ENCODINGS.items() if mark.match(head)), None):
        chunks = _as_utf8(chunks, encoding, file)
    return _with_plain_line_ends(chunks)


def without_zeros(chunks: Iterator[bytes], file: TreeFile) -> Iterator[bytes]:
    """Yield the chunks, and refuse zero bytes, which a crash leaves where text should be.

    Zeros at the very end get only a warning, since the file is then just unfinished.
    """
    line = 1
    for chunk in chunks:
        text, zero, rest = chunk.partition(b"\0")
        yield text
        line += line_ends(text, 0, len(text))
        if not zero:
            continue
        passed = 0
        for later in chain([rest], chunks):
            passed += len(later)
            if later.translate(None, b"\0\n\x1a") or passed > MOST_BYTES:
                raise GtpError(
                    f"{file.at_line(line)}: found zero bytes in place of text, as a crash or a bad copy "
                    f"leaves. What stood there is lost: restore the file, or remove the damaged part."
                )
        message = "the file ends in zero bytes, as if it was left unfinished. All that precedes them is kept."
        reporting.warn_at("zeros", file.at_line(line), message)


def with_head(chunks: Iterator[bytes], size: int = 16) -> tuple[bytes, Iterator[bytes]]:
    """Return the first `size` bytes, and all the chunks again from the start."""
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= size:
            break
    return head[:size], chain([head], chunks)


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
            f"{file.label}: this is a folder. Name its files with a pattern, as in "
            f"'{file.label.rstrip('/')}/*' or '{file.label.rstrip('/')}/**/*.treefile'."
        ) from None
    except OSError as error:
        raise GtpError(f"{file.label}: cannot be read: {error.strerror}.") from None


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
