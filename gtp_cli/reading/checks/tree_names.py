"""Gives every tree a name of its own."""

import os
from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePath

from gtp_cli.reading.records import Origin, TreeFile
from gtp_cli.text.file_names import name_before_suffixes, uncompressed_name
from gtp_cli.text.names import inert, made_unique


def named(origins: Sequence[Origin], rows: int) -> list[Origin]:
    """Give each tree its name. No two are the same among the first `rows` trees, or among the rest."""
    names = _names(origins)
    names = made_unique(names[:rows]) + made_unique(names[rows:])
    return [
        origin._replace(name=name, own_name=own_name_of(origin))
        for origin, name in zip(origins, names, strict=True)
    ]


def own_name_of(origin: Origin) -> str | None:
    """Return the name that a tree came with or, if it is alone in its file, that of the file."""
    if origin.name:
        return _first_name(origin, "")
    file = origin.file
    return name_before_suffixes(os.path.basename(file.label)) if file.found == 1 and file.path else None


def _names(origins: Sequence[Origin]) -> list[str]:
    """Name the trees, adding to a name its file and then its number until it differs from the others.

    Only one tree that is read twice keeps the same name.
    """
    stems = {file: _stem_of(file) for file in {origin.file for origin in origins}}
    names = [inert(_first_name(origin, stems[origin.file])) for origin in origins]
    for group in _collisions(names, origins):
        qualifiers = _qualifiers({origins[i].file for i in group})
        for i in group:
            origin = origins[i]
            if qualifier := qualifiers.get(origin.file):
                names[i] = inert(f"{qualifier}_{names[i]}" if origin.name else _first_name(origin, qualifier))
    for group in _collisions(names, origins):
        for i in group:
            names[i] += f"_{origins[i].number}"
    return names


def _stem_of(file: TreeFile) -> str:
    return "tree" if file.path is None else uncompressed_name(file.path).stem


def _first_name(origin: Origin, stem: str) -> str:
    """Return the name to try first: the tree's own, or else the file's `stem` with the tree's number."""
    if origin.name:
        return (origin.file.first_column_repeats and origin.long_name) or origin.name
    only_tree = origin.file.found == 1 and origin.file.path is not None
    return stem if only_tree else f"{stem}_{origin.number}"


def _collisions(names: list[str], origins: Sequence[Origin]) -> list[list[int]]:
    """Return the groups of different trees that have the same name."""
    if len(set(names)) == len(names):
        return []
    groups: dict[str, list[int]] = defaultdict(list)
    for index, name in enumerate(names):
        groups[name].append(index)
    return [
        group
        for group in groups.values()
        if len(group) > 1 and len({(origins[i].file.label, origins[i].number) for i in group}) > 1
    ]


def _qualifiers(files: set[TreeFile]) -> dict[TreeFile, str]:
    """Return the shortest ends of the files' paths that tell them apart, or nothing for a single file."""
    distinct = len({file.label for file in files})
    if distinct == 1:
        return {}
    folders = {file: PurePath(file.path or "").parent.parts for file in files}
    for with_suffix in (False, True):
        for depth in range(max(map(len, folders.values())) + 1):
            ends = {
                file: PurePath(
                    *folders[file][max(0, len(folders[file]) - depth) :],
                    PurePath(file.label).name if with_suffix else _stem_of(file),
                ).as_posix()
                for file in files
            }
            if len(set(ends.values())) == distinct:
                return ends
    return {file: file.label for file in files}
