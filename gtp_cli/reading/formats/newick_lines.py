"""Reads Newick line by line, with what stands around it: names, table columns, headers and prose."""

import re
from collections.abc import Iterator

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.flat_trees import Statement
from gtp_cli.reading.formats import nexus, prose
from gtp_cli.reading.formats.columns import TreeRow, cells, gap_in, model_below, word_in
from gtp_cli.reading.formats.tree_text import TreeTaker
from gtp_cli.reading.labels import QUOTED, as_text, excerpt, is_legacy, name_of, warn_of_code_page
from gtp_cli.reading.limits import MOST_LINE_BYTES, in_mebibytes
from gtp_cli.reading.records import Origin, TipNames

_QUOTED_LABEL = re.compile(rb"(?:%b)(?=[\s=:,]*+\Z)" % QUOTED.encode())
_CLOSING_QUOTE = re.compile(rb';?"')
_NEXT_TREE = re.compile(rb"[^\n(]{0,200}+\((?:\(|[^\s(),:]++:[\d.]++,)")
_ROWS_BELOW = re.compile(rb"[^(]{0,4000}+\(")
_MOST_CELLS = 8  # So many cells after a tree are kept, in case they name it.
_REVBAYES = "table (RevBayes)"
_REVBAYES_HEADER = re.compile(rb'"?(?:iteration|iter|state|sample|gen|generation)"?\t[^(]*+\Z', re.IGNORECASE)
_ARGWEAVER_LINE = re.compile(rb"\s*+(?:REGION|SPR|TREE)[\t ]")
# TreeMix writes a migration as a weight and three statistics, and then the two subtrees that it joins.
_TREEMIX_MIGRATION = re.compile(
    rb"(?:(?:<?[-+\d.eE]++|NA|-?nan|-?inf) ++){4}[^\s;]++ ++[^\s;]++\s*+", re.IGNORECASE
)


