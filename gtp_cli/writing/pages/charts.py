"""Scenes as Bokeh's charts. It gets names only as data, since it takes $$ in a label for a formula."""

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np
from bokeh import models
from bokeh.palettes import Viridis256
from bokeh.plotting import figure

from gtp_cli.kernel.arrays import Floats
from gtp_cli.writing.colours import GREY, PALE, SHAPES, Groups
from gtp_cli.writing.scenes import Scene

_MARKERS = ("circle", "triangle", "square", "diamond", "inverted_triangle")
_SYMBOLS = "●▲■◆▼"
_HEIGHT_OF_THE_TOOLS = 240  # Beside a lower chart, the last tools would be hidden.


def new_chart(title: str, x_label: str, y_label: str, height: int, **options: Any) -> Any:
    # The wheel alone must go on scrolling the page, also once a click has given the chart the focus.
    wheel = models.WheelZoomTool(modifiers="ctrl")
    chart = figure(
        title=title,
        x_axis_label=x_label,
        y_axis_label=y_label,
        height=height,
        sizing_mode="stretch_width",
        tools=["pan", wheel, "zoom_in", "zoom_out", "reset"],
        # Left to itself, Bokeh would switch the wheel off once the chart has lost the focus.
        active_scroll=wheel,
        toolbar_location="right" if height >= _HEIGHT_OF_THE_TOOLS else "above",
        **options,
    )
    chart.toolbar.logo, chart.grid.visible = None, False
    chart.axis.axis_label_text_font_style = "normal"
    return chart


def zoom_along_x(chart: Any) -> None:
    """Make a chart pan and zoom only sideways, and only within its data, so that it never goes blank."""
    chart.x_range.bounds = "auto"
    for tool in chart.tools:
        if hasattr(tool, "dimensions"):
            tool.dimensions = "width"
        if hasattr(tool, "maintain_focus"):
            tool.maintain_focus = False  # This lets a zoom out go on when one end has reached its bound.


def add_hover(chart: Any, renderer: Any, *fields: str) -> None:
    tooltip = "".join(f'<div style="max-width: 26em">@{field}</div>' for field in fields)
    chart.add_tools(models.HoverTool(renderers=[renderer], tooltips=tooltip, limit=3, visible=False))


class Points:
    """The trees of a page, which its charts share, so that a selection in one shows in all."""

    def __init__(self, scene: Scene, drawn: Sequence[int] | None) -> None:
        # The points are in mixed order, or the last group would hide the others. Flagged trees lie on top.
        order = np.random.default_rng(0).permutation(len(scene.names))
        self._order = order[np.argsort(np.isin(order, scene.flagged), kind="stable")]
        trees, flagged = self._order.tolist(), set(scene.flagged)
        is_drawn = np.isin(self._order, trees if drawn is None else drawn)
        columns = {
            "tree": trees,
            "name": [scene.names[tree] for tree in trees],
            "remark": [scene.remarks.get(tree, "") for tree in trees],
            "alpha": np.where(is_drawn, 0.85, 0.3).tolist(),
            "outline": ["black" if tree in flagged else None for tree in trees],
        }
        self._source = models.ColumnDataSource(columns, name="trees")
        self._chosen = models.CDSView(filter=models.IndexFilter(indices=[], name="chosen"))

    def chart(self, scene: Scene, key: str, height: int, size: float | None = None) -> Any:
        """Return a chart of the points as `scene` places them.

        `key` names its own columns in the shared source.
        """
        chart = new_chart(
            scene.title,
            scene.x_label,
            scene.y_label,
            height,
            name=key,
            match_aspect=scene.is_map,
            y_axis_type="log" if scene.is_logarithmic else "linear",
        )
        x, y, marker, colour = (f"{key}_{column}" for column in ("x", "y", "marker", "colour"))
        groups = scene.groups.of_tree[self._order].tolist()
        self._source.data[x], self._source.data[y] = _short(scene.points[self._order]).T.tolist()
        self._source.data[marker] = [_MARKERS[group % SHAPES] for group in groups]
        self._source.data[colour] = np.array(_colours(scene.groups))[self._order].tolist()
        size = size or float(np.clip(160 / np.sqrt(len(groups)), 4, 10))
        points = chart.scatter(
            x,
            y,
            source=self._source,
            marker=marker,
            size=size,
            color=colour,
            fill_alpha="alpha",
            line_color="outline",
        )
        points.nonselection_glyph = points.glyph.clone(fill_color=PALE, fill_alpha=0.2, line_color=None)
        ring = {"size": 19, "fill_color": None, "line_color": "black", "line_width": 2}
        chart.scatter(x, y, source=self._source, view=self._chosen, **ring).nonselection_glyph = None
        add_hover(chart, points, "name", "remark")
        self._add_lines(chart, scene)
        return chart

    @staticmethod
    def _add_lines(chart: Any, scene: Scene) -> None:
        if scene.upright_lines:
            chart.vspan(list(scene.upright_lines), color=PALE, line_dash="dotted", level="underlay")
        for mean in scene.means:
            chart.line(*_short(mean).T.tolist(), color="black", line_width=2)
        if rows := scene.row_labels:
            # The labels are plain text, which Bokeh does not search for formulas.
            labels = {-row: models.PlainText(text=label) for row, label in enumerate(rows)}
            chart.yaxis.ticker, chart.yaxis.major_label_overrides = list(labels), labels
            chart.y_range = models.Range1d(0.4 - len(rows), 0.6)
        if scene.level_line is not None:
            chart.hspan([scene.level_line], color=GREY, line_dash="dashed")
        if (values := scene.groups.values) is not None:
            scale = models.LinearColorMapper(
                palette=Viridis256, low=np.nanmin(values), high=np.nanmax(values)
            )
            chart.add_layout(models.ColorBar(color_mapper=scale, width=12), "right")


def _short(values: Floats) -> Floats:
    return np.array([float(f"{value:.6g}") for value in values.flat]).reshape(values.shape)


def _colours(groups: Groups) -> list[str]:
    colours = [groups.colour(group) for group in groups.of_tree.tolist()]
    if groups.values is not None:
        shares = (groups.values - np.nanmin(groups.values)) / (
            np.nanmax(groups.values) - np.nanmin(groups.values) or 1
        )
        for tree in np.flatnonzero(groups.of_tree == 0).tolist():
            colours[tree] = Viridis256[round(255 * shares[tree])]
    return colours


def key_to(groups: Groups) -> str:
    """Return the key to the groups' colours and markers, as HTML."""
    entries = [f"<b>{escape(groups.title)}</b>"] if groups.title.strip() else []
    entries += [
        f'<span><span style="color: {groups.colour(group)}">{_SYMBOLS[group % SHAPES]}</span> '
        f"{escape(groups.labels[group])}</span>"
        for group in groups.keyed
    ]
    return f'<p class="key">{" ".join(entries)}</p>' if entries else ""
