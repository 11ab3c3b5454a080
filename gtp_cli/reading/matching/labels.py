"""The labels of a tree: all that its path and its file say about which tree it is."""

import os
from collections.abc import Collection, Sequence
from enum import IntEnum
from functools import cached_property
from typing import Literal, NamedTuple

from gtp_cli.reading.checks.weights import intervals_of
from gtp_cli.reading.matching.sources import Source
from gtp_cli.reading.records import Origin
from gtp_cli.text.names import is_plain_number
from gtp_cli.text.paths import name_before_suffixes

Values = list[str | None]  # one label of each tree; None where a gap lacks it


class Kind(NamedTuple):
    """Where a label stands. Labels of one kind are in the same place for every tree of a side."""

    # A "field" is one that both sides have. Any other field is a "wildcard", like what a * has matched.
    # A "short file" is a file's name up to its first dot, where that differs from the "file".
    what: Literal["field", "wildcard", "file", "short file", "folder", "name", "column", "span"]
    depth: int | None = None  # for a part of the path: 0 in the file's name, 1 in its folder, and so on
    key: str | int = ""  # a field's name, or the number of a * or of a column

    @property
    def is_of_file(self) -> bool:
        """Whether the label comes from the path, so that all the trees of a file have the same value."""
        return self.what not in ("name", "column", "span")

    @property
    def is_name(self) -> bool:
        return self.what in ("file", "short file", "name")

    def overlaps(self, other: "Kind") -> bool:
        """Whether the two kinds hold some of the same text."""
        if self.depth is None or other.depth is None:
            return self == other or {self, other} == {Kind("name"), Kind("column", None, 0)}
        return self.depth == other.depth and (self == other or {self.what, other.what} != {"wildcard"})

    def __str__(self) -> str:
        if isinstance(self.key, str) and self.key:
            return f"{{{self.key}}}"
        if self.what == "column":
            return f"column {int(self.key) + 1}"
        return {"wildcard": "the part in *", "folder": "folder", "span": "span"}.get(self.what, "name")


class Weakness(IntEnum):
    """How easily labels agree by chance. Stronger evidence overrules weaker."""

    FIELD = 0  # the user has said that these belong together
    TEXT = 1
    NUMBER = 2
    COUNTER = 3  # numbers that just count the trees of a file
    ROW_INDEX = 4  # numbers in a first column without a heading, as pandas and R write them
    PLACE = 5


class Side:
    """Some estimates, or the references, with their labels. Trees that thinning has left out are included."""

    def __init__(self, sources: Sequence[Source], common_fields: Collection[str]) -> None:
        self.sources = sources
        self.trees = [origin for source in sources for origin in source.all_origins]
        self.source_of_tree = [source for source in sources for _ in source.all_origins]
        self._common_fields = common_fields

    @cached_property
    def labels(self) -> dict[Kind, Values]:
        """The kinds of label that every tree has, with their values."""
        by_source = [_labels_of_path(source, self._common_fields) for source in self.sources]
        sizes = [len(source.all_origins) for source in self.sources]
        labels: dict[Kind, Values] = {
            kind: [own[kind] for own, size in zip(by_source, sizes, strict=True) for _ in range(size)]
            for kind in by_source[0]
            if all(kind in own for own in by_source)
        }
        if labels.get(Kind("short file", 0)) == labels.get(Kind("file", 0)):
            labels.pop(Kind("short file", 0), None)
        for kind, values in _labels_within_files(self.trees).items():
            is_complete = all(value or tree.is_gap for value, tree in zip(values, self.trees, strict=True))
            if is_complete and any(values) and values not in (labels.get(Kind("file", 0)), labels.get(_NAME)):
                labels[kind] = values
        return labels

    def is_open(self, kind: Kind) -> bool:
        """Whether the arguments leave this part of the path open, so that a file may be missing there."""
        return kind.depth is not None and all(each.template.is_open_at(kind.depth) for each in self.sources)

    def weakness(self, kind: Kind) -> Weakness:
        if kind.what == "field":
            return Weakness.FIELD
        known = [(value, tree) for value, tree in zip(self.labels[kind], self.trees, strict=True) if value]
        if not all(is_plain_number(value) for value in {value for value, _ in known}):
            return Weakness.TEXT
        if kind.is_of_file:
            return Weakness.NUMBER
        if kind.overlaps(_NAME) and all(tree.file.has_row_index for _, tree in known):
            return Weakness.ROW_INDEX
        offsets = {tree.number - float(value) for value, tree in known}
        return Weakness.COUNTER if offsets in ({0}, {1}) else Weakness.NUMBER


_NAME = Kind("name")


def _labels_of_path(source: Source, common_fields: Collection[str]) -> dict[Kind, str]:
    """Return a file's fields, what each * has matched, and the names of the file and its folders."""
    if not isinstance(source.given, str) or source.given == "-":
        return {}
    name, *folders = reversed(os.path.normpath(source.given).split(os.sep))
    labels = {Kind("file", 0): name_before_suffixes(name), Kind("short file", 0): name.partition(".")[0]}
    labels |= {Kind("folder", depth): folder for depth, folder in enumerate(folders, 1)}
    for field, depths in source.template.depths_of_fields.items():
        if field in common_fields:
            # The user has said which part of these names counts.
            labels = {kind: text for kind, text in labels.items() if kind.depth not in depths or kind.key}
            labels[Kind("field", None, field)] = source.values[field]
        else:
            labels[Kind("wildcard", depths[0], field)] = source.values[field]
    for number, (depth, text) in enumerate(source.template.stars(source.given, source.values), 1):
        labels[Kind("wildcard", depth, number)] = text if depth else name_before_suffixes(text)
    return labels


def _labels_within_files(trees: Sequence[Origin]) -> dict[Kind, Values]:
    """Return the trees' own names, their spans, and the other cells of their rows in a table."""
    labels: dict[Kind, Values] = {_NAME: [tree.own_name for tree in trees]}
    labels[Kind("span")] = [each and f"{each[0]:.15g} to {each[1]:.15g}" for each in intervals_of(trees)]
    for column in range(max(len(tree.cells) for tree in trees)):
        cells = [tree.cells[column] if column < len(tree.cells) else None for tree in trees]
        labels[Kind("column", None, column)] = cells
    return labels
