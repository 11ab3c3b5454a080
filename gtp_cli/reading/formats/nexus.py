"""Finds the trees in the blocks of a NEXUS file, and what the labels in them stand for."""

import re
from collections.abc import Iterator

from gtp_cli.errors import GtpError
from gtp_cli.reading.flat_trees import Statement
from gtp_cli.reading.formats import prose
from gtp_cli.reading.formats.alignment import RowLabels, in_whole_lines
from gtp_cli.reading.formats.tree_text import TreeTaker
from gtp_cli.reading.labels import QUOTED, as_text, excerpt, key_of, name_of
from gtp_cli.reading.records import TipNames

HEADER = re.compile(rb"#nexus\b", re.IGNORECASE)
BEGIN = re.compile(rb"begin\s++(?:\[[^\[\]]*+\]\s*+)?(\w++)\s*+(?:\[[^\[\]]*+\]\s*+)?;", re.IGNORECASE)
TREE_COMMAND = re.compile(rb"u?tree(?:\s*+\*|\s++(?=[^\n(]*=|[^\n;=\[:]*+=))", re.IGNORECASE)

_BEGIN_UNTERMINATED = re.compile(rb"begin[ \t]++(\w++)[ \t]*+\n", re.IGNORECASE)
_TREE_FOLLOWS = rb"=[\s=]*+(?:\[[^\[\]]*+\]\s*+)*+\("
_WORD = re.compile(rb"[A-Za-z]++(?![\w.])")
_SURE_TREE_COMMAND = re.compile(rb"u?tree\s(?:[^;=(]*+|[^;\n]*?)%b" % _TREE_FOLLOWS, re.IGNORECASE)
_REST_OF_NAME = re.compile(
    rb"""(?:[^;\n=\['"]++|%b|['"]|\[[^\[\]]*+\]|(?!%b)=)*+\s*+%b"""
    % (QUOTED.encode(), _TREE_FOLLOWS, _TREE_FOLLOWS)
)
_LONGEST_NAME = 1000
_NEXT_COMMAND = re.compile(rb"[\n=]\s*+u?tree\s", re.IGNORECASE)
_SWALLOWED_TREE = re.compile(rb"(?:\A|\n)[ \t]*+u?tree\s[^\n]*?=\s*+\(", re.IGNORECASE)
_TOKEN = re.compile(rf"{QUOTED}|[^\s,]++")
_TRANSLATION = re.compile(rf"\s*+({QUOTED}|[^\s,]++)\s++({QUOTED}|[^,\n]++)\s*+,?")
_DIMENSION = re.compile(rb"(ntax|nchar)\s*+=\s*+(\d{1,12})")
_LINKED_TAXA = re.compile(rf"taxa\s*+=\s*+({QUOTED}|\S++)", re.IGNORECASE)
_SILENT_IN_TREES = {b"id", b"blockid", b"properties"}


