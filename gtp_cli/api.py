"""The public functions. They raise GtpError for bad data and warn with GtpWarning."""

import os
import warnings
from collections.abc import Iterable
from itertools import groupby
from typing import Any

from gtp_cli.batch.matrix import DistanceMatrix, matrix_in_memory
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.tiles import Job
from gtp_cli.errors import GtpError, GtpWarning, require_package
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.options import Burnin, Prune, ReadOptions
from gtp_cli.reading.sample import Input, read_trees_and_rows
from gtp_cli.stats.centre import MAX_ITERATIONS, Mean, find_centre
from gtp_cli.stats.embedding import Embedding, principal_coordinates
from gtp_cli.treespace.arrays import METRICS, Metric
from gtp_cli.treespace.geodesics import Geodesic, SupportPair
from gtp_cli.treespace.trees import Tree, Trees

__all__ = ["DistanceMatrix", "Embedding", "Geodesic", "GtpError", "GtpWarning", "Mean", "SupportPair", "Tree"]
__all__ += ["Trees", "distance_matrix", "embed", "geodesic", "mean", "read_trees"]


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
    return _read(_inputs(sources), options, jobs)


def distance_matrix(
    trees: Trees, against: Trees | None = None, *, metric: Metric = "geodesic", jobs: int | None = None
) -> DistanceMatrix:
    """All pairs of `trees`, or a row for each of `trees` and a column for each of `against`."""
    if metric not in METRICS:
        raise ValueError(f"metric must be one of {', '.join(METRICS)}, not {metric!r}")
    if against is None:
        job = Job(trees._forest, trees._space, metric, Pairing(len(trees)))
        return DistanceMatrix(matrix_in_memory(job, jobs), trees.names, trees.names)
    both = _together(list(trees), list(against), jobs)
    job = Job(both._forest, both._space, metric, Pairing(len(trees), len(against)))
    return DistanceMatrix(matrix_in_memory(job, jobs), trees.names, against.names)


def geodesic(start: Tree, end: Tree) -> Geodesic:
    """The shortest path between two trees that were read with the same options."""
    if start._space != end._space or (start.taxa != end.taxa and not _share_numbering(start, end)):
        both = _together([start], [end], jobs=1)
        start, end = both[0]._named(start.name), both[1]._named(end.name)
    return Geodesic(start, end)


def mean(
    trees: Trees,
    *,
    median: bool = False,
    tolerance: float | None = None,
    max_iterations: int = MAX_ITERATIONS,
    seed: int = 0,
) -> Mean:
    """The Fréchet mean, or the geometric median. Warns if the error bound stays above `tolerance`."""
    if trees._space.pairwise:
        raise GtpError(NO_PAIRWISE_MEAN)
    if max_iterations < 1 or not (tolerance is None or tolerance > 0):
        raise ValueError("tolerance and max_iterations must be positive")
    result = find_centre(trees, median, tolerance, max_iterations, seed)
    if not result.converged:
        remedy = "Raise --max-iterations" if result.iterations >= max_iterations else "Raise --tolerance"
        _warn(
            f"the {result.tree.name} did not converge: a better tree than this one, from round "
            f"{result.iterations:,}, may exist beyond the tolerance of {result.tolerance:.2g}. {remedy}."
        )
    return result


NO_PAIRWISE_MEAN = (
    "a mean needs all trees in one space, and --prune pairwise gives each pair a space of its own. "
    "Use --prune common."
)


def embed(matrix: DistanceMatrix, dimensions: int = 2) -> Embedding:
    """Principal coordinates of a square matrix. Needs the `plot` extra. Warns if the map distorts much."""
    require_package("scipy", "embed")
    embedding = principal_coordinates(matrix, dimensions)
    if embedding._distortion:
        _warn(embedding._distortion)
    return embedding


def _warn(message: str, stacklevel: int = 3) -> None:
    warnings.warn(message, GtpWarning, stacklevel=stacklevel)


def _read(inputs: list[Input], options: ReadOptions, jobs: int | None) -> Trees:
    findings = Findings()
    trees, _ = read_trees_and_rows(inputs, options, findings, jobs)
    for message in findings.warnings:
        _warn(message, stacklevel=4)
    return trees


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


def _share_numbering(start: Tree, end: Tree) -> bool:
    """Whether two trees that are to be pruned pairwise need no matching of their names."""
    return start._space.pairwise and start._sample_taxa is not None and start._sample_taxa is end._sample_taxa


def _together(first: list[Tree], second: list[Tree], jobs: int | None) -> Trees:
    """Trees that were read apart, with their taxa matched."""
    space = first[0]._space
    if space != second[0]._space:
        raise GtpError(f"these trees were read with different options: {space} and {second[0]._space}.")
    # They are normalized already, or will be pair by pair.
    options = ReadOptions(space.rooted, space.leaf_edges, prune="pairwise" if space.pairwise else None)
    both = _read([Input(first + second)], options, jobs)
    return Trees(both.names, both.files, both.taxa, both._forest, space)
