"""Finds the trees in the blocks of a NEXUS file, and what the labels in them stand for."""

import re
from collections.abc import Iterator

from gtp_cli.errors import GtpError
from gtp_cli.reading.formats import prose
from gtp_cli.reading.formats.tree_text import TreeTaker
from gtp_cli.reading.labels import QUOTED, as_text, excerpt, key_of, name_of
from gtp_cli.reading.records import Statement, TipNames
from gtp_cli.reading.sources.cursor import rooting_mark

HEADER = re.compile(rb"#nexus\b", re.IGNORECASE)
BEGIN = re.compile(rb"begin\s++(?:\[[^\[\]]*+\]\s*+)?(\w++)\s*+(?:\[[^\[\]]*+\]\s*+)?;", re.IGNORECASE)
TREE_COMMAND = re.compile(rb"u?tree(?:\s*+\*|\s++(?=[^\n(]*=))", re.IGNORECASE)

_BEGIN_UNTERMINATED = re.compile(rb"begin[ \t]++(\w++)[ \t]*+\n", re.IGNORECASE)
_WORD = re.compile(rb"[A-Za-z]++(?![\w.])")
_SURE_TREE_COMMAND = re.compile(rb"u?tree\s[^;=(]*+=\s*+(?:\[[^\[\]]*+\]\s*+)*+\(", re.IGNORECASE)
_SWALLOWED_TREE = re.compile(rb"(?:\A|\n)[ \t]*+u?tree\s[^\n=]*+=\s*+\(", re.IGNORECASE)
_TOKEN = re.compile(rf"{QUOTED}|[^\s,]++")
_TRANSLATION = re.compile(rf"\s*+({QUOTED}|[^\s,]++)\s++({QUOTED}|[^,\n]++)\s*+,?")
_ROW_LABEL = re.compile(rf"^[ \t]*+({QUOTED}|\S++)", re.MULTILINE)
_TAXON_COUNT = re.compile(rb"ntax\s*+=\s*+(\d{1,9})", re.IGNORECASE)
_LINKED_TAXA = re.compile(rf"taxa\s*+=\s*+({QUOTED}|\S++)", re.IGNORECASE)
_SILENT_IN_TREES = {b"id", b"blockid", b"properties"}


