"""Takes one tree's text from a file, or says how it is damaged."""

import re
from collections.abc import Iterator

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.flat_trees import Statement
from gtp_cli.reading.labels import QUOTED, as_text, excerpt, name_of
from gtp_cli.reading.limits import MOST_NODES, MOST_OTHER_LINES
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.records import Marks, Origin, TipNames, TreeFile
from gtp_cli.reading.sources.cursor import Cursor, Scan
from gtp_cli.reading.sources.lexer import Outcome, line_ends, scan_tree
from gtp_cli.reading.support import has_support, label_and_keys, label_in

DECIMAL_COMMAS = (
    "the lengths seem to be written with decimal commas, which Newick takes for separators. "
    "Write the trees again with decimal points (for most programs, run them with LC_ALL=C)."
)
_MEND = "Mend or remove this tree."
_DAMAGE = {
    Outcome.SEMICOLON: (
        "the tree ends before all its parentheses are closed, because a semicolon stands there. If the "
        f"semicolon is part of a name, put that name in single quotes. {_MEND}"
    ),
    Outcome.MISPLACED_OPENING: (
        f"'(' follows neither ',' nor '(': the tree breaks off, or a name lacks its quotes. {_MEND}"
    ),
    Outcome.OPEN_QUOTE: f"a quote opens and is not closed on its line. {_MEND}",
}
_QUOTED = re.compile(QUOTED.encode())
_PHYLIP_WEIGHT = re.compile(rb"\[(0\.\d{4,})\];")
_TREES_SEARCHED_FOR_SUPPORT = 2
_WRAPPED_ROOT = re.compile(rb"\s*+:[^\s(),;]*+|\s*+(?!(?i:end|endblock);)[^\s(),;]++(?=;)")


