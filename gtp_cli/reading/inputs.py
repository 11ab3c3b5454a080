"""From one input to the texts of the trees that are chosen from it."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from gtp_cli import reporting
from gtp_cli.reading.flat_trees import Statement
from gtp_cli.reading.formats.objects import from_dendropy, from_own_tree
from gtp_cli.reading.formats.statements import read_statements
from gtp_cli.reading.options import Burnin, ReadOptions
from gtp_cli.reading.records import Origin, TreeFile
from gtp_cli.reading.thinning import Thinning, chosen_statements
from gtp_cli.text.phrases import counted, listed
from gtp_cli.treespace.runs import Run
from gtp_cli.treespace.trees import Tree


@dataclass(frozen=True)
class Input:
    """One source of trees, and how the command wants it read."""

    source: str | os.PathLike[str] | Sequence[Any]  # a path, "-", or trees in memory
    is_column: bool = False  # of the second set, in a comparison of two sets
    is_sampled: bool = True  # whether burn-in and thinning apply
    keeps_gaps: bool = False  # whether a line NA gets a place in the sample, as it must when trees are paired
    may_be_empty: bool = False  # whether a file that is blank, or says just NA, is one gap
    may_be_missing: bool = False  # whether a file that does not exist is one gap
    is_matrix: bool = False  # of distances, in place of trees


class Scanned(NamedTuple):
    """What became of one input: how it was thinned, and how many of its chosen lines were NA."""

    item: Input
    thinning: Thinning
    gaps: int


Files = dict[TreeFile, Scanned]

_UNTHINNED = ReadOptions()


def scan(inputs: Sequence[Input], options: ReadOptions) -> tuple[Files, list[Statement]]:
    """Read the inputs. Return what was learnt of each file, and the unparsed trees that were chosen."""
    files, statements = {}, []
    for item in inputs:
        path = item.source if isinstance(item.source, str | os.PathLike) else None
        file = TreeFile("the trees in memory", None) if path is None else TreeFile.named(path)
        files[file], chosen = _scanned(item, file, options)
        statements += chosen
    if Burnin.parse(options.burnin).of(1):
        _check_single_trees([file for file, each in files.items() if each.item.is_sampled], files)
    return files, statements


def _check_single_trees(sampled: Sequence[TreeFile], files: Files) -> None:
    """Tell of the files of one tree that burn-in has spared, or refuse them if no other file is a run."""
    single = [file for file in sampled if file.found == 1 and not files[file].gaps]
    if not any(file.found > 1 for file in sampled):
        for file in single:
            reporting.error(f"{file.label}: {_why_empty(file, False)}")
    elif single:
        labels = listed([file.label for file in single], 3)
        reporting.note(f"{labels}: a file of one tree is not a run, so --burnin does not apply to it.")


def _scanned(item: Input, file: TreeFile, options: ReadOptions) -> tuple[Scanned, list[Statement]]:
    def read(file: TreeFile) -> Iterable[Statement]:
        if isinstance(item.source, str | os.PathLike):
            return read_statements(file, options)
        return (
            from_own_tree(tree, file)
            if isinstance(tree, Tree)
            else from_dendropy(tree, file, options.support_key)
            for tree in item.source
        )

    if item.may_be_missing and file.path and not os.path.lexists(file.path):
        return _as_one_gap(item, file)
    errors_before = len(reporting.listener().errors)
    chosen, thinning = chosen_statements(
        read, file, options if item.is_sampled else _UNTHINNED, item.keeps_gaps
    )
    trees = [statement for statement in chosen if not statement.origin.is_gap]
    if item.may_be_empty and file.is_blank:
        return _as_one_gap(item, file)
    is_all_gaps = item.may_be_empty and bool(chosen)
    if not (trees or is_all_gaps) and len(reporting.listener().errors) == errors_before:
        reporting.error(f"{file.label}: {_why_empty(file, bool(chosen))}")
    return Scanned(item, thinning, len(chosen) - len(trees)), chosen if item.keeps_gaps else trees


def _as_one_gap(item: Input, file: TreeFile) -> tuple[Scanned, list[Statement]]:
    file.found = 1
    gap = Statement(Origin(file, 1, 1, None, is_gap=True), b"")
    return Scanned(item, Thinning({None: Run()}, 0, 0, ()), 1), [gap]


def _why_empty(file: TreeFile, has_gaps: bool) -> str:
    if has_gaps:
        return "no trees found, only NA in their place."
    if file.found:
        return f"no trees are left of {counted(file.found, 'tree')}. Lower --burnin."
    if file.incomplete:
        return "no trees found. Its only tree is incomplete."
    if file.holds_alignment:
        return "no trees found. This looks like a NEXUS alignment. Infer trees from it first."
    return "no trees found. Expected Newick, NEXUS or NeXML trees."


def note_gaps(files: Files) -> None:
    if gaps := {file: each.gaps for file, each in files.items() if each.gaps}:
        labels = listed([file.label for file in gaps], 3)
        reporting.note(
            f"{labels}: NA stands for {counted(sum(gaps.values()), 'tree')}. "
            "The other trees keep their numbers, and with --paired those distances are NA."
        )


def note_unsampled(files: Files, options: ReadOptions) -> None:
    """Add a note if --burnin or --every is given, but does not apply to the trees of --against.

    The trees of --base and --onto need no such note, since they are no sample.
    """
    trees = sum(file.found for file, each in files.items() if not each.item.is_sampled)
    is_sampling = Burnin.parse(options.burnin) != Burnin() or options.every > 1
    if is_sampling and trees > 1 and options.needs != "one space":
        reporting.note(f"--burnin and --every leave the {trees:,} trees of --against alone: all are kept.")