class NexusScanner:
    """For one document. Lenient about missing words and semicolons, except where a tree could be lost."""

    def __init__(self, taker: TreeTaker) -> None:
        self._taker = taker
        self._cursor = taker.cursor
        self._tip_names = TipNames()
        self._block = b""
        self._title = ""
        self._taxon_count = 0
        self._taxa_by_title: dict[str, list[str]] = {}

    def read_blocks(self) -> Iterator[Statement | None]:
        """From a BEGIN at the cursor to the next END, the next document or the end of the file."""
        cursor = self._cursor
        while cursor.skip_filler() and not cursor.match(HEADER):
            self._taker.count_other_line()
            if begin := cursor.take(BEGIN) or cursor.take(_BEGIN_UNTERMINATED):
                self._begin(begin[1].lower())
            elif cursor.data.startswith(b"#", cursor.position):
                self._skip_hash_comment()
            elif self._block == b"trees" and cursor.data.startswith(b"(", cursor.position):
                yield self._taker.take(b"", cursor.marked_rooted, self._tip_names)
            elif self._block != b"trees" and cursor.match(_SURE_TREE_COMMAND):
                yield self.read_tree_command()
            else:
                word = (cursor.match(_WORD) or [b""])[0].lower()
                if word in (b"end", b"endblock"):
                    cursor.position += len(word)
                    return
                if self._block == b"trees" and word in (b"tree", b"utree"):
                    yield self.read_tree_command()
                else:
                    self._read_command(word)

    def read_tree_command(self) -> Statement | None:
        cursor, line = self._cursor, self._cursor.line
        unrooted = (cursor.take(_WORD) or [b""])[0].lower() == b"utree"
        mark = rooting_mark(cursor.data, cursor.position, min(cursor.position + 200, len(cursor.data)))
        name, stop = cursor.take_until(b"=(;", "tree")
        name = name.strip().removeprefix(b"*").strip()
        if stop == b"=":
            cursor.position += 1
            stop = cursor.data[cursor.position : cursor.position + 1] if cursor.skip_filler() else b""
            mark = cursor.marked_rooted
        if not stop:
            self._taker.cut_short(line)
        elif stop != b"(" or re.search(rb"\n\s*u?tree\s", name, re.IGNORECASE):
            self._taker.damaged(line, f"the TREE command {excerpt(name)} has no tree. Mend or remove it.")
            if cursor.line == line:
                cursor.position = cursor.line_end()
        else:
            return self._taker.take(name.replace(b"\n", b""), False if unrooted else mark, self._tip_names)
        return None

    def _begin(self, block: bytes) -> None:
        self._block, self._title = block, ""
        if block == b"trees" and self._tip_names.numbered:
            self._tip_names = TipNames(numbered=self._tip_names.numbered)

    def _skip_hash_comment(self) -> None:
        end = self._cursor.line_end()
        if prose.find_tree(self._cursor.data, self._cursor.position, end) is not None:
            self._taker.skipped(self._cursor.line, self._cursor.data[self._cursor.position : end])
        self._cursor.position = end

    def _read_command(self, word: bytes) -> None:
        line = self._cursor.line
        command, stop = self._cursor.take_until(b";", "NEXUS command")
        arguments = command[len(word) :]
        if swallowed := _SWALLOWED_TREE.search(command):
            line += command.count(b"\n", 0, swallowed.end())
            self._taker.damaged(line, f"the text before it, {excerpt(command)}, lacks a semicolon. Add one.")
        elif not stop:
            if (
                self._block == b"trees"
                and self._taker.file.found
                and not b"endblock".startswith(word or b"?")
            ):
                self._taker.cut_short(line)
        elif word == b"title":
            self._title = _title_key(as_text(arguments))
        elif word == b"dimensions" and (count := _TAXON_COUNT.search(arguments)):
            self._taxon_count = int(count[1])
        elif word == b"taxlabels":
            labels = self._taxa_by_title[self._title] = _TOKEN.findall(as_text(arguments))
            self._tip_names = TipNames(numbered=labels if self._taxon_count in (0, len(labels)) else None)
        elif word == b"matrix" and not self._taxa_by_title:
            labels = list(dict.fromkeys(_ROW_LABEL.findall(as_text(arguments))))
            self._tip_names = TipNames(numbered=labels if len(labels) == self._taxon_count else None)
        elif self._block == b"trees":
            self._read_in_trees_block(word, command, line)

    def _read_in_trees_block(self, word: bytes, command: bytes, line: int) -> None:
        if word == b"translate":
            translation = self._translation(as_text(command[len(word) :]).rstrip(), line)
            self._tip_names = TipNames(translation, self._tip_names.numbered)
        elif word == b"link":
            linked = _LINKED_TAXA.search(as_text(command))
            if linked and (labels := self._taxa_by_title.get(_title_key(linked[1]))):
                self._tip_names = TipNames(self._tip_names.translation, labels)
        elif prose.find_tree(command, 0, len(command)) is not None or prose.is_fragment(command):
            self._taker.fragment(line, command)
        elif word not in _SILENT_IN_TREES:
            self._taker.skipped(line, command)

    def _translation(self, table: str, line: int) -> dict[str, str]:
        translation: dict[str, str] = {}
        position = 0
        while position < len(table):
            entry = _TRANSLATION.match(table, position)
            if entry is None or translation.setdefault(key_of(name_of(entry[1])), entry[2]) != entry[2]:
                rest = table[position:].lstrip()
                place = self._taker.file.at_line(line + table.count("\n", 0, len(table) - len(rest)))
                raise GtpError(
                    f"{place}: the TRANSLATE table is unclear at {excerpt(rest)}. "
                    "Each entry is a key of its own, then a name, then a comma."
                )
            position = entry.end()
        return translation


def _title_key(label: str) -> str:
    return key_of(name_of(label)).casefold()
