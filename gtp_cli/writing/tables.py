"""Tables of results: TSV with a header, a row for each tree, and NA for a missing number."""

import math
from collections.abc import Iterable, Mapping, Sequence

from gtp_cli.kernel.arrays import Floats
from gtp_cli.text.names import inert
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.newick import quote_name


def table(columns: Mapping[str, Iterable[object]], digits: int, with_header: bool = True) -> bytes:
    """Return the columns as TSV. Any text must be safe in a cell already, as the names of trees are."""

    def cell(value: object) -> str:
        if isinstance(value, float):
            return "NA" if math.isnan(value) else f"{value:.{digits}g}"
        if isinstance(value, bool):
            return "yes" if value else "no"
        return "NA" if value is None else str(value)

    rows = [columns.keys(), *zip(*columns.values(), strict=True)]
    rows = rows if with_header else rows[1:]
    return "".join("\t".join(map(cell, row)) + "\n" for row in rows).encode()


def tree_columns(names: Sequence[str], files: Sequence[str]) -> dict[str, Iterable[object]]:
    """Return the two columns with which every table of trees begins."""
    return {"name": names, "source": map(inert, files)}


def numbered_columns(stem: str, values: Floats) -> dict[str, Iterable[object]]:
    return {f"{stem}_{number}": column for number, column in enumerate(values.T.tolist(), 1)}


def clade_cell(clade: Split) -> str | None:
    """Write a clade's taxa with commas between them, or return None for an empty one.

    A name that has a comma, or begins with a quote, is quoted as in Newick.
    """
    text = ",".join(clade)
    if text.count(",") >= len(clade) or "'" in text or '"' in text:
        text = ",".join(quote_name(name) if "," in name or name[0] in "'\"" else name for name in clade)
    return inert(text) if clade else None
