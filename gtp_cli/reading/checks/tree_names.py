"""Gives every tree a name of its own."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePath

from gtp_cli.reading.records import Statement, TreeFile
from gtp_cli.text.names import inert
from gtp_cli.text.paths import uncompressed_name


def name_trees(statements: Sequence[Statement]) -> list[str]:
    """Names differ between any two trees, except for one tree that is read twice."""
    stems = {file: stem_of(file) for file in {statement.file for statement in statements}}
    names = [inert(_first_name(statement, stems[statement.file])) for statement in statements]
    for group in _collisions(names, statements):
        qualifiers = _qualifiers({statements[i].file for i in group})
        for i in group:
            statement = statements[i]
            if qualifier := qualifiers.get(statement.file):
                names[i] = inert(
                    f"{qualifier}_{names[i]}" if statement.name else _first_name(statement, qualifier)
                )
    for group in _collisions(names, statements):
        for i in group:
            names[i] += f"_{statements[i].number}"
    return names


def stem_of(file: TreeFile) -> str:
    return "tree" if file.path is None else uncompressed_name(file.path).stem


def _first_name(statement: Statement, stem: str) -> str:
    if statement.name:
        return (statement.file.first_column_repeats and statement.long_name) or statement.name
    only_tree = statement.file.found == 1 and statement.file.path is not None
    return stem if only_tree else f"{stem}_{statement.number}"


def _collisions(names: list[str], statements: Sequence[Statement]) -> list[list[int]]:
    groups: dict[str, list[int]] = defaultdict(list)
    for index, name in enumerate(names):
        groups[name].append(index)
    return [
        group
        for group in groups.values()
        if len(group) > 1 and len({(statements[i].file.label, statements[i].number) for i in group}) > 1
    ]


def _qualifiers(files: set[TreeFile]) -> dict[TreeFile, str]:
    """The shortest ends of the files' paths that tell them apart. None is needed within one file."""
    distinct = len({file.label for file in files})
    if distinct == 1:
        return {}
    folders = {file: PurePath(file.path or "").parent.parts for file in files}
    for with_suffix in (False, True):
        for depth in range(max(map(len, folders.values())) + 1):
            ends = {
                file: PurePath(
                    *folders[file][max(0, len(folders[file]) - depth) :],
                    PurePath(file.label).name if with_suffix else stem_of(file),
                ).as_posix()
                for file in files
            }
            if len(set(ends.values())) == distinct:
                return ends
    return {file: file.label for file in files}
