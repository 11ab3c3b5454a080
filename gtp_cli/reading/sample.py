"""Reads all the inputs of one run into trees that can be compared."""

import math
import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice, starmap
from typing import Any

from gtp_cli.kernel.arrays import Forest, Space
from gtp_cli.reading.checks.ancestors import with_ancestors
from gtp_cli.reading.checks.common_space import place_in_space
from gtp_cli.reading.checks.lengths import mend_lengths
from gtp_cli.reading.checks.selection import Selection, remaining_taxa, still_in
from gtp_cli.reading.checks.taxa import TaxonRegister
from gtp_cli.reading.checks.tree_names import name_trees
from gtp_cli.reading.checks.weak_edges import collapse_weak_edges
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.formats.objects import from_dendropy, from_own_tree
from gtp_cli.reading.formats.statements import read_statements
from gtp_cli.reading.labels import decoded
from gtp_cli.reading.options import MinTaxa, ReadOptions
from gtp_cli.reading.parsing.newick import by_size, parse_all
from gtp_cli.reading.records import ParsedTree, Statement, TreeFile
from gtp_cli.reading.tables.exclusions import read_exclusions
from gtp_cli.reading.tables.renames import Renames, read_renames
from gtp_cli.reading.thinning import Chosen, chosen_statements
from gtp_cli.text.names import made_unique
from gtp_cli.text.phrases import counted, listed
from gtp_cli.treespace.newick import number
from gtp_cli.treespace.trees import Tree, Trees
from gtp_cli.treespace.written import WrittenTree

_BATCH_BYTES = 8 * 2**20


@dataclass(frozen=True)
class Input:
    source: str | os.PathLike[str] | Sequence[Any]  # a path, "-", or trees in memory
    is_column: bool = False  # of the second set, in a comparison of two sets
    is_sampled: bool = True  # whether burn-in and thinning apply
    keeps_gaps: bool = False  # whether a line NA gets a place in the sample, as it must when trees are paired
    is_matrix: bool = False  # of distances, in place of trees


@dataclass(frozen=True)
class Sample:
    files: list[TreeFile]
    parsed: list[ParsedTree]
    taxa: list[str]  # before pruning
    trees: Trees | None  # None if errors were found and kept
    rows: int  # how many of the trees are of the first set; they come first
    thinned_out: Iterable[Trees] = ()  # by `thin_to`, read batch by batch as they are asked for


def read_sample(
    inputs: Sequence[Input],
    options: ReadOptions,
    findings: Findings,
    jobs: int | None,
    when_counted: Callable[[Sequence[str], int], None] | None = None,
) -> Sample:
    """`when_counted` gets the trees' names and `rows` before any is parsed, and may refuse the job."""
    renames, exclusions = read_renames(options.rename, findings), read_exclusions(options.exclude, findings)
    items = {_file_for(item): item for item in inputs}
    chosen = [_statements_of(item, file, options, findings) for file, item in items.items()]
    statements = [statement for each in chosen for statement in each.kept]
    first = [replace(statement) for statement in islice(_with_trees(statements), 1)]  # before it is parsed

    def with_a_place() -> tuple[list[Statement], int]:
        kept = [each for each in statements if each.body is not None or items[each.file].keeps_gaps]
        return kept, sum(not items[each.file].is_column for each in kept)

    rows, unique = with_a_place()[1], name_trees(statements)
    names = dict(zip(statements, made_unique(unique[:rows]) + made_unique(unique[rows:]), strict=True))
    selection = Selection(exclusions, names, findings)
    selection.leave_out_trees()
    if when_counted and options.min_taxa == MinTaxa():
        statements, rows = with_a_place()
        if statements:
            when_counted([names[statement] for statement in statements], rows)

    parsed, taxa = _parsed(statements, options, renames, findings, jobs)
    selection.drop_leaves(parsed, taxa)
    selection.leave_out_sparse(parsed, options.min_taxa)
    parsed = still_in(parsed)
    taxa = remaining_taxa(parsed, taxa)
    _refuse_empty_sets(items, parsed, findings)
    written = tuple(_as_written(tree, taxa) for tree in parsed) if options.keep_written else ()
    placed = _checked(parsed, taxa, list(items), options, findings)
    statements, rows = with_a_place()
    if placed is None or findings.errors:
        return Sample(list(items), parsed, taxa, None, rows)
    trees = _as_trees(statements, names, *placed, options.space)
    rest = _in_batches(chain(*(each.thinned_out for each in chosen)), first[0], options, renames, jobs)
    return Sample(list(items), parsed, taxa, replace(trees, written=written), rows, rest)


def _with_trees(statements: Iterable[Statement]) -> Iterator[Statement]:
    return (statement for statement in statements if statement.body is not None)


def _in_batches(
    statements: Iterable[Statement],
    first: Statement,
    options: ReadOptions,
    renames: Renames,
    jobs: int | None,
) -> Iterator[Trees]:
    """Each is read after the sample's first tree, so that it is held to the same taxa."""
    for batch in by_size(_with_trees(statements), _BATCH_BYTES):
        findings = Findings()  # the sample has had the warnings
        parsed, taxa = _parsed([replace(first), *batch], options, renames, findings, jobs)
        placed = _checked(parsed, taxa, [], options, findings)
        assert placed is not None
        trees = _as_trees([first, *batch], defaultdict(str), *placed, options.space)
        yield trees[1:]


