"""One page on a set of genes: the map, contested edges, clades along the input, centres, odd sequences."""

import textwrap
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from gtp_cli.stats.genes.result import Genes
from gtp_cli.text.phrases import clipped, counted
from gtp_cli.treespace.trees import Tree
from gtp_cli.writing.colours import BLUE, GREY, VERMILION, colour_of, ink_on
from gtp_cli.writing.gene_scenes import (
    BAR_KEY,
    LANE_TITLE,
    MOST_BARS,
    Bar,
    Lane,
    bars,
    bounds_of_bins,
    lane_key,
    lanes,
    region_ends,
)
from gtp_cli.writing.layout import Drawing, hung_from, lay_out, outgroup_of
from gtp_cli.writing.plots.points import add_key_beside, name_flagged, place_trees
from gtp_cli.writing.plots.trees import TreeSize, plot_tree, set_scale
from gtp_cli.writing.scenes import Scene

_MOST_BINS = 400
_LANE = 0.6  # A lane fills this share of its row, and its caption has the rest.
_LONGEST_CAPTION = 110
_MOST_CENTRES = 4
_TREE_INCHES, _GRID_INCHES, _MAP_INCHES, _LANE_INCHES = 2.6, 7.0, 4.2, 0.55
_MOST_TAXA_WITH_FIGURES = 60


def draw_genes(result: Genes, scene: Scene) -> Figure:
    histories = result.histories[:_MOST_CENTRES]
    outgroup = outgroup_of(histories[0].centre)
    centres = [hung_from(history.centre, outgroup) for history in histories]
    first, size = lay_out(centres[0].arrays), TreeSize.for_taxa(centres[0].taxa)
    widths = [_TREE_INCHES + size.names] * len(centres) + [_GRID_INCHES + size.names]
    shown_bars, shown_lanes = bars(result), lanes(result)
    lane_heights = [1 + _LANE_INCHES * len(shown_lanes)] if shown_lanes else []
    heights = [_MAP_INCHES, *lane_heights, size.height]
    figure = Figure(figsize=(max(sum(widths), 13 if shown_bars else 0), sum(heights)), layout="constrained")
    rows = figure.add_gridspec(len(heights), 1, height_ratios=heights)
    upper, *middle, lower = (figure.add_subfigure(rows[row]) for row in range(len(heights)))
    map_axes, *bar_axes = upper.subplots(1, 1 + bool(shown_bars), squeeze=False)[0]
    for axes in bar_axes:
        _draw_bars(axes, shown_bars)
    for part in middle:
        _draw_lanes(part.add_subplot(), result, shown_lanes)
    *tree_axes, grid_axes = lower.subplots(1, len(widths), width_ratios=widths)
    for label, (axes, centre) in enumerate(zip(tree_axes, centres, strict=True)):
        _draw_centre(axes, label, result, centre, lay_out(centre.arrays, first.rows), size)
    _draw_grid(grid_axes, result, [centres[0].taxa[taxon] for taxon in np.argsort(first.rows)], size)
    _draw_map(figure, map_axes, scene)
    return figure


def _draw_map(figure: Figure, axes: Axes, scene: Scene) -> None:
    place_trees(axes, replace(scene, title=f"{scene.title}; outliers are named"))
    add_key_beside(axes, scene.groups)
    name_flagged(figure, axes, scene)


def _draw_centre(
    axes: Axes, label: int, result: Genes, centre: Tree, drawing: Drawing, size: TreeSize
) -> None:
    history, taxa = result.histories[label], frozenset(centre.taxa) - set(result.rare_taxa)
    marking = {frozenset(clade.taxa) for clade in history.telling}
    colours = [GREY] * len(drawing.parent)
    for node, split in enumerate(map(frozenset, centre.splits()), 1):
        if split & taxa in marking or taxa - split in marking:
            colours[node] = colour_of(label)
        if len(taxa) <= _MOST_TAXA_WITH_FIGURES and centre.support[node] >= 0:
            share, place = f"{100 * centre.support[node]:.0f}", (drawing.x[node], drawing.y[node])
            axes.annotate(share, place, (-1, 1.5), textcoords="offset points", ha="right", fontsize=5.5)
    plot_tree(axes, drawing, centre.taxa, colours)
    set_scale(axes, float(drawing.x.max()) or 1.0, size.names / _TREE_INCHES)
    axes.set_title(f"Centre of history {label + 1} ({counted(history.size, 'gene')})", loc="left")
    keys = ["numbers: % of genes with the edge"] if len(taxa) <= _MOST_TAXA_WITH_FIGURES else []
    if marking:
        keys.append("in colour: edges that tell it apart")
    axes.set_xlabel("\n".join(keys), loc="left")


