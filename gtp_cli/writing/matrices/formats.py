"""The formats of a distance matrix. Text is UTF-8 with "\\n" line ends, and a missing distance is NA.

tsv, csv        A header of an empty cell and the column names, then a name and its values on each line.
                CSV quotes a name that holds a comma or a semicolon.
phylip          The number of trees, then a line for each: the name padded to 10 bytes, and the values,
                each after a space and with no exponent. Blanks and `():;,[]'#` in a name become `_`.
phylip-strict   The same, with unique ASCII names of at most 10 characters.
pairs           The header tree_a, tree_b, distance, then each pair once, separated by tabs.
npy             NumPy's format: little-endian float64 in C order, with NaN for NA.
"""

import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from gtp_cli.batch.pairing import Pairing
from gtp_cli.errors import BadUsageError
from gtp_cli.kernel.arrays import Floats
from gtp_cli.text.buffer import Labels
from gtp_cli.text.file_names import uncompressed_name
from gtp_cli.text.names import made_unique, without_accents
from gtp_cli.writing.matrices.digits import format_rows
from gtp_cli.writing.tables import table

_PHYLIP_WIDTH = 10
Names = Sequence[str]


def _encoded(names: Names) -> list[bytes]:
    return [name.encode() for name in names]


@dataclass(frozen=True)
class MatrixFormat:
    """All that differs between the formats of a matrix."""

    # The suffixes of the file names that imply this format.
    suffixes: tuple[str, ...]
    # Makes the start of the file from the names of the rows and of the columns.
    header: Callable[[Names, Names], bytes]
    # Spells a band of rows, given the labels, the number of its first row, its values and the digits.
    # It is None if the format has a line for each pair, and so has no rows.
    spell_rows: Callable[[Labels, int, Floats, int], bytes] | None
    # Turns the trees' names into labels as the format needs them.
    labels: Callable[[Names], list[bytes]] = _encoded
    # If the format cannot hold the trees' names, this makes a table of the names of the rows and columns.
    name_table: Callable[[Names, Names], str] | None = None
    # Returns what the user should know about these names in this format, if anything.
    note_on_names: Callable[[Names], str | None] = lambda names: None
    is_binary: bool = False
    must_be_square: bool = False

    def estimated_size(self, pairing: Pairing, names: Names, digits: int) -> int:
        """Estimate the size of the file in bytes, before any compression."""
        number_size = 8 if self.is_binary else digits + len(".\t")
        if self.spell_rows:
            return pairing.rows * pairing.width * number_size
        name_size = sum(len(name) + 1 for name in names) / len(names)
        return int(pairing.count * (2 * name_size + number_size))


def _csv_labels(names: Names) -> list[bytes]:
    # A spreadsheet may split a line at semicolons, so they are quoted like commas.
    return [b'"%b"' % cell if b"," in cell or b";" in cell else cell for cell in _encoded(names)]


def _delimited(suffix: str, separator: bytes, labels: Callable[[Names], list[bytes]]) -> MatrixFormat:
    def header(rows: Names, columns: Names) -> bytes:
        return separator.join([b"", *labels(columns)]) + b"\n"

    return MatrixFormat((suffix,), header, partial(format_rows, separator=separator), labels)


def _without_punctuation(name: str) -> str:
    # PHYLIP refuses the punctuation of Newick, and R takes ' for a quote and # for a comment.
    return re.sub(r"[\s():;,\[\]'#]", "_", name)


def _relaxed_phylip_names(names: Names) -> list[str]:
    return made_unique(map(_without_punctuation, names))


def _strict_phylip_names(names: Names) -> list[str]:
    plain = (_without_punctuation(without_accents(name, "NFD")) for name in names)
    short = (re.sub(r"[^!-~]", "_", name)[:_PHYLIP_WIDTH] for name in plain)
    return made_unique(short, lambda name, suffix: name[: _PHYLIP_WIDTH - len(suffix)] + suffix)


def _note_on_long_names(names: Names) -> str | None:
    if all(len(name.encode()) <= _PHYLIP_WIDTH for name in _relaxed_phylip_names(names)):
        return None
    return "names over 10 characters are kept whole. PHYLIP's own programs need --format phylip-strict."


def _padded(names: Names) -> list[bytes]:
    return [label.ljust(_PHYLIP_WIDTH) for label in _encoded(names)]


def _phylip_header(rows: Names, columns: Names) -> bytes:
    return b"%d\n" % len(rows)


def _short_name_table(rows: Names, columns: Names) -> str:
    return table({"short_name": _strict_phylip_names(rows), "name": rows}, 0).decode()


def _npy_header(rows: Names, columns: Names) -> bytes:
    header = io.BytesIO()
    shape = (len(rows), len(columns))
    np.lib.format.write_array_header_1_0(header, {"descr": "<f8", "fortran_order": False, "shape": shape})
    return header.getvalue()


def _npy_rows(labels: Labels, first: int, values: Floats, digits: int) -> bytes:
    return values.astype("<f8", copy=False).tobytes()


def _npy_name_table(rows: Names, columns: Names) -> str:
    """Return the index and the axis of each tree. `columns` is empty if the matrix is square."""
    axes = ["row" if columns else "both"] * len(rows) + ["column"] * len(columns)
    indices = [*range(len(rows)), *range(len(columns))]
    return table({"index": indices, "name": [*rows, *columns], "axis": axes}, 0).decode()


# FastME cannot read a number with an exponent.
_phylip_rows = partial(format_rows, separator=b" ", plain_decimals=True)

FORMATS = {
    "tsv": _delimited(".tsv", b"\t", _encoded),
    "csv": _delimited(".csv", b",", _csv_labels),
    "phylip": MatrixFormat(
        (".phy", ".phylip"),
        _phylip_header,
        _phylip_rows,
        labels=lambda names: _padded(_relaxed_phylip_names(names)),
        note_on_names=_note_on_long_names,
        must_be_square=True,
    ),
    "phylip-strict": MatrixFormat(
        (),
        _phylip_header,
        _phylip_rows,
        labels=lambda names: _padded(_strict_phylip_names(names)),
        name_table=_short_name_table,
        must_be_square=True,
    ),
    "pairs": MatrixFormat((".pairs",), lambda rows, columns: b"tree_a\ttree_b\tdistance\n", spell_rows=None),
    "npy": MatrixFormat((".npy",), _npy_header, _npy_rows, name_table=_npy_name_table, is_binary=True),
}


def chosen_format(asked: str | None, output: str | None, has_columns: bool, paired: bool) -> str:
    """Return the name of the format to write: the one asked for, or else the one that `output` implies."""
    suffix = uncompressed_name(output or "").suffix.lower()
    implied = next((name for name, each in FORMATS.items() if suffix in each.suffixes), "tsv")
    if paired:
        if not has_columns:
            raise BadUsageError("--paired needs --against.")
        if (asked or ("pairs" if implied == "tsv" else implied)) != "pairs":
            raise BadUsageError(f"--paired writes the pairs format, not {asked or implied}.")
        return "pairs"
    if has_columns and FORMATS[asked or implied].must_be_square:
        raise BadUsageError("A PHYLIP matrix is square, so --against needs another --format.")
    return asked or implied
