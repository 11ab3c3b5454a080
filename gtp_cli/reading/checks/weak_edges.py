"""Collapses the interior edges whose support is too low."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from gtp_cli.kernel.arrays import Floats
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.records import ParsedTree, RawTree, Statement, TreeFile
from gtp_cli.text.phrases import quoted


def collapse_weak_edges(
    trees: Sequence[ParsedTree], least: float, options: ReadOptions, findings: Findings
) -> None:
    highest: dict[TreeFile, dict[Statement, float]] = defaultdict(dict)
    for tree in trees:
        support = _support_by_edge(tree.raw, bool(options.rooted))
        tree.collapsed = np.flatnonzero(support < least)
        tree.raw.length[tree.collapsed] = 0
        if not np.isnan(support).all():
            highest[tree.statement.file][tree.statement] = float(np.nanmax(support))
    if trees and not highest:
        where = (
            "" if options.support_field is None else f" under --support-field {quoted(options.support_field)}"
        )
        message = f"no edge has a support value{where}, so --min-support {least:g} collapses nothing."
        findings.warn("no support", trees[0].statement.file.label, message)
    for file, by_tree in highest.items():
        _check_scale(file, {tree: value for tree, value in by_tree.items() if value > 0}, least, findings)


def _check_scale(file: TreeFile, highest: dict[Statement, float], least: float, findings: Findings) -> None:
    """Tree by tree, since the trees of one file may come from different programs."""
    if not least or not (
        unsuited := [tree for tree, value in highest.items() if (value <= 1) != (least <= 1)]
    ):
        return
    scale, effect, meant = (
        ("0 to 1", "every edge that has one", least / 100)
        if least > 1
        else ("0 to 100", "next to nothing", least * 100)
    )
    problem = f"on a scale from {scale}, so --min-support {least:g} collapses {effect}"
    if len(unsuited) == len(highest):
        findings.warn("support scale", file.label, f"the support values are {problem}. Is {meant:g} meant?")
        return
    for tree in unsuited:
        message = (
            f"unlike those of other trees, its support values seem to be {problem}. Bring all to one scale."
        )
        findings.warn("two scales", tree.place, message)


def _support_by_edge(raw: RawTree, rooted: bool) -> Floats:
    """By node. The parts of one edge, around a one-child node or a two-child root, get the same value."""
    support = np.full(len(raw.parent), np.nan)
    if raw.support is None:
        return support
    children, root = raw.branching()
    edge = np.arange(len(raw.parent))
    for node in np.flatnonzero(children[raw.parent] == 1).tolist():
        edge[node] = edge[raw.parent[node]]
    if not rooted and children[root] == 2:
        first, second = np.flatnonzero(raw.parent[1:] == root) + 1
        edge[edge == second] = first
    np.fmax.at(support, edge, raw.support)
    support[0] = support[edge[raw.leaves]] = np.nan
    return support[edge]
