"""Scores estimated trees against their references: finds and reads the files, pairs the trees and scores."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gtp_cli import reporting
from gtp_cli.api.samples import warn_of_unequal_weights
from gtp_cli.api.trees import arguments_of, read_or_refuse, with_reading_options
from gtp_cli.errors import BadUsageError, GtpError
from gtp_cli.kernel.arrays import FEWEST_TAXA, Longs
from gtp_cli.kernel.metrics import Metric, check_metric
from gtp_cli.reading.checks.mismatch import MEND_NAMES, differences
from gtp_cli.reading.checks.placeholders import note_placeholders
from gtp_cli.reading.checks.tree_names import own_name_of
from gtp_cli.reading.checks.weights import intervals_of
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.matching.rows import Match, adjacent_matches, matches_by_labels, matches_in_order
from gtp_cli.reading.matching.sources import Argument, Source, fields_of, find_sources
from gtp_cli.reading.options import ReadOptions, UserOptions
from gtp_cli.reading.records import Origin
from gtp_cli.reading.sample import Sample, numbers_without_gaps
from gtp_cli.stats.comparison import COLUMNS, SCORES, Comparison, TreePairs, score_pairs
from gtp_cli.stats.mispairing import mispairing_caution
from gtp_cli.text.names import inert, is_plain_number
from gtp_cli.text.phrases import counted, listed
from gtp_cli.treespace.trees import Tree

_COLUMNS_OF_EDGES = ("clade", "found_in", "length", "reference_length")


@with_reading_options
def compare(
    estimates: str | os.PathLike[str] | Iterable[Any],
    references: str | os.PathLike[str] | Iterable[Any] | None = None,
    *,
    adjacent: bool = False,
    paired: bool = False,
    metric: Metric | None = None,
    jobs: int | None = None,
    **options: Any,
) -> Comparison:
    """Score each estimated tree against its own reference, or each tree against the one before it.

    Parameters
    ----------
    estimates, references
        What `read_trees` takes. Paths may have {fields}, and files with the same values are a pair.
    adjacent
        Whether to pair each tree with the one before it, in place of references.
    paired
        Whether to pair the i-th estimate with the i-th reference, whatever their names.
    metric
        A further score: "quartet" or "triplet". The other metrics are always there.
    jobs
        The number of cores to use. By default all that the process may.
    **options
        The keywords of `read_trees`, except `fill`.

    Returns
    -------
    A `Comparison`, with a row for each pair.

    Examples
    --------
    >>> from gtp_cli import compare
    >>> result = compare("examples/benchmark/est/rep{rep}_nj.nwk", "examples/benchmark/true/rep{rep}.nwk")
    >>> len(result), round(float(result.nrf.mean()), 3)
    (10, 0.049)
    """
    reading = ReadOptions(**vars(UserOptions(**options)))
    check_request(references is not None, adjacent, paired, reading)
    ours, theirs = arguments_of(estimates), [] if references is None else arguments_of(references)
    return compare_sources(
        *find_sources(ours, theirs), paired, metric, _as_read([*ours, *theirs], reading), jobs
    )


def _as_read(arguments: Sequence[Argument], reading: ReadOptions) -> ReadOptions:
    """Return `reading` with the options under which any `Tree` among the arguments was read.

    Trees that were read under different options are refused.
    """
    items = [item for each in arguments for item in ([each] if isinstance(each, str) else each)]
    if not (own := [item.space for item in items if isinstance(item, Tree)]):
        return reading
    space = replace(own[0], pairwise=False)
    for other in {replace(each, pairwise=False) for each in own} - {space}:
        raise GtpError(f"these trees were read with different options: {space} and {other}.")
    if reading.keeps_written_root and not space.rooted:
        raise GtpError(
            "these trees were read as unrooted, and have lost their roots. Read them with rooted=True."
        )
    if space.tempered and len(own) < len(items):
        raise GtpError(
            "only some of these trees are tempered. Read them all with read_trees and temper=True."
        )
    ignores_lengths = reading.ignore_lengths or all(each.lengths_ignored for each in own)
    return replace(
        reading,
        rooted=space.rooted,
        leaf_edges=reading.leaf_edges and space.leaf_edges,
        normalize=reading.normalize or space.normalize,
        ignore_lengths=ignores_lengths,
        # Lengths that are tempered already must not be tempered twice, unless they are all replaced.
        temper=ignores_lengths if space.tempered else reading.temper,
        prune=reading.prune or ("pairwise" if any(each.pairwise for each in own) else None),
    )


def check_request(has_references: bool, adjacent: bool, paired: bool, reading: ReadOptions) -> None:
    """Refuse options of `gtp compare` that do not go together."""
    if has_references == adjacent:
        raise BadUsageError("give either the references with --against, or --adjacent.")
    if adjacent and paired:
        raise BadUsageError("--paired needs --against, and does not go with --adjacent.")
    if reading.fill:
        raise BadUsageError("--fill would make up part of what is to be scored. Use --prune pairwise.")


def compare_sources(
    estimates: list[Source],
    references: list[Source],
    paired: bool,
    metric: Metric | None,
    reading: ReadOptions,
    jobs: int | None,
) -> Comparison:
    """Read, pair and score the trees. If there are no references, each tree is scored against the last."""
    check_metric(metric or "nrf", reading.space.rooted)
    fields = fields_of([*estimates, *references])
    for name in set(fields) & {*COLUMNS, *_COLUMNS_OF_EDGES, metric}:
        raise BadUsageError(
            f"the field {{{name}}} has the name of a column. Call it {{my_{name}}}, for instance."
        )
    sample = _read(estimates, references, reading, jobs)
    with reporting.gathered(reading.strict):
        if not references:
            matches = adjacent_matches(estimates)
        else:
            matches = (matches_in_order if paired else matches_by_labels)(estimates, references)
    pairs = _tree_pairs(sample, matches)
    scores = score_pairs(pairs, metric, jobs)
    result = Comparison(
        fields={name: tuple(_field_cell(match.values.get(name)) for match in matches) for name in fields},
        name=tuple(match.estimate and match.estimate.name for match in matches),
        source=tuple(match.source and inert(match.source) for match in matches),
        reference=tuple(match.reference and match.reference.name for match in matches),
        method=tuple(match.method for match in matches),
        pairs=pairs,
        is_adjacent=not references,
        cautions=(),
        metric=metric,
        extra_scores={name: values for name, values in scores.items() if name not in SCORES},
        **{name: scores[name] for name in SCORES},
    )
    if reading.prune is None and len(differing := np.flatnonzero(result.pruned > 0)):
        raise _taxa_differ(pairs, matches, differing)
    with reporting.gathered(reading.strict):
        _tell_of_unscored(result, matches)
    _note_placeholders(result, sample)
    if not references:
        return result
    _warn_of_unequal_spans(result, sample.places)
    return replace(result, cautions=mispairing_caution(result, may_prune=reading.prune is not None))


def _field_cell(value: str | None) -> str | None:
    """Make a field's value safe in a table. A number such as -2 is no formula, and stays as it is."""
    return value if value is None or is_plain_number(value) else inert(value)