class NexusScanner:
    """Reads the blocks of one NEXUS document.

    It is lenient about missing words and semicolons, except where a tree could be lost.
    """

    def __init__(self, taker: TreeTaker) -> None:
        self._taker = taker
        self._cursor = taker.cursor
        self._tip_names = TipNames()
        self._block = b""
        self._title = ""
        self._dimensions: dict[bytes, int] = {}
        self._taxa_by_title: dict[str, list[str]] = {}
        self._last_label = ""

    def read_blocks(self) -> Iterator[Statement | None]:
        """Yield the trees of the block that begins at the cursor.

        It reaches to the next END, the next document or the end of the file.
        """
        cursor = self._cursor
        while cursor.skip_filler() and not cursor.match(HEADER):
            self._taker.count_other_line()
            if begin := cursor.take(BEGIN) or cursor.take(_BEGIN_UNTERMINATED):
                self._begin(begin[1].lower())
            elif cursor.data.startswith(b"#", cursor.position):
                self._skip_hash_comment()
            elif self._block == b"trees" and cursor.data.startswith(b"(", cursor.position):
                yield self._taker.take(b"", self._tip_names)
            elif self._block != b"trees" and cursor.match(_SURE_TREE_COMMAND):
                yield self.read_tree_command()
            else:
                word = (cursor.match(_WORD) or [b""])[0].lower()
                if word in (b"end", b"endblock"):
                    cursor.position += len(word)
                    return
                if self._block == b"trees" and word in (b"tree", b"utree"):
                    yield self.read_tree_command()
                elif word == b"matrix":
                    self._pass_matrix()
                else:
                    self._read_command(word)

    def read_tree_command(self) -> Statement | None:
        cursor, line = self._cursor, self._cursor.line
        unrooted = (cursor.take(_WORD) or [b""])[0].lower() == b"utree"
        name, opens = self._take_name()
        if opens and not _NEXT_COMMAND.search(name):
            if unrooted:
                cursor.marks = cursor.marks._replace(rooted=False)
            is_quoted = name.startswith((b"'", b'"'))
            return self._taker.take(name if is_quoted else name.replace(b"\n", b""), self._tip_names)
        if cursor.position == len(cursor.data):
            self._taker.cut_short(line)
        else:
            self._taker.damaged(line, f"the TREE command {excerpt(name)} has no tree. Mend or remove it.")
            if cursor.line == line:
                cursor.position = cursor.line_end()
        return None

    def _take_name(self) -> tuple[bytes, bool]:
        """Take all that stands before the "=" of a TREE command. Return it, and whether a tree opens next.

        ape does not quote names, so they may hold "=" and parentheses. Some programs write no "=", or two.
        """
        cursor, name, after_equals = self._cursor, b"", False
        for _ in range(_LONGEST_NAME):
            text, stop = cursor.take_until(b"=(;", "tree")
            name += text
            if stop == b"=" or (stop == b"(" and self._name_goes_on(after_equals)):
                name, after_equals = name + stop, after_equals or stop == b"="
                cursor.position += 1
                continue
            opens = stop == b"(" and (not after_equals or name.rstrip().endswith(b"="))
            return name.rstrip(b"= \t\n\f\v").strip().removeprefix(b"*").strip(), opens
        return name, False

    def _name_goes_on(self, after_equals: bool) -> bool:
        """Whether the "(" at the cursor is part of the name, since the tree comes later on the line."""
        cursor = self._cursor
        if after_equals and cursor.match(prose.SURELY_A_TREE):
            return False
        rest = cursor.match(_REST_OF_NAME, _LONGEST_NAME)
        # After "=" it may instead be a tree that breaks off, and then the next command.
        return rest is not None and not (after_equals and re.search(rb"(?i)tree\s|:", rest[0]))

    def _pass_matrix(self) -> None:
        """Skip an alignment, which may be huge, and keep only the order of its taxa."""
        cursor, line = self._cursor, self._cursor.line
        self._taker.file.holds_alignment |= self._block in (b"data", b"characters", b"unaligned")
        cursor.position += len(b"matrix")
        rows = RowLabels(self._dimensions.get(b"ntax", 0), self._dimensions.get(b"nchar", 0))
        for piece in in_whole_lines(cursor.pieces_until(b";", "NEXUS command")):
            if b"=" in piece and _SWALLOWED_TREE.search(piece):
                self._taker.damaged(cursor.line, f"the MATRIX of line {line} lacks a semicolon. Add one.")
            if not self._taxa_by_title:
                rows.read(piece)
        if not self._taxa_by_title:
            self._tip_names = TipNames(numbered=rows.labels)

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
        """Read a command that is no tree. Of those, only the ones that name the taxa are of use."""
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
        elif word == b"dimensions":
            self._dimensions |= {key: int(count) for key, count in _DIMENSION.findall(arguments.lower())}
        elif word == b"taxlabels":
            labels = self._taxa_by_title[self._title] = _TOKEN.findall(as_text(arguments))
            self._last_label = as_text(arguments).strip().rpartition("\n")[2].strip().removesuffix(",")
            is_whole = self._dimensions.get(b"ntax", 0) in (0, len(labels))
            self._tip_names = TipNames(numbered=labels if is_whole else None)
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
        """Parse a TRANSLATE table into the label of each key."""
        if names := _one_a_line(table):
            # ape strips the last name of all its commas, but has it whole in the TAXA block.
            if self._last_label.replace(",", "") == names[-1]:
                names[-1] = self._last_label
            return {str(key): name for key, name in enumerate(names, 1)}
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


def _one_a_line(table: str) -> list[str]:
    """Return the names in a TRANSLATE table as ape writes it, or an empty list for any other table.

    ape writes numbered lines, with no quotes even around a comma.
    """
    lines, names = table.strip().removesuffix(",").split(",\n"), []
    for key, line in enumerate(lines, 1):
        entry = re.fullmatch(rf"\s*+{key}[ \t]++([^\n'\"][^\n]*+)", line)
        if entry is None or re.search(rf",\s*+{key + 1}\s", line):
            return []
        names.append(entry[1].strip())
    return names if len(names) > 2 else []


def _title_key(label: str) -> str:
    return key_of(name_of(label)).casefold()
