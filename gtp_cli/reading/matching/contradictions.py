"""Checks the pairs that rest on an order or on a column, and not on paths and names."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from operator import sub

from gtp_cli import reporting
from gtp_cli.reading.checks.in_step import called, displaced, out_of_step
from gtp_cli.reading.matching.labels import Side
from gtp_cli.reading.matching.links import Link, singles_out
from gtp_cli.text.names import is_plain_number

Pairs = Sequence[tuple[int, int]]  # the places of each estimate and its reference on their sides


def against_order(pairs: Pairs, links: Sequence[Link], estimates: Side, references: Side) -> Iterator[str]:
    """Yield in words whatever speaks against pairs that were made by the order of the trees."""
    ours, theirs = [estimates.trees[own] for own, _ in pairs], [references.trees[own] for _, own in pairs]
    names = product(_names(estimates, pairs, 0), _names(references, pairs, 1))
    places = [out_of_step(ours, theirs), *(displaced(*both) for both in names)]
    for place in sorted(place for place in places if place is not None):
        yield f"the names show that the pairs are out of step: {_meets(pairs[place], estimates, references)}"
    # Numbers within a file may be measurements, or may just count the trees, so they have no say.
    links = [link for link in links if link.is_text or link.is_of_files]
    of_names = [link for link in links if not link.has("column", "row")]
    fields = [link for link in links if link.has("field")]
    for link in of_names if any(link.has("name") for link in of_names) else links:
        if singles_out([link, *fields], references) or _is_shuffled(link, pairs):
            yield from _mismatches(pairs, link, estimates, references)


def note_rival_column(pairs: Pairs, links: Sequence[Link], estimates: Side, references: Side) -> None:
    """Give a note if a column of text would pair the same rows in another way than their names have."""
    for link in links:
        is_rival = link.has("column") and singles_out([link], references) and _is_shuffled(link, pairs)
        if is_rival and (problem := next(_mismatches(pairs, link, estimates, references), None)):
            reporting.note(f"{problem}. To pair by that column, make it the first in both tables.")


def _names(side: Side, pairs: Pairs, which: int) -> list[list[str]]:
    """Return the columns that have another text in every row, for one tree of each pair."""
    columns = [own for kind, own in side.labels.items() if kind.what == "column" and len({*own}) == len(own)]
    return [
        [own[pair[which]] or "" for pair in pairs] for own in columns if not is_plain_number(own[0] or "")
    ]


def _mismatches(pairs: Pairs, link: Link, estimates: Side, references: Side) -> Iterator[str]:
    """Yield in words the pairs whose estimate has the label of another reference than its own."""
    known, reason = set(link.reference_values) - {None}, f"by {link.of_estimates} it belongs to another"
    for pair in pairs:
        if (label := link.estimate_values[pair[0]]) in known and label != link.reference_values[pair[1]]:
            yield f"{_meets(pair, estimates, references)}, although {reason} reference"


def _meets(pair: tuple[int, int], estimates: Side, references: Side) -> str:
    return f"{called(estimates.trees[pair[0]])} meets {called(references.trees[pair[1]])}"


def _is_shuffled(link: Link, pairs: Pairs) -> bool:
    """Return whether each value of a text label is as common among the estimates as among their partners."""
    ours = Counter(link.estimate_values[estimate] for estimate, _ in pairs)
    return link.is_text and ours == Counter(link.reference_values[reference] for _, reference in pairs)


def other_spans(pairs: Pairs, estimates: Side, references: Side) -> Iterator[str]:
    """Yield in words the pairs of local trees that span different stretches of the sequence."""
    for own, other in pairs:
        ours, theirs = estimates.spans[own], references.spans[other]
        # Programs differ by one site in how they count, which matters only if the span is tiny.
        if ours and theirs and max(map(abs, map(sub, ours, theirs))) > (theirs[1] - theirs[0] >= 10):
            yield (
                f"{called(estimates.trees[own])} spans the sites from {ours[0]:.15g} to {ours[1]:.15g}, but "
                f"{called(references.trees[other])} those from {theirs[0]:.15g} to {theirs[1]:.15g}"
            )
