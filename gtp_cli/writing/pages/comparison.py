"""The page of `gtp compare`: a point for each pair, and on a click the estimate beside its reference."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from bokeh import layouts, models

from gtp_cli.kernel.arrays import Longs, Space
from gtp_cli.stats.comparison import Comparison
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.clades import with_unit_lengths
from gtp_cli.treespace.geodesics import Geodesic, geodesic_as_written
from gtp_cli.treespace.trees import Tree
from gtp_cli.writing.moves import MARKED_MOVES, TOO_DIFFERENT, in_words, move_of_taxon, moved_sides
from gtp_cli.writing.pages import drawings
from gtp_cli.writing.pages.charts import Points, zoom_along_x
from gtp_cli.writing.pages.document import Preamble
from gtp_cli.writing.pages.drawings import Drawer, chosen_to_draw
from gtp_cli.writing.pages.points import Gallery, points_page
from gtp_cli.writing.scenes import Scene

_WORST = 10  # So many of the worst pairs by each score can always be drawn.
_FEWEST_IN_VIEW = 5  # A zoom along the input stops at so many trees.
_LEAST_LEAVES = 40  # The drawings of a small pair take as much of the file as so many leaves.


def comparison_page(result: Comparison, scenes: Mapping[str, Scene], preamble: Preamble) -> bytes:
    def charts(points: Points, _: Scene) -> Any:
        height = 150 + 45 * rows if (rows := len(scenes["nrf"].row_labels)) else 280
        parts = [points.chart(scene, score, height) for score, scene in scenes.items()]
        along_input = models.Range1d(1, len(result) + 2, min_interval=min(_FEWEST_IN_VIEW, len(result)))
        for part in parts:
            if result.is_adjacent:  # All the charts run along the input, and so zoom together.
                part.x_range = along_input
            zoom_along_x(part)
        return layouts.column(parts, sizing_mode="stretch_width")

    title = "Where does the tree change?" if result.is_adjacent else "How close is each estimate?"
    return points_page(title, preamble, scenes["nrf"], _gallery(result), charts)


def _gallery(result: Comparison) -> Gallery:
    drawn, space = _rows_to_draw(result), result.pairs.trees.space
    role = "the tree before it" if result.is_adjacent else "its reference"
    numbers: dict[str, int] = {}
    trees, partners = {}, {}
    for row, pair in zip(drawn.tolist(), result.pairs.as_trees(drawn), strict=True):
        estimate, reference = map(_drawable, pair)
        path = geodesic_as_written(pair[1], pair[0])
        drawer = Drawer(reference, numbers, {taxon for side in moved_sides(path) for taxon in side})
        trees[row] = drawer.record(estimate, {}) | _explanation(result, row, path)
        trees[row]["moveOf"] = {numbers[taxon]: rank for taxon, rank in move_of_taxon(path).items()}
        partners[row] = drawer.record(reference, {}) | {"caption": f"{role}, {reference.name}"}
        for record, tree, given in ((trees[row], estimate, pair[0]), (partners[row], reference, pair[1])):
            if tree is not given:
                record["lacksLengths"] = True
    unscored = {row: _why_unscored(result, row) for row in np.flatnonzero(~result.is_scored).tolist()}
    data: dict[str, Any] = {"taxa": list(numbers), "trees": trees, "partners": partners, "unscored": unscored}
    first = int(result.largest_differences()[0]) if len(drawn) else 0
    choice = "those with the largest scores, and an even sample of the others whose topologies differ"
    data["areEstimates"] = not result.is_adjacent
    data["firstName"] = result.reference[0] if result.is_adjacent else ""
    return Gallery(drawn.tolist(), first, (), Space(space.rooted, space.leaf_edges), data, choice)


def _rows_to_draw(result: Comparison) -> Longs:
    """Choose the pairs to draw. If there is no room for all, half goes to the largest by each score."""
    scored = np.flatnonzero(result.is_scored)
    sizes = np.maximum(2 * result.taxa, _LEAST_LEAVES)
    if sizes[scored].sum() <= drawings.MOST_LEAVES:
        return scored
    each = max(_WORST, int(drawings.MOST_LEAVES / 2 / sizes[scored].mean() / len(result.main_scores)))
    tops = [(score, result.largest_differences(score)[:each]) for score in result.main_scores]
    largest = np.unique(np.concatenate([rows[result.scores(score)[rows] > 0] for score, rows in tops]))
    rows = np.union1d(np.append(largest, result.largest_differences()[0]), np.flatnonzero(result.rf > 0))
    return rows[chosen_to_draw(sizes[rows].astype(np.int64), np.searchsorted(rows, largest).tolist())]


def _why_unscored(result: Comparison, row: int) -> str:
    if result.pairs.estimates[row] < 0:
        return "This tree is missing." if result.is_adjacent else "This estimate is missing."
    if result.pairs.references[row] < 0:
        return "The tree before it is missing." if result.is_adjacent else "Its reference is missing."
    return "The two trees share fewer than 3 taxa."


def _explanation(result: Comparison, row: int, path: Geodesic) -> dict[str, Any]:
    """Return for points.js the words on a pair's largest difference and on its moves, which `path` has."""
    way = "the left tree to the right tree" if result.is_adjacent else "the reference to the estimate"
    sentences, moves = [_on_largest_length(result, row, way)], in_words(path, MARKED_MOVES)[1]
    if path.moved is None:
        sentences.append(TOO_DIFFERENT)
    elif path.moved:
        sentences.append(f"One way to get from {way}, in {counted(len(path.moved), 'move')}:")
    rest = len(path.moved or ()) - len(moves)
    # The moves have no shares here, since `path` is not on the lengths that the scores are of.
    return {
        "why": " ".join(filter(None, sentences)),
        "moves": [[phrase.words] for phrase in moves],
        "moreMoves": f"gtp path --format json lists the other {counted(rest, 'move')}." if rest else "",
    }


def _on_largest_length(result: Comparison, row: int, way: str) -> str:
    """Return a sentence that names a pair's largest difference, if that is the length of an edge."""
    if not result.geodesic[row] > 0:
        return ""
    trees = result.pairs.trees
    path = Geodesic(trees[int(result.pairs.references[row])], trees[int(result.pairs.estimates[row])])
    if not path.largest or path.largest[0].length_a is None:
        return ""
    share, words = in_words(path, 0)[0][0]
    return f"From {way}, {words}. That is the largest difference, with {share} of the squared geodesic."


def _drawable(tree: Tree) -> Tree:
    """Return the tree, or if it lacks a length, a copy in which all edges are alike."""
    arrays = tree.arrays
    if not np.isnan(arrays.length.sum() + arrays.leaf_length.sum()):
        return tree
    return replace(tree, arrays=with_unit_lengths(arrays))
