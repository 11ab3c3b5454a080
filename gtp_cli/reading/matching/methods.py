"""Which method each estimate stands for, in the summary of `gtp compare` and in rows for missing files."""

import os
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from gtp_cli.reading.matching.pairs import Paired
from gtp_cli.reading.matching.sources import Source, fields_of
from gtp_cli.reading.sources.templates import Values
from gtp_cli.text.file_names import suffixes_of
from gtp_cli.text.names import pattern_of, printable

_MOST_LONE_METHODS = 12  # More files of one tree each are what a shell has made of a pattern.

Met = Mapping[Source, set[int]]  # by file: the references that its trees meet


class Method(NamedTuple):
    name: str
    values: Values  # of the fields that name it
    sources: list[Source]


def methods_of(estimates: list[Source], references: list[Source], paired: Sequence[Paired]) -> list[Method]:
    """Group the estimates by method. Files are different methods only if they compete for references."""
    met: dict[Source, set[int]] = {source: set() for source in estimates}
    for batch in paired:
        for estimate, reference in batch.pairs:
            met[batch.estimates.source_of_tree[estimate]].update(() if reference is None else [reference])
    used = [link.of_estimates for batch in paired for link in batch.links if link.of_estimates.is_of_file]
    unused = set(fields_of(estimates)) - set(fields_of(references)) - {kind.key for kind in used}
    values = {field: [source.values.get(field) for source in estimates] for field in unused}
    fields = [field for field in unused if _compete(_grouped(estimates, values[field]), met)]
    are_lists = _compete([[own] for own in estimates if own.template.is_one_file and own.found > 1], met)
    methods = by_argument(estimates, references, fields, are_lists)
    if not (fields or _compete([method.sources for method in methods], met)):
        methods = [Method(pattern_of([method.name for method in methods]), {}, estimates)]
    if sum(source.found for source in references) == 1:
        return methods
    return [part for method in methods for part in _without_repeats(method, met)]


def by_argument(
    estimates: list[Source], references: list[Source], fields: Collection[str], are_lists: bool = True
) -> list[Method]:
    """Group the estimates by their values of these `fields`, or else by the argument that gave them.

    Files that are named one by one are a group together, as if a shell had made them of one pattern. The
    exceptions are files of several trees that `are_lists`, and a few files that meet a single reference.
    """
    named = [each for each in estimates if each.template.is_one_file and (each.found == 1 or not are_lists)]
    are_rivals = sum(source.found for source in references) == 1 and len(named) <= _MOST_LONE_METHODS
    pooled = set() if are_rivals or all(source.is_empty for source in named) else set(named)
    pool = pattern_of([source.label for source in named]) if pooled else ""
    methods: dict[str, Method] = {}
    for source in estimates:
        values = {field: value for field, value in source.values.items() if field in fields}
        name = pool if source in pooled else printable(", ".join(values.values()) or source.template.text)
        methods.setdefault(name, Method(name, values, [])).sources.append(source)
    return list(methods.values())


def _compete(groups: Iterable[list[Source]], met: Met) -> bool:
    """Return whether most of these groups of files meet some of the references that the fullest one meets."""
    of_group = [own for group in groups if (own := set[int]().union(*(met[source] for source in group)))]
    fullest = max(of_group, key=len, default=set())
    return not of_group or 2 * sum(not fullest.isdisjoint(own) for own in of_group) > len(of_group)


def _without_repeats(method: Method, met: Met) -> list[Method]:
    """Divide a method by some part of its paths, if it has several files for one reference."""

    def has_repeats(sources: list[Source]) -> bool:
        return sum(len(met[own]) for own in sources) > len(set[int]().union(*(met[own] for own in sources)))

    if method.sources[0].template.fields or not has_repeats(method.sources):
        return [method]
    paths = [source.label for source in method.sources]
    suffixes, folders = list(map(suffixes_of, paths)), list(map(os.path.dirname, paths))
    endings = [os.path.basename(path).partition(".")[2] for path in paths]
    ways: list[Iterable[Hashable]] = [suffixes, endings, folders, zip(folders, suffixes, strict=True), paths]
    if any(source.template.is_one_file and source.found > 1 for source in method.sources):
        ways += zip_longest(*(path.split(os.sep) for path in paths), fillvalue="")
    for groups in (_grouped(method.sources, way) for way in ways):
        if not any(map(has_repeats, groups)) and _compete(groups, met):
            return [Method(pattern_of([source.label for source in group]), {}, group) for group in groups]
    return [method]


def _grouped(sources: list[Source], values: Iterable[Hashable]) -> list[list[Source]]:
    """Group the files by their values, and leave out those whose value is None."""
    groups: dict[Hashable, list[Source]] = defaultdict(list)
    for source, value in zip(sources, values, strict=True):
        groups[value].append(source)
    return [group for value, group in groups.items() if value is not None]
