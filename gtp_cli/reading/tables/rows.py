"""Cuts the lines of a table into cells, however an editor, a spreadsheet or R has saved it."""

import csv
from collections.abc import Iterator

from gtp_cli.reading.findings import Findings
from gtp_cli.reading.labels import as_text, decoded
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sources.lines import numbered_lines

SEPARATORS = "\t;, "  # in the order in which they are tried

MOST_TITLE_LINES = 10  # above a header

Line = tuple[int, str]


def table_lines(chunks: Iterator[bytes], file: TreeFile, findings: Findings) -> Iterator[Line]:
    """Without the empty cells that end a line, and without the lines that have nothing else."""
    for number, line in numbered_lines(chunks, file, findings):
        if line := line.rstrip(b" \t,;"):
            yield number, as_text(line)


def cells_of(line: str, separator: str) -> list[str]:
    line = decoded(line)
    if '"' in line:
        try:
            return next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            return [line]
    return line.split(None if separator == " " else separator)
