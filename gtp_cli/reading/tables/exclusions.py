"""Reads what --exclude names: a list of trees, or a table of trees, taxa and verdicts under a header."""

import os
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.labels import excerpt, key_in_tables, name_of
from gtp_cli.reading.options import Exclude
from gtp_cli.reading.records import Origin, TreeFile
from gtp_cli.reading.tables.headings import UNDECIDED, Role, is_dropped, role_of
from gtp_cli.reading.tables.rows import (
    MOST_TITLE_LINES,
    SEPARATORS,
    Line,
    TableRow,
    cells_of,
    is_comment,
    small_table,
    trimmed,
    wrong_width,
)
from gtp_cli.text.phrases import quoted

_EXPECTED = "Expected one tree name a line, or a table whose header has the columns gene and taxon."
_OWN_REMARKS = {"source", "taxa", "odd_taxa", "rate", "history", "distance", "score", "cause", "cause_share"}
_OWN_REMARKS |= {"cluster", "silhouette", "medoid", "position", "off_base"}
_PHYLTER_HEADER = "# Genes\tSpecies"


class Exclusion(NamedTuple):
    place: str
    tree: str  # empty for all trees
    taxon: str  # empty for the whole tree


@dataclass(frozen=True)
class Exclusions:
    entries: Sequence[Exclusion]
    place: str = ""  # of the header
    unread: Sequence[tuple[str, Sequence[str]]] = ()  # the other columns: heading and cells

    def warn_of_unread_columns(self, trees: Collection[str], is_taxon: Callable[[str], bool]) -> None:
        """Warn of unused columns that could change what the table means.

        `trees` are the keys of their names.
        """
        for heading, cells in self.unread:
            values = [cell for cell in cells if cell.casefold() not in UNDECIDED]
            if values and {*values} != {"1"} and all(is_dropped(cell, "drop") is not None for cell in values):
                what, remedy = "verdicts", "exclude or keep"
            elif 2 * sum(key_in_tables(cell) in trees for cell in values) > len(values):
                what, remedy = "names of trees", "gene"
            elif 2 * sum(map(is_taxon, values)) > len(values):
                what, remedy = "taxa", "taxon"
            else:
                continue
            reporting.warn_at(
                f"column {heading}",
                self.place,
                f"the column {quoted(heading)} holds {what}, but --exclude does not use it. If it should "
                f"count, make it the only column with a heading like {remedy}. If not, remove it.",
            )


def read_exclusions(source: Exclude, origins: Sequence[Origin]) -> Exclusions:
    """Read what --exclude names.

    Of all the ways to read a table, the one that fits the trees best is taken.
    """
    if not isinstance(source, str | os.PathLike):
        pairs = ((entry, "") if isinstance(entry, str) else entry for entry in source)
        return Exclusions([Exclusion("exclude", tree or "", taxon) for tree, taxon in pairs])
    file, trees = TreeFile.named(source), {key_in_tables(origin.name or "") for origin in origins}
    lines = small_table(file, with_comments=True)
    readings = [
        _Table(header, below, separator, trees)
        for header, below in _headers(lines)
        for separator in SEPARATORS
    ]
    if table := max(filter(_Table.is_likely, readings), key=_Table.fit, default=None):
        return table.exclusions(file, _by_number(origins) if table.header[1] == _PHYLTER_HEADER else {})
    return Exclusions([_listed(file.at_line(number), line) for number, line in lines if not is_comment(line)])


def _headers(lines: list[Line]) -> Iterator[tuple[Line, list[Line]]]:
    """Yield each line that may be the header, with the rows below it.

    That is any of the first few lines, or a comment before those.
    """
    rows = [line for line in lines if not is_comment(line[1])]
    yield from ((row, rows[index + 1 :]) for index, row in enumerate(rows[:MOST_TITLE_LINES]))
    above = lines[: lines.index(rows[0])] if rows else lines
    yield from ((comment, rows) for comment in reversed(above[-MOST_TITLE_LINES:]))


def _by_number(origins: Sequence[Origin]) -> dict[str, str]:
    """Return the trees' names by their numbers, by which PhylteR calls genes that have no names.

    The result is empty if a number could mean more than one tree.
    """
    names = {str(origin.number): origin.name or "" for origin in origins}
    return names if len(names) == len(origins) and names.keys().isdisjoint(names.values()) else {}


def _listed(place: str, line: str) -> Exclusion:
    if "\t" in line.strip() or line.startswith("("):
        raise GtpError(f"{place}: found {excerpt(line)}. {_EXPECTED}")
    return Exclusion(place, name_of(line), "")


