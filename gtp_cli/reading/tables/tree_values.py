"""Reads the table of --colour-by: a column of tree names, and one of values that --colour-column chooses."""

from collections.abc import Sequence
from typing import NamedTuple

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.labels import key_in_tables, name_of
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.tables.rows import TableRow, rows_of, two_cells, wrong_width
from gtp_cli.text.phrases import counted, listed, quoted

_EXPECTED = "Expected a column of tree names, and then one of values."
_MISSING = {"NA", "N/A", "n/a", "#N/A", "NaN", "nan", "None"}


class TreeValues(NamedTuple):
    label: str  # of the file
    rows: list[TableRow]  # all of one width
    column: int  # of the values

    def by_name(self, names: Sequence[str]) -> dict[str, str]:
        """Return the values by the keys of the trees' names, in the order of the rows. NA becomes empty.

        A table that names none of these trees is refused.
        """
        keys = set(map(key_in_tables, names))
        columns = zip(
            *([key_in_tables(name_of(cell)) for cell in row.cells] for row in self.rows), strict=True
        )
        # The names come first, unless R has put its row numbers before them.
        fits = {at: (len(keys.intersection(own)), own) for at, own in enumerate(columns) if at != self.column}
        at, (found, own) = max(fits.items(), key=lambda each: each[1][0], default=(0, (0, ())))
        if not found:
            raise GtpError(
                f"{self.label}: none of its names is that of a tree. Those are named "
                f"{listed([quoted(name) for name in names[:3]], 3, len(names))}. {_EXPECTED}"
            )
        values: dict[str, str] = {}
        for key, row in zip(own, self.rows, strict=True):
            value = "" if (cell := name_of(row.cells[self.column])) in _MISSING else cell
            if (earlier := values.setdefault(key, value)) != value:
                name = quoted(name_of(row.cells[at]))
                raise GtpError(
                    f"{row.place}: {name} has both {quoted(earlier)} and {quoted(value)}. Keep one."
                )
        return values

    def of(self, names: Sequence[str]) -> tuple[str, list[str]]:
        """Return the values' heading ("" if there is no header), and the value of each of these trees."""
        by_name, keys = self.by_name(names), list(map(key_in_tables, names))
        if lacking := [name for name, key in zip(names, keys, strict=True) if key not in by_name]:
            message = (
                f"there is no row for {counted(len(lacking), 'tree')}, drawn in grey: {listed(lacking, 3)}."
            )
            reporting.warn_at("no value", self.label, message)
        first, heading = next(iter(by_name.items()))
        values = [by_name.get(key, "") for key in keys]
        is_header = first not in keys and heading not in values and any(map(str.isalpha, heading))
        return heading if is_header else "", values


def read_tree_values(file: TreeFile, column: str | None = None) -> TreeValues:
    rows = rows_of(file, is_wide=column is not None)
    if not rows or (column is None and len(rows[0].cells) <= 2 and len(rows[-1].cells) <= 2):
        return TreeValues(file.label, [row._replace(cells=two_cells(row, _EXPECTED)) for row in rows], 1)
    header, *below = rows
    if below and all(len(row.cells) == len(header.cells) + 1 for row in below):
        header = header._replace(cells=["", *header.cells])  # R writes no heading over the names of its rows.
    rows, width = [header, *below], len(header.cells)
    for row in rows:
        if not 2 <= len(row.cells) <= width:
            raise wrong_width(row, width, _EXPECTED)
    rows = [row._replace(cells=row.cells + [""] * (width - len(row.cells))) for row in rows]
    return TreeValues(file.label, rows, _chosen(file, list(map(name_of, header.cells)), column))


def _chosen(file: TreeFile, headings: list[str], column: str | None) -> int:
    """Return the index of the column that --colour-column names, or refuse with a list of the columns."""
    if column is None:
        problem = f"this table has {len(headings)} columns"
    else:
        for fold in (str, str.casefold):
            if len(found := [at for at, each in enumerate(headings) if fold(each) == fold(column)]) == 1:
                return found[0]
        if not found and column.isdecimal() and 1 <= int(column[:9]) <= len(headings):
            return int(column) - 1
        problem = f"{'more than one' if found else 'no'} column is {quoted(column)}"
    shown = listed([f"{number} {quoted(each)}" for number, each in enumerate(headings, 1)], 30)
    raise GtpError(
        f"{file.label}: {problem}. Choose the values by heading or by number with --colour-column, or cut -f "
        f"them out with the names. The columns are {shown}."
    )
