"""The options that every command has. Those named as a field of `UserOptions` are passed to that field."""

from collections.abc import Callable
from functools import partial
from typing import Any

import click

from gtp_cli.cli.help import option_under
from gtp_cli.cli.options import FILE, parsed_by
from gtp_cli.reading.options import CHECKS


def _option(heading: str, name: str, text: str, metavar: str = "", **settings: Any) -> Callable[..., Any]:
    """Return a click option under a heading of the help. It is a flag unless it has a `metavar`."""
    if check := CHECKS.get(name[2:].replace("-", "_")):
        settings["callback"] = parsed_by(partial(_checked, check))
    if metavar:
        settings |= {"metavar": metavar} | ({"type": FILE} if metavar == "FILE" else {})
    else:
        settings["is_flag"] = True
    return option_under(heading, *name.split(), help=text, **settings)


def _checked(check: Callable[[Any], object], value: Any) -> Any:
    check(value)
    return value


_which, _taxa, _edges, _running = (
    partial(_option, each) for each in ("Which trees", "Taxa", "Edges", "Running")
)
_COUNT = click.IntRange(1)
_PRUNE = "Keep the taxa that all trees share, or that each pair shares (which is not a metric)."

SHARED = [
    _which("--files-from", "Also read the files that this file lists, one on each line.", "FILE"),
    _which("--burnin", "Drop the first N trees, or P percent, of each run.", "N|P%", default="0"),
    _which("--every", "After the burn-in, keep every K-th tree.", "K", type=_COUNT, default=1),
    _which(
        "--exclude", "Leave out the trees listed here, or the leaves in a table of gene and taxon.", "FILE"
    ),
    _which("--min-taxa", "Leave out the trees that have fewer taxa than this.", "N|P%", default="0"),
    _taxa("--fill", "Add the taxa that a tree lacks, placed as in the other trees."),
    _taxa("--prune", _PRUNE, "[common|pairwise]", type=click.Choice(["common", "pairwise"])),
    _taxa("--rename", "Rename taxa by a table of old names and new names.", "FILE"),
    _taxa("--taxon-pattern", "Take this part of a leaf's name as its taxon, as in '^([^_]+)_'.", "REGEX"),
    _taxa("--drop-copies", "Keep one copy of a taxon if its copies are a clade. Otherwise drop all."),
    _taxa("--sampled-ancestors", "Treat a name on a node with one child as a taxon."),
    _edges("--rooted/--unrooted", "Choose whether the root counts.  [default: unrooted]", default=None),
    _edges("--outgroup", "Root every tree on these taxa, with commas between them.", "TAXA"),
    _edges("--no-leaf-edges", "Compare interior edges only."),
    _edges("--temper", "Take out each tree's rate, and bound its long edges."),
    _edges("--normalize", "Scale each tree's compared edges to norm 1."),
    _edges("--missing-length", "Give this length to the edges that have no length.", "X", type=float),
    _edges("--ignore-lengths", "Give every edge length 1."),
    _edges("--min-support", "Collapse the edges with less support. A limit with % fits any scale.", "X|P%"),
    _edges("--min-length", "Collapse the interior edges that are shorter than this.", "X", type=float),
    _edges("--support-field", "Choose the support value by its place in 40/80/75, or by its key.", "F"),
    _running("--strict", "Make every warning about the data an error."),
    _running("-j --jobs", "Use this many cores.  [default: all]", "N", type=_COUNT),
    _running("-q --quiet", "Hide progress and notes, but not warnings."),
]
