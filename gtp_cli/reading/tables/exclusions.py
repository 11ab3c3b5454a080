"""Reads what --exclude names: a list of trees, or a table with a header and columns `name` and `taxon`."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from gtp_cli.errors import GtpError
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.labels import excerpt, name_of
from gtp_cli.reading.options import Exclude
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.tables.rows import (
    MOST_TITLE_LINES,
    SEPARATORS,
    Line,
    cells_of,
    small_table,
    trimmed,
)
from gtp_cli.text.phrases import counted

_EXPECTED = "Expected one tree name a line, or a table whose header has the columns name and taxon."
_YES, _NO = {"yes", "true", "1"}, {"no", "false", "0", "na", ""}


class Exclusion(NamedTuple):
    place: str
    tree: str  # empty for all trees
    taxon: str  # empty for the whole tree


def read_exclusions(source: Exclude | None, findings: Findings) -> list[Exclusion]:
    if not isinstance(source, str | os.PathLike):
        pairs = ((entry, "") if isinstance(entry, str) else entry for entry in source or ())
        return [Exclusion("exclude", tree or "", taxon) for tree, taxon in pairs]
    file = TreeFile.named(source)
    lines = small_table(file, findings)
    for index, (_, line) in enumerate(lines[:MOST_TITLE_LINES]):
        for separator in SEPARATORS:
            headings = [name_of(cell).casefold() for cell in trimmed(cells_of(line, separator))]
            if {"name", "taxon"} & set(headings):
                used = separator if len(cells_of(line, separator)) > 1 else "\t"
                return list(_rows(file, headings, lines[index + 1 :], used))
    return [_listed(file.at_line(number), line) for number, line in lines]


def _listed(place: str, line: str) -> Exclusion:
    if "\t" in line.strip() or line.startswith("("):
        raise GtpError(f"{place}: found {excerpt(line)}. {_EXPECTED}")
    return Exclusion(place, name_of(line), "")


def _rows(file: TreeFile, headings: list[str], lines: list[Line], separator: str) -> Iterator[Exclusion]:
    """Of a table with a column `outlier`, as gtp's own have, only the rows count that say yes there."""
    rows = [
        (file.at_line(number), line, trimmed(cells_of(line, separator), len(headings)))
        for number, line in lines
    ]
    if all(len(cells) == len(headings) + 1 and cells[0].isdigit() and cells[-1] for _, _, cells in rows):
        headings = ["", *headings]  # R writes no heading over its row numbers
    for place, line, cells in rows:
        if any(cells[len(headings) :]) or "taxon" in headings[len(cells) :]:
            found = f"{counted(len(cells), 'cell')} under {counted(len(headings), 'heading')}"
            raise GtpError(f"{place}: found {found} in {excerpt(line)}. {_EXPECTED}")
        row = {heading: name_of(cell) for heading, cell in zip(headings, cells, strict=False)}
        tree, taxon = ("" if (cell := row.get(key, "")) == "NA" else cell for key in ("name", "taxon"))
        if (verdict := row.get("outlier", "yes").casefold()) not in _YES | _NO:
            raise GtpError(f"{place}: the column outlier has {excerpt(verdict)}. Expected yes or no.")
        if verdict in _YES and (tree or taxon) and [name_of(cell).casefold() for cell in cells] != headings:
            yield Exclusion(place, tree, taxon)
