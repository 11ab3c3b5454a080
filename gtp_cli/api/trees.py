"""Reading trees, for Python callers and for every command."""

import inspect
import os
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import Any, TypeVar

from gtp_cli import reporting
from gtp_cli.batch.resource_limits import new_square
from gtp_cli.errors import GtpError, blamed_on
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.options import ReadOptions, UserOptions
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sample import Sample, read_sample
from gtp_cli.reading.sources.file_patterns import expanded
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.trees import Tree, Trees

Function = TypeVar("Function", bound=Callable[..., object])


def with_reading_options(function: Function) -> Function:
    """List the options of reading in a function's signature, in place of **options, for help() to show."""
    *own, jobs, _ = (signature := inspect.signature(function)).parameters.values()
    options = inspect.signature(UserOptions).parameters.values()
    vars(function)["__signature__"] = signature.replace(parameters=[*own, *options, jobs])
    return function


@with_reading_options
def read_trees(
    sources: str | os.PathLike[str] | Iterable[Any], *, jobs: int | None = None, **options: Any
) -> Trees:
    """Read trees from files or objects, and match their taxa by name.

    The keywords are the options of the commands, which docs/options.md explains in full.

    Parameters
    ----------
    sources
        A path or pattern, a DendroPy tree, a `Tree`, or any iterable of these, such as a TreeList. Files may
        be Newick, NEXUS, NeXML or tables, and compressed.
    rooted, outgroup
        Whether the root counts; or the taxa on which to root every tree, as a list or with commas between
        them. An outgroup makes the trees rooted.
    leaf_edges
        Whether the edges of the leaves count.
    burnin, every
        How many trees to drop from the start of each run, as a count or a share like "25%", and the step by
        which to thin the rest.
    prune, fill
        What to do if the trees differ in their taxa: prune "common" or "pairwise", or fill in the missing.
    normalize, temper
        Two ways to take out differences in rate.
    missing_length, ignore_lengths
        The length of edges that have none, or whether to give every edge length 1.
    min_support, support_field, min_length
        Which interior edges to collapse. A `min_support` such as "70%" is read on each tree's own scale.
    rename, taxon_pattern
        New names for taxa, as a table's file or a dictionary, and the part of a leaf's name that is its
        taxon.
    exclude, min_taxa
        What to leave out: a file, or tree names and (tree, taxon) pairs; and the trees with fewer taxa than a
        count or a share.
    drop_copies, sampled_ancestors
        Whether to accept a taxon that is in one tree twice, and to take names on one-child nodes for taxa.
    strict
        Whether a warning about the data is an error.
    jobs
        The number of cores to use. By default all that the process may.

    Returns
    -------
    A `Trees`, which is a sequence of `Tree`. Bad input raises `GtpError`.

    Examples
    --------
    >>> from gtp_cli import read_trees
    >>> trees = read_trees("examples/run1.t", burnin="25%")
    >>> len(trees), len(trees.taxa)
    (76, 16)
    """
    reading = ReadOptions(**vars(UserOptions(**options)))
    return read_inputs(inputs_of(sources), reading, jobs)[0]


def read_inputs(
    inputs: Sequence[Input],
    options: ReadOptions,
    jobs: int | None,
    when_counted: Callable[[Sequence[str], int], None] | None = None,
) -> tuple[Trees, int]:
    """Read the inputs, and return the trees with the number that belong to the first set (the rows)."""
    sample = read_or_refuse(inputs, options, jobs, when_counted)
    assert sample.trees is not None
    return sample.trees, sample.rows


def read_or_refuse(
    inputs: Sequence[Input],
    options: ReadOptions,
    jobs: int | None,
    when_counted: Callable[[Sequence[str], int], None] | None = None,
) -> Sample:
    """Read the inputs, and raise the first error.

    `when_counted` is called with the trees' names and the number of rows, before the costly part of the work.
    """
    with reporting.gathered(options.strict):
        return read_sample(inputs, options, jobs, when_counted)


def read_matrix(path: str) -> tuple[DistanceMatrix, str]:
    """Read a matrix that was saved earlier, and return it with its file's name for messages."""
    from gtp_cli.reading.tables.matrices import read_distances

    file = TreeFile.named(path)
    with reporting.gathered(), blamed_on([file.label]):
        return read_distances(file, new_square), file.label


def inputs_of(sources: Any) -> list[Input]:
    """Turn what a Python caller has given into inputs for the reader, with patterns expanded."""
    return [
        Input(source)
        for argument in arguments_of(sources)
        for source in (expanded(argument) if isinstance(argument, str) else [argument])
    ]


def arguments_of(sources: Any) -> list[str | Sequence[Any]]:
    """Sort what a Python caller has given into paths, and lists of consecutive trees in memory."""

    def is_path(source: object) -> bool:
        return isinstance(source, str | os.PathLike)

    def is_tree(source: object) -> bool:
        return isinstance(source, Tree) or hasattr(source, "seed_node")

    arguments: list[str | Sequence[Any]] = []
    for are_paths, group in groupby([sources] if is_path(sources) or is_tree(sources) else sources, is_path):
        items = list(group)
        if not are_paths and not all(map(is_tree, items)):
            raise TypeError("expected paths, DendroPy trees or gtp trees")
        arguments += map(os.fspath, items) if are_paths else [items]
    if not arguments:
        raise GtpError("no trees were given.")
    return arguments
