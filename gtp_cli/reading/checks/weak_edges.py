"""Finds the interior edges whose support is too low, or that are too short."""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Floats
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.records import Origin, TreeFile
from gtp_cli.text.phrases import quoted


def with_weak_edges_marked(trees: FlatTrees, options: ReadOptions) -> FlatTrees:
    """Mark the interior edges that --min-support or --min-length is to collapse."""
    if options.min_support is None and options.support_field is not None and not options.keep_written:
        reporting.note("--support-field has no effect without --min-support.")
    if not (options.collapses_edges and trees):
        return trees
    edge = trees.shape(as_left=True).edges(bool(options.rooted))
    is_interior = np.ones(len(edge), bool)
    is_interior[trees.start[:-1]] = is_interior[edge[trees.taxon >= 0]] = False
    is_weak = np.zeros(len(edge), bool)
    if options.min_support is not None:
        # The parts of one edge get the highest of their values, also where copies lay between.
        support = np.full(len(edge), np.nan)
        np.fmax.at(support, edge, trees.support)
        support = np.where(is_interior, support, np.nan)[edge]
        _check_support(trees, support, options.min_support, options)
        is_weak |= support < options.min_support
    if options.min_length is not None:
        # An edge that lacks a length in any of its parts sums to NaN, and so stays.
        length = np.bincount(edge, np.maximum(trees.length, 0), len(edge))
        is_weak |= (is_interior & (length < options.min_length))[edge]
    return replace(trees, is_weak=is_weak)


def _check_support(trees: FlatTrees, support: Floats, least: float, options: ReadOptions) -> None:
    """Warn if no edge has a support value, or if the values are on another scale than `least`."""
    highest: dict[TreeFile, list[tuple[Origin, float]]] = defaultdict(list)
    for origin, value in zip(
        trees.origins, np.fmax.reduceat(support, trees.start[:-1]).tolist(), strict=True
    ):
        if not math.isnan(value):
            highest[origin.file].append((origin, value))
    if not highest:
        where = "" if (key := options.support_key) is None else f" under --support-field {quoted(key)}"
        message = f"no edge has a support value{where}, so --min-support {least:g} collapses nothing."
        reporting.warn_at("no support", trees.origins[0].file.label, message)
    for file, by_tree in highest.items():
        _check_scale(file, [(origin, value) for origin, value in by_tree if value > 0], least)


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
    if len(unsuited) == len(highest):
        reporting.warn_at(
            "support scale", file.label, f"the support values are {problem}. Is {meant:g} meant?"
        )
        return
    for tree in unsuited:
        message = (
            f"unlike those of other trees, its support values seem to be {problem}. Bring all to one scale."
        )
        reporting.warn_at("two scales", tree.place, message)
