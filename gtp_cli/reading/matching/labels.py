"""The labels of a tree: all that its path and its file say about which tree it is."""

import os
from collections.abc import Collection, Sequence
from typing import NamedTuple

from gtp_cli.reading.checks.weights import START, intervals_of, span_in_row
from gtp_cli.reading.matching.sources import Source
from gtp_cli.reading.records import Origin
from gtp_cli.text.file_names import name_before_suffixes

Values = list[str | None]  # one label of each tree; None where a gap lacks it


class Kind(NamedTuple):
    """Where a label stands. Labels of one kind are in the same place for every tree of a side.

    A path has a "file", a "short file" (that name up to its first dot), each "folder", each "field" that both
    sides have, and a "wildcard" for each other field or *. Within a file there are a "name", a "span", a
    "row index", each other "column", and the "row" (all the cells before the tree).
    """

    what: str
    depth: int | None = None  # for a part of the path: 0 in the file's name, 1 in its folder, and so on
    key: str | int = ""  # a field's name, the number of a *, or a column's heading or number

    @property
    def is_of_file(self) -> bool:
        """Whether the label comes from the path, so that all the trees of a file have the same value."""
        return self.what == "field" or self.depth is not None

    def overlaps(self, other: "Kind") -> bool:
        """Return whether the two kinds hold some of the same text."""
        is_one_level = self.depth is not None and self.depth == other.depth
        return self == other or (is_one_level and {self.what, other.what} != {"wildcard"})

    def __str__(self) -> str:
        if isinstance(self.key, str) and self.is_of_file and self.key:
            return f"{{{self.key}}}"
        words = {"column": f"column {self.key}", "wildcard": "the part in *"}
        return words.get(self.what, self.what if self.what in ("folder", "span", "row index") else "name")


class Side:
    """Some estimates, or the references, with their labels. Trees that thinning has left out are included."""

    def __init__(self, sources: Sequence[Source], common_fields: Collection[str]) -> None:
        self.sources = sources
        self.trees = trees = [origin for source in sources for origin in source.all_origins]
        self.source_of_tree = [source for source in sources for _ in source.all_origins]
        self.spans = [own or span_in_row(tree) for own, tree in zip(intervals_of(trees), trees, strict=True)]
        of_path = {source: _labels_of_path(source, common_fields) for source in sources}
        found = {
            kind: [of_path[own].get(kind) for own in self.source_of_tree] for kind in of_path[sources[0]]
        }
        found |= _labels_within_files(trees)
        found[Kind("span")] = [span and f"{span[0]:.15g} to {span[1]:.15g}" for span in self.spans]
        # A label counts only if every tree has it, and if it is not just the file's name again.
        self.labels: dict[Kind, Values] = {
            kind: values
            for kind, values in found.items()
            if all(value is not None or tree.is_gap for value, tree in zip(values, trees, strict=True))
            and any(values)
            and (kind.what not in ("name", "short file") or values != found.get(Kind("file", 0)))
        }

    def varies(self, kind: Kind) -> bool:
        """Return whether a label differs among these trees, or might if none of their files were missing."""
        is_open = kind.depth is not None and all(own.template.is_open_at(kind.depth) for own in self.sources)
        return kind.what == "field" or is_open or len(set(self.labels[kind]) - {None}) > 1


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
    """Return the trees' own names. In a table those are in the first column, unless its values repeat."""
    model = max(trees, key=lambda tree: len(tree.cells))
    headings, labels = model.file.headings, dict[Kind, Values]()
    for place in range(len(model.cells)):
        kind = Kind("column", None, "".join(headings[place : place + 1]).casefold() or place + 1)
        labels[kind] = ["".join(tree.cells[place : place + 1]) or None for tree in trees]
    if not labels:
        return {Kind("name"): [tree.own_name for tree in trees]}
    first, *others = labels
    if headings[:1] == ("",) and others and all(map(str.isdecimal, filter(None, labels[first]))):
        labels[Kind("row index")], first, others = labels.pop(first), others[0], others[1:]
    names = [(tree.file, name) for tree, name in zip(trees, labels[first], strict=True) if name]
    if (len(set(names)) == len(names) or not others) and not START.fullmatch(str(first.key)):
        labels[Kind("name")] = labels[first]
    return labels | {Kind("row"): [tree.long_name for tree in trees]}
