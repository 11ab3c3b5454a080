"""The formats of a distance matrix. Text is UTF-8 with "\\n" line ends; a missing distance is NA.

tsv, csv        A header of an empty cell and the column names, then a name and its values on each line.
                CSV quotes a name that holds a comma or a semicolon.
phylip          The number of trees, then a line for each: the name padded to 10 bytes, and the values,
                each after a space. Blanks and `():;,[]'#` in a name become `_`.
phylip-strict   The same, with unique ASCII names of at most 10 characters.
pairs           The header tree_a, tree_b, distance, then each pair once, separated by tabs.
npy             NumPy's format: little-endian float64 in C order, with NaN for NA.
"""

import io
import re
import unicodedata
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from functools import cached_property

import numpy as np

from gtp_cli.batch.pairing import Pairing
from gtp_cli.errors import BadUsageError
from gtp_cli.kernel.arrays import Floats, Longs
from gtp_cli.parallel.maps import jobs_worth_using, map_in_threads
from gtp_cli.text.buffer import Labels
from gtp_cli.text.names import made_unique
from gtp_cli.text.paths import uncompressed_name
from gtp_cli.writing.digits import format_pairs, format_rows
from gtp_cli.writing.output import Output
from gtp_cli.writing.tables import table

FORMATS = ("tsv", "csv", "phylip", "phylip-strict", "pairs", "npy")
NAMELESS_FORMATS = ("npy", "phylip-strict")  # these come with a table of names
PHYLIP_WIDTH = 10
PAIRS_HEADER = b"tree_a\ttree_b\tdistance\n"

_BY_SUFFIX = {".csv": "csv", ".phy": "phylip", ".phylip": "phylip", ".npy": "npy", ".pairs": "pairs"}
_SEPARATORS = {"tsv": b"\t", "csv": b",", "phylip": b" ", "phylip-strict": b" "}
_VALUES_PER_TASK = 1 << 17
_SECONDS_A_VALUE = 5e-8


def chosen_format(asked: str | None, output: str | None, has_columns: bool, paired: bool) -> str:
    implied = _BY_SUFFIX.get(uncompressed_name(output or "").suffix.lower(), "tsv")
    if paired:
        if not has_columns:
            raise BadUsageError("--paired needs --against.")
        if (asked or ("pairs" if implied == "tsv" else implied)) != "pairs":
            raise BadUsageError(f"--paired writes the pairs format, not {asked or implied}.")
        return "pairs"
    if has_columns and (asked or implied).startswith("phylip"):
        raise BadUsageError("A PHYLIP matrix is square, so --against needs another --format.")
    return asked or implied


