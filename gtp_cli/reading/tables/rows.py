"""Cuts the lines of a table into cells, however an editor, a spreadsheet or R has saved it."""

import csv
from collections.abc import Iterator

from gtp_cli.errors import GtpError
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.labels import as_text, decoded, excerpt, is_legacy, warn_of_code_page
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sources.byte_stream import unpacked_chunks
from gtp_cli.reading.sources.lines import numbered_lines
from gtp_cli.text.phrases import counted

SEPARATORS = "\t;, "  # in the order in which they are tried

MOST_TITLE_LINES = 10  # above a header

Line = tuple[int, str]


def table_lines(chunks: Iterator[bytes], file: TreeFile, findings: Findings) -> Iterator[Line]:
    """Without the lines that have nothing but empty cells."""
    for number, line in numbered_lines(chunks, file, findings):
        if line.strip(b" \t,;"):
            yield number, as_text(line.rstrip(b" "))


def small_table(file: TreeFile, findings: Findings) -> list[Line]:
    """All lines of a table of names, less comments and the separator that may end every one of them."""
    lines = [
        (number, line)
        for number, line in table_lines(unpacked_chunks(file, findings), file, findings)
        if not line.lstrip('"').startswith(("#", "sep="))
    ]
    for number, line in lines:
        if is_legacy(line):
            warn_of_code_page(file, file.at_line(number), line, findings)
    if len(lines) > 1 and all(line.endswith((",", ";")) and "\t" not in line for _, line in lines):
        return [(number, line.rstrip(" ,;")) for number, line in lines]
    return lines


def trimmed(cells: list[str], least: int = 0) -> list[str]:
    """Without the empty cells with which a spreadsheet pads a row, but with the first `least`."""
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


def two_columns(file: TreeFile, findings: Findings, expected: str) -> Iterator[tuple[str, str, str]]:
    """The place and the cells of each row, a header too. The second cell may be empty."""
    lines = small_table(file, findings)
    # A space separates only where nothing else does, since names may hold spaces.
    rows = {
        separator: [trimmed(cells_of(line, separator), 2) for _, line in lines] for separator in SEPARATORS
    }
    counts = {separator: list(map(len, rows[separator])) for separator in SEPARATORS}
    used = [separator for separator in SEPARATORS[:-1] if 2 * counts[separator].count(1) <= len(lines)]
    separator = max(used or " ", key=lambda separator: counts[separator].count(2))
    for index, ((number, line), cells) in enumerate(zip(lines, rows[separator], strict=True)):
        if index == 0 and len(trimmed(cells)) != 2 and counts[separator][1:2] == [2]:
            findings.warn("title", file.at_line(number), f"skipped {excerpt(line)}, which is not two cells.")
        elif len(cells) == 2:
            yield file.at_line(number), cells[0], cells[1]
        else:
            found = counted(len(cells), "column")
            raise GtpError(f"{file.at_line(number)}: found {found} in {excerpt(line)}. {expected}")
