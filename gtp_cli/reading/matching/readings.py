"""Chooses the links on which an estimate and its reference must agree. Such a choice is a *reading*."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from gtp_cli.reading.matching.labels import Side
from gtp_cli.reading.matching.links import Link, estimate_keys, link_by_folder, reference_keys, singles_out

Reading = tuple[Link, ...]

NO_NAMES = ("column", "row", "span", "row index")  # These kinds of label count only where names do not tell.
_NEARLY = 0.8  # A reading is a rival if it reaches this share of the references that the best one reaches.
_MOST_LINKS_TRIED, _MOST_COLUMNS = 12, 3


def best_readings(links: Sequence[Link], estimates: Side, references: Side) -> list[Reading]:
    """Return the readings that fit the labels best. The one that reaches most references comes first.

    Fields count first, and then the folders that the estimates lie within. Paths and names follow, with text
    before numbers. Other columns count only if references are still alike, and a row index counts last.
    """
    start = tuple(link for link in links if link.has("field"))
    if not singles_out(start, references) and (by_folder := link_by_folder(estimates, references)):
        start, links = (*start, by_folder), [link for link in links if not link.of_references.depth]
    readings = [start]
    for is_text in (True, False):
        own = [link for link in links if link.is_text == is_text and not link.has("field", *NO_NAMES)]
        readings = _best([full for each in readings for full in _filled(each, own)], estimates, references)
    for is_index in (False, True):
        own = [link for link in links if link.has(*NO_NAMES) and link.has("row index") == is_index]
        readings = [full for each in readings for full in _with_columns(each, own, estimates, references)]
        readings = [_without_needless(each, references) for each in readings]
    return readings


def _fits(link: Link, reading: Reading) -> bool:
    """Return whether a link uses no label that the reading has used, and no copy of such a label."""
    return not any(link.overlaps(own) or link.reference_values == own.reference_values for own in reading)


def _filled(reading: Reading, links: Sequence[Link], first: int = 0) -> Iterator[Reading]:
    """Yield each way to add links to a reading until no more fit. Those before `first` have been tried."""
    if not any(_fits(link, reading) for link in links):
        yield reading
    for place in range(first, len(links)):
        if _fits(links[place], reading):
            yield from _filled((*reading, links[place]), links, place + 1)


def _with_columns(reading: Reading, links: list[Link], estimates: Side, references: Side) -> list[Reading]:
    """Return the best ways to add columns that tell all references apart and reach most, or else no more."""
    found = []
    for count in () if singles_out(reading, references) else range(1, _MOST_COLUMNS + 1):
        for added in combinations(links[:_MOST_LINKS_TRIED], count):
            full, wanted = (*reading, *added), len(references.trees)
            # A few estimates cannot reach most references. With text, it is enough that most find their own.
            wanted = min(wanted, len(estimates.trees)) if all(link.is_text for link in added) else wanted
            is_sound = all(_fits(link, full[:place]) for place, link in enumerate(added, len(reading)))
            if (
                is_sound
                and singles_out(full, references)
                and 2 * _fit(full, estimates, references).reach > wanted
            ):
                found.append(full)
    return _best(found, estimates, references) if found else [reading]


class _Fit(NamedTuple):
    places_most: bool  # whether half of the estimates or more find a reference
    reach: int  # how many references are met, where those that the reading leaves alike count as one
    likeness: int


def _fit(reading: Reading, estimates: Side, references: Side) -> _Fit:
    known = set(reference_keys(reading, references))
    met = [key for key in estimate_keys(reading, estimates) if key in known]
    return _Fit(2 * len(met) >= len(estimates.trees), len(set(met)), sum(link.likeness for link in reading))


def _best(readings: list[Reading], estimates: Side, references: Side) -> list[Reading]:
    """Keep the readings that reach nearly the most references, less those that a more alike one equals."""
    fits = {reading: _fit(reading, estimates, references) for reading in readings}
    places_most, reach, _ = max(fits.values())
    near = [fit for fit in fits.values() if fit.places_most == places_most and fit.reach >= _NEARLY * reach]
    kept = [fit for fit in near if not any(o.reach >= fit.reach and o.likeness > fit.likeness for o in near)]
    return sorted((each for each in fits if fits[each] in kept), key=lambda each: -fits[each].reach)


def _without_needless(reading: Reading, references: Side) -> Reading:
    """Drop the labels within files if they cannot single out each reference, or if the paths do that alone.

    In the second case, a name in text stays if it can show that a reference is missing. It cannot if a few
    references merely have the names of some trees in a long sample.
    """
    of_files = tuple(link for link in reading if link.is_of_files)
    if not singles_out(of_files, references):
        return reading if singles_out(reading, references) else of_files
    names = [link for link in reading if link.is_text and not link.is_of_files]
    return of_files + tuple(
        link
        for link in names
        if link.of_references.is_of_file or 2 * link.shared >= len({*link.estimate_values})
    )
