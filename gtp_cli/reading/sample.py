"""Reads all the inputs of one run into trees that can be compared."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import starmap
from typing import Any

from gtp_cli.reading.checks.common_space import place_in_space
from gtp_cli.reading.checks.lengths import mend_lengths
from gtp_cli.reading.checks.taxa import TaxonRegister
from gtp_cli.reading.checks.tree_names import name_trees
from gtp_cli.reading.checks.weak_edges import collapse_weak_edges
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.formats.objects import from_dendropy, from_own_tree
from gtp_cli.reading.formats.statements import read_statements
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.parsing.newick import parse_all
from gtp_cli.reading.records import ParsedTree, Statement, TreeFile
from gtp_cli.reading.tables.renames import read_renames
from gtp_cli.reading.thinning import chosen_statements
from gtp_cli.text import counted, listed, made_unique
from gtp_cli.treespace.trees import Tree, Trees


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


def read_sample(
    inputs: Sequence[Input],
    options: ReadOptions,
    findings: Findings,
    jobs: int | None,
    when_counted: Callable[[Sequence[str], int], None] | None = None,
) -> Sample:
    """`when_counted` gets the trees' names and `rows` before any is parsed, and may refuse the job."""
    renames = read_renames(options.rename, findings)
    files = [_file_for(item) for item in inputs]
    statements: list[Statement] = []
    rows = 0
    for item, file in zip(inputs, files, strict=True):
        statements += _statements_of(item, file, options, findings)
        rows = rows if item.is_column else len(statements)
    names = name_trees(statements)
    names = made_unique(names[:rows]) + made_unique(names[rows:])
    if when_counted:
        when_counted(names, rows)

    register = TaxonRegister(findings, options.taxon_pattern, renames.new_names)
    raw_trees = parse_all(statements, findings, jobs, with_support=options.min_support is not None)
    parsed = [tree for tree in starmap(register.enter, raw_trees) if tree is not None]
    taxa = register.settle(parsed)
    if parsed and options.rename is not None and not register.has_renamed:
        findings.error(renames.no_match(taxa))
    mend_lengths(parsed, options, findings)
    if options.min_support is not None:
        collapse_weak_edges(parsed, options.min_support, bool(options.rooted), findings)
    _note_rooting(parsed, options, findings)
    _note_gaps(files, findings)
    placed = place_in_space(parsed, taxa, options, findings) if parsed else None
    if options.strict:
        findings.make_warnings_errors()
    if placed is None or findings.errors:
        return Sample(files, parsed, taxa, None, rows)

    kept_taxa, forest = placed
    gaps = tuple(index for index, statement in enumerate(statements) if statement.body is None)
    if gaps:
        in_order = iter(range(len(forest)))
        forest = forest.chosen([0 if statement.body is None else next(in_order) for statement in statements])
    sources = tuple(statement.file.label for statement in statements)
    weights = tuple(
        1.0 if statement.marks.weight is None else statement.marks.weight for statement in statements
    )
    numbers = tuple(statement.number for statement in statements)
    trees = Trees(tuple(names), sources, kept_taxa, forest, options.space, numbers, weights, gaps)
    return Sample(files, parsed, taxa, trees, rows)


def _file_for(item: Input) -> TreeFile:
    if isinstance(item.source, str | os.PathLike):
        return TreeFile.named(item.source)
    return TreeFile("the trees in memory", None)


def _statements_of(item: Input, file: TreeFile, options: ReadOptions, findings: Findings) -> list[Statement]:
    def read(file: TreeFile, findings: Findings) -> Iterable[Statement]:
        if isinstance(item.source, str | os.PathLike):
            return read_statements(file, findings, keep_comments=options.min_support is not None)
        return (
            from_own_tree(tree, file) if isinstance(tree, Tree) else from_dendropy(tree, file)
            for tree in item.source
        )

    errors_before = len(findings.errors)
    chosen = chosen_statements(read, file, options if item.is_sampled else ReadOptions(), findings)
    trees = [statement for statement in chosen if statement.body is not None]
    file.gaps = len(chosen) - len(trees)
    if not trees and len(findings.errors) == errors_before:
        findings.error(f"{file.label}: {_why_empty(file)}")
    return chosen if item.keeps_gaps else trees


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
