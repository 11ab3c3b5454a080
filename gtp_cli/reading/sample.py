"""Reads all the inputs of one run into trees that can be compared."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from gtp_cli.errors import GtpError
from gtp_cli.reading.checks.common_space import place_in_space
from gtp_cli.reading.checks.lengths import mend_lengths
from gtp_cli.reading.checks.taxa import TaxonRegister
from gtp_cli.reading.checks.tree_names import name_trees
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.formats.objects import from_dendropy, from_own_tree
from gtp_cli.reading.formats.statements import read_statements
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.parsing.newick import parse_all
from gtp_cli.reading.records import ParsedTree, Statement, TreeFile
from gtp_cli.text import counted, made_unique, printable
from gtp_cli.treespace.trees import Tree, Trees


@dataclass(frozen=True)
class Input:
    source: str | os.PathLike[str] | Sequence[Any]  # a path, "-", or trees in memory
    is_column: bool = False  # of the second set, in a comparison of two sets
    is_sampled: bool = True  # whether burn-in and thinning apply
    is_matrix: bool = False  # of distances, in place of trees


@dataclass(frozen=True)
class Sample:
    files: list[TreeFile]
    parsed: list[ParsedTree]
    taxa: list[str]  # before pruning
    trees: Trees | None  # None if errors were found and kept
    rows: int  # how many of the trees are of the first set; they come first


def read_sample(
    inputs: Sequence[Input], options: ReadOptions, findings: Findings, jobs: int | None
) -> Sample:
    files = [file_for(item) for item in inputs]
    statements: list[Statement] = []
    for item, file in zip(inputs, files, strict=True):
        statements += _chosen_statements(item, file, options, findings)

    register = TaxonRegister(findings)
    entered = (register.enter(statement, raw) for statement, raw in parse_all(statements, findings, jobs))
    parsed = [tree for tree in entered if tree is not None]
    taxa = register.settle(parsed)
    mend_lengths(parsed, options, findings)
    _note_rooting(parsed, options, findings)
    placed = place_in_space(parsed, taxa, options, findings) if parsed else None
    if options.strict:
        findings.make_warnings_errors()

    row_files = {file for item, file in zip(inputs, files, strict=True) if not item.is_column}
    rows = sum(tree.statement.file in row_files for tree in parsed)
    if placed is None or findings.errors:
        return Sample(files, parsed, taxa, None, rows)
    names = name_trees(statements)
    names = made_unique(names[:rows]) + made_unique(names[rows:])
    sources = tuple(statement.file.label for statement in statements)
    return Sample(files, parsed, taxa, Trees(tuple(names), sources, *placed, options.space), rows)


def file_for(item: Input) -> TreeFile:
    if item.source == "-":
        return TreeFile("standard input", None)
    if isinstance(item.source, str | os.PathLike):
        return TreeFile(printable(os.fspath(item.source)), os.fspath(item.source))
    return TreeFile("the trees in memory", None)


def _chosen_statements(
    item: Input, file: TreeFile, options: ReadOptions, findings: Findings
) -> list[Statement]:
    errors_before = len(findings.errors)
    found: list[Statement] = []
    try:
        found.extend(_statements_of(item, file, findings))
    except GtpError as error:
        findings.error(str(error))
    if not found and len(findings.errors) == errors_before:
        cause = (
            "Its only tree is incomplete." if file.incomplete else "Expected Newick, NEXUS or NeXML trees."
        )
        findings.error(f"{file.label}: no trees found. {cause}")
    if not found or not item.is_sampled:
        return found
    file.burnt = options.burnin.of(file.found)
    if file.burnt == file.found:
        findings.error(f"{file.label}: no trees are left of {counted(file.found, 'tree')}. Lower --burnin.")
    wanted = range(file.burnt + 1, file.found + 1, options.every)
    file.thinned = file.found - file.burnt - len(wanted)
    return [statement for statement in found if statement.number in wanted]


def _statements_of(item: Input, file: TreeFile, findings: Findings) -> Iterable[Statement]:
    if isinstance(item.source, str | os.PathLike):
        return read_statements(file, findings)
    return (
        from_own_tree(tree, file) if isinstance(tree, Tree) else from_dendropy(tree, file)
        for tree in item.source
    )


def _note_rooting(trees: Sequence[ParsedTree], options: ReadOptions, findings: Findings) -> None:
    if options.rooted is not None or not trees:
        return
    if any(tree.statement.marked_rooted for tree in trees):
        sign = "are marked as rooted"
    elif all(tree.raw.has_two_child_root() for tree in trees):
        sign = "all have two-child roots"
    else:
        return
    findings.notes.append(
        f"the trees {sign}, but are compared as unrooted. Use --rooted if the root matters."
    )
