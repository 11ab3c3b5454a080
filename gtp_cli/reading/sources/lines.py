"""The lines of an input that holds no trees: a table, or a list of files."""

from collections.abc import Iterator

from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sources.byte_stream import text_chunks, without_zeros
from gtp_cli.reading.sources.cursor import Cursor


def numbered_lines(chunks: Iterator[bytes], file: TreeFile) -> Iterator[tuple[int, bytes]]:
    """Those that are not blank, from unpacked chunks."""
    cursor = Cursor(without_zeros(text_chunks(chunks, file), file), file)
    number = 1
    while cursor.read_more("line"):
        *lines, rest = (cursor.data + b"\n" * cursor.ended).split(b"\n")
        cursor.position = len(cursor.data) - len(rest)
        yield from ((at, line) for at, line in enumerate(lines, number) if line.strip(b" \t\x1a"))
        number += len(lines)