def _note_placeholders(result: Comparison, sample: Sample) -> None:
    """Name --min-length in a note if edges of almost no length make up much of the differences."""
    numbers, rows = numbers_without_gaps(sample.places), np.flatnonzero(result.rf > 0)
    trees = (numbers[each[rows]].tolist() for each in (result.pairs.estimates, result.pairs.references))
    note_placeholders(sample.as_read, list(zip(*trees, strict=True)), result.pairs.trees.space.rooted, True)


def _warn_of_unequal_spans(result: Comparison, origins: Sequence[Origin]) -> None:
    """Warn if the means are over local trees that stand for unequal stretches of the sequence."""
    intervals = intervals_of(origins)
    for trees in (result.pairs.estimates, result.pairs.references):
        own = [intervals[tree] for tree in trees[result.is_scored].tolist()]
        if warn_of_unequal_weights([end - start for start, end in filter(None, own)]):
            return


def _read(
    estimates: list[Source], references: list[Source], reading: ReadOptions, jobs: int | None
) -> Sample:
    """Read all the trees, and give each source its origins.

    A missing estimate is a gap, unless none exists at all. Then a path is likelier to be mistyped.
    """
    some_exist = any(not isinstance(each.given, str) or os.path.lexists(each.given) for each in estimates)
    inputs = [
        Input(each.given, keeps_gaps=True, may_be_empty=True, may_be_missing=some_exist) for each in estimates
    ]
    inputs += [
        Input(each.given, is_column=True, is_sampled=False, keeps_gaps=True, may_be_empty=True)
        for each in references
    ]
    sample = read_or_refuse(inputs, replace(reading, prune="pairwise", needs="own pairs"), jobs)
    source_of = dict(zip(sample.files, [*estimates, *references], strict=True))
    for origin in sample.places:
        source_of[origin.file].origins.append(origin)
    for file, scanned in sample.files.items():
        source_of[file].thinned_out = [
            origin._replace(own_name=own_name_of(origin), is_thinned_out=True)
            for origin in scanned.thinning.skipped
        ]
    if sample.trees is None:
        raise GtpError(f"{estimates[0].label}: no trees found, here or in any other file.")
    return sample