def written_names(names: Sequence[str], format_name: str) -> list[str]:
    if not format_name.startswith("phylip"):
        return list(names)
    # PHYLIP refuses the punctuation of Newick, and R takes ' for a quote and # for a comment.
    plain = [re.sub(r"[\s():;,\[\]'#]", "_", name) for name in names]
    if format_name == "phylip":
        return made_unique(plain)
    unaccented = (re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", name)) for name in plain)
    short = (re.sub(r"[^!-~]", "_", name)[:PHYLIP_WIDTH] for name in unaccented)
    return made_unique(short, lambda name, suffix: name[: PHYLIP_WIDTH - len(suffix)] + suffix)


def fits_strict_phylip(names: Sequence[str]) -> bool:
    return all(len(name.encode()) <= PHYLIP_WIDTH for name in written_names(names, "phylip"))


def name_table(format_name: str, rows: Sequence[str], columns: Sequence[str]) -> str:
    """Return a table of the trees' full names, which phylip-strict and npy cannot hold."""
    if format_name != "npy":
        return table({"short_name": written_names(rows, format_name), "name": rows}, 0).decode()
    axes = ["row" if columns else "both"] * len(rows) + ["column"] * len(columns)
    indices = [*range(len(rows)), *range(len(columns))]
    return table({"index": indices, "name": [*rows, *columns], "axis": axes}, 0).decode()


class PairLines:
    """Renders a tile in the `pairs` format, on whichever machine computed it."""

    def __init__(self, names: Sequence[str], digits: int) -> None:
        self._names = names
        self._digits = digits

    @cached_property
    def _labels(self) -> Labels:
        return Labels([name.encode() for name in self._names])

    def __call__(self, strips: Longs, values: Floats) -> bytes:
        return format_pairs(self._labels, strips, values, self._digits)

    def __reduce__(self) -> tuple[type["PairLines"], tuple[Sequence[str], int]]:
        return PairLines, (self._names, self._digits)


def write_chosen_pairs(
    output: Output,
    names: tuple[Sequence[str], Sequence[str]],
    columns: Longs,
    values: Floats,
    digits: int,
    jobs: int | None,
) -> None:
    """Write some pairs of each tree in the `pairs` format.

    `columns` and `values` have a row for each tree, and a column of -1 is left out.
    """
    render = PairLines([*names[0], *names[1]], digits)
    output.write(PAIRS_HEADER)
    height = max(1, _VALUES_PER_TASK // columns.shape[1])

    def lines_from(first: int) -> bytes:
        block = columns[first : first + height]
        is_listed = block >= 0
        strips = np.empty((np.count_nonzero(is_listed), 3), np.int64)
        strips[:, 0] = np.repeat(first + np.arange(len(block)), is_listed.sum(axis=1))
        strips[:, 1] = block[is_listed] + len(names[0])
        strips[:, 2] = strips[:, 1] + 1
        return render(strips, values[first : first + height][is_listed])

    jobs = jobs_worth_using(jobs, 2 * _SECONDS_A_VALUE * columns.size)
    _write_texts(output, map_in_threads(lines_from, range(0, len(columns), height), jobs))


def _write_texts(output: Output, texts: Generator[bytes, None, None]) -> None:
    """Write the texts in turn, and stop making them once the reader has closed the pipe."""
    with closing(texts):
        for text in texts:
            output.write(text)
            if output.is_closed:
                return


def estimated_size(format_name: str, pairing: Pairing, names: Sequence[str], digits: int) -> int:
    """Estimate a matrix's size in bytes, uncompressed. A number takes its digits, a point and a separator."""
    name_size = sum(len(name) + 1 for name in names) / len(names)
    if format_name == "pairs":
        return int(pairing.count * (2 * name_size + digits + 2))
    return int(pairing.rows * pairing.width * (8 if format_name == "npy" else digits + 2))


def write_matrix(
    output: Output,
    format_name: str,
    bands: Iterable[tuple[int, Floats]],
    names: tuple[Sequence[str], Sequence[str]],
    digits: int,
    jobs: int | None,
) -> None:
    """Write a matrix in any format but `pairs`.

    `bands` are blocks of rows, each with the number of its first. `names` are those of the rows and of the
    columns.
    """
    rows, columns = names
    if format_name == "npy":
        header = io.BytesIO()
        shape = (len(rows), len(columns))
        np.lib.format.write_array_header_1_0(header, {"descr": "<f8", "fortran_order": False, "shape": shape})
        output.write(header.getvalue())
        for _, band in bands:
            output.write(band.astype("<f8", copy=False).tobytes())
            if output.is_closed:
                break
        return

    separator = _SEPARATORS[format_name]
    if format_name.startswith("phylip"):
        output.write(b"%d\n" % len(rows))
    else:
        output.write(separator.join([b"", *_cells(columns, format_name)]) + b"\n")
    labels = Labels(_cells(rows, format_name))
    height = max(1, _VALUES_PER_TASK // len(columns))
    jobs = jobs_worth_using(jobs, _SECONDS_A_VALUE * len(rows) * len(columns))

    def render(block: tuple[int, Floats]) -> bytes:
        return format_rows(labels, *block, separator, digits)

    for first, band in bands:
        blocks = ((first + row, band[row : row + height]) for row in range(0, len(band), height))
        _write_texts(output, map_in_threads(render, blocks, jobs))
        if output.is_closed:
            return


def _cells(names: Sequence[str], format_name: str) -> list[bytes]:
    cells = [name.encode() for name in written_names(names, format_name)]
    if format_name == "csv":
        return [b'"%b"' % cell if b"," in cell or b";" in cell else cell for cell in cells]
    return cells if format_name == "tsv" else [cell.ljust(PHYLIP_WIDTH) for cell in cells]