class _Table:
    """One way to read the lines of --exclude: with this header and this separator."""

    def __init__(self, header: Line, lines: list[Line], separator: str, trees: Collection[str]) -> None:
        self.header, self._separator, self._trees = header, separator, trees
        self._headings = headings = [
            name_of(cell) for cell in trimmed(cells_of(header[1].lstrip("# "), separator))
        ]
        self._roles: dict[Role, int] = {}
        # A lone heading stands over whole lines, unless R has quoted it and put row names before the cells.
        is_possible = separator in f"\t{header[1]}" or (separator == " " and header[1].startswith('"'))
        if not (is_possible and any(role_of(each, ["no"]) for each in headings)):
            return
        # A header comes again where files were joined.
        self._lines = [line for line in lines if line[1].casefold() != header[1].casefold()]
        self._rows = [
            list(map(name_of, trimmed(cells_of(line, separator), len(headings)))) for _, line in self._lines
        ]
        if self._rows and all(self._has_row_name(row) for row in self._rows):
            self._headings = headings = ["", *headings]  # R writes no heading over the names of its rows.
        self._columns = [
            [row[at] if at < len(row) else "" for row in self._rows] for at in range(len(headings))
        ]
        meanings = enumerate(map(role_of, headings, self._columns))
        for role, _, at in sorted((*meaning, at) for at, meaning in meanings if meaning):
            if role in ("tree", "leaf") or not self._verdicts():
                self._roles.setdefault(role, at)
        if self._roles and not headings[0] and all(map(self._is_named_tree, self._columns[0])):
            self._roles.setdefault("tree", 0)

    def _has_row_name(self, row: list[str]) -> bool:
        return len(row) == len(self._headings) + 1 and (row[0].isdigit() or self._is_named_tree(row[0]))

    def _is_named_tree(self, cell: str) -> bool:
        return not cell.isdigit() and key_in_tables(cell) in self._trees

    def _verdicts(self) -> list[tuple[Role, int]]:
        return [(role, at) for role, at in self._roles.items() if role not in ("tree", "leaf")]

    def is_likely(self) -> bool:
        """Return whether the header really is one, and not a title, a comment or a tree's name."""
        if not self._roles.keys() & {"tree", "leaf"}:
            return False
        line, width = self.header[1], len(self._headings)
        if width == 1 and "leaf" in self._roles and line.casefold().strip('"') != "taxon":
            # A list of trees may begin with one that is called "sample", or with the comment "# samples".
            doubts = [line, *(self._columns[0] if is_comment(line) else ())]
            return not any(map(self._is_named_tree, doubts))
        has_own_headings = bool({"name", "taxon"} & set(line.split()))
        may_be_prose = is_comment(line) or (self._separator == " " and not has_own_headings)
        if may_be_prose:
            fitting_rows = sum(len(row) == width for row in self._rows)
            return fitting_rows >= len(self._rows) / 2
        is_first_of_a_list = width == 1 and line.casefold() != "name" and self._is_named_tree(name_of(line))
        return not is_first_of_a_list

    def fit(self) -> tuple[int, bool, int]:
        """Return a key that is larger for a better reading of the table.

        It counts the known cells, the rows of even width, and the columns that have roles.
        """
        named = self._columns[self._roles["tree"]] if "tree" in self._roles else ()
        known = sum(key_in_tables(cell) in self._trees for cell in named)
        known += sum(
            is_dropped(cell, role) is not None for role, at in self._verdicts() for cell in self._columns[at]
        )
        return known, all(len(row) == len(self._headings) for row in self._rows), len(self._roles)

    def exclusions(self, file: TreeFile, by_number: dict[str, str]) -> Exclusions:
        entries, width = [], len(self._headings)
        for (number, line), row in zip(self._lines, self._rows, strict=True):
            place = file.at_line(number)
            if any(row[width:]) or self._roles.get("leaf", 0) >= len(row):
                raise wrong_width(TableRow(place, line, row), width, _EXPECTED)
            cells = {role: row[at] for role, at in self._roles.items() if at < len(row) and row[at] != "NA"}
            tree, taxon = cells.get("tree", ""), cells.get("leaf", "")
            if all(self._drops(place, role, at, cells.get(role, "")) for role, at in self._verdicts()) and (
                tree or taxon
            ):
                entries.append(Exclusion(place, by_number.get(tree, tree), taxon))
        unread = [
            (heading, self._columns[at])
            for at, heading in enumerate(self._headings)
            if at not in self._roles.values() and not self._is_remark(heading, self._columns[at])
        ]
        return Exclusions(entries, file.at_line(self.header[0]), unread)

    def _is_remark(self, heading: str, cells: list[str]) -> bool:
        """Return whether a column is known to be harmless, as gtp's results and R's row numbers are."""
        is_own = heading in _OWN_REMARKS and "name" in self._headings
        return is_own or (not heading and all(cell.isdigit() for cell in cells))

    def _drops(self, place: str, role: Role, at: int, cell: str) -> bool:
        """Return whether a cell of a column of verdicts says to drop its row's tree or leaf."""
        if (verdict := is_dropped(cell, role)) is None and cell.casefold() not in UNDECIDED:
            expected = "keep or drop" if role == "verdict" else "yes or no"
            raise GtpError(
                f"{place}: the column {self._headings[at]} has {excerpt(cell)}. Expected {expected}."
            )
        return bool(verdict)
