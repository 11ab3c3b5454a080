"""The scores of `gtp compare` as points: by method or, for adjacent trees, along the input."""

import math

import numpy as np

from gtp_cli.kernel.arrays import Floats
from gtp_cli.stats.comparison import Comparison, known_mean
from gtp_cli.text.file_names import short_file_names
from gtp_cli.text.phrases import clipped
from gtp_cli.writing.colours import COLOURS, Groups
from gtp_cli.writing.reports.comparison import scores_in_words
from gtp_cli.writing.scenes import Scene

_MOST_ROWS = 40
_MOST_BINS, _FEWEST_IN_A_BIN = 120, 10
_SPREAD = 0.28  # Points are spread over this share of a row, so that equal scores do not hide one another.
_AXES = {"nrf": "nrf: differing edges", "quartet": "quartets that differ", "triplet": "triplets that differ"}


def of_comparison(result: Comparison) -> dict[str, Scene]:
    """Return a scene for each of the main scores, less those of lengths if no pair has any."""
    names = [name or source or "no estimate" for name, source in zip(result.name, result.source, strict=True)]
    remarks = {row: _remark(result, row) for row in range(len(result))}
    scenes: dict[str, Scene] = {}
    for score in result.main_scores:
        values, label = result.scores(score), _AXES.get(score, score)
        if score == "nrf" or not np.isnan(values).all():
            make = _along_input if result.is_adjacent else _by_method
            scenes[score] = make(result, values, label, names, remarks)
    return scenes


def _remark(result: Comparison, row: int) -> str:
    fields = [f"{name}: {values[row]}" for name, values in result.fields.items() if values[row]]
    if math.isnan(result.rf[row]):
        return "; ".join([*fields, "no scores"])
    pruned = [f"{result.pruned[row]:.0f} pruned"] if result.pruned[row] else []
    return "; ".join([*fields, scores_in_words(result, row), *pruned])


def _by_method(
    result: Comparison, values: Floats, label: str, names: list[str], remarks: dict[int, str]
) -> Scene:
    methods = result.by_method()
    labels = short_file_names([each.method for each in methods])
    rows = {label: each.rows for label, each in zip(labels[:_MOST_ROWS], methods, strict=False)}
    if others := [each.rows for each in methods[_MOST_ROWS:]]:
        rows[f"{len(others):,} other methods"] = np.concatenate(others)
    of_pair, means = np.zeros(len(result), np.int64), []
    for place, own in enumerate(rows.values()):
        of_pair[own] = place
        if not math.isnan(mean := known_mean(values[own])):
            means.append(np.array([[mean, -place - 0.4], [mean, -place + 0.4]]))
    heights = np.random.default_rng(0).uniform(-_SPREAD, _SPREAD, len(result)) - of_pair
    return Scene(
        "Pairs, and their mean",
        names,
        np.column_stack([values, np.where(np.isnan(values), np.nan, heights)]),
        label,
        "",
        Groups(of_pair % len(COLOURS), [""] * min(len(rows), len(COLOURS))),
        [],
        remarks,
        means=means,
        row_labels=[
            method if len(method) <= 36 else f"{clipped(method, 20)}{method[-16:]}" for method in rows
        ],
    )


def _along_input(
    result: Comparison, values: Floats, label: str, names: list[str], remarks: dict[int, str]
) -> Scene:
    places, size = np.arange(len(result)) + 2.0, max(_FEWEST_IN_A_BIN, math.ceil(len(result) / _MOST_BINS))
    bins = [slice(first, first + size) for first in range(0, len(result), size)]
    means = np.array([[places[each].mean(), known_mean(values[each])] for each in bins])
    has_line = len(bins) > 3
    return Scene(
        f"Change from the tree before; line: mean of {size:,}" if has_line else "Change from the tree before",
        names,
        np.column_stack([places, values]),
        "tree, in the order of the input",
        label,
        Groups(np.zeros(len(result), np.int64), [""]),
        [],
        remarks,
        means=[means] if has_line else [],
    )
