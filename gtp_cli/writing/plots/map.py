"""A map of the trees: two coordinates for each, coloured by file or by cluster."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gtp_cli.kernel.arrays import Floats, Longs
from gtp_cli.stats.clusters import Clusters
from gtp_cli.stats.embedding import Embedding
from gtp_cli.stats.fence import outer_fence
from gtp_cli.stats.genes.result import Genes
from gtp_cli.text.paths import short_file_names
from gtp_cli.text.phrases import counted
from gtp_cli.writing.plots.labels import MOST_LABELS, add_legend, name_points
from gtp_cli.writing.plots.style import colour_of, picture_style, rendered
from gtp_cli.writing.reports.embedding import axis_label

_MARKERS = "o^sDv"
_MOST_GROUPS = 20
_ALL_LABELLED_UP_TO = 10


class Groups(NamedTuple):
    of_tree: Longs  # from 0
    labels: list[str]


def by_file(files: Sequence[str]) -> Groups:
    numbers = {file: number for number, file in enumerate(dict.fromkeys(files))}
    if len(numbers) > _MOST_GROUPS:  # with a file for each gene, colours would tell nothing
        return Groups(np.zeros(len(files), np.int64), [""])
    return Groups(np.array([numbers[file] for file in files]), short_file_names(list(numbers)))


def by_cluster(clusters: Clusters) -> Groups:
    labels = [f"cluster {label} ({size:,})" for label, size in enumerate(clusters.sizes, 1)]
    if len(labels) > _MOST_GROUPS:
        labels[_MOST_GROUPS - 1 :] = ["smaller clusters"]
    return Groups(np.minimum(clusters.labels, _MOST_GROUPS) - 1, labels)


def by_history(genes: Genes) -> Groups:
    """Genes without a history are in no group."""
    sizes = [history.size for history in genes.histories]
    return Groups(genes.labels - 1, [f"history {label} ({size:,})" for label, size in enumerate(sizes, 1)])


def draw_map(embedding: Embedding, groups: Groups, path: str, method: str = "Principal coordinates") -> bytes:
    points = embedding.coordinates[:, :2]
    with picture_style():
        figure = Figure(figsize=(8, 6), layout="constrained")
        axes = figure.add_subplot()
        place_trees(axes, embedding, groups)
        add_key(figure, groups)
        axes.set_title(f"{method} of {counted(len(points), 'tree')}", loc="left")
        name_points(figure, axes, [(embedding.names[tree], points[tree]) for tree in outliers(points)])
        return rendered(figure, path)


def outliers(points: Floats) -> list[int]:
    """The points past Tukey's outer fence in distance from the median, farthest first. Of a few, all."""
    distance = np.linalg.norm(points - np.median(points, axis=0), axis=1)
    fence = outer_fence(distance) if len(points) > _ALL_LABELLED_UP_TO else -1
    return [tree for tree in np.argsort(-distance)[:MOST_LABELS].tolist() if distance[tree] > fence]


def place_trees(axes: Axes, embedding: Embedding, groups: Groups) -> None:
    scatter(axes, embedding.coordinates, groups)
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.08)
    axes.set_xlabel(axis_label(embedding, 0))
    axes.set_ylabel(axis_label(embedding, 1))


def scatter(axes: Axes, points: Floats, groups: Groups) -> None:
    size = float(np.clip(700 / np.sqrt(len(points)), 7, 36))
    # In layers of mixed groups, or the last would hide the others and look like a run of its own.
    layer = np.random.default_rng(0).integers(10, size=len(points))
    for number, group in product(range(10), range(len(groups.labels))):
        chosen = points[(layer == number) & (groups.of_tree == group)]
        marker = _MARKERS[group % len(_MARKERS)]
        axes.scatter(
            chosen[:, 0],
            chosen[:, 1],
            s=size,
            color=colour_of(group),
            alpha=0.75,
            marker=marker,
            linewidths=0,
        )


def add_key(figure: Figure, groups: Groups) -> None:
    if len(groups.labels) > 1:
        add_legend(figure, key_handles(groups), groups.labels)


def key_handles(groups: Groups) -> list[Line2D]:
    return [
        Line2D(
            [],
            [],
            linestyle="",
            marker=_MARKERS[group % len(_MARKERS)],
            color=colour_of(group),
            markeredgewidth=0,
        )
        for group in range(len(groups.labels))
    ]
