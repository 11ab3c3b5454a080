"""Reads back a square matrix that `gtp matrix` wrote as TSV or CSV."""

import csv
from collections.abc import Iterator

import numpy as np

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.labels import as_text, decoded, excerpt
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sources.byte_stream import read_chunks
from gtp_cli.reading.sources.cursor import Cursor
from gtp_cli.text import counted, inert, quoted
from gtp_cli.treespace.matrix import DistanceMatrix

_EXPECTED = "Expected the square matrix that gtp matrix writes with --format tsv or csv."


def read_distances(file: TreeFile, findings: Findings) -> DistanceMatrix:
    lines = _lines(Cursor(read_chunks(file, findings), file))
    number, header = next(lines, (1, ""))
    separator = "\t" if "\t" in header else ";" if header.startswith(";") else ","
    try:
        names = next(csv.reader([header], delimiter=separator), [])[1:]
        if not names or names == ["tree_b", "distance"] or header.startswith(("(", "[")):
            raise GtpError(
                f"{file.at_line(number)}: found {excerpt(header)}, not a row of names. {_EXPECTED}"
            )
        values = np.empty((len(names), len(names)))
        rows = 0
        for number, line in lines:
            name, *cells = (
                next(csv.reader([line], delimiter=separator)) if '"' in line else line.split(separator)
            )
            if len(cells) != len(names):
                problem = f"found {counted(len(cells), 'value')} under {counted(len(names), 'name')}"
            elif rows == len(names) or name.strip() != names[rows].strip():
                problem = f"the row {quoted(name)} is not the tree of column {rows + 1}"
            else:
                values[rows] = _numbers(cells, file.at_line(number))
                rows += 1
                continue
            raise GtpError(f"{file.at_line(number)}: {problem}. {_EXPECTED}")
    except csv.Error:
        raise GtpError(f"{file.at_line(number)}: this is not a row of a table. {_EXPECTED}") from None
    if rows < len(names):
        raise GtpError(
            f"{file.label}: found {counted(rows, 'row')} under {counted(len(names), 'name')}. {_EXPECTED}"
        )
    safe_names = tuple(map(inert, names))
    return DistanceMatrix(values, safe_names, safe_names)


def _lines(cursor: Cursor) -> Iterator[tuple[int, str]]:
    while True:
        end = cursor.data.find(b"\n", cursor.position)
        if end < 0 and cursor.read_more("line"):
            continue
        line = cursor.data[cursor.position : end if end >= 0 else None]
        if line := line.rstrip(b" \t,;"):
            yield cursor.line, decoded(as_text(line))
        if end < 0:
            return
        cursor.position = end + 1


def _numbers(cells: list[str], place: str) -> Floats:
    try:
        return np.array(cells, np.float64)
    except ValueError:
        return np.array([_number(cell.strip(), place) for cell in cells])


def _number(cell: str, place: str) -> float:
    try:
        return np.nan if cell in ("NA", "") else float(cell)
    except ValueError:
        hint = " Write decimal points, not commas." if "," in cell else ""
        raise GtpError(f"{place}: {excerpt(cell)} is not a number.{hint}") from None
