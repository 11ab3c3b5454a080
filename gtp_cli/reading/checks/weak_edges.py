"""Collapses the interior edges whose support is too low."""

from collections.abc import Sequence

import numpy as np

from gtp_cli.kernel.arrays import Floats
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.records import ParsedTree, RawTree, TreeFile


def collapse_weak_edges(trees: Sequence[ParsedTree], least: float, rooted: bool, findings: Findings) -> None:
    highest: dict[TreeFile, float] = {}
    for tree in trees:
        support = _support_by_edge(tree.raw, rooted)
        tree.collapsed = np.flatnonzero(support < least)
        tree.raw.length[tree.collapsed] = 0
        if not np.isnan(support).all():
            file = tree.statement.file
            highest[file] = max(highest.get(file, 0), float(np.nanmax(support)))
    option = f"--min-support {least:g}"
    if trees and not highest:
        message = f"no edge has a support value, so {option} collapses nothing."
        findings.warn("no support", trees[0].statement.file.label, message)
    for file, value in highest.items():
        if value <= 1 < least:
            problem = f"from 0 to 1, so {option} collapses every edge that has one. Is {least / 100:g} meant?"
        elif 0 < least <= 1 < value:
            problem = f"from 0 to 100, so {option} collapses next to nothing. Is {least * 100:g} meant?"
        else:
            continue
        findings.warn("support scale", file.label, f"the support values are on a scale {problem}")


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