def _parsed(
    statements: list[Statement], options: ReadOptions, renames: Renames, findings: Findings, jobs: int | None
) -> tuple[list[ParsedTree], list[str]]:
    register = TaxonRegister(findings, options.taxon_pattern, renames.new_names)
    raw_trees = (
        (statement, with_ancestors(raw, statement, register, options.sampled_ancestors, findings))
        for statement, raw in parse_all(statements, findings, jobs, options)
    )
    parsed = [tree for tree in starmap(register.enter, raw_trees) if tree is not None]
    taxa = register.settle(parsed)
    if parsed and options.rename is not None and not register.has_renamed:
        findings.error(renames.no_match(taxa))
    return parsed, taxa


def _checked(
    parsed: list[ParsedTree], taxa: list[str], files: list[TreeFile], options: ReadOptions, findings: Findings
) -> tuple[tuple[str, ...], Forest] | None:
    mend_lengths(parsed, options, findings)
    if options.min_support is not None:
        collapse_weak_edges(parsed, options.min_support, options, findings)
    elif options.support_field is not None and not options.keep_written:
        findings.note("--support-field has no effect without --min-support.")
    _note_rooting(parsed, options, findings)
    _note_gaps(files, findings)
    placed = place_in_space(parsed, taxa, options, findings) if parsed else None
    if options.strict:
        findings.make_warnings_errors()
    return placed


def _as_trees(
    statements: list[Statement],
    names: dict[Statement, str],
    taxa: tuple[str, ...],
    forest: Forest,
    space: Space,
) -> Trees:
    gaps = tuple(index for index, statement in enumerate(statements) if statement.body is None)
    if gaps:
        in_order = iter(range(len(forest)))
        forest = forest.chosen([0 if statement.body is None else next(in_order) for statement in statements])
    return Trees(
        tuple(names[statement] for statement in statements),
        tuple(statement.file.label for statement in statements),
        taxa,
        forest,
        space,
        tuple(statement.run for statement in statements),
        tuple(statement.turn for statement in statements),
        tuple(1.0 if statement.marks.weight is None else statement.marks.weight for statement in statements),
        gaps,
    )


def _as_written(tree: ParsedTree, taxa: list[str]) -> WrittenTree:
    """Support that stood in a comment or after the length becomes the label, where programs look for it."""
    raw = tree.raw
    labels = [decoded(label) for label in raw.inner_labels] or [""] * len(raw.parent)
    for node, support in enumerate(() if raw.support is None else raw.support.tolist()):
        if not labels[node] and not math.isnan(support):
            labels[node] = number(support)
    names = [taxa[taxon] for taxon in tree.taxa.tolist()]
    return WrittenTree(raw.parent, raw.length.copy(), labels if any(labels) else (), raw.leaves, names)


def _refuse_empty_sets(items: dict[TreeFile, Input], parsed: list[ParsedTree], findings: Findings) -> None:
    filled = {items[tree.statement.file].is_column for tree in parsed}
    for file, item in items.items():
        if file.left_out and item.is_column not in filled and not findings.errors:
            findings.error(
                f"{file.label}: no trees are left after --exclude and --min-taxa. Leave out fewer."
            )


def _file_for(item: Input) -> TreeFile:
    if isinstance(item.source, str | os.PathLike):
        return TreeFile.named(item.source)
    return TreeFile("the trees in memory", None)


def _statements_of(item: Input, file: TreeFile, options: ReadOptions, findings: Findings) -> Chosen:
    def read(file: TreeFile, findings: Findings) -> Iterable[Statement]:
        if isinstance(item.source, str | os.PathLike):
            return read_statements(file, findings, options)
        return (
            from_own_tree(tree, file)
            if isinstance(tree, Tree)
            else from_dendropy(tree, file, options.support_field)
            for tree in item.source
        )

    errors_before = len(findings.errors)
    chosen = chosen_statements(read, file, options if item.is_sampled else ReadOptions(), findings)
    trees = list(_with_trees(chosen.kept))
    file.gaps = len(chosen.kept) - len(trees)
    if not trees and len(findings.errors) == errors_before:
        findings.error(f"{file.label}: {_why_empty(file)}")
    return chosen if item.keeps_gaps else chosen._replace(kept=trees)


def _why_empty(file: TreeFile) -> str:
    if file.gaps:
        return "no trees found, only NA in their place."
    if file.found:
        return f"no trees are left of {counted(file.found, 'tree')}. Lower --burnin."
    if file.incomplete:
        return "no trees found. Its only tree is incomplete."
    if file.holds_alignment:
        return "no trees found. This looks like a NEXUS alignment. Infer trees from it first."
    return "no trees found. Expected Newick, NEXUS or NeXML trees."


def _note_gaps(files: Sequence[TreeFile], findings: Findings) -> None:
    if gapped := [file.label for file in files if file.gaps]:
        findings.note(
            f"{listed(gapped, 3)}: NA stands for {counted(sum(file.gaps for file in files), 'tree')}. "
            "The other trees keep their numbers, and with --paired those distances are NA."
        )


def _note_rooting(trees: Sequence[ParsedTree], options: ReadOptions, findings: Findings) -> None:
    doubtful = (not (tree.statement.marks.rooted or tree.raw.has_two_child_root()) for tree in trees)
    if options.rooted and (count := sum(doubtful)):
        findings.note(
            f"the root has three or more children in {counted(count, 'tree')}, as in unrooted trees. "
            "--rooted takes that node for the true root: if it is not, root the trees or leave --rooted out."
        )
    if options.rooted is not None or not trees:
        return
    if any(tree.statement.marks.rooted for tree in trees):
        sign = "are marked as rooted"
    elif all(tree.raw.has_two_child_root() for tree in trees):
        sign = "all have two-child roots"
    else:
        return
    findings.note(f"the trees {sign}, but are compared as unrooted. Use --rooted if the root matters.")
