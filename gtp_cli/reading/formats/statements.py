"""Splits a file into tree statements without parsing them, so that burn-in costs next to nothing."""

import re
from collections.abc import Iterator

from gtp_cli.errors import GtpError
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.formats import nexus, prose
from gtp_cli.reading.formats.tree_text import TreeTaker
from gtp_cli.reading.labels import QUOTED
from gtp_cli.reading.limits import MOST_LINE_BYTES
from gtp_cli.reading.records import Statement, TreeFile
from gtp_cli.reading.sources.byte_stream import read_chunks
from gtp_cli.reading.sources.cursor import Cursor, rooting_mark

_HEAD = re.compile(rb".{0,4096}", re.DOTALL)
_XML = re.compile(rb"\s*+<(?:\?xml|!|(?:\w+:)?nexml|phyloxml|beast|html)", re.IGNORECASE)
_TABLE_HEADER = re.compile(rb'"?(?:iteration|iter|state|sample|gen|generation)"?\t[^(]*+\Z', re.IGNORECASE)
_END = re.compile(rb"end(?:block)?\s*+;", re.IGNORECASE)
_QUOTED_LABEL = re.compile(rb"(?:%b)(?=[\s=:,]*+\Z)" % QUOTED.encode())
_CLOSING_QUOTE = re.compile(rb';?"')


def read_statements(file: TreeFile, findings: Findings) -> Iterator[Statement]:
    cursor = Cursor(read_chunks(file, findings), file)
    head = (cursor.match(_HEAD) or [b""])[0]
    if _XML.match(head):
        from gtp_cli.reading.formats.nexml import read_nexml

        while cursor.read_more("XML document"):
            pass
        yield from read_nexml(cursor.data, file, findings)
    elif what := prose.other_format(head):
        raise GtpError(f"{file.label}: no trees here. This looks like {what}.")
    else:
        yield from filter(None, _LineScanner(TreeTaker(cursor, file, findings)).read())


class _LineScanner:
    """Reads Newick and the text around it, and hands NEXUS blocks to their own scanner."""

    def __init__(self, taker: TreeTaker) -> None:
        self._taker = taker
        self._cursor = taker.cursor
        self._nexus = nexus.NexusScanner(taker)
        self._in_table = False

    def read(self) -> Iterator[Statement | None]:
        cursor, file = self._cursor, self._taker.file
        while cursor.skip_filler():
            if cursor.take(nexus.HEADER):
                file.format = "NEXUS"
                self._nexus = nexus.NexusScanner(self._taker)
                self._taker.count_other_line()
            elif cursor.match(nexus.BEGIN):
                file.format = "NEXUS"
                yield from self._nexus.read_blocks()
            elif cursor.take(_END):
                self._taker.count_other_line()
            elif file.format == "NEXUS" and cursor.match(nexus.TREE_COMMAND):
                # A resumed run appends its trees after the END.
                yield self._nexus.read_tree_command()
            else:
                yield self._read_line()

    def _read_line(self) -> Statement | None:
        cursor, taker = self._cursor, self._taker
        end = cursor.line_end()
        data, start, line = cursor.data, cursor.position, cursor.line
        opening = prose.find_tree(data, start, end)
        if opening is None or data.startswith((b"#", b"//"), start):
            cursor.position = end
            self._pass_other_line(data[start:end], line, holds_tree=opening is not None)
            return None
        before = data[start:opening]
        if before and not _QUOTED_LABEL.match(before) and prose.is_fragment(before):
            taker.fragment(line, before)
            cursor.position = cursor.line_end()
            return None
        mark = rooting_mark(data, start, opening)
        cursor.position = opening
        in_quotes = before.endswith(b'"') and before.count(b'"') % 2 == 1
        label = _tree_label(before[:-1] if in_quotes else before)
        statement = taker.take(label, cursor.marked_rooted if mark is None else mark, None)
        if in_quotes:
            cursor.take(_CLOSING_QUOTE)
        if self._in_table and statement:
            self._pass_other_columns(line)
        return statement

    def _pass_other_columns(self, line: int) -> None:
        end = self._cursor.line_end()
        if prose.find_tree(self._cursor.data, self._cursor.position, end) is not None:
            raise GtpError(
                f"{self._taker.file.at_line(line)}: this table has more than one column of trees. "
                "Choose one, as in: cut -f1,5 FILE | gtp matrix -"
            )
        self._cursor.position = end

    def _pass_other_line(self, text: bytes, line: int, holds_tree: bool) -> None:
        taker = self._taker
        taker.count_other_line()
        if len(text) >= MOST_LINE_BYTES or b"\0" in text:
            what = (
                "binary data" if b"\0" in text else f"text past the limit of {MOST_LINE_BYTES:,} bytes a line"
            )
            raise GtpError(
                f"{taker.file.at_line(line)}: found {what}, and no trees in it. Is this a tree file?"
            )
        if text.startswith((b"#", b"//")):
            if holds_tree:
                taker.skipped(line, text)
        elif prose.is_fragment(text):
            taker.fragment(line, text)
        elif _TABLE_HEADER.match(text):
            self._in_table, taker.file.format = True, "table (RevBayes)"
        elif self._in_table and text[:1].isdigit():
            if self._cursor.skip_filler():
                taker.damaged(line, "this row of the table has no tree. Mend or remove it.")
            else:
                taker.cut_short(line)
        elif not prose.is_numbers(text):
            taker.skipped(line, text)


def _tree_label(before: bytes) -> bytes:
    """The tree's name in what precedes it on its line: the first column, less any `tree ... =`."""
    if command := nexus.TREE_COMMAND.match(before):
        before = before[command.end() :].lstrip()
    if in_quotes := _QUOTED_LABEL.match(before):
        return in_quotes[0]
    return prose.without_comments(before).strip().split(b"\t")[0].rstrip(b" =:,;")
