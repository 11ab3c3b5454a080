"""A row of trees along a geodesic, with the edges that change in colour."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from gtp_cli.kernel.arrays import TreeArrays
from gtp_cli.text import clipped
from gtp_cli.treespace.clades import Clades, children_in_taxon_order
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.writing.plots.style import BLUE, GREY, VERMILION

END_COLOURS = (VERMILION, BLUE)  # of the first tree's own edges, and the second's
_MOST_NAMED_TAXA = 200

Segment = tuple[tuple[float, float], tuple[float, float]]


class _Drawing(NamedTuple):
    edges: list[tuple[Segment, str]]  # with their colours
    joins: list[tuple[Segment, str]]  # coloured as the edge above, which may be too short to see
    tips: list[tuple[int, float]]  # each taxon and its depth, from the top down


def figure_with_trees(geodesic: Geodesic, shown: Sequence[float]) -> tuple[Figure, Axes]:
    """The trees at each λ of `shown`, above empty axes."""
    taxa = [clipped(taxon, 32) for taxon in geodesic.start.taxa]
    rank, colours = _steady_order(geodesic), _colours_of_clades(geodesic)
    drawings = [_draw_tree(geodesic.at(fraction).arrays, rank, colours) for fraction in shown]

    row_inches = float(np.clip(7 / len(taxa), 0.1, 0.3))
    font_size = min(9.0, 62 * row_inches) if len(taxa) <= _MOST_NAMED_TAXA else 0
    name_inches = font_size / 115 * (max(map(len, taxa)) + 1)
    tree_inches, lower_inches = (1.5, 3.0) if len(taxa) <= 20 else (2.6, 4.5)
    height = row_inches * min(len(taxa), _MOST_NAMED_TAXA) + 1
    deepest = max(depth for drawing in drawings for _, depth in drawing.tips) or 1.0
    width = max(9.0, len(shown) * (tree_inches + name_inches + 0.25))
    figure = Figure(figsize=(width, height + lower_inches + 0.4), layout="constrained")
    grid = figure.add_gridspec(2, 1, height_ratios=[height, lower_inches])
    upper, lower = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    for column, (fraction, drawing) in enumerate(zip(shown, drawings, strict=True), 1):
        axes = upper.add_subplot(1, len(shown), column)
        _plot_tree(axes, drawing, taxa, font_size)
        axes.set_xlim(-0.02 * deepest, deepest * (1.02 + name_inches / tree_inches))
        axes.spines["bottom"].set_bounds(0, deepest)
        axes.set_xticks([0, deepest], ["0", f"{deepest:.3g}"], fontsize=8)
        axes.set_title(f"λ = {fraction:.3g}", loc="left")
    return figure, lower.add_subplot()


def _colours_of_clades(geodesic: Geodesic) -> dict[bytes, str]:
    return {
        np.sort(geodesic.route.clades[side].below(node)).tobytes(): END_COLOURS[side]
        for side in (0, 1)
        for node, _ in changing_edges(geodesic, side)
    }


def changing_edges(geodesic: Geodesic, side: int) -> list[tuple[int, float]]:
    """The nodes that one tree alone has, each with the λ at which its length is 0."""
    swapped = [
        (node, pair.swap) for pair in geodesic.route.pairs for node in (pair.added if side else pair.dropped)
    ]
    return swapped + [(node, 1.0 - side) for node in (geodesic.route.only_a, geodesic.route.only_b)[side]]


def _steady_order(geodesic: Geodesic) -> list[float]:
    """A rank for each taxon that suits both trees: each is turned to follow the other, a few times over."""
    rank = [float(taxon) for taxon in range(len(geodesic.start.taxa))]
    for tree in (geodesic.route.a, geodesic.route.b) * 3:
        previous = rank[:]
        for row, (taxon, _) in enumerate(_draw_tree(tree, previous, {}).tips):
            rank[taxon] = row
    return [(first + second) / 2 for first, second in zip(previous, rank, strict=True)]


def _draw_tree(tree: TreeArrays, rank: list[float], colours: dict[bytes, str]) -> _Drawing:
    """Children stand in the order of their taxa's mean rank."""
    clades, ranks = Clades(tree), np.array(rank)
    depth = tree.length.tolist()
    for node, parent in enumerate(tree.parent.tolist()):
        depth[node] += depth[parent]
    children = [
        sorted(nodes, key=lambda node: rank[~node] if node < 0 else float(ranks[clades.below(node)].mean()))
        for nodes in children_in_taxon_order(tree)
    ]
    drawing = _Drawing([], [], [])
    row: dict[int, float] = {}
    stack = [0]
    while stack:
        if (node := stack.pop()) >= 0:
            stack += reversed(children[node])
        else:
            row[node] = len(drawing.tips)
            drawing.tips.append((~node, depth[tree.leaf_parent[~node]] + tree.leaf_length[~node]))
    for node in reversed(range(len(depth))):
        top, bottom = row[children[node][0]], row[children[node][-1]]
        row[node] = (top + bottom) / 2
        colour = colours.get(np.sort(clades.below(node)).tobytes(), GREY)
        drawing.joins.append((((depth[node], top), (depth[node], bottom)), colour))
        drawing.edges.append((((depth[tree.parent[node]], row[node]), (depth[node], row[node])), colour))
    for y, (taxon, end) in enumerate(drawing.tips):
        drawing.edges.append((((depth[tree.leaf_parent[taxon]], y), (end, y)), GREY))
    return drawing


def _plot_tree(axes: Axes, drawing: _Drawing, taxa: Sequence[str], font_size: float) -> None:
    thin = 1.0 if len(taxa) <= 40 else 0.7 if font_size else 0.2
    for lines, bold in ((drawing.joins, 1.5), (drawing.edges, 3)):
        segments, colours = zip(*lines, strict=True)
        widths = [thin if colour == GREY else bold * thin for colour in colours]
        axes.add_collection(LineCollection(list(segments), colors=list(colours), linewidths=widths))
    if font_size:
        for row, (taxon, depth) in enumerate(drawing.tips):
            axes.text(depth, row, f" {taxa[taxon]}", fontsize=font_size, va="center", in_layout=False)
    axes.set_ylim(len(taxa) - 0.4, -0.6)
    axes.set_yticks([])
    axes.spines["left"].set_visible(False)
