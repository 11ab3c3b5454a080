"""Finds the labels that estimates and references share, and chooses those by which they are paired."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

from gtp_cli.reading.labels import key_of
from gtp_cli.reading.matching.labels import Kind, Side, Values, Weakness
from gtp_cli.text.names import without_leading_zeros

Key = tuple[str | None, ...]  # a tree's values under several links


@dataclass(frozen=True, eq=False)
class Link:
    """Two kinds of label, one of the estimates and one of the references, that have values in common."""

    of_estimates: Kind
    of_references: Kind
    estimate_values: Values  # these two are spelt alike, so that 007 may equal 7
    reference_values: Values
    weakness: int  # the two labels' together
    shared: int  # how many distinct values both have
    is_evidence: bool  # whether those are more than chance would give

    @property
    def is_of_files(self) -> bool:
        return self.of_estimates.is_of_file and self.of_references.is_of_file

    @property
    def is_field(self) -> bool:
        return self.of_estimates.what == "field"


def find_links(estimates: Side, references: Side) -> list[Link]:
    """Return the links, strongest first. A label is in just its best one, as a window's start is."""
    kinds = [kind for kind in references.labels if _tells_apart(references, kind)]
    linker = _Linker(estimates, references)
    found = [link for own, theirs in product(estimates.labels, kinds) if (link := linker.link(own, theirs))]
    found.sort(
        key=lambda link: (
            not link.is_evidence,
            link.weakness,
            -link.shared,
            link.of_estimates != link.of_references,
        )
    )
    # A file's name is cut at its very first dot only where the longer names have nothing in common.
    found.sort(key=lambda link: "short file" in (link.of_estimates.what, link.of_references.what))
    links: list[Link] = []
    for link in found:
        if not any(
            link.of_estimates.overlaps(other.of_estimates) or link.of_references.overlaps(other.of_references)
            for other in links
        ):
            links.append(link)
    return sorted(links, key=lambda link: (link.weakness, -link.shared))


def _tells_apart(references: Side, kind: Kind) -> bool:
    """Whether a label differs among the references, or would if none of their files were missing."""
    return kind.what == "field" or references.is_open(kind) or len(set(references.labels[kind]) - {None}) > 1


class _Linker:
    """Compares the labels of two sides, and remembers the work on each label for its other partners."""

    def __init__(self, estimates: Side, references: Side) -> None:
        self._sides = estimates, references
        self._spellings = cache(self._spellings_of)
        self._weakness = cache(lambda side, kind: self._sides[side].weakness(kind))

    def _spellings_of(self, side: int, kind: Kind, spell: Callable[[str], str]) -> dict[str | None, str]:
        return {value: spell(value) for value in set(self._sides[side].labels[kind]) if value}

    def link(self, own: Kind, theirs: Kind) -> Link | None:
        """Return the link between two labels, or None if they have no value in common."""
        if "field" in (own.what, theirs.what) and own != theirs:
            return None
        if own.what == theirs.what == "short file" and self._both_lose_a_number():
            return None
        spelt = self._spelt_alike(own, theirs)
        ours, others = (set(each.values()) for each in spelt)
        if not (shared := len(ours & others)) and own.what != "field":
            return None
        weaknesses = self._weakness(0, own), self._weakness(1, theirs)
        # Lists run1 to run3 are no samples for g1 to g3 of a hundred genes, though each * matches a number.
        is_number_of_a_list = (
            own.what == "wildcard"
            and weaknesses[0] == Weakness.NUMBER
            and len(self._sides[0].trees) > len(self._sides[0].sources)
        )
        needed = (max if is_number_of_a_list else min)(len(ours), len(others)) / 2
        is_evidence = max(weaknesses) <= Weakness.TEXT or (own.is_name and theirs.is_name) or shared >= needed
        values = [
            list(map(spellings.get, side.labels[kind]))
            for spellings, side, kind in zip(spelt, self._sides, (own, theirs), strict=True)
        ]
        return Link(own, theirs, values[0], values[1], sum(weaknesses), shared, is_evidence)

    def _spelt_alike(self, own: Kind, theirs: Kind) -> list[dict[str | None, str]]:
        """Respell both labels as loosely as is safe: blanks for underscores, and without leading zeros."""

        def distinct(side: int, kind: Kind, spell: Callable[[str], str]) -> int:
            return len(set(self._spellings(side, kind, spell).values()))

        spell: Callable[[str], str] = str
        if distinct(1, theirs, key_of) == distinct(1, theirs, str):
            is_safe = all(
                distinct(side, kind, loose_key) == distinct(side, kind, key_of)
                for side, kind in enumerate((own, theirs))
            )
            spell = loose_key if is_safe else key_of
        return [self._spellings(0, own, spell), self._spellings(1, theirs, spell)]

    def _both_lose_a_number(self) -> bool:
        """Whether cutting file names at their first dot drops something that varies, on both sides.

        That happens where the dot is a decimal point, as in 0.5 and 1.25.
        """
        return all(
            len({name.partition(".")[2] for name in side.labels[Kind("file", 0)] if name}) > 1
            for side in self._sides
        )


