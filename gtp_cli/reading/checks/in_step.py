"""Whether the names of trees that are paired by place show that they were meant for other partners."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from gtp_cli import reporting
from gtp_cli.reading.labels import key_of
from gtp_cli.reading.records import Origin
from gtp_cli.text.names import NUMBER, differing_parts

_WORD_BEFORE_NUMBER = re.compile(r"([^\W\d_]*)[_. -]?[0-9]+")
_MOST_DIGITS = 18


def warn_if_out_of_step(first: Sequence[Origin], second: Sequence[Origin], remedy: str) -> None:
    if (place := out_of_step(first, second)) is not None:
        reporting.warn_at(
            "out of step",
            "--paired",
            f"the names show that the pairs are out of step: {called(first[place])} meets "
            f"{called(second[place])}. {remedy}",
        )


def called(origin: Origin) -> str:
    """Name a tree for a message: by its file and, if that has several, by its own name or number."""
    if origin.file.found == 1:
        return origin.file.label
    return f"{origin.file.label} ({origin.own_name or f'tree {origin.number}'})"


def out_of_step(first: Sequence[Origin], second: Sequence[Origin]) -> int | None:
    """Return the first pair whose names or files show it to be out of step, or None if there is none."""
    names = [[key_of(origin.own_name or "") for origin in side] for side in (first, second)]
    if names[0] == names[1] and len(set(names[0])) == len(first):
        return None
    files = [[origin.file.label for origin in side] for side in (first, second)]
    for one, other in (names, files):
        if all(one) and all(other) and (place := displaced(one, other)) is not None:
            return place
    return None


def displaced(first: list[str], second: list[str]) -> int | None:
    """Return the first place where two lists differ, if they have the same names or numbers elsewhere."""
    ours, theirs = list(_columns(first)), list(_columns(second))
    # A column that has its equal on the other side is in step.
    in_step = [one.values for one, other in product(ours, theirs) if one.values == other.values]
    for one, other in product(ours, theirs):
        if one.values not in in_step and other.values not in in_step and _count_alike(one, other):
            shared = set(one.values) & set(other.values)
            for place, (own, partner) in enumerate(zip(one.values, other.values, strict=True)):
                if own != partner and (own in shared or partner in shared):
                    return place
    return None


class _Column(NamedTuple):
    """One part of each name."""

    values: list[str]
    word: str  # the letters before it, as "rep" in rep7

    @property
    def step(self) -> int | None:
        """The step from each value to the next, or None unless they are whole numbers that rise evenly."""
        if not all(map(NUMBER.fullmatch, self.values)) or max(map(len, self.values)) > _MOST_DIGITS:
            return None
        steps = {int(later) - int(earlier) for earlier, later in pairwise(self.values)}
        return steps.pop() if len(steps) == 1 and min(steps) > 0 else None


def _count_alike(one: _Column, other: _Column) -> bool:
    """Whether two columns seem to number the same things, and do not just share some values by chance."""
    own, theirs = set(one.values), set(other.values)
    if 2 * len(own & theirs) < len(own | theirs) - 1:
        return False
    # A number that repeats, such as a chromosome's, does not count the trees as one that never repeats does.
    if (len(own) == len(one.values)) != (len(theirs) == len(other.values)):
        return False
    # Two counters may begin at different numbers, unless they count the same word from 1 or more.
    if one.step and other.step:
        return one.step == other.step and one.word == other.word and "0" not in own | theirs
    return True


def _columns(names: list[str]) -> Iterator[_Column]:
    """Yield each number that varies among the names, and the names less what all have in common."""
    if len(set(names)) < 2:
        return
    start, parts, _ = differing_parts(names)
    numbers = [[number.lstrip("0") or "0" for number in NUMBER.findall(part)] for part in parts]
    words = _WORD_BEFORE_NUMBER.findall(start + parts[0])[len(NUMBER.findall(start)) :]
    for values, word in zip(zip(*numbers, strict=False), words, strict=False):
        if len(set(values)) > 1:
            yield _Column(list(values), word)
    if not all(map(NUMBER.fullmatch, parts)):
        yield _Column(parts, "")
