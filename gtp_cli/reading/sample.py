"""Reads all the inputs of a command into trees that can be compared. `_checked` is the list of stages."""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain, compress, islice
from typing import NamedTuple

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Forest, Longs, Space
from gtp_cli.kernel.metrics import METRICS
from gtp_cli.reading.checks import selection
from gtp_cli.reading.checks.ancestors import with_ancestors
from gtp_cli.reading.checks.common_space import Placed, in_common_space, note_rooting
from gtp_cli.reading.checks.copies import without_copies
from gtp_cli.reading.checks.in_step import warn_if_out_of_step
from gtp_cli.reading.checks.lengths import with_lengths_to_compare, with_sound_lengths
from gtp_cli.reading.checks.outgroup import rooted_on_outgroup
from gtp_cli.reading.checks.placeholders import note_placeholders, pairs_of_a_matrix
from gtp_cli.reading.checks.taxa import TaxonRegister
from gtp_cli.reading.checks.tree_names import named
from gtp_cli.reading.checks.weak_edges import with_weak_edges_marked
from gtp_cli.reading.checks.weights import weights_of
from gtp_cli.reading.flat_trees import FlatTrees, Statement, as_written
from gtp_cli.reading.inputs import Files, Input, note_gaps, note_unsampled, scan
from gtp_cli.reading.options import MinTaxa, ReadOptions
from gtp_cli.reading.parsing.newick import Chunk, jobs_for, parsed
from gtp_cli.reading.records import Origin, TreeFile, tell
from gtp_cli.reading.tables.exclusions import Exclusions, read_exclusions
from gtp_cli.reading.tables.renames import Renames, read_renames
from gtp_cli.treespace.trees import Trees

_BATCH_BYTES = 4 * 2**20


@dataclass(frozen=True)
class Sample:
    """The trees that were read, with what the commands need to know of their reading."""

    trees: Trees | None  # None if errors were found and kept
    rows: int  # how many of the trees are of the first set; they come first
    places: Sequence[Origin]  # of `trees`
    topologies: Forest | None  # see `Placed`
    as_read: FlatTrees  # the trees that are no gaps, with their lengths as written
    # The rest is for `gtp check`.
    files: Files
    recoded: set[TreeFile]  # the files with names that are not UTF-8
    left_out: Counter[TreeFile]
    unpruned: FlatTrees
    zero_edges: Longs
    # These are the trees that `thin_to` has set aside. They are read batch by batch, as they are asked for.
    thinned_out: Iterable[Trees] = ()


class _Scanned(NamedTuple):
    """What is known of the input before any tree is parsed."""

    files: Files
    origins: Sequence[Origin]  # of the trees that burn-in and thinning have left, gaps included
    renames: Renames
    exclusions: Exclusions | None
    excluded: Sequence[Origin]  # the trees that --exclude names as a whole


def read_sample(
    inputs: Sequence[Input],
    options: ReadOptions,
    jobs: int | None,
    when_counted: Callable[[Sequence[str], int], None] | None = None,
) -> Sample:
    """Read the inputs through every stage, and report what is wrong to the current listener.

    `when_counted` is called with the trees' names and the number of rows before any tree is parsed, and may
    refuse the job.
    """
    renames = read_renames(options.rename)

    # Read the bytes, and keep the texts of the trees that are wanted.
    files, statements = scan(inputs, options)
    origins = [statement.origin for statement in statements]
    origins = named(origins, _rows(origins, files))
    exclusions = None if options.exclude is None else read_exclusions(options.exclude, origins)
    is_excluded = selection.are_excluded(origins, exclusions)
    wanted = deque(
        Statement(origin, statement.body)
        for origin, statement, is_out in zip(origins, statements, is_excluded, strict=True)
        if not (is_out or origin.is_gap)
    )
    del statements  # With this list gone, each text is freed once it is parsed.
    first = list(islice(wanted, 1))
    if when_counted and not options.drops_trees_once_parsed:
        places = _places(origins, [statement.origin for statement in wanted], files)
        if places:
            when_counted([origin.name or "" for origin in places], _rows(places, files))

    scanned = _Scanned(files, origins, renames, exclusions, list(compress(origins, is_excluded)))
    leaves = sum(body.count(b",") for _, body in wanted if isinstance(body, bytes))
    with closing(parsed(_drained(wanted), options, jobs_for(leaves, jobs))) as chunks:
        sample = _checked(chunks, scanned, options)
    if not options.thin_to:
        return sample
    return replace(sample, thinned_out=_thinned_out(first, scanned, options, reporting.listener(), jobs))


