"""What a file says that each tree stands for: a weight, or the stretch of sequence that it spans."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

from gtp_cli.reading.records import Origin
from gtp_cli.text.names import is_plain_number

_INTERVAL = re.compile(r"t(\d+(?:\.\d+)?)\^(\d+(?:\.\d+)?)")  # tskit's name for a tree
_REGION = re.compile(r"TREE_(\d+)_(\d+)")  # the columns before one of ARGweaver's
START, _END = (re.compile(rf"(?:chrom)?[_. ]?{word}", re.IGNORECASE) for word in ("start", "end"))
_TOO_MANY_TO_RISE_BY_CHANCE = 6  # So many spans rise in order by chance in only one file of 720.


def weights_of(origins: Sequence[Origin]) -> tuple[float, ...]:
    """Return each tree's weight, or else the number of sites that it spans, or else 1."""
    spans = (each[1] - each[0] if each else 1.0 for each in intervals_of(origins))
    weights = (origin.marks.weight for origin in origins)
    return tuple(span if weight is None else weight for weight, span in zip(weights, spans, strict=True))


def intervals_of(origins: Sequence[Origin]) -> list[tuple[float, float] | None]:
    """Return where each tree begins and ends along the sequence, counted from 0, or None if it does not say.

    ms gives only the length of each stretch, so its places are right only if no tree has been left out.
    """
    intervals: list[tuple[float, float] | None] = []
    for _, group in groupby(origins, lambda origin: origin.file):
        own = list(group)
        are_spans, start = own[0].marks.span is not None and not _are_counters(own), 0.0
        for origin in own:
            if origin.own_name and (ends := _INTERVAL.fullmatch(origin.own_name)):
                intervals.append((float(ends[1]), float(ends[2])))
            elif origin.file.format == "ARGweaver" and (ends := _REGION.fullmatch(origin.long_name or "")):
                intervals.append((float(ends[1]) - 1, float(ends[2])))
            elif are_spans and origin.marks.span:
                intervals.append((start, start := start + origin.marks.span))
            else:
                intervals.append(None)
    return intervals


def span_in_row(origin: Origin) -> tuple[float, float] | None:
    """Return the numbers under the headings start and end, or under those of BED, if a tree's row has both.

    They only serve to pair trees. They are no weights, since gene trees may have such columns too.
    """
    row = list(zip(origin.file.headings, origin.cells, strict=False))
    ends = [cell for word in (START, _END) for heading, cell in row if word.fullmatch(heading)]
    return (float(ends[0]), float(ends[1])) if len(ends) == 2 and all(map(is_plain_number, ends)) else None


def _are_counters(origins: Sequence[Origin]) -> bool:
    """Whether the numbers in brackets before the trees just count them, or count a sampler's states.

    Such numbers rise in steps of one size, but for a tree that is left out or a run that starts again.
    """
    numbered = [(origin.number, origin.marks.span) for origin in origins if origin.marks.span is not None]
    steps = [
        (later - earlier) / max(later_place - place, 1)
        for (place, earlier), (later_place, later) in pairwise(numbered)
    ]
    if len(steps) < 2:
        return steps in ([], [1])
    usual, times = Counter(steps).most_common(1)[0]
    if min(steps) <= 0:
        return usual > 0 and times > len(steps) / 2
    return all(step % min(steps) == 0 for step in steps) or len(numbered) >= _TOO_MANY_TO_RISE_BY_CHANCE
