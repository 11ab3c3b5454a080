"""How trees are to be chosen and read."""

import math
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from gtp_cli.kernel.arrays import LONGEST_EDGE, SHORTEST_EDGE, Space
from gtp_cli.kernel.metrics import METRICS, Metric, check_metric

Prune = Literal["common", "pairwise"]
# What a command needs of the taxa: nothing, with the trees taken singly or in pairs that it checks itself;
# a distance for some pairs of trees or for all; or one space.
Needs = Literal["own taxa", "own pairs", "pairs", "all pairs", "one space"]
Exclude = str | os.PathLike[str] | Iterable[str | tuple[str | None, str]]


@dataclass(frozen=True)
class Burnin:
    """The value of --burnin: a count or a share of the trees."""

    count: int = 0
    share: Fraction = Fraction(0)

    @classmethod
    def parse(cls, value: int | str) -> "Burnin":
        if (amount := _count_or_share(value)) is None or amount[1] >= 1:
            raise ValueError(
                f"{str(value).strip()!r} is neither a number of trees, like 250, "
                "nor a share under 100%, like 25%"
            )
        return cls(*amount)

    def of(self, trees: int) -> int:
        """Return how many of so many trees are burn-in."""
        return min(trees, self.count + self.share.numerator * trees // self.share.denominator)


@dataclass(frozen=True)
class MinTaxa:
    """The value of --min-taxa: a count or a share of the taxa."""

    count: int = 0
    share: Fraction = Fraction(0)

    @classmethod
    def parse(cls, value: int | str) -> "MinTaxa":
        if (amount := _count_or_share(value)) is None or amount[1] > 1:
            raise ValueError(f"{str(value)!r} is neither a number of taxa, like 20, nor a share, like 50%")
        return cls(*amount)

    def of(self, taxa: int) -> int:
        """Return how many of so many taxa a tree must have."""
        return self.count + math.ceil(self.share * taxa)


@dataclass(frozen=True)
class MinSupport:
    """The value of --min-support: a limit in the unit of the files, or a percentage of each tree's scale."""

    limit: float
    share: float | None = None  # for a percentage, the same limit on the scale from 0 to 1

    @classmethod
    def parse(cls, value: float | str) -> "MinSupport":
        text = str(value).strip()
        if text.endswith("%"):
            if (amount := _count_or_share(text)) and amount[1] <= 1:
                return cls(float(100 * amount[1]), float(amount[1]))
        else:
            with suppress(ValueError):
                if 0 <= float(value) < math.inf:
                    return cls(float(value))
        raise ValueError(
            f"a support value is a number such as 0.95 or 70, or a share such as 70%, unlike {text}"
        )

    def __str__(self) -> str:
        return f"{self.limit:g}{'' if self.share is None else '%'}"


def outgroup_names(outgroup: str | Sequence[str]) -> list[str]:
    """Return the names in the value of --outgroup, which is a list or has commas between them."""
    names = [name.strip() for name in (outgroup.split(",") if isinstance(outgroup, str) else outgroup)]
    if not (names and all(names)):
        raise ValueError(f"an outgroup is one name, or several with commas between them, unlike {outgroup!r}")
    return names


def _count_or_share(value: int | str) -> tuple[int, Fraction] | None:
    text = str(value).strip()
    if re.fullmatch(r"[0-9]{1,18}", text):
        return int(text), Fraction(0)
    percent = re.fullmatch(r"([0-9]{1,3}(?:\.[0-9]*)?|\.[0-9]+) ?%", text)
    return None if percent is None else (0, Fraction(percent[1]) / 100)


@dataclass(frozen=True, kw_only=True)
class UserOptions:
    """The user's options for reading. Each is a keyword of `read_trees`, and an option in cli/shared.py."""

    rooted: bool | None = False  # None is unrooted, with a note if the trees look rooted
    leaf_edges: bool = True
    normalize: bool = False
    burnin: int | str = 0
    every: int = 1
    prune: Prune | None = None
    missing_length: float | None = None
    rename: str | os.PathLike[str] | Mapping[str, str] | None = None  # a table's file, or the table
    taxon_pattern: str | re.Pattern[str] | None = None
    min_support: float | str | None = None
    min_length: float | None = None
    ignore_lengths: bool = False
    exclude: Exclude | None = None
    min_taxa: int | str = 0
    fill: bool = False
    temper: bool = False
    sampled_ancestors: bool = False
    support_field: int | str | None = None
    drop_copies: bool = False
    outgroup: str | Sequence[str] | None = None
    strict: bool = False

    def __post_init__(self) -> None:
        if self.every < 1:
            raise ValueError(f"every must be at least 1, not {self.every}")
        if self.prune not in (None, "common", "pairwise"):
            raise ValueError(f"prune must be 'common' or 'pairwise', not {self.prune!r}")
        if self.fill and self.prune:
            raise ValueError("fill gives every tree all taxa, so it does not go with prune")
        for name, check in CHECKS.items():
            if (value := getattr(self, name)) is not None:
                check(value)


@dataclass(frozen=True, kw_only=True)
class ReadOptions(UserOptions):
    """The user's options for reading, with those that the commands add."""

    needs: Needs = "pairs"
    keep_written: bool = False
    thin_to: int | None = None  # in place of `every`: about how many trees to keep of a longer file
    metric: Metric = "geodesic"
    # Robinson-Foulds matrices set this, since their checkpoints rest on lengths that they do not use.
    keeps_joined_lengths: bool = False
    looks_for_support: bool = False  # whether to find out `TreeFile.has_support`
    is_brief: bool = False  # whether many errors of one kind are summed up in the first

    def for_metric(self, metric: Metric) -> "ReadOptions":
        """Return the options for reading trees that this metric will compare. Some need no lengths."""
        check_metric(metric, self.space.rooted)
        is_filled = not METRICS[metric].needs_lengths and self.missing_length is None
        return replace(self, metric=metric, missing_length=1.0 if is_filled else self.missing_length)

    @property
    def space(self) -> Space:
        return Space(
            bool(self.rooted) or self.outgroup is not None,
            self.leaf_edges,
            self.normalize,
            self.prune == "pairwise",
            self.temper,
            self.fill,
            self.ignore_lengths,
        )

    @property
    def keeps_written_root(self) -> bool:
        """Whether the root counts where the file has it. With --outgroup, that root is ignored."""
        return bool(self.rooted) and self.outgroup is None

    @property
    def changes_trees(self) -> bool:
        """Whether any option for trees is given. An amount counts by its value, so 0% is none."""
        amounts = Burnin.parse(self.burnin), MinTaxa.parse(self.min_taxa)
        others = replace(self, burnin=0, min_taxa=0, strict=False)
        return amounts != (Burnin(), MinTaxa()) or others != ReadOptions(rooted=None)

    @property
    def compares_lengths(self) -> bool:
        """Whether the lengths of different trees are compared as the files have them, with no scaling."""
        is_scaled = self.normalize or self.temper or self.ignore_lengths
        return not (is_scaled or not METRICS[self.metric].needs_lengths or self.needs == "own taxa")

    @property
    def collapses_edges(self) -> bool:
        return self.min_support is not None or self.min_length is not None

    @property
    def reads_support(self) -> bool:
        return self.min_support is not None or self.keep_written

    @property
    def needs_whole_sample(self) -> bool:
        """Whether what becomes of a tree depends on the others, so that they cannot be read in batches."""
        return bool(self.prune or self.fill or self.exclude is not None or self.drops_trees_once_parsed)

    @property
    def drops_trees_once_parsed(self) -> bool:
        return self.drop_copies or MinTaxa.parse(self.min_taxa) != MinTaxa()

    @property
    def support_key(self) -> str | None:
        return None if self.support_field is None else _check_support_field(self.support_field)


def thinning_note(length: int) -> str:
    return (
        f"long chains are thinned evenly to about {length:,} trees each, but splits are counted on all. "
        "--every 1 keeps them all."
    )


def thinning_step(trees: int, wanted: int) -> int:
    """Return the step that keeps about `wanted` of so many trees."""
    return max(1, round(trees / wanted))


def _check_length(length: float) -> float:
    if length != 0 and not SHORTEST_EDGE <= length <= LONGEST_EDGE:
        raise ValueError(f"a length is 0 or lies between {SHORTEST_EDGE} and {LONGEST_EDGE}, unlike {length}")
    return length


def _check_support_field(field: int | str) -> str:
    text = str(field).strip()
    if not text or re.fullmatch(r"0+|-\d+|\d{9,}", text):
        raise ValueError(f"a support field is a place from 1, or the key of an annotation, unlike {text!r}")
    return text


def _compile_pattern(pattern: str | re.Pattern[str]) -> re.Pattern[str]:
    try:
        return re.compile(pattern)
    except (re.error, OverflowError, RecursionError) as error:
        raise ValueError(f"{pattern!r} is not a regular expression: {error}") from None


# These check the options that need it. Each raises ValueError for a value that cannot be meant.
CHECKS: dict[str, Callable[[Any], object]] = {
    "burnin": Burnin.parse,
    "min_taxa": MinTaxa.parse,
    "missing_length": _check_length,
    "min_support": MinSupport.parse,
    "outgroup": outgroup_names,
    "min_length": _check_length,
    "support_field": _check_support_field,
    "taxon_pattern": _compile_pattern,
}