def _checked(chunks: Iterable[Chunk], scanned: _Scanned, options: ReadOptions) -> Sample:
    """Send parsed trees through every check and every option, in order, and return them as a sample.

    Each tree that a command uses passes through here, including the trees that `thin_to` has set aside.
    """
    files, origins, renames, exclusions, gone = scanned

    # Match the taxa.
    register = TaxonRegister(options, renames.new_names)
    trees = _with_taxa(chunks, register, options)
    if trees and options.rename is not None and not register.has_renamed:
        reporting.error(renames.no_match(trees.taxa))

    # Choose the trees and the leaves that stay.
    trees = selection.without_excluded_leaves(trees, exclusions, gone) if exclusions else trees
    is_kept = selection.have_enough_taxa(trees, MinTaxa.parse(options.min_taxa))
    left_out = Counter(
        origin.file for origin in chain(gone, compress(trees.origins, ~is_kept)) if not origin.is_gap
    )
    trees = selection.on_remaining_taxa(trees.where(is_kept))
    _refuse_empty_sets(trees, files, left_out)

    # Check the trees, and put them in one space.
    trees = with_sound_lengths(trees, options)
    written = as_written(trees) if options.keep_written else ()
    checked = with_lengths_to_compare(trees, options)
    as_read = replace(checked, length=trees.length)
    del trees
    if options.outgroup is None:
        note_rooting(checked, options.rooted)
    note_unsampled(files, options)
    places, pairs = _places(origins, checked.origins, files), None
    if options.needs != "own pairs":
        note_gaps(files)
        pairs = _pairs(places, files)
    placed = in_common_space(rooted_on_outgroup(checked, options), options, pairs)
    if placed.forest is not None and not METRICS[options.metric].needs_lengths:
        some = pairs or pairs_of_a_matrix(len(checked), _rows(checked.origins, files) or len(checked))
        note_placeholders(as_read, some, options.keeps_written_root, options.ignore_lengths)

    result = None if placed.forest is None else _as_trees(places, placed, files, options.space)
    return Sample(
        result and replace(result, written=written),
        _rows(places, files),
        places,
        placed.topologies and _with_gaps(placed.topologies, places),
        *(as_read, files, register.recoded, left_out, checked, placed.zero_edges),
    )


def _drained(statements: deque[Statement]) -> Iterator[Statement]:
    while statements:
        yield statements.popleft()


def _with_taxa(chunks: Iterable[Chunk], register: TaxonRegister, options: ReadOptions) -> FlatTrees:
    """Join parsed chunks and give their leaves taxa. The trees that have errors are left out."""
    parts = []
    for trees, unparsed, _ in chunks:
        trees, of_ancestors = with_ancestors(trees, options.sampled_ancestors)
        trees, of_taxa = register.with_taxa(trees, {remark.tree for remark in unparsed if not remark.warning})
        parts.append(trees.where(tell([*unparsed, *of_ancestors, *of_taxa], trees.origins)))
    trees = FlatTrees.joined(parts)
    del parts
    trees = without_copies(trees, options.keeps_written_root) if options.drop_copies else trees
    return with_weak_edges_marked(register.settled(trees), options)


def _rows(origins: Sequence[Origin], files: Files) -> int:
    """Count the trees that belong to the first set of a comparison."""
    columns = {file for file, each in files.items() if each.item.is_column}
    return sum(origin.file not in columns for origin in origins)


