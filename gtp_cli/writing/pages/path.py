"""The page of `gtp path`: the summary beside the tanglegram, and a slider that moves along the geodesic."""

from collections.abc import Sequence
from html import escape
from typing import Any

from bokeh import models

from gtp_cli.text.phrases import counted
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.writing.colours import END_COLOURS
from gtp_cli.writing.geodesic_layout import along, changing_edges, edge_label
from gtp_cli.writing.moves import in_words, move_of_taxon, moved_sides
from gtp_cli.writing.pages.charts import add_hover, new_chart, zoom_along_x
from gtp_cli.writing.pages.document import Preamble, page, paragraphs, report_section
from gtp_cli.writing.pages.drawings import MOST_LEAVES, as_record
from gtp_cli.writing.pages.points import how_drawn
from gtp_cli.writing.tanglegram.layout import Tanglegram, tanglegram

_STEPS = 200
_NAMES_OF_AN_EDGE = 8


def path_page(geodesic: Geodesic, asked: Sequence[float], preamble: Preamble, text: str) -> bytes:
    """Return the page of a geodesic. The preamble has its summary, and `text` is its whole description."""
    start, end, swaps = geodesic.start, geodesic.end, geodesic.boundaries
    fractions, is_all = _fractions(geodesic, asked)
    frames = [
        as_record(drawing, range(len(start.taxa)))
        | {"at": fraction, "sides": sides[: drawing.nodes].tolist()}
        for fraction, (drawing, sides) in zip(fractions, along(geodesic, fractions), strict=True)
    ]
    layout, (_, moves) = tanglegram(geodesic), in_words(geodesic, len(geodesic.moved or ()))
    # The list of all moves takes the place of the first ten, under their heading.
    above_moves, heading, rest = preamble.report.partition("\n\nwhat moved")
    summary = preamble._replace(report=above_moves + heading + rest.partition("\n")[0])
    swaps_text = "\n\n".join(part for part in text.split("\n\n") if part.startswith(("swap", "unopposed")))
    swaps_text = swaps_text or "The trees have the same edges."
    ticks = "".join(f'<i style="left: {swap:.2%}"></i>' for swap in swaps)
    hints = [f"The ticks mark {counted(len(swaps), 'change')} of topology.", *how_drawn(start.space)]
    if not is_all:
        hints.append(f"To keep this file small, the slider stops at only {len(frames):,} places.")
    body = f"""<div id="opening">
{report_section(summary, '<ol id="moves" class="moves"></ol>')}
<figure><div id="tanglegram"></div>{paragraphs([layout.caption])}</figure>
</div>
<h2>The trees on the way</h2>
<div id="controls">
<button type="button" id="back">◀ change</button>
<div id="track"><input id="slider" type="range" min="0" max="1" step="any" value="0" autocomplete="off"
aria-label="λ">
<div id="ticks">{ticks}</div></div>
<button type="button" id="forward">change ▶</button>
<span id="place" role="status"></span>
</div>
<p class="key"><span><b class="own">━</b> shrinks away</span> <span><b class="other">━</b> grows</span>
<span>// 5 // a long edge that is cut, and its length</span></p>
{paragraphs([" ".join(hints)])}
<div id="chart"></div>
<div class="panels">
<figure><figcaption><b>{escape(start.name)}</b> (λ = 0)</figcaption><div id="start"></div></figure>
<figure class="moving"><figcaption><b id="name"></b></figcaption><div id="tree"></div></figure>
<figure><figcaption><b>{escape(end.name)}</b> (λ = 1)</figcaption><div id="end"></div></figure>
</div>
<details open><summary>Edge by edge</summary><pre id="swaps">{escape(swaps_text)}</pre></details>"""
    number = {taxon: place for place, taxon in enumerate(start.taxa)}
    data = {
        "taxa": start.taxa,
        "frames": frames,
        "swaps": swaps,
        "moves": moves,
        "movedTaxa": [[number[taxon] for taxon in side] for side in moved_sides(geodesic)],
        "moveOf": {number[taxon]: rank for taxon, rank in move_of_taxon(geodesic).items()},
        "tanglegram": _as_data(layout, number),
    }
    title = f"The geodesic from {start.name} to {end.name}"
    return page(title, preamble.command, body, _length_chart(geodesic), data, "tanglegram.js", "path.js")


def _as_data(layout: Tanglegram, number: dict[str, int]) -> dict[str, Any]:
    """Return a tanglegram as data for tanglegram.js. Its positions are shares of a tree's width, and rows."""
    rows = [row._asdict() | {"taxa": [number[taxon] for taxon in row.taxa]} for row in layout.rows]
    sides = [
        {
            "name": side.name,
            "parent": side.drawing.parent.tolist(),
            "x": (side.drawing.x / layout.depth).round(4).tolist(),
            "y": side.drawing.y.round(2).tolist(),
            "fans": {edge: round(depth / layout.depth, 4) for edge, depth in side.fans.items()},
            "thick": list(side.thick),
            "labels": side.labels,
            "moved": side.moved,
            "ownClades": side.own_clades,
        }
        for side in layout.sides
    ]
    return {"rows": rows, "sides": sides, "depth": layout.depth}


def _fractions(geodesic: Geodesic, asked: Sequence[float]) -> tuple[list[float], bool]:
    """Return the λ at which the slider stops, and whether the page can hold all the stops that it should."""
    most_stops = max(8, MOST_LEAVES // 2 // len(geodesic.start.taxa))
    special = sorted({*geodesic.boundaries, *asked})
    kept = special[:: max(1, -(-2 * len(special) // most_stops))]
    steps = min(_STEPS, most_stops - len(kept))
    return sorted({*kept, *(step / steps for step in range(steps + 1))}), steps == _STEPS and kept == special


def _length_chart(geodesic: Geodesic) -> Any:
    chart = new_chart(
        "Edges that shrink and grow: hover for their taxa",
        "λ",
        "edge length",
        190,
        x_range=(0, 1),
        name="lengths",
    )
    zoom_along_x(chart)
    edges = [
        ([side, zero_at], [length, 0], END_COLOURS[side], edge_label(geodesic, side, node, _NAMES_OF_AN_EDGE))
        for side in (0, 1)
        for node, length, zero_at in changing_edges(geodesic, side)
    ]
    columns = {
        key: [edge[place] for edge in edges] for place, key in enumerate(("xs", "ys", "colour", "taxa"))
    }
    lines = chart.multi_line(
        "xs", "ys", color="colour", line_width=1.5, source=models.ColumnDataSource(columns)
    )
    add_hover(chart, lines, "taxa")
    chart.select_one(models.HoverTool).line_policy = "interp"
    longest = max((edge[1][0] for edge in edges), default=1.0)
    chart.y_range = models.Range1d(0, 1.05 * longest)
    chart.add_layout(models.Span(location=0, dimension="height", line_width=2, name="here"))
    return chart
