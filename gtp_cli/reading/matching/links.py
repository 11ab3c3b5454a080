"""Finds the labels that estimates and references share."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

from gtp_cli.reading.labels import key_of
from gtp_cli.reading.matching.labels import Kind, Side, Values
from gtp_cli.text.names import is_plain_number, without_leading_zeros

Key = tuple[str | None, ...]  # a tree's values under several links
_Spellings = Callable[[Side, Kind, int], dict[str | None, str]]

# These spell a label ever more loosely: as it is, with blanks for underscores, and without leading zeros.
_SPELLINGS: list[Callable[[str], str]] = [str, key_of, lambda value: without_leading_zeros(key_of(value))]


@dataclass(frozen=True, eq=False)
class Link:
    """Two kinds of label, one of the estimates and one of the references, that have values in common."""

    of_estimates: Kind
    of_references: Kind
    estimate_values: Values  # These two are spelt alike, so that 007 may equal 7.
    reference_values: Values
    shared: int  # how many distinct values both have
    is_text: bool = True  # Numbers agree by chance far more easily than text does.
    likeness: int = 0  # 1 if the values are written alike, and 1 more if two columns have one heading

    @property
    def is_of_files(self) -> bool:
        return self.of_estimates.is_of_file and self.of_references.is_of_file

    def has(self, *kinds: str) -> bool:
        """Return whether either label is of one of these kinds."""
        return self.of_estimates.what in kinds or self.of_references.what in kinds

    def overlaps(self, link: "Link") -> bool:
        return self.of_estimates.overlaps(link.of_estimates) or self.of_references.overlaps(
            link.of_references
        )


def find_links(estimates: Side, references: Side) -> list[Link]:
    """Return the links, those with the most shared values first."""

    @cache
    def spellings(side: Side, kind: Kind, looseness: int) -> dict[str | None, str]:
        return {value: _SPELLINGS[looseness](value) for value in set(side.labels[kind]) if value}

    kinds = product(estimates.labels, filter(references.varies, references.labels))
    found = [link for own, theirs in kinds if (link := _link(estimates, own, references, theirs, spellings))]
    found.sort(key=lambda link: (-link.shared, link.of_estimates != link.of_references))
    # A file's name is cut at its very first dot only where the longer names have nothing in common.
    longer = [link for link in found if not link.has("short file")]
    return [link for link in found if link in longer or not any(map(link.overlaps, longer))]


def _link(estimates: Side, own: Kind, references: Side, theirs: Kind, spellings: _Spellings) -> Link | None:
    """Return the link between two labels, or None if they share no more values than chance would give."""
    both, kinds = ((estimates, own), (references, theirs)), {own.what, theirs.what}
    # If both sides would lose something that varies, the first dot is a decimal point, as in 0.5 and 1.25.
    endings = ({str(name).partition(".")[2] for name in side.labels[Kind("file", 0)]} for side, _ in both)
    if ("field" in kinds and own != theirs) or (kinds == {"short file"} and min(map(len, endings)) > 1):
        return None
    # The spelling is as loose as it can be without making two different labels equal.
    ours, others = ([set(spellings(*label, looseness).values()) for looseness in range(3)] for label in both)
    loses_zeros = len(ours[2]) == len(ours[1]) and len(others[2]) == len(others[1])
    looseness = 0 if len(others[1]) < len(others[0]) else 1 + loses_zeros
    shared, sizes = len(ours[looseness] & others[looseness]), (len(ours[looseness]), len(others[looseness]))
    is_text = not any(all(map(is_plain_number, values[0])) for values in (ours, others))
    # Lists run1 to run3 are no samples for g1 to g3 of a hundred genes, though each * matches a number.
    is_list = own.what == "wildcard" and len(estimates.trees) > len(estimates.sources)
    needed = 1 if is_text or kinds <= {"file", "short file", "name"} else (max if is_list else min)(sizes) / 2
    if shared < needed and own.what != "field":
        return None
    values = [list(map(spellings(side, kind, looseness).get, side.labels[kind])) for side, kind in both]
    has_one_heading = own == theirs and own.what == "column" and isinstance(own.key, str)
    likeness = (len(ours[0] & others[0]) == shared) + has_one_heading
    return Link(own, theirs, values[0], values[1], shared, is_text, likeness)


def link_by_folder(estimates: Side, references: Side) -> Link | None:
    """Return a link that gives each estimate the references' folder that it lies within, if most lie in one.

    A folder that also holds the folders of other references tells nothing, and so gives no link.
    """
    theirs = [os.path.dirname(os.path.abspath(own.label)) for own in references.source_of_tree]
    homes = set(theirs)

    @cache
    def home_above(path: str) -> str | None:
        folder = os.path.dirname(path)
        return None if folder == path else folder if folder in homes else home_above(folder)

    if len(homes) < 2 or any(map(home_above, homes)):
        return None
    ours = [home_above(os.path.abspath(own.label)) for own in estimates.source_of_tree]
    link = Link(Kind("folder", 1), Kind("folder", 1), ours, list(theirs), len(homes))
    return link if 2 * ours.count(None) <= len(ours) else None


def singles_out(links: Sequence[Link], references: Side) -> bool:
    """Whether no two references have the same values under these links."""
    keys = zip(reference_keys(links, references), references.trees, strict=True)
    complete = [key for key, tree in keys if None not in key or not tree.is_gap]
    return len(set(complete)) == len(complete)


def estimate_keys(links: Sequence[Link], estimates: Side) -> list[Key]:
    return list(zip(*(link.estimate_values for link in links), strict=True)) or [()] * len(estimates.trees)


def reference_keys(links: Sequence[Link], references: Side) -> list[Key]:
    return list(zip(*(link.reference_values for link in links), strict=True)) or [()] * len(references.trees)
