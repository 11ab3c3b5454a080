"""Reading trees, for Python callers and for every command."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.options import Burnin, Prune, ReadOptions
from gtp_cli.reading.sample import Input, file_for, read_sample
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.trees import Tree, Trees


def read_trees(
    sources: str | os.PathLike[str] | Iterable[Any],
    *,
    rooted: bool = False,
    leaf_edges: bool = True,
    normalize: bool = False,
    burnin: int | str = 0,
    every: int = 1,
    prune: Prune | None = None,
    missing_length: float | None = None,
    strict: bool = False,
    jobs: int | None = None,
) -> Trees:
    """Read a path, a DendroPy tree, a `Tree`, or any iterable of these, such as a DendroPy TreeList.

    The keywords are the commands' options; `burnin` is a count, or a share like "25%".
    """
    options = ReadOptions(
        rooted, leaf_edges, normalize, Burnin.parse(burnin), every, prune, missing_length, strict
    )
    return read_inputs(_inputs(sources), options, jobs)[0]


def read_inputs(inputs: Sequence[Input], options: ReadOptions, jobs: int | None) -> tuple[Trees, int]:
    """The trees, and how many of them are of the first set. Stops at the first error."""
    findings = Findings()
    try:
        sample = read_sample(inputs, options, findings, jobs)
    except GtpError:
        for message in findings.warnings:
            reporting.warn_before_error(message)  # it may explain the error
        raise
    for message in findings.warnings:
        reporting.warn(message)
    for message in findings.notes:
        reporting.note(message)
    assert sample.trees is not None
    return sample.trees, sample.rows


def read_matrix(path: str) -> tuple[DistanceMatrix, str]:
    """A matrix that was saved earlier, and what to call its file."""
    from gtp_cli.reading.tables.matrices import read_distances

    file, findings = file_for(Input(path)), Findings()
    matrix = read_distances(file, findings)
    for message in findings.warnings:
        reporting.warn_about_data(message)
    return matrix, file.label


def together(first: Sequence[Tree], second: Sequence[Tree], jobs: int | None) -> Trees:
    """Two sets of trees that were read apart, as one sample with their taxa matched."""
    space = first[0].space
    if space != second[0].space:
        raise GtpError(f"these trees were read with different options: {space} and {second[0].space}.")
    # Not normalized again: that has been done, or will be pair by pair.
    options = ReadOptions(space.rooted, space.leaf_edges, prune="pairwise" if space.pairwise else None)
    both, _ = read_inputs([Input([*first, *second])], options, jobs)
    return replace(both, space=space)


def _inputs(sources: Any) -> list[Input]:
    def is_path(source: object) -> bool:
        return isinstance(source, str | os.PathLike)

    def is_tree(source: object) -> bool:
        return isinstance(source, Tree) or hasattr(source, "seed_node")

    inputs = []
    for are_paths, group in groupby([sources] if is_path(sources) or is_tree(sources) else sources, is_path):
        items = list(group)
        if not are_paths and not all(map(is_tree, items)):
            raise TypeError("expected paths, DendroPy trees or gtp trees")
        inputs += [Input(path) for path in items] if are_paths else [Input(items)]
    if not inputs:
        raise GtpError("no trees were given.")
    return inputs
