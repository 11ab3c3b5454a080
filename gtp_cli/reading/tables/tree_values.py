"""Reads the table of --colour-by: two columns, a tree's name and its value."""

from collections.abc import Sequence
from typing import NamedTuple

from gtp_cli.errors import GtpError
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.labels import key_in_tables, name_of
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.tables.rows import two_columns
from gtp_cli.text.phrases import counted, listed, quoted

_EXPECTED = "Expected two columns, a tree's name and its value. Choose them, as in: cut -f1,5 FILE"
_MISSING = {"NA", "N/A", "n/a", "#N/A", "NaN", "nan", "None"}


class TreeValues(NamedTuple):
    label: str  # of the file
    values: dict[str, str]  # by the key of the name, in the order of the rows; empty for NA

    def refuse_other_trees(self, names: Sequence[str]) -> None:
        if self.values.keys().isdisjoint(map(key_in_tables, names)):
            raise GtpError(
                f"{self.label}: none of its names is that of a tree. Those are named "
                f"{listed([quoted(name) for name in names[:3]], 3, len(names))}. {_EXPECTED}"
            )

    def of(self, names: Sequence[str], findings: Findings) -> tuple[str, list[str]]:
        """The heading of the values, if the first row is no tree's; and each tree's value."""
        self.refuse_other_trees(names)
        keys = list(map(key_in_tables, names))
        lacking = [name for name, key in zip(names, keys, strict=True) if key not in self.values]
        if lacking:
            message = (
                f"there is no row for {counted(len(lacking), 'tree')}, drawn in grey: {listed(lacking, 3)}."
            )
            findings.warn("no value", self.label, message)
        first, heading = next(iter(self.values.items()))
        values = [self.values.get(key, "") for key in keys]
        is_header = first not in keys and heading not in values and any(map(str.isalpha, heading))
        return heading * is_header, values


def read_tree_values(file: TreeFile, findings: Findings) -> TreeValues:
    values: dict[str, str] = {}
    for place, name, cell in two_columns(file, findings, _EXPECTED):
        value = "" if name_of(cell) in _MISSING else name_of(cell)
        if (earlier := values.setdefault(key_in_tables(name_of(name)), value)) != value:
            raise GtpError(
                f"{place}: {quoted(name_of(name))} has both {quoted(earlier)} and {quoted(value)}. Keep one."
            )
    return TreeValues(file.label, values)
