"""Trees along a geodesic, above the lengths of its changing edges or the places of a sample along it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gtp_cli.text.phrases import clipped
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.writing.colours import END_COLOURS
from gtp_cli.writing.geodesic_layout import changing_edges, edge_label, moved_taxa
from gtp_cli.writing.plots.points import add_key, name_flagged, place_trees
from gtp_cli.writing.plots.trees import figure_with_trees
from gtp_cli.writing.scenes import Scene

_SHOWN = (0, 0.25, 0.5, 0.75, 1)
_MOST_PANELS = 9
_MOST_NAMED_EDGES = 8  # on each side


def draw_geodesic(geodesic: Geodesic, fractions: Sequence[float]) -> Figure:
    """Draw the trees at `fractions`, or at a few of them if they are many, above the changing edges."""
    shown, moved = _panels(geodesic, fractions), moved_taxa(geodesic)
    figure, lower = figure_with_trees(geodesic, shown, moved)
    ends = f"{clipped(geodesic.start.name, 40)} to {clipped(geodesic.end.name, 40)}"
    title = f"The geodesic from {ends}, of length {geodesic.length:.6g}"
    if moved:
        title += "\nYellow marks the largest of the moves that turn the first tree into the last."
    figure.suptitle(title)
    _plot_lengths(lower, geodesic, shown)
    return figure


def _panels(geodesic: Geodesic, fractions: Sequence[float]) -> list[float]:
    if fractions:
        chosen = sorted(set(fractions))
        picks = np.linspace(0, len(chosen) - 1, min(len(chosen), _MOST_PANELS)).round().astype(int)
        return [chosen[pick] for pick in picks]
    swaps = geodesic.boundaries
    if len(swaps) == 2:
        return [0, swaps[0], sum(swaps) / 2, swaps[1], 1]
    if len(swaps) == 1:
        return [0, swaps[0] / 2, swaps[0], (1 + swaps[0]) / 2, 1]
    return list(_SHOWN)


def _plot_lengths(axes: Axes, geodesic: Geodesic, shown: list[float]) -> None:
    sides = [
        sorted(changing_edges(geodesic, side), key=lambda edge: (edge.length, edge.node), reverse=True)
        for side in (0, 1)
    ]
    longest = max((edges[0].length for edges in sides if edges), default=0.0)
    names_a_label = max(1, 24 // max(4, *map(len, geodesic.start.taxa)))
    for side, edges in enumerate(sides):
        lines = [((side, edge.length), (edge.zero_at, 0)) for edge in edges]
        few = len(edges) <= _MOST_NAMED_EDGES
        axes.add_collection(
            LineCollection(
                lines, colors=END_COLOURS[side], linewidths=1.8 if few else 1, alpha=1 if few else 0.7
            )
        )
        lowest_label = np.inf
        for node, length, _ in edges[:_MOST_NAMED_EDGES]:
            if length < lowest_label - 0.07 * longest:
                lowest_label = length
                _name_edge(axes, clipped(edge_label(geodesic, side, node, names_a_label)), side, length)
    for fraction in shown:
        axes.axvline(fraction, color="#BBBBBB", linewidth=0.7, linestyle=":", zorder=0)
    if longest:
        keys = [Line2D([], [], color=colour, linewidth=3) for colour in END_COLOURS]
        axes.legend(keys, ["shrinking edge", "growing edge"], loc="upper center", ncols=2)
    else:
        axes.text(0.5, 0.5, "The trees have the same splits.", ha="center")
    axes.set(xlim=(0, 1), ylim=(0, 1.2 * longest or 1), xlabel="λ", ylabel="edge length")
    axes.spines["right"].set_visible(True)


def _name_edge(axes: Axes, label: str, side: int, length: float) -> None:
    axes.annotate(
        label,
        (side, length),
        (-4 if side else 4, 2),
        textcoords="offset points",
        ha="right" if side else "left",
        fontsize=7.5,
        bbox={"facecolor": "white", "alpha": 0.6, "linewidth": 0, "pad": 0.5},
    )


def draw_projection(geodesic: Geodesic, scene: Scene) -> Figure:
    figure, axes = figure_with_trees(geodesic, _SHOWN)
    figure.suptitle("Along the geodesic, orange edges shrink away and blue ones grow.")
    place_trees(axes, scene)
    add_key(figure, scene.groups)
    axes.set(xlim=(-0.02, 1.02), ylim=(0, 1.15 * scene.points[:, 1].max() or 1), xticks=_SHOWN)
    name_flagged(figure, axes, scene)
    return figure
