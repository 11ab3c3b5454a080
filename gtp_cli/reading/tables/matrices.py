"""Reads back a square matrix: any that `gtp matrix` writes, also after a trip through R or a spreadsheet."""

import io
import os
from array import array
from collections.abc import Callable, Iterator
from itertools import chain, islice

import numpy as np

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats
from gtp_cli.reading.labels import excerpt
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sources.byte_stream import unpacked_chunks, with_head
from gtp_cli.reading.tables.pair_lists import LINES_TO_TELL, as_three_columns, start_of_pairs
from gtp_cli.reading.tables.rows import (
    MOST_TITLE_LINES,
    SEPARATORS,
    Line,
    cells_of,
    is_comment,
    table_lines,
    trimmed,
)
from gtp_cli.reading.tables.triangles import (
    COUNT_LINE,
    is_bare_triangle,
    is_number,
    mirror_if_triangle,
    phylip_rows,
    words_of,
)
from gtp_cli.text.file_names import names_file_of
from gtp_cli.text.names import inert
from gtp_cli.text.phrases import counted, quoted
from gtp_cli.treespace.matrix import DistanceMatrix

_EXPECTED = (
    "Expected the square matrix of distances in one of these forms: whole or a triangle of it, as TSV, CSV "
    "or PHYLIP; three columns with two trees and their distance; or NumPy's npy."
)
_PAIRS_HEADER = ["tree_a", "tree_b", "distance"]
_NPY_HEADER_BYTES = 4096

Matrix = tuple[list[str], Floats]


def read_distances(file: TreeFile, new_square: Callable[[int], Floats]) -> DistanceMatrix:
    """Read a saved matrix in any form. `new_square` allocates the array for so many trees, or refuses."""
    head, chunks = with_head(unpacked_chunks(file), _NPY_HEADER_BYTES)
    reader = _MatrixReader(file, new_square)
    is_npy = head.startswith(np.lib.format.MAGIC_PREFIX)
    names, values = reader.npy(head, chunks) if is_npy else reader.text(table_lines(chunks, file))
    mirror_if_triangle(values)
    safe_names = tuple(map(inert, names))
    return DistanceMatrix(values, safe_names, safe_names)


def _begins_bare_matrix(cells: list[str], width: int) -> bool:
    """Return whether cells could begin a matrix without names: about `width` numbers, the first 0."""
    filled = trimmed(cells)
    return (
        max(2, len(filled)) <= width <= len(cells)
        and all(is_number(cell) for cell in filled)
        and _is_on_diagonal(cells[0])
    )


def _is_on_diagonal(cell: str) -> bool:
    """Return whether a cell could be on the diagonal.

    Some programs write NA there. That is refused later, but must not pass for a name.
    """
    try:
        return cell.strip() == "NA" or not 0 < abs(float(cell.replace(",", "."))) < np.inf
    except ValueError:
        return False


