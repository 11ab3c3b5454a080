"""From the arguments of `gtp compare` to its files, with the values of their fields."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from itertools import groupby
from typing import Any

from gtp_cli import reporting
from gtp_cli.errors import BadUsageError, GtpError
from gtp_cli.reading.records import Origin
from gtp_cli.reading.sources.templates import Template, Values
from gtp_cli.text.names import order_by_numbers, printable, without_leading_zeros
from gtp_cli.text.phrases import listed

Argument = str | Sequence[Any]  # a path, a pattern or a path with fields; or trees in memory


@dataclass(eq=False)
class Source:
    """One file, or some trees in memory."""

    given: Argument
    template: Template
    cuts: list[Values]  # the ways to read its fields
    origins: list[Origin] = field(default_factory=list)  # its trees and gaps, once it is read
    thinned_out: Sequence[Origin] = ()  # the trees that --burnin and --every have left out
    is_moved: bool = False  # from its place among the arguments, to that of its number

    @cached_property
    def all_origins(self) -> list[Origin]:
        """The origins of the source's trees and gaps in their order, also of those thinned out."""
        return sorted([*self.origins, *self.thinned_out], key=lambda origin: origin.number)

    @cached_property
    def label(self) -> str:
        return printable(self.given if isinstance(self.given, str) else self.template.text)

    @property
    def values(self) -> Values:
        return self.cuts[0]

    @property
    def found(self) -> int:
        """The number of trees and gaps in the source, burn-in included."""
        return self.origins[0].file.found

    @property
    def is_empty(self) -> bool:
        return self.found == 1 and self.origins[0].is_gap and not self.origins[0].is_left_out


def find_sources(
    estimates: Sequence[Argument], references: Sequence[Argument]
) -> tuple[list[Source], list[Source]]:
    """Return the files of the estimates, and those of the references. No file is on both sides."""
    ours, theirs = _sources(estimates), _sources(references)
    if len({frozenset(source.template.fields) for source in theirs}) > 1:
        raise BadUsageError("every path of --against must have the same {fields}.")
    reference_of = {_identity(source): source for source in theirs}
    kept, taken = [], set()
    for template, group in groupby(ours, lambda source: source.template):
        twins = {source: reference_of.get(_identity(source)) for source in group}
        # Beside rep{rep}_{method}.nwk, rep{rep}.nwk is not meant to take all the files.
        is_narrower = not template.is_one_file and all(
            twin
            and not twin.template.is_one_file
            and twin.template.fixed_characters < template.fixed_characters
            for twin in twins.values()
        )
        taken |= set(twins.values()) if is_narrower else set()
        kept += [source for source, twin in twins.items() if is_narrower or not twin]
    theirs = [source for source in theirs if source not in taken]
    if not kept or (references and not theirs):
        raise GtpError(
            f"{ours[0].label}: this is a reference, and so no estimate, and no other files are left to "
            "compare. Give paths that tell the estimates from the references."
        )
    return kept, theirs


def _sources(arguments: Sequence[Argument]) -> list[Source]:
    sources = []
    for argument in arguments:
        if isinstance(argument, str):
            template = Template(argument)
            sources += [Source(path, template, cuts) for path, cuts in template.files().items()]
        else:
            sources.append(Source(argument, Template("the trees in memory"), [{}]))
    # A shell gives the files of a pattern in the order of text. Any other order is the user's own.
    named = [place for place, source in enumerate(sources) if source.template.is_one_file]
    order = order_by_numbers([sources[place].label for place in named], only_from_text_order=True)
    for place, source in zip(named, [sources[named[at]] for at in order], strict=True):
        source.is_moved = source is not sources[place]
        sources[place] = source
    return sources


def _identity(source: Source) -> object:
    try:
        found = os.stat(source.given) if isinstance(source.given, str) and source.given != "-" else None
    except (OSError, ValueError):
        found = None
    return (found.st_dev, found.st_ino) if found and found.st_ino else source


def fields_of(sources: Iterable[Source]) -> list[str]:
    return list(dict.fromkeys(name for source in sources for name in source.template.fields))


def note_of_order(sources: Sequence[Source]) -> None:
    """Tell the user if files that were named one by one are taken in another order than they came in."""
    if moved := [source.label for source in sources if source.is_moved]:
        reporting.note(
            f"the files came in the order of text, as from a shell, and are taken in that of their numbers: "
            f"{listed(moved, 4)}."
        )


def settle_fields(estimates: list[Source], references: list[Source]) -> None:
    """Resolve the paths that their {fields} match in several ways, by choosing the match with a partner."""
    for sources, others in ((estimates, references), (references, estimates)):
        partners_under = cache(partial(_by_values, others))
        their_fields = fields_of(others)
        for source in sources:
            if len(source.cuts) > 1:
                common = tuple(field for field in their_fields if field in source.values)
                _settle(source, common, partners_under(common))


def _by_values(sources: list[Source], fields: tuple[str, ...]) -> dict[tuple[str, ...], list[Source]]:
    """Index files by the values that these fields have under any way to cut their paths."""
    found = defaultdict(list)
    for source in sources:
        for values in dict.fromkeys(_values_of(cut, fields) for cut in source.cuts):
            found[values].append(source)
    return found


def _values_of(cut: Values, fields: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(without_leading_zeros(cut.get(field, "")) for field in fields)


def _settle(source: Source, common: tuple[str, ...], partners: dict[tuple[str, ...], list[Source]]) -> None:
    cuts: dict[tuple[Source, ...], Values] = {}
    for cut in source.cuts:
        if own := partners.get(_values_of(cut, common)):
            cuts.setdefault(tuple(own), cut)
    if len(cuts) > 1:
        ways = [
            printable(", ".join(f"{field} = {value}" for field, value in cut.items()))
            + f" for {own[0].label}"
            for own, cut in cuts.items()
        ]
        raise GtpError(
            f"{source.label}: its fields can be read as {ways[0]}, or as {ways[1]}. Write a path for "
            "each method, or put a character between the fields that their values lack."
        )
    source.cuts = list(cuts.values()) or source.cuts
