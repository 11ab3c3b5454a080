"""Checks and mends the edge lengths of trees as they were written."""

from collections.abc import Sequence

import numpy as np

from gtp_cli.kernel.arrays import TreeArrays
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.limits import LONGEST_EDGE, SHORTEST_EDGE
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.records import ParsedTree, RawTree
from gtp_cli.text.phrases import counted, listed, quoted


def mend_lengths(trees: Sequence[ParsedTree], options: ReadOptions, findings: Findings) -> None:
    """Afterwards a length is in range, 0, or NaN for one that is still missing."""
    negative, negative_trees, lowest, lowest_place = 0, 0, 0.0, ""
    for tree in trees:
        length = tree.raw.length[1:]
        if options.ignore_lengths:
            length[:] = np.nan
            _fill_missing(tree.raw, 1.0, bool(options.rooted))
            continue
        if not len(length) or (length.min() >= SHORTEST_EDGE and length.max() <= LONGEST_EDGE):
            continue
        place = tree.statement.place
        if len(huge := length[np.abs(length) > LONGEST_EDGE]):
            findings.error(
                f"{place}: a length is {huge[0]}, past the limit of {LONGEST_EDGE}. Rescale the tree."
            )
        if len(below := length[length < 0]):
            negative, negative_trees = negative + len(below), negative_trees + 1
            if below.min() < lowest:
                lowest, lowest_place = float(below.min()), place
        if np.any((length > 0) & (length < SHORTEST_EDGE)):
            findings.warn("tiny", place, f"lengths below {SHORTEST_EDGE} are taken as 0.")
        length[(length < SHORTEST_EDGE) | (length > LONGEST_EDGE)] = 0
        if options.missing_length is not None:
            _fill_missing(tree.raw, options.missing_length, bool(options.rooted))
    if negative:
        amount = f"{counted(negative, 'negative length')} in {counted(negative_trees, 'tree')}"
        findings.warn("negative", lowest_place, f"{amount} set to 0; the most negative is here, {lowest}.")


def _fill_missing(raw: RawTree, fill: float, rooted: bool) -> None:
    """An edge that is written in several parts, none with a length, gets `fill` once."""
    missing = np.isnan(raw.length)
    children, root = raw.branching()
    raw.length[missing] = fill
    raw.length[missing & missing[raw.parent] & (children[raw.parent] == 1)] = 0
    if not rooted and children[root] == 2:
        first, second = np.flatnonzero(raw.parent[1:] == root) + 1
        if missing[first] and missing[second]:
            raw.length[second] = 0


def missing_length_problem(tree: TreeArrays, names: Sequence[str]) -> str:
    """For a tree in normal form that lacks a length. Only the compared edges have kept their NaN."""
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
