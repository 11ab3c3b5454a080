"""Which colour and which marker each tree gets, in pictures and on pages."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats, Longs
from gtp_cli.treespace.runs import Run, short_run_names

# These are Okabe and Ito's colours, which stay apart under colour blindness.
BLUE, VERMILION = "#0072B2", "#D55E00"
COLOURS = (BLUE, "#E69F00", "#009E73", "#CC79A7", VERMILION, "#56B4E9", "#000000")
GREY, PALE = "#555555", "#AAAAAA"
END_COLOURS = (VERMILION, BLUE)  # of the edges that the first of two trees alone has, and the second
HIGHLIGHT = "#F0E442"  # behind the name of a taxon that has moved
# The largest moves have these. All are dark enough for names on white, and those of the two ends come last.
MOVE_COLOURS = ("#B8458F", "#008762", "#5D3A9B", "#A87400", "#1295B5", "#7A4A21", *END_COLOURS)
SHAPES = 5  # of markers: circle, triangle, square, diamond and inverted triangle

_MOST_GROUPS = 20
# Values get a scale if this share of the distinct ones are numbers, so that one bad cell does not cost it.
_MOSTLY = 0.9
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")


def colour_of(group: int) -> str:
    return COLOURS[group % len(COLOURS)]


def ink_on(colour: str) -> str:
    """Return black or white, whichever has the higher contrast with `colour` by the measure of the WCAG."""
    channels = np.array(list(bytes.fromhex(colour[1:]))) / 255
    luminance = ((channels + 0.055) / 1.055) ** 2.4 @ [0.2126, 0.7152, 0.0722]
    return "black" if luminance > 0.179 else "white"


class Groups(NamedTuple):
    """The group of each tree in a picture, with the groups' labels and colours."""

    of_tree: Longs  # from 0
    labels: list[str]
    own_colours: tuple[str, ...] = ()  # by group, in place of the usual ones
    title: str = ""
    values: Floats | None = None  # by tree. They colour the trees of group 0, on a scale.

    def colour(self, group: int) -> str:
        return self.own_colours[group] if self.own_colours else colour_of(group)

    @property
    def keyed(self) -> range:
        """The groups that a key has to explain."""
        first = 0 if self.values is None else 1
        return range(first, len(self.labels) if any(self.labels[1:]) or self.title else 0)


def by_file(files: Sequence[str], runs: Sequence[Run] = ()) -> Groups:
    origins = list(zip(files, [run.replicate for run in runs] or [None] * len(files), strict=True))
    numbers = {origin: number for number, origin in enumerate(dict.fromkeys(origins))}
    if len(numbers) > _MOST_GROUPS:  # With a file for each gene, colours would tell nothing.
        return Groups(np.zeros(len(files), np.int64), [""])
    return Groups(np.array([numbers[origin] for origin in origins]), short_run_names(list(numbers)))


def by_label(labels: Longs, noun: str, others: str) -> Groups:
    """Group trees by their labels, which count from 1 by falling size. A tree with 0 is in no group."""
    names = [f"{noun} {label} ({size:,})" for label, size in enumerate(np.bincount(labels)[1:].tolist(), 1)]
    if len(names) > _MOST_GROUPS:
        names[_MOST_GROUPS - 1 :] = [others]
    return Groups(np.minimum(labels, _MOST_GROUPS) - 1, names)


def by_value(title: str, values: Sequence[str]) -> Groups:
    """Group trees by the values of --colour-by.

    Numbers get a scale, unless they are a few whole ones, which are likelier the names of groups.
    """
    sizes = Counter(filter(None, values))
    numbers = _numbers(sizes)
    are_numbers = len(numbers) == len(sizes)
    lacking = [f"no value ({values.count(''):,})"] if "" in values else []
    is_measure = len(numbers) > len(COLOURS) or not all(map(float.is_integer, numbers.values()))
    if len(numbers) > 1 and is_measure and len(numbers) >= _MOSTLY * len(sizes):
        missing = sum(value not in numbers for value in values)
        lacking = [f"no number ({missing:,})"] if missing else []
        scale = np.array([numbers.get(value, math.nan) for value in values])
        return Groups(np.isnan(scale).astype(np.int64), ["", *lacking], (BLUE, PALE), title, scale)
    shown = [value for value, _ in sizes.most_common(_MOST_GROUPS)]
    shown.sort(key=lambda value: (numbers[value] if are_numbers else 0, value))
    group = {value: number for number, value in enumerate(shown)}
    rest = sum(value not in group for value in values)
    labels = [f"{value} ({sizes[value]:,})" for value in shown]
    labels += [f"other values ({rest:,})"] if len(sizes) > len(shown) else lacking
    of_tree = np.array([group.get(value, len(shown)) for value in values])
    return Groups(of_tree, labels, (*map(colour_of, range(len(shown))), PALE), title or " ")


def _numbers(texts: Collection[str]) -> dict[str, float]:
    """Return the value of each text that is a finite number.

    A comma is a decimal mark, unless all of the commas could group thousands.
    """
    plain = {
        text: unicodedata.normalize("NFKC", text).removesuffix("%").replace("\u2212", "-") for text in texts
    }
    comma = "" if all(_THOUSANDS.fullmatch(text) for text in plain.values() if "," in text) else "."
    numbers = {}
    for text, written in plain.items():
        with suppress(ValueError):
            if "_" not in written and math.isfinite(number := float(written.replace(",", comma))):
                numbers[text] = number
    return numbers