def _places(origins: Sequence[Origin], kept: Sequence[Origin], files: Files) -> Sequence[Origin]:
    """Return the origins of the sample's places: the kept trees and, where trees are paired, the gaps.

    A paired tree that is left out becomes a gap, so that the others keep their partners.
    """
    if not any(each.item.keeps_gaps for each in files.values()):
        return kept
    is_kept = set(kept).__contains__
    return [
        origin if origin.is_gap or is_kept(origin) else origin._replace(is_gap=True, is_left_out=True)
        for origin in origins
        if is_kept(origin) or files[origin.file].item.keeps_gaps
    ]


def numbers_without_gaps(places: Sequence[Origin]) -> Longs:
    """Return for each place the number of its tree among those that are no gaps, or -1 for a gap."""
    is_gap = np.array([origin.is_gap for origin in places], bool)
    return np.where(is_gap, -1, np.cumsum(~is_gap) - 1)


def _pairs(places: Sequence[Origin], files: Files) -> list[tuple[int, int]] | None:
    """Return the pairs of --paired that have both their trees, or None if the trees are not paired.

    The trees are numbered without the gaps.
    """
    rows = _rows(places, files)
    if 2 * rows != len(places) or not any(each.item.keeps_gaps for each in files.values()):
        return None
    warn_if_out_of_step(places[:rows], places[rows:], "gtp compare pairs trees by their names.")
    trees = numbers_without_gaps(places).tolist()
    return [pair for pair in zip(trees[:rows], trees[rows:], strict=True) if min(pair) >= 0]


def _refuse_empty_sets(trees: FlatTrees, files: Files, left_out: Counter[TreeFile]) -> None:
    filled = {files[file].item.is_column for file in {origin.file for origin in trees.origins}}
    for file, each in files.items():
        if left_out[file] and each.item.is_column not in filled and not reporting.listener().errors:
            reporting.error(
                f"{file.label}: no trees are left after --exclude and --min-taxa. Leave out fewer."
            )


def _with_gaps(forest: Forest, places: Sequence[Origin]) -> Forest:
    """Put a copy of the first tree in each gap, so that the forest has a tree for every place."""
    if len(forest) == len(places):
        return forest
    return forest.chosen(np.maximum(numbers_without_gaps(places), 0))


def _as_trees(places: Sequence[Origin], placed: Placed, files: Files, space: Space) -> Trees:
    assert placed.forest is not None
    return Trees(
        tuple(origin.name or "" for origin in places),
        tuple(origin.file.label for origin in places),
        placed.taxa,
        _with_gaps(placed.forest, places),
        space,
        tuple(files[origin.file].thinning.runs[origin.replicate] for origin in places),
        tuple(origin.turn for origin in places),
        weights_of(places),
        tuple(index for index, origin in enumerate(places) if origin.is_gap),
    )


def _thinned_out(
    first: list[Statement],
    scanned: _Scanned,
    options: ReadOptions,
    told: reporting.Listener,
    jobs: int | None,
) -> Iterator[Trees]:
    """Yield in batches the trees that `thin_to` has set aside.

    Each batch is checked together with the sample's first tree, so that it is held to the same taxa. At the
    end come the warnings of any kind that the sample itself has not `told`.
    """
    findings = reporting.Findings()
    (model,), thinnings = parsed(first, options, 1), [each.thinning for each in scanned.files.values()]
    statements = (each for thinning in thinnings for each in thinning.thinned_out if not each.origin.is_gap)
    leaves = sum(thinning.thinned for thinning in thinnings) * len(model.trees.parent) // 2
    with closing(parsed(statements, options, jobs_for(leaves, jobs))) as chunks:
        while batch := list(_up_to(chunks, _BATCH_BYTES)):
            with reporting.listening(findings):
                trees = _checked([model, *batch], scanned, options).trees
            assert trees is not None
            yield trees[1:]
    for kind, message in findings.by_kind.items():
        if kind not in told.by_kind:
            reporting.warn_about_data(message)


def _up_to(chunks: Iterator[Chunk], size: int) -> Iterator[Chunk]:
    while size > 0 and (chunk := next(chunks, None)) is not None:
        size -= chunk.size
        yield chunk