def _tree_pairs(sample: Sample, matches: Sequence[Match]) -> TreePairs:
    """Look up the two trees of each match in the sample. A missing tree gets the index -1."""
    assert sample.trees is not None
    assert sample.topologies is not None
    index_of = {id(origin): index for index, origin in enumerate(sample.places) if not origin.is_gap}
    estimates = np.array([index_of.get(id(match.estimate), -1) for match in matches])
    references = np.array([index_of.get(id(match.reference), -1) for match in matches])
    return TreePairs(sample.trees, sample.topologies, estimates, references)


def _taxa_differ(pairs: TreePairs, matches: Sequence[Match], rows: Longs) -> GtpError:
    """Build the error for the pairs in `rows`, whose two trees have different taxa."""
    match, forest = matches[rows[0]], pairs.topologies
    assert match.estimate is not None
    assert match.reference is not None
    own, true = (forest.taxa_of(side[rows[0]]) for side in (pairs.estimates, pairs.references))
    lines = [f"{match.estimate.place}: its taxa differ from those of its reference, {match.reference.place}."]
    lines += differences(own, true, pairs.trees.taxa)
    if others := [_called(matches[row].estimate) for row in rows[1:4].tolist()]:
        lines.append(f"The taxa differ in {len(rows):,} pairs, also for {listed(others, 3, len(rows) - 1)}.")
    lines.append(f"--prune pairwise cuts each pair to the taxa that it shares. {MEND_NAMES}")
    return GtpError("\n  ".join(lines))


def _called(origin: Origin | None) -> str:
    """Return what to call a tree in a message: its file if it is alone there, and otherwise its name."""
    assert origin is not None
    return origin.file.label if origin.file.found == 1 else origin.name or ""


def _tell_of_unscored(result: Comparison, matches: Sequence[Match]) -> None:
    """Warn of the rows that have no scores, by cause. Trees that the user has left out are passed over."""
    causes: dict[str, list[str]] = {}
    for row in np.flatnonzero(~result.is_scored).tolist():
        method, _, source, estimate, reference = matches[row]
        if any(origin and origin.is_left_out for origin in (estimate, reference)):
            continue
        if estimate is None:
            cause, name = "No estimate", source or f"{method} for {_called(reference)}"
        elif estimate.is_gap:
            cause, name = "No estimate", _called(estimate)
        elif reference is None or reference.is_gap:
            cause, name = "No reference", _called(estimate)
        else:
            cause, name = f"Under {FEWEST_TAXA} shared taxa", _called(estimate)
        causes.setdefault(cause, []).append(name)
    if causes:
        parts = [
            f"{cause} ({len(names):,}): {listed(list(dict.fromkeys(names)))}."
            for cause, names in causes.items()
        ]
        total = sum(map(len, causes.values()))
        rows = f"{total:,} of {counted(len(result), 'row')}"
        reporting.warn_at("unscored", rows, f"the scores are NA. {' '.join(parts)}")
    if bare := int(np.count_nonzero(result.is_scored & np.isnan(result.geodesic))):
        reporting.note(
            f"a tree lacks lengths in {counted(bare, 'pair')}, so only their topologies are scored. If just "
            "the leaves lack them, as in ASTRAL's trees, add --no-leaf-edges."
        )
