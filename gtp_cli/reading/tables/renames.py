"""Reads the table of --rename: two columns, the old name and the new."""

import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gtp_cli.errors import GtpError
from gtp_cli.reading.labels import key_of, name_of
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.tables.rows import rows_of, two_cells
from gtp_cli.text.phrases import listed, quoted

_EXPECTED = "Expected two columns, the old name and the new, with a tab or a comma between them."


class Renames(NamedTuple):
    label: str
    new_names: dict[str, str]  # by the key of the old name

    def no_match(self, taxa: Sequence[str]) -> str:
        """Word the error for a table none of whose old names is among the `taxa`."""
        is_reversed = not set(map(key_of, self.new_names.values())).isdisjoint(map(key_of, taxa))
        return (
            f"{self.label}: none of its old names is a taxon of the trees, which have "
            f"{listed([quoted(name) for name in taxa[:3]], 3, len(taxa))}. "
            + ("Swap its columns: the old name comes first." if is_reversed else _EXPECTED)
        )


def read_renames(source: str | os.PathLike[str] | Mapping[str, str] | None) -> Renames:
    if isinstance(source, str | os.PathLike):
        # A header needs no care, since it is just an entry that matches no taxon.
        file = TreeFile.named(source)
        label, entries = file.label, ((row.place, *two_cells(row, _EXPECTED)) for row in rows_of(file))
    else:
        label = "the table of new names"
        entries = ((label, old, new) for old, new in (source or {}).items())
    new_names: dict[str, str] = {}
    for place, written_old, written_new in entries:
        old, new = name_of(written_old), name_of(written_new)
        if not (old and new):
            raise GtpError(f"{place}: a name is empty. {_EXPECTED}")
        if key_of(earlier := new_names.setdefault(key_of(old), new)) != key_of(new):
            raise GtpError(
                f"{place}: {quoted(old)} is to become both {quoted(earlier)} and {quoted(new)}. Keep one."
            )
    return Renames(label, new_names)