class TreeTaker:
    """Takes trees from the cursor, counts them and reports damage, for both scanners of one file."""

    def __init__(self, cursor: Cursor, file: TreeFile, options: ReadOptions) -> None:
        self.cursor = cursor
        self.file = file
        self._keep_comments, self._looks_for_support = options.reads_support, options.looks_for_support
        self._other_lines = 0
        self._after_damage = False

    def take(self, label: bytes, tip_names: TipNames | None, in_quotes: bool = False) -> Statement | None:
        """Take the tree that opens at the cursor, or return None if it is cut or damaged."""
        cursor, line, marks = self.cursor, self.cursor.line, self.cursor.marks
        outcome, end, body = cursor.scan(_scan_tree, "tree")
        if outcome is Outcome.RAN_OUT:
            cursor.finish_at(end)
            self.cut_short(line)
        elif outcome is Outcome.TOO_MANY_NODES:
            place = self.file.at_tree(self.file.found + 1, line)
            raise GtpError(f"{place}: the tree is past the limit of {MOST_NODES:,} nodes, leaves included.")
        elif outcome is not Outcome.FOUND:
            self._skip_damaged_tree(line, outcome, end)
        else:
            marks = _with_phi(marks, cursor.data, cursor.position, end, body)
            body = self._body(cursor.data, cursor.position, end, body)
            cursor.position = end
            if weight := cursor.match(_PHYLIP_WEIGHT):
                marks = marks._replace(weight=float(weight[1]))
            if (root := self._take_root(line, in_quotes)) is not None:
                number, name = self._counted(), (label and name_of(as_text(label))) or None
                root_label = label_in(as_text(root)) if root else ""
                origin = Origin(self.file, number, number, line, name, marks, tip_names, root_label)
                return Statement(origin, body)
        return None

    def take_plain_lines(self, tip_names: TipNames | None) -> Iterator[Statement]:
        """Yield the trees that follow the last with nothing but ";" and a line end between, as most do."""
        cursor, file, marks = self.cursor, self.file, Marks()
        data, line = cursor.data, cursor.line
        while data.startswith(b";\n(", start := cursor.position):
            outcome, end, body = scan_tree(data, start + 2, False, MOST_NODES)
            if outcome is not Outcome.FOUND or not data.startswith(b";\n", end):
                return
            cursor.position, number = end, self._counted()
            origin = Origin(
                file, number, number, line + 1, None, _with_phi(marks, data, start + 2, end, body), tip_names
            )
            yield Statement(origin, self._body(data, start + 2, end, body))
            line += line_ends(data, start, end)

    def _body(self, data: bytes, start: int, end: int, bare: bytes) -> bytes:
        """Return the text to parse for the tree in data[start:end], which is `bare` without its comments."""
        if self._looks_for_support and self.file.found <= _TREES_SEARCHED_FOR_SUPPORT:
            self.file.has_support |= has_support(data[start:end])
        if self._keep_comments and self.file.found == 0:
            self.file.clade_label, self.file.clade_keys = label_and_keys(data[start:end])
        return data[start:end] if self._keep_comments else bare

    def gap(self, line: int) -> Origin:
        """Count a line that says NA in place of a tree, and return its origin."""
        number = self._counted()
        return Origin(self.file, number, number, line, is_gap=True)

    def _counted(self) -> int:
        self.file.found += 1
        self._other_lines, self._after_damage = 0, False
        return self.file.found

    def _take_root(self, line: int, in_quotes: bool) -> bytes | None:
        """Take the root's label and length after the last ")".

        Return None if the tree wrongly goes on there.
        """
        if self.cursor.data.startswith(b";", self.cursor.position):
            return b""
        root, stop = self.cursor.take_until(b';\n\t("' if in_quotes else b";\n\t(", "tree")
        if stop == b"(" and b"," in root:
            root += self.cursor.take_until(b";\n", "tree")[0]
        bare = _QUOTED.sub(b"", root)
        if re.fullmatch(rb"[^,)]*:-?\d+,\d+\s*", bare):
            self.damaged(line, DECIMAL_COMMAS)
        elif b"," in bare or b")" in bare:
            self.damaged(
                line, f"the tree goes on after its last parenthesis is closed: {excerpt(root)}. {_MEND}"
            )
        else:
            if stop == b"\n":
                self.cursor.take(_WRAPPED_ROOT)
            return root
        return None

    def _skip_damaged_tree(self, line: int, outcome: Outcome, offset: int) -> None:
        """Report a damaged tree, and move the cursor to where the next may begin."""
        cursor = self.cursor
        found_on = cursor.line_at(offset)
        line_start = max(cursor.position, cursor.data.rfind(b"\n", cursor.position, offset) + 1)
        near = excerpt(cursor.data[max(line_start, offset - 25) : offset + 15])
        self.damaged(
            line, f"{f'on line {found_on}, ' if found_on != line else ''}near {near}, {_DAMAGE[outcome]}"
        )
        # Go on with what may be the next tree.
        if outcome is Outcome.MISPLACED_OPENING and found_on != line:
            cursor.position = line_start
        else:
            cursor.position = offset
            if outcome is not Outcome.SEMICOLON:
                cursor.position = cursor.line_end()

    def damaged(self, line: int, problem: str) -> None:
        """Report a damaged tree as an error, once even if it spans several lines."""
        if not self._after_damage:
            self.file.found += 1
            reporting.error(f"{self.file.at_tree(self.file.found, line)}: {problem}")
        # What remains of a wrapped tree, up to its semicolon, is no further problem.
        end = self.cursor.line_end()
        self._after_damage = b";" not in self.cursor.data[self.cursor.position : end + 1] and (
            self.cursor.data[end - 1 : end] in b",()"
        )
        self.count_other_line()

    def fragment(self, line: int, text: bytes) -> None:
        self.damaged(line, f"{excerpt(text)} looks like part of a tree, but no tree is open here. {_MEND}")

    def cut_short(self, line: int) -> None:
        self.file.incomplete += 1
        place = self.file.at_tree(self.file.found + 1, line)
        reporting.warn_at(
            "cut tree", place, "the last tree is incomplete, as in a running analysis, and is left out."
        )

    def skipped(self, line: int, text: bytes) -> None:
        reporting.warn_at(
            "prose", self.file.at_line(line), f"skipped text that is not a tree: {excerpt(text)}."
        )

    def count_other_line(self) -> None:
        """Count a line without a tree, and refuse the file after too many in a row."""
        self._other_lines += 1
        if self._other_lines > MOST_OTHER_LINES:
            raise GtpError(
                f"{self.file.at_line(self.cursor.line)}: no trees in the last {MOST_OTHER_LINES:,} lines, "
                "which is the limit. Is this a tree file?"
            )


def _with_phi(marks: Marks, data: bytes, start: int, end: int, body: bytes) -> Marks:
    """Mark a tree whose comments have BPP's keys for a network. `body` is data[start:end] without them."""
    has_phi = (
        len(body) < end - start and max(data.find(key, start, end) for key in (b"phi", b"tau-parent")) >= 0
    )
    return marks._replace(has_phi=True) if has_phi else marks


def _scan_tree(data: bytes, start: int, final: bool) -> Scan:
    return scan_tree(data, start, final, MOST_NODES)
