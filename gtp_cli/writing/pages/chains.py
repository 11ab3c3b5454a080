"""The page of `gtp diagnose`: traces that select trees on the map, and the frequencies of splits."""

from typing import Any

import numpy as np
from bokeh import layouts, models

from gtp_cli.stats.chains.diagnosis import Diagnosis
from gtp_cli.treespace.newick import braced
from gtp_cli.treespace.trees import Trees
from gtp_cli.writing.colours import BLUE, GREY, colour_of
from gtp_cli.writing.pages.charts import Points, add_hover, key_to, new_chart
from gtp_cli.writing.pages.document import Preamble, paragraphs
from gtp_cli.writing.pages.points import Gallery, points_page
from gtp_cli.writing.scenes import Scene, by_chain, of_traces, suggested_burnin

_TAXA_NAMED = 40


def chains_page(result: Diagnosis, trees: Trees, scene: Scene, preamble: Preamble) -> bytes:
    def charts(points: Points, scene: Scene) -> Any:
        splits = [_split_chart(result)] if len(result.chains) > 1 and result.splits else []
        parts = [_trace_chart(result, points), points.chart(scene, "map", 340), *splits]
        return layouts.column(parts, sizing_mode="stretch_width")

    central = int(np.argmin(np.concatenate([chain.trace for chain in result.chains])))
    gallery = Gallery.around(
        {f"the most central tree, {trees.names[central]}": trees[central]}, trees, scene.flagged
    )
    above = key_to(by_chain(result)) + paragraphs(["Drag across the trace to see those trees on the map."])
    above += '<p id="selected" class="hint" role="status"></p>'
    return points_page("Did the chains mix?", preamble, scene, gallery, charts, above)


def _trace_chart(result: Diagnosis, points: Points) -> Any:
    scene = of_traces(result)
    chart = points.chart(scene, "trace", 280, size=4)
    for chain in range(len(result.chains)):
        numbers, trace = scene.points_of(chain).T
        chart.line(numbers.tolist(), trace.tolist(), color=colour_of(chain), alpha=0.5, level="underlay")
    if stretch := suggested_burnin(result):
        chart.add_layout(
            models.BoxAnnotation(left=stretch[0], right=stretch[1], fill_color=GREY, fill_alpha=0.12)
        )
    stretch_tool = models.BoxSelectTool(dimensions="width", renderers=chart.renderers[:1])
    chart.add_tools(stretch_tool)
    chart.toolbar.active_drag, chart.y_range.start = stretch_tool, 0
    return chart


def _split_chart(result: Diagnosis) -> Any:
    """Return the chart of split frequencies. It has one point for each split, so that hovering names one."""
    frequencies = result.split_frequencies
    x, y = frequencies if len(frequencies) == 2 else (frequencies.min(axis=0), frequencies.max(axis=0))
    labels = (
        ("frequency in chain 1", "frequency in chain 2")
        if len(frequencies) == 2
        else ("lowest frequency in any chain", "highest frequency in any chain")
    )
    chart = new_chart("Splits: they should lie on the diagonal", *labels, 340, name="splits")
    chart.line([0, 1], [0, 1], color=GREY)
    columns = {
        "x": x.tolist(),
        "y": y.tolist(),
        "taxa": [braced(split, _TAXA_NAMED) for split in result.splits],
        "shares": [
            "by chain: " + ", ".join(f"{share:.0%}" for share in split) for split in frequencies.T.tolist()
        ],
    }
    source = models.ColumnDataSource(columns, name="split frequencies")
    add_hover(chart, chart.scatter("x", "y", source=source, size=9, color=BLUE, alpha=0.6), "taxa", "shares")
    return chart
