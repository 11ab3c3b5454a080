"""The pictures that have a point for each tree: a map, the scores of `compare`, and the ranked outliers."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, NullFormatter, StrMethodFormatter

from gtp_cli.stats.outliers.scores import Outliers
from gtp_cli.text.phrases import clipped
from gtp_cli.writing.colours import GREY, PALE, SHAPES, Groups
from gtp_cli.writing.plots.labels import LEADER, MOST_LABELS, add_legend, name_points, set_labels
from gtp_cli.writing.scenes import Scene

_MARKERS = "o^sDv"


def draw_map(scene: Scene) -> Figure:
    figure = Figure(figsize=(8, 6), layout="constrained")
    axes = figure.add_subplot()
    place_trees(axes, scene)
    add_key(figure, scene.groups)
    name_flagged(figure, axes, scene)
    return figure


def draw_comparison(scenes: Sequence[Scene]) -> Figure:
    """Draw a panel for each score: side by side with a row for each method, or stacked along the input."""
    rows = len(scenes[0].row_labels)
    size = (2 + 4.5 * len(scenes), 1.8 + 0.55 * rows) if rows else (11, 0.6 + 2.9 * len(scenes))
    figure = Figure(figsize=size, layout="constrained")
    shape = (1, len(scenes)) if rows else (len(scenes), 1)
    panels = figure.subplots(*shape, sharex=not rows, sharey=bool(rows), squeeze=False).flat
    for axes, scene in zip(panels, scenes, strict=True):
        place_trees(axes, scene)
        axes.update_datalim([(0, 0)])  # A score's axis begins at 0.
        axes.autoscale_view()
    add_key(figure, scenes[0].groups)
    return figure


def draw_scores(result: Outliers, scene: Scene) -> Figure:
    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.add_subplot()
    place_trees(axes, scene)
    add_key(figure, scene.groups)
    axes.axhline(result.fence, color=GREY, linewidth=0.8, linestyle="--")
    axes.annotate(
        f"outliers score over {result.fence:.3g}",
        (1, result.fence),
        (0, 3),
        xycoords=axes.get_yaxis_transform(),
        textcoords="offset points",
        ha="right",
        color=GREY,
    )
    if scene.is_logarithmic:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
    else:
        axes.set_ylim(0, 1.08 * max(np.nanmax(result.scores), result.fence))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    for place, tree in enumerate(scene.flagged[:MOST_LABELS]):
        cause = f": {clipped(str(result.causes[tree]))}" if tree in result.causes else ""
        axes.annotate(
            clipped(result.names[tree], 30) + cause,
            tuple(scene.points[tree]),
            (0.2, 0.95 - 0.042 * place),
            textcoords="axes fraction",
            va="center",
            fontsize=8,
            arrowprops=LEADER | {"relpos": (0, 0.5)},
            in_layout=False,
        )
    return figure


def place_trees(axes: Axes, scene: Scene) -> None:
    points, groups = scene.points, scene.groups
    size = float(np.clip(700 / np.sqrt(len(points)), 7, 36))
    shades = None
    if groups.values is not None:
        scale = ScalarMappable(Normalize(np.nanmin(groups.values), np.nanmax(groups.values)), "viridis")
        axes.figure.colorbar(scale, ax=axes, label=clipped(groups.title), shrink=0.7)
        shades = scale.to_rgba(groups.values)
    # The points are drawn in layers of mixed groups, or the last group would hide the others and look like a
    # chain of its own.
    layer = np.random.default_rng(0).integers(10, size=len(points))
    for number, group in product(range(10), range(len(groups.labels))):
        is_chosen = (layer == number) & (groups.of_tree == group)
        colour = groups.colour(group) if shades is None or group else shades[is_chosen]
        x, y = points[is_chosen].T
        axes.scatter(x, y, s=size, color=colour, alpha=0.75, marker=_MARKERS[group % SHAPES], linewidths=0)
    for line in scene.upright_lines:
        axes.axvline(line, color=PALE, linewidth=0.7, linestyle=":", zorder=0)
    for mean in scene.means:
        axes.plot(*mean.T, color="black", linewidth=1.5)
    if rows := scene.row_labels:
        axes.set_yticks(range(0, -len(rows), -1), rows)
        axes.set_ylim(0.4 - len(rows), 0.6)
    if scene.is_map:
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.08)
    axes.set_title(scene.title, loc="left")
    axes.set(xlabel=scene.x_label, ylabel=scene.y_label)


def name_flagged(figure: Figure, axes: Axes, scene: Scene) -> None:
    name_points(
        figure,
        axes,
        [(scene.names[tree], scene.points[tree]) for tree in scene.flagged[:MOST_LABELS]],
        scene.points,
    )


def add_key(figure: Figure, groups: Groups) -> None:
    if groups.keyed:
        add_legend(figure, _handles(groups), [groups.labels[group] for group in groups.keyed], _title(groups))


def add_key_beside(axes: Axes, groups: Groups) -> None:
    if groups.keyed:
        place = (1, 1) if groups.values is None else (0, 1)  # A colour scale takes the place beside the axes.
        handles = _handles(groups)
        legend = axes.legend(
            handles, [" "] * len(handles), loc="upper left", bbox_to_anchor=place, title=_title(groups)
        )
        set_labels(legend, [clipped(groups.labels[group], 30) for group in groups.keyed])


def _title(groups: Groups) -> str:
    return clipped(groups.title.strip()) if groups.values is None else ""


def _handles(groups: Groups) -> list[Line2D]:
    return [
        Line2D(
            [],
            [],
            linestyle="",
            marker=_MARKERS[group % SHAPES],
            color=groups.colour(group),
            markeredgewidth=0,
        )
        for group in groups.keyed
    ]
