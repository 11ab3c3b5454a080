"""Cuts the lines of a table into cells, however an editor, a spreadsheet or R has saved it."""

import csv
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.labels import as_text, decoded, excerpt, is_legacy, warn_of_code_page
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sources.byte_stream import unpacked_chunks
from gtp_cli.reading.sources.cursor import numbered_lines
from gtp_cli.text.phrases import counted

SEPARATORS = "\t;, "  # in the order in which they are tried

MOST_TITLE_LINES = 10  # above a header

Line = tuple[int, str]


def table_lines(chunks: Iterator[bytes], file: TreeFile) -> Iterator[Line]:
    """Yield the numbered lines of a table, without those that have nothing but empty cells."""
    for number, line in numbered_lines(chunks, file):
        if line.strip(b" \t,;"):
            yield number, as_text(line.rstrip(b" "))


def small_table(file: TreeFile, with_comments: bool = False) -> list[Line]:
    """Return all lines of a table of names, less comments and a separator that ends every one of them."""
    lines = [
        (number, line)
        for number, line in table_lines(unpacked_chunks(file), file)
        if with_comments or not is_comment(line)
    ]
    for number, line in lines:
        if is_legacy(line) and not is_comment(line):
            warn_of_code_page(file, file.at_line(number), line)
    rows = [line for _, line in lines if not is_comment(line)]
    if len(rows) > 1 and all(line.endswith((",", ";")) and "\t" not in line for line in rows):
        return [(number, line.rstrip(" ,;")) for number, line in lines]
    return lines


def is_comment(line: str) -> bool:
    return line.lstrip('"').startswith(("#", "sep="))


def trimmed(cells: list[str], least: int = 0) -> list[str]:
    """Return the cells without the empty ones with which a spreadsheet pads a row, but at least `least`."""
    end = len(cells)
    while end > least and not cells[end - 1].strip():
        end -= 1
    return cells[:end]


def cells_of(line: str, separator: str) -> list[str]:
    line = decoded(line)
    if '"' in line:
        try:
            return next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            return [line]
    return line.split(None if separator == " " else separator)


class TableRow(NamedTuple):
    place: str
    line: str
    cells: list[str]  # at least two if the line has a separator, though the second may be empty


def rows_of(file: TreeFile, is_wide: bool = False) -> list[TableRow]:
    """Read a small table's rows, with the separator that fits best. A header is kept, and a title skipped.

    `is_wide` says that more than two columns are expected.
    """
    lines = small_table(file)
    split = {separator: [cells_of(line, separator) for _, line in lines] for separator in SEPARATORS}

    def fit(separator: str) -> tuple[int, bool, bool]:
        widths = Counter(len(cells) for cells in split[separator] if len(cells) > 1)
        width, count = max(widths.items(), key=lambda item: item[1], default=(0, 0))
        return count, separator == "\t", (width > 2) == is_wide

    # A space separates only where nothing else does, since names may hold spaces.
    used = [
        each for each in SEPARATORS[:-1] if 2 * sum(len(cells) == 1 for cells in split[each]) <= len(lines)
    ]
    cells = split[max(used or " ", key=fit)]
    rows = [
        TableRow(file.at_line(number), line, trimmed(own, 2))
        for (number, line), own in zip(lines, cells, strict=True)
    ]
    if len(rows) > 1 and _is_title(len(trimmed(rows[0].cells)), len(rows[1].cells), is_wide):
        reporting.warn_at("title", rows[0].place, f"skipped {excerpt(rows[0].line)}, which is not two cells.")
        return rows[1:]
    return rows


def _is_title(cells: int, cells_below: int, is_wide: bool) -> bool:
    return cells_below >= 2 and (cells < 2 or (cells > 2 == cells_below and not is_wide))


def two_cells(row: TableRow, expected: str) -> list[str]:
    if len(row.cells) != 2:
        raise GtpError(
            f"{row.place}: found {counted(len(row.cells), 'column')} in {excerpt(row.line)}. {expected}"
        )
    return row.cells


def wrong_width(row: TableRow, headings: int, expected: str) -> GtpError:
    found = f"{counted(len(row.cells), 'cell')} under {counted(headings, 'heading')}"
    return GtpError(f"{row.place}: found {found} in {excerpt(row.line)}. {expected}")
