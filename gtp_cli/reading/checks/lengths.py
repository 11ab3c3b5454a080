"""Checks and mends the edge lengths of trees as they were written."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import LONGEST_EDGE, SHORTEST_EDGE, TreeArrays
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.reading.options import ReadOptions
from gtp_cli.text.phrases import counted, listed, quoted


def with_sound_lengths(trees: FlatTrees, options: ReadOptions) -> FlatTrees:
    """Check the lengths, and set to 0 those that are negative or out of range. Missing ones stay NaN."""
    length = trees.length
    if not (is_unsound := (length != 0) & (length < SHORTEST_EDGE) | (length > LONGEST_EDGE)).any():
        return trees
    if not options.ignore_lengths:
        _tell_of_unsound(trees)
    return replace(trees, length=np.where(is_unsound, 0, length))


def with_lengths_to_compare(trees: FlatTrees, options: ReadOptions) -> FlatTrees:
    """Set the lengths of weak edges to 0, and fill in or replace lengths as the options ask."""
    length, fill = trees.length, options.missing_length
    if options.ignore_lengths:
        length, fill = np.full(len(length), np.nan), 1.0
    if len(trees.is_weak):
        length = np.where(trees.is_weak, 0, length)
    if fill is not None and len(missing := np.flatnonzero(np.isnan(length))):
        edges = trees.shape(as_left=not options.keeps_joined_lengths).edges(options.keeps_written_root)
        # An edge that is written in several parts gets its length once.
        _, first_parts = np.unique(edges[missing], return_index=True)
        length = np.nan_to_num(length)
        length[missing[first_parts]] = fill
    return replace(trees, length=length)


def _tell_of_unsound(trees: FlatTrees) -> None:
    length = trees.length
    is_huge = (length > LONGEST_EDGE) | (length < -LONGEST_EDGE)
    is_tiny = (length > 0) & (length < SHORTEST_EDGE)
    for tree in trees.trees_with(is_huge | is_tiny):
        own, place = trees.nodes_of(tree), trees.origins[tree].place
        if len(huge := length[own][is_huge[own]]):
            reporting.error(
                f"{place}: a length is {huge[0]}, past the limit of {LONGEST_EDGE}. Rescale the tree."
            )
        if is_tiny[own].any():
            reporting.warn_at("tiny", place, f"lengths below {SHORTEST_EDGE} are taken as 0.")
    if len(negative := np.flatnonzero(length < 0)):
        owners, lowest = trees.trees_of(negative), length[negative].argmin()
        reporting.warn_at(
            "negative",
            trees.origins[owners[lowest]].place,
            f"{counted(len(negative), 'negative length')} in {counted(len(np.unique(owners)), 'tree')} set "
            f"to 0; the most negative is here, {length[negative[lowest]]}.",
        )


def missing_length_problem(tree: TreeArrays, names: Sequence[str]) -> str:
    """Say for an error message which lengths a tree in normal form lacks, and what to do about it.

    Only the edges that are compared have kept their NaN.
    """
    interior = int(np.isnan(tree.length).sum())
    leaves = [quoted(names[taxon]) for taxon in np.flatnonzero(np.isnan(tree.leaf_length)).tolist()]
    lacking = [counted(interior, "interior edge")] if interior else []
    if leaves:
        lacking.append(f"{counted(len(leaves), 'leaf edge')} ({listed(leaves, 3)})")
    remedy = "Give one with --missing-length X" + (
        ", or compare topologies with gtp matrix --metric rf."
        if interior
        else ", or leave leaf edges out with --no-leaf-edges, as ASTRAL's trees need."
    )
    return f"no length is given for {' and '.join(lacking)}. {remedy}"
