"""Pairs estimates with references: by the labels that they share, and by place only where none tell."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from itertools import chain, groupby
from typing import NamedTuple

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.matching.contradictions import Pairs, against_order, note_rival_column, other_spans
from gtp_cli.reading.matching.hints import names_most_references, two_readings, unclear_pairs
from gtp_cli.reading.matching.labels import Side
from gtp_cli.reading.matching.links import Link, estimate_keys, find_links, reference_keys, singles_out
from gtp_cli.reading.matching.readings import NO_NAMES, Reading, best_readings
from gtp_cli.reading.matching.sources import Source, fields_of, note_of_order, settle_fields
from gtp_cli.text.file_names import suffixes_of
from gtp_cli.text.names import printable
from gtp_cli.text.phrases import counted, listed


class Paired(NamedTuple):
    """The pairs of some estimates that are labelled alike."""

    estimates: Side
    references: Side
    links: Reading  # on which the two trees of a pair agree
    pairs: list[tuple[int, int | None]]  # by their places on the two sides; None if there is no reference
    by_place: Pairs  # those of the pairs that rest on the order of the trees


def pair_by_labels(estimates: list[Source], references: list[Source]) -> list[Paired]:
    """Give each estimate its reference, or none. It is an error if the labels leave a choice."""
    settle_fields(estimates, references)
    true_fields = fields_of(references)
    side_of_references = cache(lambda common: Side(references, common))
    found = []
    for batch in _labelled_alike(estimates):
        common = tuple(field for field in true_fields if field in batch[0].values)
        found.append(_paired(Side(batch, common), side_of_references(common)))
    # A file that is named after a reference may be a sample for it, just as well as a list for all of them.
    lists = [own for each in found if each.by_place and not each.links for own in each.estimates.sources]
    has_pairs = any(reference is not None for each in found for _, reference in each.pairs)
    if not has_pairs or names_most_references(lists, references):
        raise unclear_pairs(estimates, references)
    if any(each.by_place for each in found):
        note_of_order([*estimates, *references])
    reporting.note(f"trees are paired {', and '.join(dict.fromkeys(map(_in_words, found)))}.")
    return found


def pair_in_order(methods: list[list[Source]], estimates: list[Source], references: list[Source]) -> Paired:
    """Pair the i-th estimate with the i-th reference: of all estimates together, or else of each method."""
    ours, theirs = Side(estimates, ()), Side(references, ())
    trees_of = _grouped(ours.source_of_tree)
    lists = [[tree for source in sources for tree in trees_of[source]] for sources in methods]
    if not (pairs := _by_place(ours, lists, range(len(theirs.trees)), True)):
        raise GtpError(
            f"--paired needs as many estimates as references, but {estimates[0].template.text} and the rest "
            f"have {counted(sum(len(each.origins) for each in estimates), 'tree')}, and --against has "
            f"{len(theirs.trees):,}."
        )
    if problem := next(against_order(pairs, find_links(ours, theirs), ours, theirs), None):
        advice = "Leave it out, to pair by name or by {fields}."
        reporting.warn_at("out of step", "--paired", f"{problem}. {advice}")
    note_of_order([*estimates, *references])
    reporting.note("the i-th estimate is paired with the i-th reference.")
    return Paired(ours, theirs, (), list(pairs), pairs)


def _labelled_alike(estimates: list[Source]) -> list[list[Source]]:
    """Divide the estimates into batches, within which the labels mean the same.

    A batch is the files of one argument that have the same form. Files that are named one by one count as
    one argument if a shell could have made them of one pattern.
    """
    batches: dict[tuple[object, object], list[Source]] = defaultdict(list)
    first_form: dict[object, object] = {}
    for source in sorted(estimates, key=lambda source: source.is_empty):
        argument: object = source.template
        if source.template.is_one_file:
            argument = suffixes_of(source.label) if source.found > 1 else None
        tree = next((tree for tree in source.all_origins if not tree.is_gap), source.all_origins[0])
        form = bool(tree.own_name), len(tree.cells), tree.file.headings
        first = first_form.setdefault(argument, form)
        batches[argument, first if source.is_empty else form].append(source)
    place_of = {source: place for place, source in enumerate(estimates)}
    in_order = [sorted(batch, key=place_of.__getitem__) for batch in batches.values()]
    return sorted(in_order, key=lambda batch: place_of[batch[0]])


def _paired(estimates: Side, references: Side) -> Paired:
    """Pair one batch by the best reading of its labels, and refuse if another reading gives other pairs."""
    links, possible, errors = find_links(estimates, references), list[Paired](), list[GtpError]()
    for reading in best_readings(links, estimates, references):
        try:
            possible.append(_checked(_under_reading(reading, estimates, references), links))
        except GtpError as error:
            errors.append(error)
    if not possible:
        raise errors[0]
    best, reference_of = possible[0], dict(possible[0].pairs)
    for rival in possible[1:]:
        for own, other in rival.pairs:
            if other is not None and (chosen := reference_of[own]) is not None and chosen != other:
                raise two_readings(estimates, references, own, {chosen: best.links, other: rival.links})
    return best


def _checked(paired: Paired, links: Sequence[Link]) -> Paired:
    """Return the pairs, unless they rest on an order or a column and something speaks against them."""
    estimates, references, reading, all_pairs, by_place = paired
    pairs = [(own, other) for own, other in all_pairs if other is not None]
    pairs = [pair for pair in pairs if not estimates.source_of_tree[pair[0]].is_empty]
    if singles_out([link for link in reading if not link.has(*NO_NAMES)], references):
        note_rival_column(pairs, links, estimates, references)
        return paired
    has_order = by_place or any(link.has("row index") for link in reading)
    of_order = against_order(pairs, links, estimates, references) if has_order else ()
    for problem in chain(other_spans(pairs, estimates, references), of_order):
        raise GtpError(
            f"{estimates.sources[0].label}: {problem}. Put the same {{field}} in both paths, or take out the "
            "label that misleads. To pair the trees in their order all the same, add --paired."
        )
    return paired


def _under_reading(reading: Reading, estimates: Side, references: Side) -> Paired:
    """Group the files by the links of a reading, and then pair the trees within each group."""
    of_files = [link for link in reading if link.is_of_files]
    groups, keys = _grouped(reference_keys(of_files, references)), estimate_keys(reading, estimates)
    reference_of = {key: tree for tree, key in enumerate(reference_keys(reading, references))}
    tells_all = len(reading) > len(of_files) or all(len(group) == 1 for group in groups.values())
    pairs, by_place = list[tuple[int, int | None]](), list[tuple[int, int]]()
    for key, own in _grouped(estimate_keys(of_files, estimates)).items():
        theirs, by_label = groups.get(key, []), [(tree, reference_of.get(keys[tree])) for tree in own]
        are_empty = all(estimates.source_of_tree[tree].is_empty for tree in own)
        if not theirs or (len(theirs) == 1 and references.source_of_tree[theirs[0]].is_empty):
            pairs += [(tree, next(iter(theirs), None)) for tree in own]
        elif tells_all and not (are_empty and all(reference is None for _, reference in by_label)):
            pairs += by_label
        else:
            pairs += (in_order := _within_group(of_files, own, theirs, estimates, references))
            by_place += [] if are_empty else in_order
    return Paired(estimates, references, reading, pairs, by_place)


def _within_group(links: list[Link], own: list[int], theirs: list[int], ours: Side, others: Side) -> Pairs:
    """Pair in order the estimates and the references that these links cannot tell apart, or refuse."""
    files = [list(trees) for _, trees in groupby(own, ours.source_of_tree.__getitem__)]
    sources = [ours.source_of_tree[trees[0]] for trees in files]
    # Names that no reference has are a reason to stop, unless a label has made this group.
    has_names = any(tree.own_name for each in sources if not each.is_empty for tree in each.all_origins)
    if (links or not has_names) and (pairs := _by_place(ours, files, theirs, bool(links))):
        return pairs
    if not links:
        raise unclear_pairs(sources, list(others.sources))
    group = [f"{str(link.of_estimates).strip('{}')} = {link.estimate_values[own[0]]}" for link in links]
    raise GtpError(
        f"{sources[0].label}: for {printable(', '.join(group))} there are "
        f"{counted(sum(len(each.origins) for each in sources), 'estimate')} and "
        f"{counted(len(theirs), 'reference')} (from {others.trees[theirs[0]].file.label}), "
        "and neither their counts nor their names agree. Add a field that tells them apart."
    )


def _grouped(keys: Iterable[Hashable]) -> dict[Hashable, list[int]]:
    """Return the places at which each key stands."""
    groups = defaultdict(list)
    for place, key in enumerate(keys):
        groups[key].append(place)
    return groups


def _by_place(estimates: Side, lists: list[list[int]], references: Sequence[int], may_join: bool) -> Pairs:
    """Pair estimates with equally many references in order, or return no pairs if the counts do not fit.

    All the `lists` are tried as one, if they `may_join`, and then each by itself, where an empty file stands
    for a whole list. Only if neither fits are the trees that thinning has left out taken away.
    """

    def fitted(trees: list[int]) -> Pairs:
        if len(trees) == 1 and estimates.source_of_tree[trees[0]].is_empty:
            return [(trees[0], reference) for reference in references]
        for counted_trees in (trees, [tree for tree in trees if not estimates.trees[tree].is_thinned_out]):
            if len(counted_trees) == len(references):
                return list(zip(counted_trees, references, strict=True))
        return []

    joined = sorted(chain(*lists)) if may_join else []
    if len(joined) == len(references):
        return fitted(joined)
    each = list(map(fitted, lists))
    return list(chain(*each)) if all(each) else fitted(joined)


def _in_words(paired: Paired) -> str:
    """Say for a note how a batch was paired."""
    if paired.links:
        labels = listed(list(dict.fromkeys(str(link.of_estimates) for link in paired.links)))
        return f"by {labels}, then in order" if paired.by_place else f"by {labels}"
    return "with the one reference" if len(paired.references.trees) == 1 else "line by line"
