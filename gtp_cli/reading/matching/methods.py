"""Which method each estimate stands for, in the summary of `gtp compare` and in rows for missing files."""

import os
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from gtp_cli.reading.matching.evidence import Key, estimate_keys
from gtp_cli.reading.matching.pairs import Paired
from gtp_cli.reading.matching.sources import Source, fields_of
from gtp_cli.reading.sources.templates import Values
from gtp_cli.text.names import pattern_of, printable
from gtp_cli.text.paths import suffixes_of

_MOST_LONE_METHODS = 12  # more files of one tree each are what a shell has made of a pattern
_MOSTLY = 0.75  # and not all, since a few seeds may be equal by chance

Keys = Mapping[Source, set[Key]]  # by file: the labels by which its trees were paired


class Method(NamedTuple):
    name: str
    values: Values  # of the fields that name it
    sources: list[Source]


def methods_of(
    estimates: list[Source], references: list[Source], paired: Sequence[Paired] = ()
) -> list[Method]:
    """Group the estimates by method: a value of the fields that do not pair them, or else an argument.

    Files of one tree that are named one by one are a method together, unless a few meet one reference.
    """
    keys: dict[Source, set[Key]] = {source: set() for source in estimates}
    pairing_fields = set(fields_of(references))
    for batch in paired:
        pairing_fields |= {str(link.of_estimates.key) for link in batch.links}
        for source, key in zip(
            batch.estimates.source_of_tree, estimate_keys(batch.links, batch.estimates), strict=True
        ):
            keys[source].add(key)
    naming_fields = {
        field
        for field in set(fields_of(estimates)) - pairing_fields
        if _are_methods(_grouped(estimates, partial(_value_of, field)).values(), keys)
    }
    lone = [source for source in estimates if source.template.is_one_file and source.found == 1]
    are_rivals = sum(source.found for source in references) == 1 and len(lone) <= _MOST_LONE_METHODS
    pooled = set() if are_rivals or all(source.is_empty for source in lone) else set(lone)
    pool = pattern_of([source.label for source in lone]) if pooled else ""

    methods: dict[str, Method] = {}
    for source in estimates:
        values = {field: value for field, value in source.values.items() if field in naming_fields}
        name = pool if source in pooled else printable(", ".join(values.values()) or source.template.text)
        methods.setdefault(name, Method(name, values, [])).sources.append(source)
    return [part for method in methods.values() for part in _without_repeats(method, keys)]


def _value_of(field: str, source: Source) -> str | None:
    return source.values.get(field)


def _are_methods(groups: Collection[list[Source]], keys: Keys) -> bool:
    """Whether these groups of files can be methods, each of which is run on many references.

    They cannot if most files are in a group that has just one reference, as the seeds of one replicate are.
    """
    met = [set().union(*(keys[source] for source in group)) for group in groups]
    in_one_place = sum(len(group) for group, own in zip(groups, met, strict=True) if len(own) == 1)
    return len(set().union(*met)) < 2 or in_one_place <= _MOSTLY * sum(map(len, groups))


def _without_repeats(method: Method, keys: Keys) -> list[Method]:
    """Divide a method by suffix or by folder if it has several files for one reference."""

    def has_repeats(sources: list[Source]) -> bool:
        own = [key for source in sources for key in keys[source] if key]
        return len(set(own)) < len(own)

    def after_first_dot(source: Source) -> str:
        return os.path.basename(source.label).partition(".")[2]

    def suffixes(source: Source) -> str:
        return suffixes_of(source.label)

    def folder(source: Source) -> str:
        return os.path.dirname(source.label)

    if method.sources[0].template.fields or not has_repeats(method.sources):
        return [method]
    ways: list[Callable[[Source], Hashable]] = [suffixes, after_first_dot, folder]
    for way in [*ways, lambda source: (folder(source), suffixes(source)), id]:
        groups = _grouped(method.sources, way).values()
        if not any(map(has_repeats, groups)) and _are_methods(groups, keys):
            return [Method(pattern_of([source.label for source in group]), {}, group) for group in groups]
    return [method]


def _grouped(sources: list[Source], way: Callable[[Source], Hashable]) -> dict[Hashable, list[Source]]:
    """Group the files by a value, and leave out those whose value is None."""
    groups: dict[Hashable, list[Source]] = defaultdict(list)
    for source in sources:
        groups[way(source)].append(source)
    groups.pop(None, None)
    return groups