def loose_key(value: str) -> str:
    return without_leading_zeros(key_of(value))


def pairing_links(links: Sequence[Link], estimates: Side, references: Side) -> list[Link]:
    """Choose the links on which an estimate and its reference must agree.

    A link is taken if it tells more references apart than the stronger ones do. It is also taken if it shows
    that a reference is missing, whose estimates would else get another one.
    """
    links = [link for link in links if link.is_evidence]
    identifying = _identifying(links, references)
    chosen: list[Link] = []
    for link in links:
        if (link.is_of_files or link in identifying) and (
            link.is_field or _tells_more(link, chosen, references) or _shows_gaps(link, chosen, estimates)
        ):
            chosen.append(link)
    return chosen


def _identifying(links: Sequence[Link], references: Side) -> list[Link]:
    """Return the strongest links within files that single out each reference: alone, or else together.

    The other columns may be measurements, whose values agree by chance and may differ within a pair.
    """
    of_files = [link for link in links if link.is_of_files]
    for weakest in (2 * Weakness.NUMBER, 2 * Weakness.COUNTER, 2 * Weakness.ROW_INDEX):
        within = [link for link in links if not link.is_of_files and link.weakness <= weakest]
        if alone := [link for link in within if singles_out([*of_files, link], references)]:
            return alone
        if within and singles_out([*of_files, *within], references):
            return within
    return []


def _tells_more(link: Link, chosen: list[Link], references: Side) -> bool:
    before, after = (reference_keys(links, references) for links in (chosen, [*chosen, link]))
    return len(set(after)) > len(set(before))


def _shows_gaps(link: Link, chosen: list[Link], estimates: Side) -> bool:
    """Whether a further link should be used, although `chosen` already tells the references apart.

    It should if it can show that some estimates belong to references that are missing.
    """
    before, after = (estimate_keys(links, estimates) for links in (chosen, [*chosen, link]))
    parts_estimates = len(set(after)) > len(set(before))
    if link.is_of_files:
        return parts_estimates or all(other.is_of_files for other in chosen)
    # The few references that are named as one tree of a long sample is are not meant for that tree alone.
    names_most_estimates = 2 * link.shared >= len(set(link.estimate_values))
    are_names = link.of_estimates.is_name and link.of_references.is_name
    return parts_estimates and are_names and names_most_estimates and link.weakness == 2 * Weakness.TEXT


def singles_out(links: Sequence[Link], references: Side) -> bool:
    """Whether no two references have the same values under these links."""
    keys = zip(reference_keys(links, references), references.trees, strict=True)
    complete = [key for key, tree in keys if None not in key or not tree.is_gap]
    return len(set(complete)) == len(complete)


def estimate_keys(links: Sequence[Link], estimates: Side) -> list[Key]:
    return list(zip(*(link.estimate_values for link in links), strict=True)) or [()] * len(estimates.trees)


def reference_keys(links: Sequence[Link], references: Side) -> list[Key]:
    return list(zip(*(link.reference_values for link in links), strict=True)) or [()] * len(references.trees)
