"""A map of the trees: the first two principal coordinates, coloured by file."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from gtp_cli.kernel.arrays import Floats
from gtp_cli.stats.embedding import Embedding
from gtp_cli.text import clipped, counted
from gtp_cli.writing.plots.style import BLUE, COLOURS, GREY, picture_style, rendered

_MARKERS = "o^sDv"
_MOST_FILES = 20
_MOST_LABELS = 12
_ALL_LABELLED_UP_TO = 10
_OFFSETS = [(x, y) for y, x in product((5, -12, 16, -23, 27, -34), (14, -14))]  # in points


def draw_map(embedding: Embedding, files: Sequence[str], path: str) -> bytes:
    points = embedding.coordinates[:, :2]
    with picture_style():
        figure = Figure(figsize=(8, 6), layout="constrained")
        axes = figure.add_subplot()
        _scatter(axes, points, files)
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.08)
        axes.set_xlabel(f"axis 1 ({embedding.shares[0]:.1%} of the variance)")
        axes.set_ylabel(f"axis 2 ({embedding.shares[1]:.1%})")
        axes.set_title(f"Principal coordinates of {counted(len(points), 'tree')}", loc="left")
        figure.draw_without_rendering()
        _label(axes, [(embedding.names[tree], points[tree]) for tree in outliers(points)])
        return rendered(figure, path)


def outliers(points: Floats) -> list[int]:
    """The points past Tukey's outer fence in distance from the median, farthest first. Of a few, all."""
    distance = np.linalg.norm(points - np.median(points, axis=0), axis=1)
    lower, upper = np.quantile(distance, [0.25, 0.75])
    fence = upper + 3 * (upper - lower) if len(points) > _ALL_LABELLED_UP_TO else -1
    return [tree for tree in np.argsort(-distance)[:_MOST_LABELS].tolist() if distance[tree] > fence]


def _scatter(axes: Axes, points: Floats, files: Sequence[str]) -> None:
    distinct = list(dict.fromkeys(files))
    size = float(np.clip(700 / np.sqrt(len(points)), 7, 36))
    if not 1 < len(distinct) <= _MOST_FILES:
        # With a file for each gene, colours would tell nothing.
        axes.scatter(points[:, 0], points[:, 1], s=size, color=BLUE, alpha=0.7, linewidths=0)
        return
    source = np.array([distinct.index(file) for file in files])
    colours = np.array([to_rgba(COLOURS[file % len(COLOURS)], 0.75) for file in range(len(distinct))])
    markers = [_MARKERS[file % len(_MARKERS)] for file in range(len(distinct))]
    # In layers of mixed files, or the last file would hide the others and look like a run of its own.
    layer = np.random.default_rng(0).integers(10, size=len(points))
    for number, file in product(range(10), range(len(distinct))):
        chosen = points[(layer == number) & (source == file)]
        axes.scatter(
            chosen[:, 0], chosen[:, 1], s=size, color=colours[file], marker=markers[file], linewidths=0
        )
    handles = [
        Line2D([], [], linestyle="", marker=marker, color=colour, markeredgewidth=0)
        for marker, colour in zip(markers, colours, strict=True)
    ]
    labels = [file if len(file) <= 40 else "..." + file[-37:] for file in distinct]
    legend = axes.figure.legend(handles, [" "] * len(labels), loc="outside lower center", ncols=2)
    # Set afterwards, since a legend drops labels that begin with an underscore.
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)


def _label(axes: Axes, named_points: list[tuple[str, Floats]]) -> None:
    """Each name goes in the first place near its point that is free and inside the axes."""
    taken: list[Bbox] = []
    frame = axes.get_window_extent()
    for name, (x, y) in named_points:
        for offset in _OFFSETS:
            text = axes.annotate(
                clipped(name, 40),
                (x, y),
                offset,
                textcoords="offset points",
                ha="left" if offset[0] > 0 else "right",
                fontsize=8,
                in_layout=False,
            )
            box = text.get_window_extent()
            if frame.x0 <= box.x0 and box.x1 <= frame.x1 and not box.count_overlaps(taken):
                taken.append(box)
                leader = {"arrowstyle": "-", "color": GREY, "linewidth": 0.5, "shrinkA": 1, "shrinkB": 3}
                end = (offset[0], offset[1] + 3)
                axes.annotate("", (x, y), end, textcoords="offset points", arrowprops=leader, in_layout=False)
                break
            text.remove()
