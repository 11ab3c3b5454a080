"""What `gtp compare` writes: the scores, the edges, and a line for each method."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from gtp_cli.kernel.arrays import SHORTEST_EDGE
from gtp_cli.kernel.metrics import METRICS, Metric
from gtp_cli.stats.comparison import COUNTS, SCORES, Comparison, MethodRows, known_mean
from gtp_cli.text.layout import aligned, paragraph
from gtp_cli.text.phrases import counted, listed
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.geodesics import geodesic_as_written
from gtp_cli.writing.moves import moved_subtrees
from gtp_cli.writing.tables import clade_cell, table

_MOST_METHODS = 100
_CHANGES_SHOWN = 5
_FOUND_IN = {(True, True): "both", (True, False): "estimate", (False, True): "reference"}


def as_table(result: Comparison, digits: int) -> bytes:
    columns = _telling_columns(result, range(len(result)))
    for name in (*SCORES, *result.extra_scores):
        values = result.scores(name).tolist()
        columns[name] = (
            [each if math.isnan(each) else int(each) for each in values] if name in COUNTS else values
        )
    return table(columns, digits)


def _telling_columns(result: Comparison, rows: Sequence[int]) -> dict[str, Iterable[object]]:
    columns = {**result.fields, "name": result.name, "source": result.source, "reference": result.reference}
    return {heading: [cells[row] for row in rows] for heading, cells in columns.items()}


def edge_table(result: Comparison, digits: int) -> Iterator[bytes]:
    """Yield the table of --edges in parts, since it is far larger than the trees."""
    blocks = result.pairs.blocks(np.flatnonzero(result.is_scored)) or [np.zeros(0, np.int64)]
    for number, block in enumerate(blocks):
        rows, clades = list[int](), list[Split]()
        in_estimate, in_reference = list[float | None](), list[float | None]()
        for row, (estimate, reference) in zip(block.tolist(), result.pairs.as_trees(block), strict=True):
            own, true = estimate.splits(), reference.splits()
            clades += (splits := own | true)
            rows += [row] * len(splits)
            in_estimate += map(own.get, splits)
            in_reference += map(true.get, splits)
        columns = _telling_columns(result, rows) | {
            "clade": map(clade_cell, clades),
            "found_in": [
                _FOUND_IN[own is not None, true is not None]
                for own, true in zip(in_estimate, in_reference, strict=True)
            ],
            "length": map(_as_read, in_estimate),
            "reference_length": map(_as_read, in_reference),
        }
        yield table(columns, digits, with_header=not number)


def _as_read(length: float | None) -> float | None:
    return 0.0 if length is not None and length < SHORTEST_EDGE else length


def summary(result: Comparison) -> str:
    """Return a line of means for each method, and remarks on how to read them."""
    methods = result.by_method()
    headings = [f"mean {score}" for score in result.main_scores]
    if result.metric:
        headings.insert(1, f"sd {result.metric}")
    rows = [["trees" if result.is_adjacent else "method", *headings, "pairs", "missing"]]
    rows += [_row_of(result, each) for each in methods[:_MOST_METHODS]]
    remarks = [
        _on_more_methods(len(methods) - _MOST_METHODS),
        _on_scores(result.metric),
        _on_unequal_gaps(result, methods),
        _on_missing_lengths(result, methods),
        _on_pruning(result),
    ]
    lines = [*aligned(rows, range(1, len(rows[0]))), *map(paragraph, filter(None, remarks))]
    return "\n".join([*lines, *_largest_changes(result)] if result.is_adjacent else lines)


def _largest_changes(result: Comparison) -> Iterator[str]:
    """Yield lines on the largest changes of topology between adjacent trees, with what moved in each."""
    rows = result.largest_differences()
    if not len(rows := rows[result.rf[rows] > 0]):
        yield "\nNo tree has another topology than the one before it."
        return
    shown = rows[:_CHANGES_SHOWN]
    yield ""
    yield paragraph(
        f"The topology changes in {len(rows):,} of {counted(int(result.is_scored.sum()), 'step')}. "
        "The largest changes, each with subtrees whose moves would explain it:"
    )
    for row, (tree, before) in zip(shown.tolist(), result.pairs.as_trees(shown), strict=True):
        path = geodesic_as_written(before, tree)
        what = (
            "too many to list"
            if path.moved is None
            else moved_subtrees(path, 5) or "none, as only polytomies differ"
        )
        yield paragraph(f"  {before.name} to {tree.name} ({scores_in_words(result, row)}): {what}", "    ")
    yield paragraph(
        "One step may be chance, or a faulty window. gtp genes finds the regions in which another tree lasts."
    )


def scores_in_words(result: Comparison, row: int) -> str:
    """Write the main scores of one row as "nrf 0.75, geodesic 3.46", without those that are missing."""
    values = {score: result.scores(score)[row] for score in result.main_scores}
    return ", ".join(f"{score} {value:.3g}" for score, value in values.items() if not math.isnan(value))


def _row_of(result: Comparison, method: MethodRows) -> list[str]:
    figures = [_figure(known_mean(result.scores(score)[method.rows]), score) for score in result.main_scores]
    if result.metric:
        values = result.scores(result.metric)[method.rows]
        known = values[~np.isnan(values)]
        figures.insert(1, _figure(float(known.std(ddof=1)) if len(known) > 1 else math.nan, result.metric))
    return [method.method, *figures, f"{method.pairs:,}", f"{len(method.rows) - method.pairs:,}"]


def _figure(value: float, score: Metric) -> str:
    """Write a mean: to three decimals for nrf, and to four digits for scores that can be far smaller."""
    return "NA" if math.isnan(value) else format(value, ".3f" if score == "nrf" else "#.4g").removesuffix(".")


def _on_more_methods(count: int) -> str:
    return f"The table has {counted(count, 'more method')}." if count > 0 else ""


def _on_scores(metric: Metric | None) -> str:
    usual = (
        "nrf is the share of interior edges that differ: 0 for one topology, and 1 for none in common. The "
        "geodesic weighs lengths too, in their own unit."
    )
    if metric is None:
        return usual
    meaning = "" if metric in ("nrf", "geodesic") else f"{metric} is {METRICS[metric].meaning}. "
    return f"{meaning}{usual} sd is the standard deviation among the pairs."


def _on_unequal_gaps(result: Comparison, methods: list[MethodRows]) -> str:
    references = result.pairs.references
    is_lacking = ~result.is_scored & (references >= 0)
    lacking = [Counter(references[each.rows[is_lacking[each.rows]]].tolist()) for each in methods]
    if all(own == lacking[0] for own in lacking):
        return ""
    text = (
        "The methods lack different pairs, and a method that fails on the hard pairs looks better than it is."
    )
    scored = [each for each in methods if each.pairs]
    is_shared = result.is_scored.copy()
    for each in scored:
        is_shared &= np.isin(references, references[each.rows[result.is_scored[each.rows]]])
    if len(scored) < 2 or not is_shared.any() or np.array_equal(is_shared, result.is_scored):
        return text
    score = result.main_scores[0]
    values = result.scores(score)
    means = [
        f"{each.method} {_figure(known_mean(values[each.rows[is_shared[each.rows]]]), score)}"
        for each in scored
    ]
    shared = counted(len(np.unique(references[is_shared])), "reference")
    return f"{text} On the {shared} that all were scored against, the mean {score} is: {listed(means, 20)}."


def _on_missing_lengths(result: Comparison, methods: list[MethodRows]) -> str:
    measured = [(each, int(np.count_nonzero(~np.isnan(result.geodesic[each.rows])))) for each in methods]
    partial = [f"{each.method} ({count:,})" for each, count in measured if 0 < count < each.pairs]
    return f"The mean geodesic is over just the pairs with lengths for {listed(partial)}." if partial else ""


def _on_pruning(result: Comparison) -> str:
    if not (is_pruned := result.is_scored & (result.pruned > 0)).any():
        return ""
    return (
        f"Taxa were pruned from {counted(int(is_pruned.sum()), 'pair')}, "
        f"{result.pruned[is_pruned].mean():,.1f} on average. No score counts them, and a pair with fewer "
        "taxa tends to have a shorter geodesic."
    )
