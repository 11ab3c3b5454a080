"""Pairs estimates with references: by the labels that they share, and by place only where none tell."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain, groupby
from typing import NamedTuple

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.matching.contradictions import IndexPair, contradictions, other_spans
from gtp_cli.reading.matching.evidence import (
    Key,
    Link,
    estimate_keys,
    find_links,
    pairing_links,
    reference_keys,
)
from gtp_cli.reading.matching.hints import unclear_pairs
from gtp_cli.reading.matching.labels import Side, Weakness
from gtp_cli.reading.matching.sources import Source, fields_of, note_of_order, settle_fields
from gtp_cli.text.names import printable
from gtp_cli.text.paths import suffixes_of
from gtp_cli.text.phrases import counted, listed


class Paired(NamedTuple):
    """The pairs of some estimates that are labelled alike."""

    estimates: Side
    references: Side
    links: list[Link]  # on which the two trees of a pair agree
    pairs: list[tuple[int, int | None]]  # by their places on the two sides; None if there is no reference
    uses_place: bool


def pair_by_evidence(estimates: list[Source], references: list[Source]) -> list[Paired]:
    """Give each estimate its reference, or none. It is an error if anything speaks against a pair."""
    settle_fields(estimates, references)
    true_fields = fields_of(references)
    side_of_references = cache(lambda common: Side(references, common))
    found = []
    for batch in _labelled_alike(estimates):
        common = tuple(field for field in true_fields if field in batch[0].values)
        found.append(_paired(Side(batch, common), side_of_references(common)))
    if not any(reference is not None for each in found for _, reference in each.pairs):
        raise unclear_pairs(estimates, references)
    if any(each.uses_place for each in found):
        note_of_order([*estimates, *references])
    reporting.note(f"trees are paired {', and '.join(dict.fromkeys(map(_in_words, found)))}.")
    return found


def pair_in_order(
    methods: Sequence[list[Source]], estimates: list[Source], references: list[Source]
) -> Paired:
    """Pair the i-th estimate with the i-th reference: of all estimates together, or else of each method."""
    ours, theirs = Side(estimates, ()), Side(references, ())
    trees_of: dict[Source, list[int]] = defaultdict(list)
    for tree, source in enumerate(ours.source_of_tree):
        trees_of[source].append(tree)
    lists = [[tree for source in sources for tree in trees_of[source]] for sources in methods]
    if not (pairs := _by_place(ours, lists, range(len(theirs.trees)))):
        raise GtpError(
            f"--paired needs as many estimates as references, but {estimates[0].template.text} and the rest "
            f"have {counted(sum(len(each.origins) for each in estimates), 'tree')}, and --against has "
            f"{len(theirs.trees):,}."
        )
    # The user has asked for the order, so numbers that just count the trees have no say.
    links = [link for link in find_links(ours, theirs) if link.is_evidence]
    links = [link for link in links if link.weakness <= 2 * Weakness.NUMBER]
    if problem := next(contradictions(pairs, 2 * Weakness.PLACE, links, ours, theirs), None):
        reporting.warn_at(
            "out of step", "--paired", f"{problem}. Leave it out, to pair by name or by {{fields}}."
        )
    note_of_order([*estimates, *references])
    reporting.note("the i-th estimate is paired with the i-th reference.")
    return Paired(ours, theirs, [], list(pairs), True)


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
        form = first_form.setdefault(argument, own := (bool(tree.own_name), len(tree.cells)))
        batches[argument, form if source.is_empty else own].append(source)
    place_of = {source: place for place, source in enumerate(estimates)}
    in_order = [sorted(batch, key=place_of.__getitem__) for batch in batches.values()]
    return sorted(in_order, key=lambda batch: place_of[batch[0]])


def _paired(estimates: Side, references: Side) -> Paired:
    """Pair one batch of estimates, and check the result."""
    all_links = find_links(estimates, references)
    links = pairing_links(all_links, estimates, references)
    pairs, by_place = _Pairer(estimates, references, links).all_pairs()
    complete = [(estimate, reference) for estimate, reference in pairs if reference is not None]
    complete = [pair for pair in complete if not estimates.source_of_tree[pair[0]].is_empty]
    weakness = 2 * Weakness.PLACE if by_place else max((link.weakness for link in links), default=0)
    for problem in chain(
        other_spans(by_place, estimates, references),
        contradictions(complete, weakness, all_links, estimates, references),
    ):
        raise GtpError(
            f"{estimates.sources[0].label}: {problem}. Put the same {{field}} in both paths, or take out the "
            "label that misleads. To pair the trees in their order all the same, add --paired."
        )
    return Paired(estimates, references, links, pairs, bool(by_place))


class _Pairer:
    """Groups the files by their links, and then pairs the trees within each group."""

    def __init__(self, estimates: Side, references: Side, links: list[Link]) -> None:
        self._estimates, self._references = estimates, references
        self._of_files = [link for link in links if link.is_of_files]
        self._has_links_of_trees = len(links) > len(self._of_files)
        self._keys = estimate_keys(links, estimates)
        self._reference_of = {key: tree for tree, key in enumerate(reference_keys(links, references))}
        self._groups = _grouped(reference_keys(self._of_files, references))
        self._by_place: list[IndexPair] = []

    def all_pairs(self) -> tuple[list[tuple[int, int | None]], list[IndexPair]]:
        """Return every estimate with its reference, and again those pairs that rest on their place."""
        pairs: list[tuple[int, int | None]] = []
        each_is_alone = all(len(group) == 1 for group in self._groups.values())
        for key, own in _grouped(estimate_keys(self._of_files, self._estimates)).items():
            pairs += self._within(key, own, self._groups.get(key, []), each_is_alone)
        return pairs, self._by_place

    def _within(
        self, key: Key, own: list[int], theirs: list[int], each_is_alone: bool
    ) -> Sequence[tuple[int, int | None]]:
        """Pair the trees of one group. `each_is_alone` says that no group has several references."""
        files = [list(trees) for _, trees in groupby(own, self._estimates.source_of_tree.__getitem__)]
        sources = [self._estimates.source_of_tree[trees[0]] for trees in files]
        are_empty = all(source.is_empty for source in sources)
        if not theirs or (len(theirs) == 1 and self._references.source_of_tree[theirs[0]].is_empty):
            return [(tree, next(iter(theirs), None)) for tree in own]
        if self._has_links_of_trees:
            by_label = [(tree, self._reference_of.get(self._keys[tree])) for tree in own]
            if not are_empty or any(reference is not None for _, reference in by_label):
                return by_label
        elif len(theirs) == 1 and each_is_alone:
            return [(tree, theirs[0]) for tree in own]

        # Names that no reference has are a reason to stop, unless a label has made this group.
        has_names = any(tree.own_name for each in sources if not each.is_empty for tree in each.all_origins)
        pairs = _by_place(self._estimates, files, theirs, bool(key)) if key or not has_names else []
        if not pairs and not key:
            raise unclear_pairs(sources, list(self._references.sources))
        if not pairs:
            raise GtpError(
                f"{sources[0].label}: for {self._in_words(own[0])} there are "
                f"{counted(sum(len(each.origins) for each in sources), 'estimate')} and "
                f"{counted(len(theirs), 'reference')} (from {self._references.trees[theirs[0]].file.label}), "
                "and neither their counts nor their names agree. Add a field that tells them apart."
            )
        self._by_place += [] if are_empty else pairs
        return pairs

    def _in_words(self, estimate: int) -> str:
        kinds = [link.of_estimates for link in self._of_files]
        values = [f"{str(kind).strip('{}')} = {self._estimates.labels[kind][estimate]}" for kind in kinds]
        return printable(", ".join(values))


def _grouped(keys: Iterable[Key]) -> dict[Key, list[int]]:
    groups: dict[Key, list[int]] = defaultdict(list)
    for tree, key in enumerate(keys):
        groups[key].append(tree)
    return groups


def _by_place(
    estimates: Side, lists: Sequence[list[int]], references: Sequence[int], may_join: bool = True
) -> list[IndexPair]:
    """Pair estimates with equally many references in order, or return no pairs if the counts do not fit.

    All the `lists` are tried as one, if they `may_join`, and then each by itself, where an empty file stands
    for a whole list. Only if neither fits are the trees that thinning has left out taken away.
    """

    def fitted(trees: list[int]) -> list[IndexPair]:
        if len(trees) == 1 and estimates.source_of_tree[trees[0]].is_empty:
            return [(trees[0], reference) for reference in references]
        for counted_trees in (trees, kept(trees)):
            if len(counted_trees) == len(references):
                return list(zip(counted_trees, references, strict=True))
        return []

    def kept(trees: list[int]) -> list[int]:
        return [tree for tree in trees if not estimates.trees[tree].is_thinned_out]

    joined = sorted(chain(*lists)) if may_join else []
    if len(joined) == len(references):
        return fitted(joined)
    each = list(map(fitted, lists))
    return list(chain(*each)) if all(each) else fitted(joined)


def _in_words(paired: Paired) -> str:
    """Say for a note how a batch was paired."""
    if paired.links:
        labels = listed(list(dict.fromkeys(str(link.of_estimates) for link in paired.links)))
        return f"by {labels}, then in order" if paired.uses_place else f"by {labels}"
    return "with the one reference" if len(paired.references.trees) == 1 else "line by line"
