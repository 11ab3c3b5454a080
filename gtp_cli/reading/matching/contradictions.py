"""Holds finished pairs against all that is known of their trees. It knows nothing of how they were made."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from gtp_cli.reading.checks.in_step import called, displaced, out_of_step
from gtp_cli.reading.matching.evidence import Link, singles_out
from gtp_cli.reading.matching.labels import Kind, Side, Weakness

IndexPair = tuple[int, int]  # the places of an estimate and its reference on their sides


def contradictions(
    pairs: Sequence[IndexPair], weakness: int, links: Sequence[Link], estimates: Side, references: Side
) -> Iterator[str]:
    """Yield in words whatever speaks against the pairs, and is no weaker than the `weakness` they rest on."""

    def meets(pair: IndexPair) -> str:
        return f"{called(estimates.trees[pair[0]])} meets {called(references.trees[pair[1]])}"

    rests_on_order = weakness >= Weakness.COUNTER + Weakness.NUMBER
    if rests_on_order and (place := _out_of_step(pairs, estimates, references)) is not None:
        yield f"the names show that the pairs are out of step: {meets(pairs[place])}"
    fields = [link for link in links if link.is_field]
    for link in links:
        # A column that shares only a few values still outweighs a row index.
        counts = link.is_evidence or (
            rests_on_order and weakness < 2 * Weakness.PLACE and not link.is_of_files
        )
        if counts and link.weakness <= weakness:
            is_identifying = singles_out([*fields, link], references)
            if is_identifying or (rests_on_order and _is_shuffled(link, pairs)):
                for pair in _mismatched(pairs, link):
                    yield f"{meets(pair)}, although by {link.of_estimates} it belongs to another reference"


def _mismatched(pairs: Sequence[IndexPair], link: Link) -> Iterator[IndexPair]:
    """Yield the pairs whose estimate has the label of another reference than its own."""
    known = set(link.reference_values) - {None}
    for estimate, reference in pairs:
        if (
            link.estimate_values[estimate] in known
            and link.estimate_values[estimate] != link.reference_values[reference]
        ):
            yield estimate, reference


def _is_shuffled(link: Link, pairs: Sequence[IndexPair]) -> bool:
    """Whether each value of a text label is as common among the estimates as among their references.

    That is so if the two sides have the same trees, and only their order is wrong.
    """
    ours = Counter(link.estimate_values[estimate] for estimate, _ in pairs)
    return link.weakness == 2 * Weakness.TEXT and ours == Counter(
        link.reference_values[each] for _, each in pairs
    )


def other_spans(pairs: Sequence[IndexPair], estimates: Side, references: Side) -> Iterator[str]:
    """Yield in words the pairs of local trees that span different stretches of the sequence."""
    ours, theirs = estimates.labels.get(Kind("span")), references.labels.get(Kind("span"))
    if ours is None or theirs is None:
        return
    for estimate, reference in pairs:
        if ours[estimate] and theirs[reference] and ours[estimate] != theirs[reference]:
            yield (
                f"{called(estimates.trees[estimate])} spans the sites from {ours[estimate]}, but "
                f"{called(references.trees[reference])} those from {theirs[reference]}"
            )


def _out_of_step(pairs: Sequence[IndexPair], estimates: Side, references: Side) -> int | None:
    """Return the first pair whose names, files or columns of names have numbers that belong to others."""
    if not pairs:
        return None
    first, second = zip(*pairs, strict=True)
    trees = [estimates.trees[tree] for tree in first], [references.trees[tree] for tree in second]
    places = [out_of_step(*trees)]
    places += [displaced(*both) for both in product(_names(estimates, first), _names(references, second))]
    return min((place for place in places if place is not None), default=None)


def _names(side: Side, trees: Sequence[int]) -> list[list[str]]:
    """Return for these trees the columns of their table that have another text in every row."""
    return [
        [values[tree] or "" for tree in trees]
        for kind, values in side.labels.items()
        if kind.what == "column" and len(set(values)) == len(values) and side.weakness(kind) == Weakness.TEXT
    ]