def _draw_grid(axes: Axes, result: Genes, taxa: list[str], size: TreeSize) -> None:
    """Draw the grid of genes and taxa, with the odd sequences marked.

    Genes are in the order of their histories, and within each in that of the input.
    """
    forest, row_of = result.trees.forest, {name: row for row, name in enumerate(taxa)}
    column = np.argsort(np.argsort((result.labels - 1) % (len(result.histories) + 1), kind="stable"))
    rows = np.array([row_of.get(name, -1) for name in result.trees.taxa])[forest.leaf_taxon]
    present = np.zeros((len(taxa), len(forest)), np.uint8)
    present[rows[rows >= 0], column[forest.tree_of_leaf][rows >= 0]] = 1
    axes.imshow(
        present,
        cmap=ListedColormap(["white", "#DDDDDD"]),
        vmin=0,
        vmax=1,
        aspect="auto",
        interpolation="none",
    )
    for cause, colour, marker in (("misplaced", VERMILION, "s"), ("long edge", BLUE, "^")):
        odd = [sequence for sequence in result.sequences if sequence.cause == cause]
        places = [column[each.gene] for each in odd], [row_of[each.taxon] for each in odd]
        axes.scatter(
            *places, s=14, color=colour, marker=marker, linewidths=0, label=f"{cause} ({len(odd):,})"
        )
    sizes = np.array([history.size for history in result.histories])
    for end in np.cumsum(sizes)[np.cumsum(sizes) < len(forest)]:
        axes.axvline(end - 0.5, color="black", linewidth=0.8)
    axes.set_xticks(np.cumsum(sizes) - sizes / 2, [f"history {label}" for label in range(1, len(sizes) + 1)])
    named = taxa if size.font_size else []
    axes.set_yticks(range(len(named)), [clipped(name, 32) for name in named], fontsize=size.font_size or 1)
    axes.tick_params(length=0)
    axes.set_xlabel("a column for each gene; grey where it has the taxon", loc="left")
    axes.set_title("Odd sequences", loc="left")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)


def _draw_bars(axes: Axes, shown: list[Bar]) -> None:
    for row, bar in enumerate(shown):
        starts = np.cumsum([0, *bar.shares[:2]])
        parts = axes.barh([row] * 3, bar.shares, 0.36, starts, color=bar.colours, edgecolor="white")
        figures = [f"{share:.0%}" if share >= 0.04 else "" for share in bar.shares]
        labels = axes.bar_label(parts, figures, label_type="center", fontsize=8)
        for label, colour in zip(labels, bar.colours, strict=True):
            label.set_color(ink_on(colour))
        caption = textwrap.fill(clipped(bar.caption, 200), 85, max_lines=2, break_on_hyphens=False)
        axes.text(0, row - 0.2, caption, fontsize=7, va="bottom", linespacing=1, in_layout=False)
    axes.set(xlim=(0, 1), ylim=(MOST_BARS - 0.6, -0.7), xticks=[], yticks=[], frame_on=False)
    axes.set_title("Contested edges", loc="left")
    axes.set_xlabel(BAR_KEY.replace(". ", ".\n"), loc="left")


def _draw_lanes(axes: Axes, result: Genes, shown: list[Lane]) -> None:
    bounds = bounds_of_bins(len(result.names), _MOST_BINS)
    for row, lane in enumerate(reversed(shown)):
        shares = lane.shares(bounds)
        for heights, colour in ((shares >= 0, "#E8E8E8"), (np.nan_to_num(shares), lane.colour)):
            axes.stairs(row + _LANE * heights, bounds + 0.5, baseline=row, fill=True, color=colour)
        axes.text(
            0.5, row + _LANE + 0.06, clipped(lane.caption, _LONGEST_CAPTION), fontsize=8, in_layout=False
        )
    for ends in region_ends(result):
        axes.axvspan(*ends, fill=False, edgecolor=GREY, linestyle="--", linewidth=0.8, clip_on=False)
    axes.set(xlim=(0.5, bounds[-1] + 0.5), ylim=(-0.1, len(shown)), yticks=[])
    axes.spines["left"].set_visible(False)
    axes.set_title(LANE_TITLE, loc="left")
    axes.set_xlabel(textwrap.fill(lane_key(result, bounds), 150), loc="left")
