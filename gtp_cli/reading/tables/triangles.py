"""Matrices of which only one half is written, as by PHYLIP, Mash and MEGA.

It may be the lower or the upper half, with or without the diagonal.
"""

import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats
from gtp_cli.reading.labels import decoded
from gtp_cli.reading.tables.rows import Line

COUNT_LINE = re.compile(r"([1-9][0-9]{0,17})(?:[ \t]++([0-9]{1,18}))?")  # IQ-TREE counts rows and columns
_STRICT_WIDTH = 10  # of a name in PHYLIP's own programs
_TRIAL_CHARACTERS = 2**22
_NUMBER = re.compile(r"[-+]?\d*[.,]?\d*(?:[eE][-+]?\d+)?|NA|nan|NaN|inf")


class PhylipRow(NamedTuple):
    line: int
    name: str
    cells: list[str]
    columns: range  # which it should have


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell.strip()) is not None


def words_of(line: str) -> list[str]:
    return decoded(line).rstrip(" \t,;").split()


def is_bare_triangle(first_lines: list[str]) -> bool:
    """Return whether the lines begin a lower triangle, in which each has one number more than the last.

    The numbers follow a name, or else run up to the 0 of the diagonal.
    """
    rows = list(map(words_of, first_lines))
    if len(rows) < 3 or [len(row) - len(rows[0]) for row in rows] != [0, 1, 2]:
        return False
    has_names = not any(is_number(row[0]) for row in rows)
    has_diagonal = all(_is_zero(row[-1]) for row in rows)
    is_shaped = len(rows[0]) == has_names + has_diagonal or (has_names and len(rows[0]) == 1)
    return is_shaped and all(is_number(cell) for row in rows for cell in row[has_names:])


def _is_zero(cell: str) -> bool:
    return re.fullmatch(r"-?0*[.,]?0+(?:[eE][-+]?\d+)?", cell) is not None


def phylip_rows(lines: Iterator[Line], count: int) -> Iterator[PhylipRow]:
    """Yield the rows of a matrix in PHYLIP's form.

    A name ends at its first blank, unless only names of ten characters give a sound matrix.
    """
    trial, size = [], 0
    while size < _TRIAL_CHARACTERS and (line := next(lines, None)):
        trial.append(line)
        size += len(line[1])

    def fits(words_in: Callable[[str], list[str]]) -> bool:
        rows = list(_rows(iter(trial), count, words_in))
        return all(map(_is_sound, rows if size < _TRIAL_CHARACTERS else rows[:-1], range(count)))

    is_strict = not fits(words_of) and fits(_strict_words_of)
    return _rows(chain(trial, lines), count, _strict_words_of if is_strict else words_of)


def _strict_words_of(line: str) -> list[str]:
    """Split a line whose name has ten columns. A line that begins with a blank goes on from the last."""
    text = decoded(line)
    return (
        words_of(text)
        if text[0].isspace()
        else [text[:_STRICT_WIDTH].strip(), *words_of(text[_STRICT_WIDTH:])]
    )


def _is_sound(row: PhylipRow, place: int) -> bool:
    """Whether a row has as many cells as it should, a number in the first, and 0 on the diagonal."""
    if len(row.cells) != len(row.columns) or not all(map(is_number, row.cells[:1])):
        return False
    return place not in row.columns or _is_zero(row.cells[row.columns.index(place)])


def _rows(lines: Iterator[Line], count: int, words_in: Callable[[str], list[str]]) -> Iterator[PhylipRow]:
    """Yield the rows, which may be wrapped as PHYLIP does. The first rows show which cells are written."""
    shapes: list[Callable[[int], range]] = [
        lambda row: range(count),
        lambda row: range(row),
        lambda row: range(row + 1),
        lambda row: range(row, count),
        lambda row: range(row + 1, count),
    ]
    split = ((number, words_in(line)) for number, line in lines)
    following, row = next(split, None), 0
    while following:
        (number, (name, *cells)), following = following, next(split, None)
        widths = {len(shape(row)) for shape in shapes}
        while following and _goes_on(len(cells), following[1], widths):
            cells, following = cells + following[1], next(split, None)
        fitting = [shape for shape in shapes if len(shape(row)) == len(cells)]
        # A first row of one cell that is not 0 has no diagonal, so the upper triangle is likelier.
        if not row and len(cells) == 1 and not _is_zero(cells[0]):
            fitting = fitting[::-1]
        shapes = fitting or shapes
        yield PhylipRow(number, name, cells, shapes[0](row))
        row += 1


def _goes_on(cells: int, following: list[str], widths: set[int]) -> bool:
    """Return whether the `following` line continues a row that has so many cells so far.

    A row that could be whole goes on only with numbers that fit, and never after its first cell.
    """
    if cells not in widths:
        return cells < max(widths)
    return cells > 1 and cells + len(following) <= max(widths) and all(map(is_number, following))


def mirror_if_triangle(values: Floats) -> None:
    """Complete the matrix in place if one half has only empty cells or zeros, and the other has distances."""
    for own in (values, values.T):
        is_empty = np.isnan if len(own) > 1 and np.isnan(own[0, 1]) else np.logical_not
        if all(is_empty(row[place + 1 :]).all() for place, row in enumerate(own)) and any(
            np.any(row[:place] > 0) for place, row in enumerate(own)
        ):
            for place, row in enumerate(own):
                own[:place, place] = row[:place]
            np.fill_diagonal(own, np.nan_to_num(own.diagonal()))
            return
