"""Trees in a picture, and a row of them along a geodesic with the edges that change in colour."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from gtp_cli.text.phrases import clipped
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.writing.colours import END_COLOURS, GREY, HIGHLIGHT
from gtp_cli.writing.geodesic_layout import along
from gtp_cli.writing.layout import Drawing

_MOST_NAMED_TAXA = 200
_LONGEST_NAME = 32


class TreeSize(NamedTuple):
    """The space that a drawn tree and its names need, in inches."""

    height: float
    names: float
    font_size: float  # 0 if the taxa are too many to name

    @classmethod
    def for_taxa(cls, taxa: Sequence[str]) -> "TreeSize":
        row = float(np.clip(7 / len(taxa), 0.1, 0.3))
        font_size = min(9.0, 62 * row) if len(taxa) <= _MOST_NAMED_TAXA else 0
        names = font_size / 115 * (min(max(map(len, taxa)), _LONGEST_NAME) + 1)
        return cls(row * min(len(taxa), _MOST_NAMED_TAXA) + 1, names, font_size)


def figure_with_trees(
    geodesic: Geodesic, shown: Sequence[float], marked: Collection[str] = ()
) -> tuple[Figure, Axes]:
    """Draw the trees at each λ of `shown`, and return the figure with a pair of empty axes below them.

    The `marked` taxa are highlighted.
    """
    taxa, frames = geodesic.start.taxa, along(geodesic, shown)
    size = TreeSize.for_taxa(taxa)
    tree_inches, lower_inches = (1.5, 3.0) if len(taxa) <= 20 else (2.6, 4.5)
    deepest = max(float(drawing.x.max()) for drawing, _ in frames) or 1.0
    width = max(9.0, len(shown) * (tree_inches + size.names + 0.25))
    figure = Figure(figsize=(width, size.height + lower_inches + 0.4), layout="constrained")
    grid = figure.add_gridspec(2, 1, height_ratios=[size.height, lower_inches])
    upper, lower = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    for column, (fraction, (drawing, sides)) in enumerate(zip(shown, frames, strict=True), 1):
        axes = upper.add_subplot(1, len(shown), column)
        plot_tree(axes, drawing, taxa, [(GREY, *END_COLOURS)[side] for side in sides.tolist()], marked)
        set_scale(axes, deepest, size.names / tree_inches)
        axes.set_title(f"λ = {fraction:.3g}", loc="left")
    return figure, lower.add_subplot()


def plot_tree(
    axes: Axes, drawing: Drawing, taxa: Sequence[str], colours: Sequence[str], marked: Collection[str] = ()
) -> None:
    """Draw a tree with a colour for each edge, and highlight the `marked` taxa.

    The join below an edge has its colour too, since the edge may be too short to see.
    """
    font_size = TreeSize.for_taxa(taxa).font_size
    thin = 1.0 if len(taxa) <= 40 else 0.7 if font_size else 0.2
    x, y, parent = drawing.x.tolist(), drawing.y.tolist(), drawing.parent.tolist()
    joins = [
        (((x[above], y[above]), (x[above], y[edge])), colours[above]) for edge, above in enumerate(parent)
    ]
    edges = [(((x[above], y[edge]), (x[edge], y[edge])), colours[edge]) for edge, above in enumerate(parent)]
    for lines, bold in ((joins, 1.5), (edges, 3)):
        segments, used = zip(*lines, strict=True)
        widths = [thin if colour == GREY else bold * thin for colour in used]
        axes.add_collection(LineCollection(list(segments), colors=list(used), linewidths=widths))
    for edge in np.flatnonzero(drawing.is_cut).tolist():
        axes.text(
            (x[edge] + x[parent[edge]]) / 2,
            y[edge],
            f"// {drawing.length[edge]:.3g} //",
            fontsize=6,
            ha="center",
            va="center",
            bbox={"facecolor": "white", "linewidth": 0, "pad": 0.3},
            in_layout=False,
        )
    for edge, name in enumerate(taxa if font_size else (), drawing.nodes):
        label = f" {clipped(name, _LONGEST_NAME)}"
        box = {"facecolor": HIGHLIGHT, "linewidth": 0, "pad": 0} if name in marked else None
        axes.text(
            x[edge], y[edge], label, fontsize=font_size, va="center", in_layout=False, bbox=box, zorder=1
        )
    if marked and not font_size:
        tips = [edge for edge, name in enumerate(taxa, drawing.nodes) if name in marked]
        axes.scatter(drawing.x[tips], drawing.y[tips], s=12, color=HIGHLIGHT, linewidths=0)
    axes.set_ylim(len(taxa) - 0.4, -0.6)
    axes.set_yticks([])
    axes.spines["left"].set_visible(False)


def set_scale(axes: Axes, deepest: float, share_for_names: float) -> None:
    axes.set_xlim(-0.02 * deepest, deepest * (1.02 + share_for_names))
    axes.spines["bottom"].set_bounds(0, deepest)
    axes.set_xticks([0, deepest], ["0", f"{deepest:.3g}"], fontsize=8)
