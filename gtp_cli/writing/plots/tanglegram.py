"""The picture of `gtp path`: the largest differences, the two trees face to face, and the moves."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from gtp_cli.text.phrases import clipped, counted
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.writing.colours import GREY, MOVE_COLOURS, PALE
from gtp_cli.writing.moves import MARKED_MOVES, TOO_DIFFERENT, Phrase, in_words
from gtp_cli.writing.tanglegram.layout import NO_MOVE, Row, Side, Tanglegram, tanglegram

# All sizes are in points, and y runs down from the top of the figure.
_FONT, _SMALL_FONT, _LINE = 9.0, 7.5, 13.0
_MARGIN, _TREE, _MIDDLE, _GAP = 16.0, 230.0, 95.0, 5.0
_NUMBER = 12.0  # This much is kept free beside each tree, for the number of a move.
_TALLEST_ROW, _LOWEST_ROW, _ALL_ROWS = 22.0, 12.0, 400.0
_WIDTH_OF_A_LETTER = 0.58 * _FONT


class _Sheet:
    """A figure that is written from top to bottom, and gets its height at the end."""

    def __init__(self, width: float) -> None:
        self.figure, self.width, self.y = Figure(), width, _MARGIN
        self.axes = self.figure.add_axes((0, 0, 1, 1))
        self.axes.set_axis_off()

    def write(self, text: str, indent: float = 0, **style: Any) -> None:
        """Write a paragraph, wrapped to the width of the sheet."""
        size = style.setdefault("fontsize", _FONT)
        letters = int((self.width - 2 * _MARGIN - indent) / _WIDTH_OF_A_LETTER * _FONT / size)
        for line in textwrap.wrap(text, letters, break_on_hyphens=False):
            self.axes.text(_MARGIN + indent, self.y, line, va="center", **style)
            self.y += _LINE * size / _FONT

    def write_phrase(self, phrase: Phrase, colour: str = "black") -> None:
        self.axes.text(_MARGIN + 44, self.y, phrase.share, va="center", ha="right", color=colour)
        self.write(phrase.words, 52, color=colour)

    def finished(self) -> Figure:
        self.figure.set_size_inches(self.width / 72, self.y / 72)
        self.axes.set(xlim=(0, self.width), ylim=(self.y, 0))
        return self.figure


def draw_tanglegram(geodesic: Geodesic, summary: str) -> Figure:
    """Draw the two ends of a geodesic face to face. `summary` is its text in that format."""
    layout, (differences, moves) = tanglegram(geodesic), in_words(geodesic, MARKED_MOVES)
    names = max(map(_width_of, layout.rows)) + 2 * _GAP
    sheet = _Sheet(2 * (_MARGIN + _TREE + names) + _MIDDLE)
    ends = f"{clipped(geodesic.start.name, 40)} and {clipped(geodesic.end.name, 40)}"
    sheet.write(f"{ends} are {geodesic.length:.6g} apart", fontsize=12, fontweight="bold")
    sheet.y += _GAP
    if differences:
        sheet.write(_on_rate_and_heights(summary))
        sheet.write("The largest differences, as shares of the squared distance", fontweight="bold")
    for phrase in differences:
        sheet.write_phrase(phrase)
    sheet.y += _LINE
    _draw_trees(sheet, layout, names)
    sheet.write(layout.caption, fontsize=_SMALL_FONT, color=GREY)
    sheet.y += _GAP
    _list_moves(sheet, geodesic, moves)
    return sheet.finished()


def _on_rate_and_heights(summary: str) -> str:
    """Return the sentences that the summary has before its list of the largest differences, if any."""
    return " ".join(summary.split("\n\n")[2].partition("largest differences")[0].split())


def _width_of(row: Row) -> float:
    font = FontProperties(size=_FONT, weight="normal" if row.move == NO_MOVE else "bold")
    # A letter of a borrowed font, as in Chinese, may be as wide as it is high.
    wide_letters = sum(not letter.isascii() for letter in row.label)
    return text_to_path.get_text_width_height_descent(row.label, font, False)[0] + 0.45 * _FONT * wide_letters


def _draw_trees(sheet: _Sheet, layout: Tanglegram, names: float) -> None:
    """Draw both trees, their names and the lines between them. Each column of names is `names` wide."""
    axes, height = sheet.axes, float(np.clip(_ALL_ROWS / len(layout.rows), _LOWEST_ROW, _TALLEST_ROW))
    scale, top, ends = (_TREE - _NUMBER) / layout.depth, sheet.y + 1.4 * _LINE, []
    for side, root, sign in zip(layout.sides, (_MARGIN, sheet.width - _MARGIN), (1, -1), strict=True):
        align = "left" if sign > 0 else "right"
        axes.text(root, sheet.y, clipped(side.name, 40), va="center", ha=align, fontweight="bold")
        x, y = root + sign * scale * side.drawing.x, top + height * side.drawing.y
        _draw_edges(axes, side, x.tolist(), y.tolist(), sign * scale, height)
        start, end = root + sign * (_TREE + _GAP), root + sign * (_TREE + names)
        for edge, row in enumerate(layout.rows, side.drawing.nodes):
            tip = x[edge] + sign * scale * side.fans.get(edge, 0)
            axes.plot(
                [tip, start - 2 * sign], [y[edge]] * 2, color=PALE, linewidth=0.5, linestyle=(0, (1, 3))
            )
            style: dict[str, Any] = (
                {} if row.move == NO_MOVE else {"color": MOVE_COLOURS[row.move], "fontweight": "bold"}
            )
            axes.text(start, y[edge], row.label, va="center", ha=align, **style)
            # The line to the other tree starts right after the name, so that the eye can follow it.
            ends.append([(start + sign * (_width_of(row) + _GAP), y[edge]), (end, y[edge])])
    for row, left, right in zip(layout.rows, ends, ends[len(layout.rows) :], strict=False):
        colour, width = ("#CCCCCC", 0.7) if row.move == NO_MOVE else (MOVE_COLOURS[row.move], 1.6)
        axes.plot(*zip(*left, *right[::-1], strict=True), color=colour, linewidth=width, zorder=width)
    sheet.y = top + height * (len(layout.rows) - 1) + 1.3 * _LINE
    bar = 10 ** np.floor(np.log10(layout.depth / 1.5))
    axes.plot([_MARGIN, _MARGIN + scale * bar], [sheet.y] * 2, color=GREY, linewidth=0.8, marker="|")
    axes.text(_MARGIN + scale * bar + _GAP, sheet.y, f"{bar:g}", va="center", fontsize=_SMALL_FONT)
    sheet.y += 1.3 * _LINE


def _draw_edges(axes: Axes, side: Side, x: list[float], y: list[float], scale: float, height: float) -> None:
    """Draw one tree with its marks. `x` and `y` are by edge, and `scale` is negative for the right tree."""
    drawing, parent = side.drawing, side.drawing.parent.tolist()
    corners = [[(x[up], y[up]), (x[up], y[edge]), (x[edge], y[edge])] for edge, up in enumerate(parent)]
    axes.add_collection(LineCollection(corners, colors=GREY, linewidths=0.8))
    for edge, depth in side.fans.items():
        far, half = x[edge] + scale * depth, 0.36 * height
        corner_y = [y[edge], y[edge] - half, y[edge] + half]
        axes.fill([x[edge], far, far], corner_y, facecolor="#DDDDDD", edgecolor=GREY, linewidth=0.5)
    ring_x, ring_y = ([place[node] for node in side.own_clades] for place in (x, y))
    axes.scatter(ring_x, ring_y, s=11, facecolors="white", edgecolors="black", linewidths=0.7, zorder=3)
    for edge in side.thick:
        ends = [x[parent[edge]], x[edge]], [y[edge]] * 2
        axes.plot(*ends, color="black", linewidth=3, solid_capstyle="butt")
    for edge, label in side.labels.items():
        box = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.2}
        # The label of a short edge begins at the edge's start, where it covers no other edge.
        align, start = "left" if scale > 0 else "right", x[parent[edge]] + np.sign(scale) * 3
        axes.text(start, y[edge] - 2, label, ha=align, va="bottom", fontsize=_SMALL_FONT - 0.5, bbox=box)
    for edge, rank in side.moved.items():
        # The number of a row stands past its end, where it hides no short edge.
        past = scale * side.fans.get(edge, 0) + np.sign(scale) * 7 if edge >= drawing.nodes else 0
        _number(axes, x[edge] + past, y[edge], rank)


def _number(axes: Axes, x: float, y: float, rank: int) -> None:
    """Draw the number of a move, on a disc of its colour."""
    axes.scatter([x], [y], s=105, color=MOVE_COLOURS[rank], linewidths=0, zorder=4)
    style: dict[str, Any] = {"color": "white", "fontsize": _SMALL_FONT, "fontweight": "bold", "zorder": 5}
    axes.text(x, y + 0.4, str(rank + 1), ha="center", va="center", **style)


def _list_moves(sheet: _Sheet, geodesic: Geodesic, moves: Sequence[Phrase]) -> None:
    if geodesic.moved is None:
        sheet.write(TOO_DIFFERENT)
    elif geodesic.moved:
        count = counted(len(geodesic.moved), "move")
        sheet.write(f"One way to get from the left tree to the right tree, in {count}", fontweight="bold")
        for rank, phrase in enumerate(moves):
            _number(sheet.axes, _MARGIN + 6, sheet.y, rank)
            sheet.write_phrase(phrase, MOVE_COLOURS[rank])
        if rest := len(geodesic.moved) - len(moves):
            sheet.write(f"and {rest:,} more, which --format json lists", 52)
