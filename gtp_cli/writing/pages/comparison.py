"""The page of `gtp compare`: a point for each pair, and on a click the estimate beside its reference."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from bokeh import layouts

from gtp_cli.kernel.arrays import Space
from gtp_cli.stats.comparison import Comparison
from gtp_cli.treespace.geodesics import Move, moved_subtrees, moves_between
from gtp_cli.treespace.trees import Tree
from gtp_cli.writing.pages.charts import Points
from gtp_cli.writing.pages.document import Preamble
from gtp_cli.writing.pages.drawings import Drawer, chosen_to_draw
from gtp_cli.writing.pages.points import Gallery, points_page
from gtp_cli.writing.scenes import Scene

_WORST = 10  # these pairs can always be drawn
_LEAST_LEAVES = 40  # the drawings of a small pair take the room of so many


def comparison_page(result: Comparison, scenes: Mapping[str, Scene], preamble: Preamble) -> bytes:
    def charts(points: Points, _: Scene) -> Any:
        height = 150 + 45 * rows if (rows := len(scenes["nrf"].row_labels)) else 280
        parts = [points.chart(scene, score, height) for score, scene in scenes.items()]
        if not rows:  # both run along the input, and zoom together
            for part in parts[1:]:
                part.x_range = parts[0].x_range
        return layouts.column(parts, sizing_mode="stretch_width")

    title = "Where does the tree change?" if result.is_adjacent else "How close is each estimate?"
    return points_page(title, preamble, scenes["nrf"], _gallery(result), charts)


def _gallery(result: Comparison) -> Gallery:
    scored, space = np.flatnonzero(result.is_scored), result.pairs.trees.space
    worst = np.argsort(-result.nrf[scored], kind="stable")[:_WORST].tolist()
    sizes = np.maximum(2 * result.taxa[scored], _LEAST_LEAVES).astype(np.int64)
    drawn = scored[chosen_to_draw(sizes, worst)] if worst else scored
    numbers: dict[str, int] = {}
    trees, partners = {}, {}
    for row, pair in zip(drawn.tolist(), result.pairs.as_trees(drawn), strict=True):
        estimate, reference = map(_drawable, pair)
        drawer = Drawer(reference, numbers)
        role = "the tree before it" if result.is_adjacent else "its reference"
        trees[row] = drawer.record(estimate, {})
        moves = moves_between(reference, estimate)
        trees[row]["moved"] = [numbers[taxon] for move in moves or () for taxon in move.taxa]
        trees[row]["moves"] = _caption_of(moves)
        partners[row] = drawer.record(reference, {}) | {"caption": f"{role}, {reference.name}"}
        for record, tree, given in ((trees[row], estimate, pair[0]), (partners[row], reference, pair[1])):
            record |= {} if tree is given else {"lacksLengths": True}
    data = {"taxa": list(numbers), "trees": trees, "partners": partners}
    first = int(scored[worst[0]]) if worst else 0
    return Gallery(drawn.tolist(), first, (), Space(space.rooted, space.leaf_edges), data)


def _caption_of(moves: Sequence[Move] | None) -> str:
    if moves is None:
        return "The trees differ too much for a list of moves to help."
    if not moves:
        return ""
    return (
        f"One way from the right tree to the left is to move the taxa in yellow: {moved_subtrees(moves, 6)}."
    )


def _drawable(tree: Tree) -> Tree:
    """If it lacks a length, all its edges are drawn alike."""
    arrays = tree.arrays
    if not np.isnan(arrays.length.sum() + arrays.leaf_length.sum()):
        return tree
    length = np.append(0.0, np.ones(len(arrays.length) - 1))
    return replace(tree, arrays=arrays._replace(length=length, leaf_length=np.ones(len(tree.taxa))))
