"""The page of `gtp path`: a slider that moves a tree along the geodesic."""

from collections.abc import Sequence
from html import escape
from typing import Any

from bokeh import models

from gtp_cli.text.phrases import counted
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.writing.colours import END_COLOURS
from gtp_cli.writing.geodesic_layout import along, changing_edges, edge_label, moved_taxa
from gtp_cli.writing.pages.charts import add_hover, new_chart
from gtp_cli.writing.pages.document import Preamble, page, paragraphs
from gtp_cli.writing.pages.drawings import MOST_LEAVES, as_record
from gtp_cli.writing.pages.points import how_drawn

_STEPS = 200
_NAMES_OF_AN_EDGE = 8


def path_page(geodesic: Geodesic, asked: Sequence[float], preamble: Preamble) -> bytes:
    start, end, swaps = geodesic.start, geodesic.end, geodesic.boundaries
    fractions, is_all = _fractions(geodesic, asked)
    frames = [
        as_record(drawing, range(len(start.taxa)))
        | {"at": fraction, "sides": sides[: drawing.nodes].tolist()}
        for fraction, (drawing, sides) in zip(fractions, along(geodesic, fractions), strict=True)
    ]
    summary, details = _divided(preamble.report)
    moved = moved_taxa(geodesic)
    key_of_moves = "<span><mark>name</mark> moves (up to half of the taxa are marked)</span>" if moved else ""
    ticks = "".join(f'<i style="left: {swap:.2%}"></i>' for swap in swaps)
    hints = [f"The ticks mark {counted(len(swaps), 'change')} of topology.", *how_drawn(start.space)]
    if not is_all:
        hints.append(f"To keep this file small, the slider stops at only {len(frames):,} places.")
    body = f"""<div id="controls">
<button type="button" id="back">◀ change</button>
<div id="track"><input id="slider" type="range" min="0" max="1" step="any" value="0" autocomplete="off"
aria-label="λ">
<div id="ticks">{ticks}</div></div>
<button type="button" id="forward">change ▶</button>
<span id="place" role="status"></span>
</div>
<p class="key"><span><b class="own">━</b> shrinks away</span> <span><b class="other">━</b> grows</span>
{key_of_moves}
<span>// 5 // a long edge that is cut, and its length</span></p>
{paragraphs([" ".join(hints)])}
<div id="chart"></div>
<div class="panels">
<figure><figcaption><b>{escape(start.name)}</b> (λ = 0)</figcaption><div id="start"></div></figure>
<figure class="moving"><figcaption><b id="name"></b></figcaption><div id="tree"></div></figure>
<figure><figcaption><b>{escape(end.name)}</b> (λ = 1)</figcaption><div id="end"></div></figure>
</div>
<details open><summary>Edge by edge</summary><pre id="swaps">{escape(details)}</pre></details>"""
    is_moved = [taxon in moved for taxon in start.taxa]
    data = {"taxa": start.taxa, "frames": frames, "swaps": swaps, "isMoved": is_moved}
    title = f"The geodesic from {start.name} to {end.name}"
    return page(title, preamble._replace(report=summary), body, _length_chart(geodesic), data, "path.js")


def _divided(report: str) -> tuple[str, str]:
    """Divide the text of `gtp path` into what is short enough to stand above the trees, and the swaps."""
    heading, squared_parts, *details = report.rstrip().split("\n\n")
    moves = [details.pop()] if details[-1].startswith("what moved") else []
    return "\n\n".join([heading, squared_parts, *moves]), "\n\n".join(details)


def _fractions(geodesic: Geodesic, asked: Sequence[float]) -> tuple[list[float], bool]:
    """Return the λ at which the slider stops, and whether the page can hold all the stops that it should."""
    most_stops = max(8, MOST_LEAVES // len(geodesic.start.taxa))
    special = sorted({*geodesic.boundaries, *asked})
    kept = special[:: max(1, -(-2 * len(special) // most_stops))]
    steps = min(_STEPS, most_stops - len(kept))
    return sorted({*kept, *(step / steps for step in range(steps + 1))}), steps == _STEPS and kept == special


def _length_chart(geodesic: Geodesic) -> Any:
    chart = new_chart(
        "Edges that shrink and grow: hover for their taxa", "λ", "edge length", 190, x_range=(0, 1)
    )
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