class LineScanner:
    """Reads the lines of one file that are outside NEXUS blocks, and works out if they form a table."""

    def __init__(self, taker: TreeTaker) -> None:
        self._taker = taker
        self._cursor = taker.cursor
        self._tip_names: TipNames | None = None  # from ARGweaver's NAMES line
        # The next row will tell whether this line, with its number, is a header.
        self._possible_header: tuple[int, bytes] | None = None
        self._header: bytes | None = None
        self._comment = b""  # The last comment before the first row may be a header, as in BED.
        self._last_row: TreeRow | None = None
        self._first_cells: set[str] = set()

    def read_lines(self) -> Iterator[Statement | None]:
        """Read one line, and any lines of bare trees that follow it. A line without a tree yields None."""
        yield (statement := self._read_line())
        if statement and not self._possible_header:
            yield from self._taker.take_plain_lines(self._tip_names)

    def _read_line(self) -> Statement | None:
        cursor, taker = self._cursor, self._taker
        end = cursor.line_end()
        data, start, line = cursor.data, cursor.position, cursor.line
        if taker.file.found and data[start : start + 1].isdigit() and self._is_migration(data[start:end]):
            cursor.position = end
            return None
        opening = prose.find_tree(data, start, end)
        if opening is None or data.startswith((b"#", b"//"), start):
            cursor.position = end
            return self._other_line(data[start:end], line, holds_tree=opening is not None)
        before = data[start:opening]
        in_quotes = before.endswith(b'"') and before.count(b'"') % 2 == 1
        if before and not in_quotes and not _QUOTED_LABEL.match(before) and prose.is_fragment(before):
            self.reject_header()
            taker.fragment(line, before)
            cursor.position = cursor.line_end()
            return None
        cursor.pass_marks(opening)
        before = before[:-1] if in_quotes else before
        statement = taker.take(_tree_label(before) if before else b"", self._tip_names, in_quotes)
        if in_quotes:
            cursor.take(_CLOSING_QUOTE)
        if statement and (
            before or self._possible_header or not cursor.data.startswith(b";\n", cursor.position)
        ):
            return Statement(self._with_columns(statement.origin, before, in_quotes), statement.body)
        return statement

    def reject_header(self) -> None:
        """Report the possible header as skipped or damaged, since no row has followed it."""
        if self._possible_header:
            (line, text), self._possible_header = self._possible_header, None
            (self._taker.fragment if prose.is_fragment(text) else self._taker.skipped)(line, text)

    def _with_columns(self, origin: Origin, before: bytes, in_quotes: bool) -> Origin:
        """Read the cells around a tree that has just been taken, and add what they say to its origin."""
        cursor = self._cursor
        if not (self._header or self._possible_header) and cursor.match(_NEXT_TREE):
            # Another tree follows. This spares a search of a line that may hold the whole file.
            after, has_tree = b"", True
        else:
            end = cursor.line_end()
            after = cursor.data[cursor.position : end]
            has_tree = prose.find_tree(after, 0, len(after)) is not None
        row = TreeRow.around(before, b"" if has_tree else after if in_quotes else after.removeprefix(b";"))
        self._judge_header(row)
        if self._header and has_tree:
            raise GtpError(
                f"{origin.file.at_line(origin.line or 0)}: this table has more than one column of "
                f"trees. Choose one, as in: cut -f1,5 FILE | gtp matrix -"
            )
        if self._header or row.separator != b" ":
            if not nexus.TREE_COMMAND.match(before):
                origin = self._named(origin, row)
            if self._last_row is None and row.has_names_only_after:
                reporting.note(
                    "what follows the trees in their rows is ignored, so they are named by file and number. "
                    "To name them, put a column of names first."
                )
            if not has_tree and (self._header or not any(map(prose.is_fragment, row.after))):
                cursor.position = end
        self._last_row = row
        return origin

    def _judge_header(self, row: TreeRow) -> None:
        """Accept the possible header if this row fits under it, and otherwise reject it."""
        if self._possible_header and row.fits_under(self._possible_header[1]):
            self._header, self._possible_header = self._possible_header[1], None
            self._taker.file.format = "table"
            self._taker.file.headings = row.headings_in(self._header)
        elif self._last_row is None and len(cells(self._comment, row.separator)) == row.width > 1:
            self._taker.file.headings = row.headings_in(self._comment)
        self.reject_header()

    def _named(self, origin: Origin, row: TreeRow) -> Origin:
        """Give a tree its name, its cells and its replicate from its row of the table."""
        names, file = row.names, origin.file
        replicate = row.replicate(self._header) if self._header else None
        if self._header and (legacy := [cell for cell in map(as_text, row.before) if is_legacy(cell)]):
            warn_of_code_page(file, origin.place, legacy[0])
        name = origin.name or next(iter(names), None)
        # The columns of RevBayes are parameters, and often very many, so they are not kept.
        if file.format == _REVBAYES:
            return origin._replace(name=name, replicate=replicate)
        after = [name_of(as_text(cell)) for cell in row.after[:_MOST_CELLS]]
        own = *(names if all(row.before) else [name_of(as_text(cell)) for cell in row.before]), *after
        if len(names) < 2:
            return origin._replace(name=name, cells=own, replicate=replicate)
        if not file.first_column_repeats:
            file.first_column_repeats = names[0] in self._first_cells
            self._first_cells.add(names[0])
        return origin._replace(name=names[0], long_name="_".join(names), cells=own, replicate=replicate)

    def _is_migration(self, text: bytes) -> bool:
        """Return whether a line is a migration edge of TreeMix, and if so note that it is left out."""
        if (
            self._header
            or not _TREEMIX_MIGRATION.fullmatch(text)
            or not all(b":" in part for part in text.split()[4:])
        ):
            return False
        self._taker.count_other_line()
        reporting.note("TreeMix's migration edges are left out: only its trees are compared.")
        return True

    def _other_line(self, text: bytes, line: int, holds_tree: bool) -> Statement | None:
        """Deal with a line that gives no tree.

        Return a gap if it stands in place of one, and otherwise None.
        """
        taker = self._taker
        taker.count_other_line()
        if len(text) >= MOST_LINE_BYTES:
            raise GtpError(
                f"{taker.file.at_line(line)}: found text past the limit of {in_mebibytes(MOST_LINE_BYTES)} "
                "a line, and no trees in it. Is this a tree file?"
            )
        if text.startswith((b"#", b"//")):
            if holds_tree:
                self.reject_header()
                taker.skipped(line, text)
            self._comment = text.lstrip(b"#/ ")
        elif not prose.is_fragment(text) and (row := self._gap_in(text, line)):
            if row.before:
                self._judge_header(row)
            return Statement(self._named(taker.gap(line), row), b"")
        # A spreadsheet's empty row still has its separators.
        elif text != self._header and text.strip(b',;" \t'):
            self.reject_header()
            self._pass_text(text, line)
        return None

    def _gap_in(self, text: bytes, line: int) -> TreeRow | None:
        """Return the line as a row if it is one whose tree is missing, and otherwise None.

        Before the first tree, the rows below show which column holds the trees.
        """
        like, is_filled = self._last_row, bool(text.strip(b',;" \t'))
        if like is None and is_filled and (below := self._cursor.match(_ROWS_BELOW)):
            like = model_below(text, below[0])
        if row := gap_in(text, like) or (self._last_row is None and gap_in(text, None)):
            return row
        if not is_filled or text == self._header or self._taker.file.format not in ("Newick", "table"):
            return None
        if row := word_in(text, like, may_be_header=self._last_row is None):
            problem = f"the row {excerpt(text)} has no tree. It keeps its place, as NA does."
            reporting.warn_at("no tree", self._taker.file.at_line(line), problem)
        return row or None

    def _pass_text(self, text: bytes, line: int) -> None:
        """Deal with other text: ARGweaver's names, a header, a fragment of a tree, or prose."""
        taker, file = self._taker, self._taker.file
        if text.startswith((b"NAMES\t", b"NAMES ")) and self._cursor.match(_ARGWEAVER_LINE):
            names = as_text(text).split("\t" if b"\t" in text else None)[1:]
            self._tip_names = TipNames({str(index): name for index, name in enumerate(names)})
            file.format = "ARGweaver"
        elif self._tip_names and text.startswith((b"REGION", b"SPR")):
            return
        elif prose.is_fragment(text) and (file.found or b":" in text or b")" in text):
            taker.fragment(line, text)
        elif _REVBAYES_HEADER.match(text):
            self._header, file.format = text, _REVBAYES
        elif file.format == _REVBAYES and text[:1].isdigit():
            if self._cursor.skip_filler():
                taker.damaged(line, "this row of the table has no tree. Mend or remove it.")
            else:
                taker.cut_short(line)
        elif self._header:
            taker.skipped(line, text)
        elif not prose.is_numbers(text):
            self._possible_header = line, text


def _tree_label(before: bytes) -> bytes:
    """Return the tree's name from what precedes it on its line: the first column, less any `tree ... =`."""
    if command := nexus.TREE_COMMAND.match(before):
        before = before[command.end() :].lstrip()
    if in_quotes := _QUOTED_LABEL.match(before):
        return in_quotes[0]
    return prose.without_comments(before).strip().split(b"\t")[0].rstrip(b" =:,;").lstrip(b",")
