"""Recognises distances that are listed pair by pair, in three columns with any header or none."""

import re
from collections.abc import Sequence

from gtp_cli.reading.tables.rows import MOST_TITLE_LINES, SEPARATORS, Line, cells_of, is_comment, trimmed
from gtp_cli.reading.tables.triangles import COUNT_LINE, is_number

# A square with three cells in a line has at most three rows and a header of numbers.
_MOST_LINES_OF_A_SQUARE = 4
# So many lines are enough for a title, and then for more rows than a square of three columns has.
LINES_TO_TELL = MOST_TITLE_LINES + 3 * _MOST_LINES_OF_A_SQUARE
_VERBOSE_PAIR = re.compile(r"Trees +(\d+) +and +(\d+):")  # as PHYLIP's treedist writes one


def as_three_columns(line: Line) -> Line:
    """Turn "Trees 1 and 2: 0.5" into "1 2 0.5", and leave other lines as they are."""
    return (line[0], _VERBOSE_PAIR.sub(r"\1 \2 ", line[1])) if line[1].startswith("Trees ") else line


def start_of_pairs(first_lines: Sequence[Line]) -> tuple[int, str] | None:
    """Return the index of the line at which a list of pairs begins, and its separator, if this is one."""
    if any(COUNT_LINE.fullmatch(line.strip(" \t,;")) for _, line in first_lines):
        return None  # The wrapped rows of a PHYLIP matrix can have three cells each.
    for separator in SEPARATORS:
        rows = [trimmed(cells_of(as_three_columns(line)[1], separator), 3) for line in first_lines]
        start = next((index for index, row in enumerate(rows) if _is_pair(row)), len(rows))
        listed = [
            row
            for row, (_, line) in zip(rows[start:], first_lines[start:], strict=True)
            if not is_comment(line)
        ]
        if all(map(_is_pair, listed)) and (
            len(listed) > _MOST_LINES_OF_A_SQUARE or _has_all_of_three(listed)
        ):
            return start, separator
    return None


def _is_pair(cells: list[str]) -> bool:
    is_named = len(cells) == 3 and all(map(str.strip, cells[:2])) and not is_comment(cells[0])
    return is_named and is_number(cells[2])


def _has_all_of_three(rows: list[list[str]]) -> bool:
    """Whether these few rows are the pairs of three trees, and not the rows of a small square."""
    pairs = {frozenset(name.strip() for name in row[:2]) for row in rows}
    return len(rows) == len(pairs) == len(frozenset().union(*pairs)) == 3 and set(map(len, pairs)) == {2}
