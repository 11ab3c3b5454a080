"""The rows of the table of `gtp compare`: one for each pair, and one for each estimate that is missing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.matching.methods import Method, by_argument, methods_of
from gtp_cli.reading.matching.pairs import Paired, pair_by_labels, pair_in_order
from gtp_cli.reading.matching.sources import Source, fields_of, note_of_order
from gtp_cli.reading.records import Origin
from gtp_cli.reading.sources.templates import Values
from gtp_cli.text.names import order_by_numbers, pattern_of, printable, sorted_by_numbers


class Match(NamedTuple):
    """A row of the table. One of the two trees may be lacking."""

    method: str
    values: Values
    source: str | None  # the estimate's file or, if that is missing, the path that it should have had
    estimate: Origin | None
    reference: Origin | None


def adjacent_matches(sources: list[Source]) -> list[Match]:
    """Pair each tree with the one before it."""
    trees = [(source, origin) for source in sources for origin in source.origins]
    if len(trees) < 2:
        raise GtpError(f"{sources[0].label}: --adjacent needs two trees or more, and this gives one.")
    note_of_order(sources)
    reporting.note("each tree is paired with the one before it.")
    method = pattern_of([source.label for source in sources])
    return [
        Match(method, source.values, source.label, origin, before)
        for (_, before), (source, origin) in pairwise(trees)
    ]


def matches_in_order(estimates: list[Source], references: list[Source]) -> list[Match]:
    """Pair the i-th estimate with the i-th reference."""
    lists = by_argument(estimates, references, set(fields_of(estimates)) - set(fields_of(references)))
    paired = pair_in_order([each.sources for each in lists], estimates, references)
    method_of = {
        source: each for each in methods_of(estimates, references, [paired]) for source in each.sources
    }
    return [match for _, match in _matches_of(paired, method_of)]


def matches_by_labels(estimates: list[Source], references: list[Source]) -> list[Match]:
    """Pair the trees by their labels. The rows follow the arguments, and within those the paths."""
    batches = pair_by_labels(estimates, references)
    methods = methods_of(estimates, references, batches)
    method_of = {source: method for method in methods for source in method.sources}
    rows = [row for batch in batches for row in _matches_of(batch, method_of)]
    rows += _missing_estimates(batches, method_of)

    arguments = list(dict.fromkeys(source.template for source in estimates))
    in_order = order_by_numbers([each.text if each.is_one_file else "" for each in arguments])
    rank = {arguments[place]: rank for rank, place in enumerate(in_order)}
    paths = sorted_by_numbers({match.source for _, match in rows if match.source})
    rank_of_path = {path: rank for rank, path in enumerate(paths)}
    rows.sort(key=lambda row: (rank[row[0].template], rank_of_path.get(row[1].source or "", len(paths))))
    return [match for _, match in rows]


def _matches_of(paired: Paired, method_of: dict[Source, Method]) -> Iterator[tuple[Source, Match]]:
    """Yield the rows of the estimates that were read, each with its file."""
    for estimate, reference in paired.pairs:
        source, tree = paired.estimates.source_of_tree[estimate], paired.estimates.trees[estimate]
        if not tree.is_thinned_out:
            values = {} if reference is None else paired.references.source_of_tree[reference].values
            partner = None if reference is None else paired.references.trees[reference]
            yield source, Match(method_of[source].name, values | source.values, source.label, tree, partner)


def _missing_estimates(
    batches: Sequence[Paired], method_of: dict[Source, Method]
) -> Iterator[tuple[Source, Match]]:
    """Yield a row for each reference that a method has no estimate for, with the file that it follows.

    A method that meets no reference at all gets none, since it may be a misreading of the fields.
    """
    met: dict[str, set[int]] = defaultdict(set)
    last: dict[str, tuple[Source, Paired]] = {}
    for batch in batches:
        for estimate, reference in batch.pairs:
            if reference is not None:
                source = batch.estimates.source_of_tree[estimate]
                met[method_of[source].name].add(reference)
                last[method_of[source].name] = source, batch
    for name, (source, batch) in last.items():
        has_path = any(link.has("field") for link in batch.links)
        for reference, tree in enumerate(batch.references.trees):
            if reference not in met[name]:
                values = method_of[source].values | batch.references.source_of_tree[reference].values
                path = printable(source.template.filled(values)) if has_path else None
                yield method_of[source].sources[-1], Match(name, values, path, None, tree)
