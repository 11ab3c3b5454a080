"""Finds the interior edges whose support is too low, or that are too short."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Floats
from gtp_cli.reading.checks.node_numbers import warn_of_node_numbers
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.reading.options import MinSupport, ReadOptions
from gtp_cli.reading.records import Origin, TreeFile
from gtp_cli.text.phrases import listed, quoted


def with_weak_edges_marked(trees: FlatTrees, options: ReadOptions) -> FlatTrees:
    """Mark the interior edges that --min-support or --min-length is to collapse."""
    if options.min_support is None and options.support_field is not None and not options.keep_written:
        reporting.note("--support-field has no effect without --min-support.")
    if not (options.collapses_edges and trees):
        return trees
    edge = trees.shape(as_left=True).edges(options.keeps_written_root)
    is_interior = np.ones(len(edge), bool)
    is_interior[trees.start[:-1]] = is_interior[edge[trees.taxon >= 0]] = False
    is_weak = np.zeros(len(edge), bool)
    if options.min_support is not None:
        # The parts of one edge get the highest of their values, also where copies lay between.
        support = np.full(len(edge), np.nan)
        np.fmax.at(support, edge, trees.support)
        support = np.where(is_interior, support, np.nan)[edge]
        least = MinSupport.parse(options.min_support)
        warn_of_node_numbers(trees, least)
        _check_support(trees, support, least, options)
        is_weak |= support < _limits(trees, least)
    if options.min_length is not None:
        # An edge that lacks a length in any of its parts sums to NaN, and so stays.
        length = np.bincount(edge, np.maximum(trees.length, 0), len(edge))
        is_weak |= (is_interior & (length < options.min_length))[edge]
    return replace(trees, is_weak=is_weak)


def _limits(trees: FlatTrees, least: MinSupport) -> Floats | float:
    """Return the support that each node needs. A percentage is put on the scale of the node's tree."""
    if least.share is None:
        return least.limit
    runs_to_100 = np.fmax.reduceat(trees.support, trees.start[:-1]) > 1
    return np.repeat(np.where(runs_to_100, least.limit, least.share), trees.sizes)


def _check_support(trees: FlatTrees, support: Floats, least: MinSupport, options: ReadOptions) -> None:
    """Warn if no edge has a support value, or if the values are on another scale than `least`."""
    highest: dict[TreeFile, list[tuple[Origin, float]]] = defaultdict(list)
    for origin, value in zip(
        trees.origins, np.fmax.reduceat(support, trees.start[:-1]).tolist(), strict=True
    ):
        if not math.isnan(value):
            highest[origin.file].append((origin, value))
    if not highest:
        where = "" if (key := options.support_key) is None else f" under --support-field {quoted(key)}"
        message = f"no edge has a support value{where}, so --min-support {least} collapses nothing."
        file = trees.origins[0].file
        reporting.warn_at("no support", file.label, " ".join([message, *_on_what_is_there(file)]))
    for file, by_tree in highest.items():
        if least.share is None:
            _check_scale(file, [(origin, value) for origin, value in by_tree if value > 0], least.limit)
        else:
            _check_percentages(by_tree, least)


def _on_what_is_there(file: TreeFile) -> Iterator[str]:
    """Yield sentences on what stands after the clades of a file in which no support value was found."""
    if file.clade_label:
        yield f"The clades have labels such as {quoted(file.clade_label)}."
    if file.clade_keys:
        yield (
            f"The clades have annotations named {listed([quoted(key) for key in file.clade_keys], 8)}. "
            "If one of them is the support, name it with --support-field."
        )


def _check_percentages(highest: list[tuple[Origin, float]], least: MinSupport) -> None:
    """Warn of each tree whose `highest` support value is on neither scale that a percentage can stand for."""
    for tree, value in highest:
        if value > 100:
            message = (
                f"a support value is {value:g}, but --min-support {least} takes the scale to end at 100. "
                "Give the limit in the unit of this tree, without the percent sign."
            )
            reporting.warn_at("support over 100", tree.place, message)


def _check_scale(file: TreeFile, highest: list[tuple[Origin, float]], least: float) -> None:
    """Warn if a file's support values run to 1 and `least` to 100, or the other way round.

    Each tree is judged by its `highest` value, since the trees of one file may come from different programs.
    """
    if not least or not (unsuited := [tree for tree, value in highest if (value <= 1) != (least <= 1)]):
        return
    scale, effect, meant = (
        ("0 to 1", "every edge that has one", least / 100)
        if least > 1
        else ("0 to 100", "next to nothing", least * 100)
    )
    problem = f"on a scale from {scale}, so --min-support {least:g} collapses {effect}"
    # A limit over 100 is a count of replicates, and no percentage can stand for it.
    percent = f"{percentage:g}" if (percentage := max(least, meant)) <= 100 else "X"
    remedy = f"--min-support {percent}% reads each tree on its own scale."
    if len(unsuited) == len(highest):
        message = f"the support values are {problem}. Is {meant:g} meant? {remedy}"
        reporting.warn_at("support scale", file.label, message)
        return
    for tree in unsuited:
        message = (
            f"unlike those of other trees, its support values seem to be {problem}. {remedy} "
            "Use that form, or bring all trees to one scale."
        )
        reporting.warn_at("two scales", tree.place, message)
