"""Splits a file into tree statements without parsing them, so that burn-in costs next to nothing."""

import re
from collections.abc import Iterator

from gtp_cli.errors import GtpError
from gtp_cli.reading.flat_trees import Statement
from gtp_cli.reading.formats import nexus, prose
from gtp_cli.reading.formats.newick_lines import LineScanner
from gtp_cli.reading.formats.tree_text import TreeTaker
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sources.byte_stream import text_chunks, unpacked_chunks, with_head, without_zeros
from gtp_cli.reading.sources.cursor import Cursor

_HEAD_BYTES = 4096
_XML = re.compile(rb"\s*+<(?:\?xml|!|(?:\w+:)?nexml|phyloxml|beast|html)", re.IGNORECASE)
_END = re.compile(rb"end(?:block)?\s*+;", re.IGNORECASE)


def read_statements(file: TreeFile, options: ReadOptions) -> Iterator[Statement]:
    """Yield a statement for each tree in a file, whatever its format, compression and encoding."""
    head, chunks = with_head(text_chunks(unpacked_chunks(file), file), _HEAD_BYTES)
    file.is_blank = len(head) < _HEAD_BYTES and not head.strip()
    cursor = Cursor(without_zeros(chunks, file), file)
    if _XML.match(head):
        from gtp_cli.reading.formats.nexml import read_nexml

        while cursor.read_more("XML document"):
            pass
        yield from read_nexml(cursor.data, file, options.support_key)
    elif what := prose.other_format(head):
        raise GtpError(f"{file.label}: no trees here. This looks like {what}.")
    else:
        yield from filter(None, _read_text(TreeTaker(cursor, file, options)))


def _read_text(taker: TreeTaker) -> Iterator[Statement | None]:
    """Yield the trees of a text file. NEXUS blocks go to their scanner, and all other lines to Newick's."""
    cursor, file = taker.cursor, taker.file
    blocks, lines = nexus.NexusScanner(taker), LineScanner(taker)
    while cursor.skip_filler():
        if cursor.data.startswith(b"(", cursor.position):
            yield from lines.read_lines()
        elif cursor.take(nexus.HEADER):
            file.format = "NEXUS"
            if file.found:
                file.second_document = file.second_document or cursor.line
            blocks = nexus.NexusScanner(taker)
            taker.count_other_line()
        elif cursor.match(nexus.BEGIN):
            file.format = "NEXUS"
            lines.reject_header()
            yield from blocks.read_blocks()
        elif cursor.take(_END):
            taker.count_other_line()
        elif file.format == "NEXUS" and cursor.match(nexus.TREE_COMMAND):
            # A resumed run appends its trees after the END.
            yield blocks.read_tree_command()
        else:
            yield from lines.read_lines()
    lines.reject_header()
