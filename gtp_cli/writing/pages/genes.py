"""The page of `gtp genes`: clades along the input, the map, contested edges, and odd sequences."""

from collections import defaultdict
from html import escape
from string import ascii_uppercase
from typing import Any

import numpy as np
from bokeh import layouts, models

from gtp_cli.stats.genes.result import Genes, OddSequence
from gtp_cli.treespace.clades import clades_of
from gtp_cli.treespace.newick import braced
from gtp_cli.treespace.trees import Tree
from gtp_cli.writing.colours import GREY, ink_on
from gtp_cli.writing.gene_scenes import (
    BAR_KEY,
    LANE_TITLE,
    Bar,
    Lane,
    bars,
    bounds_of_bins,
    lane_key,
    lanes,
    region_ends,
)
from gtp_cli.writing.pages.charts import Points, add_hover, new_chart, zoom_along_x
from gtp_cli.writing.pages.document import Preamble, paragraphs
from gtp_cli.writing.pages.points import Gallery, points_page
from gtp_cli.writing.scenes import Scene

_MOST_BINS = 600
_OPENING = "Click a caption for all the taxa of its three subtrees."
_LANE = 0.8  # A lane fills this share of its row.
_HEADINGS = "".join(
    f'<th><button type="button">{heading}</button></th>' for heading in ("gene", "taxon", "score", "cause")
)


def genes_page(result: Genes, scene: Scene, preamble: Preamble) -> bytes:
    odd: dict[int, dict[str, str]] = defaultdict(dict)
    for sequence in result.sequences:
        odd[sequence.gene][sequence.taxon] = _mark(result.trees[sequence.gene], sequence)
    centres = {f"centre of history {label}": each.centre for label, each in enumerate(result.histories, 1)}
    centre_of = [max(label - 1, 0) for label in result.labels.tolist()]
    gallery = Gallery.around(centres, result.trees, scene.flagged, odd, centre_of)
    gallery.data["order"] = result.order.tolist() if (shown := lanes(result)) else []

    def charts(points: Points, scene: Scene) -> Any:
        parts = [
            *([_track(result, shown)] if shown else ()),
            points.chart(scene, "map", 300 if shown else 430),
        ]
        return layouts.column(parts, sizing_mode="stretch_width")

    above, below = _table(result) + _key_to_track(result, shown), _bars(bars(result))
    return points_page("What is in these gene trees?", preamble, scene, gallery, charts, above, below)


def _mark(gene: Tree, odd: OddSequence) -> str:
    """Return the remark that is drawn beside an odd sequence.

    A leaf's paths are long too if the edge above its clade is, and the remark then says so.
    """
    if odd.cause == "misplaced":
        return odd.cause
    arrays, leaf = gene.arrays, gene.taxa.index(odd.taxon)
    is_above = clades_of(arrays)[:, leaf] ^ (2 * arrays.size > len(gene.taxa))
    is_own = arrays.leaf_length[leaf] >= arrays.length[is_above].max(initial=0)
    return odd.cause if is_own else "below a long edge"


def _track(result: Genes, shown: list[Lane]) -> Any:
    bounds = bounds_of_bins(len(result.names), _MOST_BINS)
    ranges = {
        "x_range": models.Range1d(0.5, len(result.names) + 0.5),
        "y_range": (-0.1, len(shown)),
    }
    chart = new_chart(LANE_TITLE, "gene", "", 130 + 26 * len(shown), name="track", **ranges)
    left, right = (bounds[:-1] + 0.5).tolist(), (bounds[1:] + 0.5).tolist()
    for row, lane in enumerate(reversed(shown)):
        shares = lane.shares(bounds)
        for heights, colour in ((shares >= 0, "#E8E8E8"), (np.nan_to_num(shares), lane.colour)):
            tops = (row + _LANE * heights).round(3).tolist()
            chart.quad(left=left, right=right, bottom=row, top=tops, fill_color=colour, line_color=None)
    chart.vspan([end for ends in region_ends(result) for end in ends], color=GREY, line_dash="dashed")
    chart.add_layout(models.Span(location=1, dimension="height", line_width=2, name="chosen on track"))
    letters = {row + _LANE / 2: letter for row, letter in enumerate(reversed(ascii_uppercase[: len(shown)]))}
    chart.yaxis.ticker, chart.yaxis.major_label_overrides = list(letters), letters
    zoom_along_x(chart)
    first, last = (
        [result.names[gene] for gene in result.order[places]] for places in (bounds[:-1], bounds[1:] - 1)
    )
    names = [one if one == other else f"{one} to {other}" for one, other in zip(first, last, strict=True)]
    bins = models.ColumnDataSource({"left": left, "right": right, "name": names})
    add_hover(chart, chart.quad("left", "right", len(shown), -0.1, source=bins, alpha=0), "name")
    return chart


def _key_to_track(result: Genes, shown: list[Lane]) -> str:
    """Return the key to the track's lanes as HTML. A click on an entry opens the list of all its taxa."""
    if not shown:
        return ""
    key = "".join(
        f'<details><summary class="caption"><b style="color: {lane.colour}">{letter}</b> '
        f"{escape(lane.caption)}</summary>{paragraphs([braced(lane.taxa, len(lane.taxa))])}</details>"
        for letter, lane in zip(ascii_uppercase, shown, strict=False)
    )
    how = (
        f"{lane_key(result, bounds_of_bins(len(result.names), _MOST_BINS))} Click to draw a gene; a black "
        "line marks it."
    )
    return f'<div class="key" id="lanes">{key}</div>{paragraphs([how])}'


def _bars(shown: list[Bar]) -> str:
    if not shown:
        return ""
    rows = "".join(map(_bar, shown))
    return f'<h2>Contested edges</h2>{paragraphs([BAR_KEY, _OPENING])}<div id="edges">{rows}</div>'


def _bar(bar: Bar) -> str:
    taxa = paragraphs([braced(each, len(each)) for each in bar.subtrees[:3]])
    parts = "".join(
        f'<span style="width: {share:.1%}; background: {colour}; color: {ink_on(colour)}">{share:.0%}</span>'
        for share, colour in zip(bar.shares, bar.colours, strict=True)
    )
    caption = f'<details><summary class="caption">{escape(bar.caption)}</summary>{taxa}</details>'
    return f'{caption}<div class="bar">{parts}</div>'


def _table(result: Genes) -> str:
    if not result.sequences:
        return ""
    rows = "\n".join(
        f'<tr data-tree="{odd.gene}" data-taxon="{escape(odd.taxon)}" tabindex="0"><td>{escape(odd.name)}'
        f"<td>{escape(odd.taxon)}<td>{odd.score:.1f}<td>{odd.cause}"
        for odd in result.sequences
    )
    return (
        f"<h2>Odd sequences ({len(result.sequences):,})</h2>"
        '<p class="hint">Click a row to draw its gene, or a heading to sort.</p>'
        f'<div class="scrolled"><table id="odd"><thead><tr>{_HEADINGS}<tbody>{rows}</table></div>'
    )