class _MatrixReader:
    def __init__(self, file: TreeFile, new_square: Callable[[int], Floats]) -> None:
        self._file = file
        self._new_square = new_square
        self._decimal_marks: set[str] = set()

    def text(self, lines: Iterator[Line]) -> Matrix:
        """Read a matrix in any form of text.

        Its header is the first line that the next one fits, and the lines above that are a title.
        """
        first = list(islice(lines, LINES_TO_TELL))
        if pairs := start_of_pairs(first):
            return self._pairs(map(as_three_columns, chain(first[pairs[0] :], lines)), pairs[1], 3)
        first, lines = first[:3], chain(first[3:], lines)
        if is_bare_triangle([line for _, line in first]):
            return self._bare_triangle([*first, *lines])
        first, lines = first[:2], chain(first[2:], lines)
        for _ in range(MOST_TITLE_LINES):
            if len(first) < 2 or (found := self._if_header(first[-2], first[-1], lines)) is None:
                if (line := next(lines, None)) is None:
                    break
                first.append(line)
            else:
                return found
        number, header = first[0] if first else (1, "")
        separator = next((separator for separator in SEPARATORS[:-1] if separator in header), ",")
        names = trimmed(cells_of(header, separator))[1:]
        if not names or names == _PAIRS_HEADER[1:] or header.startswith(("(", "[")):
            raise self._error(number, f"found {excerpt(header)}, not a row of names")
        # No line fits as a header. To read it as a table all the same raises the error that says why.
        return self._table(names, chain(first[1:], lines), separator)

    def _if_header(self, header: Line, row: Line, lines: Iterator[Line]) -> Matrix | None:
        """Read the matrix if `row` fits as the first row under `header`, and otherwise return None."""
        rows = chain([row], lines)
        words, counts = row[1].strip(" \t,;").split(), COUNT_LINE.fullmatch(header[1].strip(" \t,;"))
        if counts and (counts[2] in (None, counts[1]) or not is_number(words[0])):
            if counts[2] not in (None, counts[1]):
                raise self._error(header[0], "its rows and columns are different trees")
            return self._phylip(int(counts[1]), rows)
        for separator in SEPARATORS:
            headings, cells = cells_of(header[1], separator), cells_of(row[1], separator)
            if (filled := trimmed(headings))[-3:] == _PAIRS_HEADER:
                # R writes no cell over the numbers or names of the rows.
                return self._pairs(rows, separator, len(filled) + (len(cells) == len(headings) + 1))
            if _begins_bare_matrix(headings, len(cells)):
                return self._bare(None, chain([header], rows), separator)
            for names in (filled[1:], filled):
                if (
                    names
                    and len(trimmed(cells, len(names) + 1)) == len(names) + 1
                    and names[0].strip() == cells[0].strip()
                ):
                    return self._table(names, rows, separator)
            names = trimmed(cells_of(header[1].removeprefix("#").lstrip(" "), separator))
            if _begins_bare_matrix(cells, len(names)) and names[0].strip():
                return self._bare(names, rows, separator)
        return None

    def _bare(self, names: list[str] | None, lines: Iterator[Line], separator: str) -> Matrix:
        """Read rows without names, as from numpy.savetxt, or from pandas with index=False."""
        lines = (line for line in lines if not line[1].startswith("#"))
        first = list(islice(lines, 3))
        headings = trimmed(cells_of(first[0][1], separator))
        # The last cell of a row may be empty, for NA.
        size, rows = len(names or max((trimmed(cells_of(line, separator)) for _, line in first), key=len)), 0
        values = self._new_square(size)
        for number, line in chain(first, lines):
            if len(cells := trimmed(cells_of(line, separator), size)) != size:
                raise self._error(
                    number, f"found {counted(len(cells), 'value')} in a matrix of {size:,} columns"
                )
            # There is one row too many, so the first line was a header of numbers: 0, 1, 2 and so on.
            if rows == size and names is None:
                names, rows = headings, rows - 1
                for row in range(rows):
                    values[row] = values[row + 1]
            if rows == size:
                raise self._error(number, f"found more than {size:,} rows of {size:,} values")
            values[rows] = self._numbers(cells, number)
            rows += 1
        if rows < size:
            raise self._error(None, f"found {counted(rows, 'row')} of {size:,} values")
        if not names:
            return self._numbered(size, f"{self._file.label} has no names for the trees"), values
        return [name.strip() for name in names], values

    def _bare_triangle(self, lines: list[Line]) -> Matrix:
        """Read a lower triangle that has no count above it."""
        has_names = not is_number(words_of(lines[0][1])[0])
        names = (
            [] if has_names else self._numbered(len(lines), f"{self._file.label} has no names for the trees")
        )
        named = ((number, f"{name} {line}") for name, (number, line) in zip(names, lines, strict=False))
        return self._phylip(len(lines), iter(lines) if has_names else named)

    def _numbered(self, count: int, reason: str) -> list[str]:
        reporting.note(f"{reason}, so they are numbered.")
        return [f"tree_{number}" for number in range(1, count + 1)]

    def _table(self, names: list[str], lines: Iterator[Line], separator: str) -> Matrix:
        """Read rows that each begin with their tree's name, under a header of `names`."""
        values, rows, is_lower = self._new_square(len(names)), 0, False
        for number, line in lines:
            if line.startswith("#") and (rows == len(names) or not names[rows].startswith("#")):
                continue
            name, *cells = trimmed(cells_of(line, separator), len(names) + 1)
            if not rows:
                is_lower = len(cells) < 2 < len(names)
            if is_lower and len(cells) in (rows, rows + 1):
                cells += [""] * (len(names) - len(cells))
            if len(cells) != len(names):
                raise self._error(
                    number, f"found {counted(len(cells), 'value')} under {counted(len(names), 'name')}"
                )
            if rows == len(names) or name.strip() != names[rows].strip():
                raise self._error(number, f"the row {quoted(name)} is not the tree of column {rows + 1}")
            values[rows] = self._numbers(cells, number)
            rows += 1
        if rows < len(names):
            raise self._error(None, f"found {counted(rows, 'row')} under {counted(len(names), 'name')}")
        return [name.strip() for name in names], values

    def _phylip(self, count: int, lines: Iterator[Line]) -> Matrix:
        names: list[str] = []
        values = self._new_square(count)
        values[:] = np.nan
        for number, name, cells, columns in phylip_rows(lines, count):
            if len(names) == count or len(cells) != len(columns):
                raise self._error(
                    number, f"the row {quoted(name)} does not fit a matrix of {counted(count, 'tree')}"
                )
            values[len(names), columns.start : columns.stop] = self._numbers(cells, number)
            names.append(name)
        if len(names) < count:
            raise self._error(None, f"found {counted(len(names), 'row')} for {counted(count, 'tree')}")
        listed = self._listed_names("short_name")
        return [row[1] for row in listed] if [row[0] for row in listed] == names else names, values

    def _pairs(self, lines: Iterator[Line], separator: str, width: int) -> Matrix:
        """Read a list of pairs, whose last three cells are two names and their distance."""
        places: dict[str, int] = {}
        rows, columns, distances = array("i"), array("i"), array("d")
        for number, line in lines:
            if is_comment(line):
                continue
            if len(cells := trimmed(cells_of(line, separator), width)) != width:
                raise self._error(number, f"found {excerpt(line)}, not two names and a distance")
            rows.append(places.setdefault(cells[-3].strip(), len(places)))
            columns.append(places.setdefault(cells[-2].strip(), len(places)))
            distances.append(self._number(cells[-1], number))
        names = list(places)
        # One pair alone may as well be the result of --against.
        if len(names) < 3 or len(distances) < len(names) * (len(names) - 1) // 2:
            raise self._error(
                None, f"found {counted(len(distances), 'pair')} of {counted(len(names), 'tree')}"
            )
        values = self._new_square(len(names))
        values[:] = np.inf
        np.fill_diagonal(values, 0)
        # In this order, a pair that is given both ways keeps both values, and they can be compared.
        values[columns, rows] = distances
        values[rows, columns] = distances
        is_overwritten = ~np.isclose(values[rows, columns], distances, equal_nan=True)
        if is_overwritten.any():
            place = int(is_overwritten.argmax())
            pair = f"{quoted(names[rows[place]])} to {quoted(names[columns[place]])}"
            raise self._error(None, f"found two different distances from {pair}")
        for name, row in zip(names, values, strict=True):
            if np.isinf(row).any():
                other = names[int(np.isinf(row).argmax())]
                raise self._error(None, f"found no distance from {quoted(name)} to {quoted(other)}")
        return names, values

    def npy(self, head: bytes, chunks: Iterator[bytes]) -> Matrix:
        header = io.BytesIO(head)
        try:
            is_first_version = np.lib.format.read_magic(header) == (1, 0)
            read = (
                np.lib.format.read_array_header_1_0
                if is_first_version
                else np.lib.format.read_array_header_2_0
            )
            shape, _, kind = read(header)
        except Exception:  # The header is Python text, and can fail in as many ways as that can.
            raise self._error(None, "the npy header is damaged") from None
        listed = self._listed_names("index")
        if len(shape) != 2 or shape[0] != shape[1] or shape[0] < 1 or kind.kind not in "fiu":
            raise self._error(None, f"found an array of {kind.name} with the shape {shape}")
        if any(row[-1] != "both" for row in listed):
            raise self._error(None, "its rows and columns are different trees")
        values = self._new_square(shape[0])
        flat, filled, data, skip = values.reshape(-1), 0, b"", header.tell()
        for chunk in chunks:
            data, skip = data + chunk[skip:], 0  # The first chunk holds the whole header.
            count = min(len(data) // kind.itemsize, flat.size - filled)
            flat[filled : filled + count] = np.frombuffer(data, kind, count)
            filled, data = filled + count, data[count * kind.itemsize :]
            if data and filled == flat.size:
                raise self._error(None, "more data follows the array")
        if filled < flat.size:
            raise self._error(None, f"the file ends after {filled:,} of {flat.size:,} values")
        if len(listed) == len(values):
            return [row[1] for row in listed], values
        return self._numbered(len(values), f"no {names_file_of(self._file.label)} names these trees"), values

    def _listed_names(self, first_heading: str) -> list[list[str]]:
        """Return the rows of the table of names beside the matrix, if there is one for its format."""
        if self._file.path is None or not os.path.isfile(path := names_file_of(self._file.path)):
            return []
        file = TreeFile.named(path)
        lines = table_lines(unpacked_chunks(file), file)
        rows = [trimmed(line.split("\t")) for _, line in lines]
        is_ours = rows and rows[0][:2] == [first_heading, "name"] and all(len(row) > 1 for row in rows)
        return rows[1:] if is_ours else []

    def _numbers(self, cells: list[str], line: int) -> Floats:
        try:
            numbers = np.array(cells, np.float64)
        except ValueError:
            return np.array([self._number(cell, line) for cell in cells])
        if "." not in self._decimal_marks and any("." in cell for cell in cells):
            self._saw_decimal_mark(".", line)
        return numbers

    def _number(self, cell: str, line: int) -> float:
        try:
            number = np.nan if cell.strip() in ("NA", "") else float(cell.replace(",", "."))
        except ValueError:
            raise GtpError(f"{self._file.at_line(line)}: {excerpt(cell)} is not a number.") from None
        if "," in cell or "." in cell:
            self._saw_decimal_mark("," if "," in cell else ".", line)
        return number

    def _saw_decimal_mark(self, mark: str, line: int) -> None:
        self._decimal_marks.add(mark)
        if len(self._decimal_marks) > 1:
            raise GtpError(
                f"{self._file.at_line(line)}: some numbers hold a comma and some a point, so one may group "
                "thousands. Write decimal points alone."
            )

    def _error(self, line: int | None, problem: str) -> GtpError:
        return GtpError(f"{self._file.at_line(line) if line else self._file.label}: {problem}. {_EXPECTED}")
