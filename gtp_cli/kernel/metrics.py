"""The distances that gtp offers, with all that the commands and the kernel need to know of each."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from gtp_cli.errors import BadUsageError

Metric = Literal["geodesic", "kf", "rf", "wrf", "nrf", "quartet", "triplet"]


class Traits(NamedTuple):
    """What sets one metric apart from the others."""

    meaning: str  # in a few words, for the help and for reports
    needs_lengths: bool
    cost: Callable[[int], int]  # of one pair with so many taxa, in about half nanoseconds
    # What it takes from the split table of a sample: nothing, the splits, or also their conflicts.
    table: Literal["none", "splits", "conflicts"] = "splits"
    needs_root: bool = False
    is_count: bool = False
    lower_bound: Metric | None = None  # a cheaper metric, by which `gtp nearest` rules far trees out


def _linear(taxa: int) -> int:
    return 30 * taxa


def _quadratic(taxa: int) -> int:
    return taxa * (taxa + 100)


METRICS: dict[Metric, Traits] = {
    "geodesic": Traits("the shortest path in tree space", True, _quadratic, "conflicts", lower_bound="kf"),
    "kf": Traits("the Kuhner-Felsenstein distance", True, _linear),
    "rf": Traits("the number of interior edges that differ", False, _linear, is_count=True),
    "wrf": Traits("the weighted Robinson-Foulds distance", True, _linear),
    "nrf": Traits("the share of interior edges that differ", False, _linear),
    "quartet": Traits("the share of the sets of four taxa that differ", False, _quadratic, "none"),
    "triplet": Traits(
        "the share of the sets of three taxa that differ", False, _quadratic, "none", needs_root=True
    ),
}


def check_metric(metric: Metric, rooted: bool) -> None:
    """Refuse a metric that does not exist, or that needs a root which the trees lack."""
    if metric not in METRICS:
        raise ValueError(f"metric must be one of {', '.join(METRICS)}, not {metric!r}")
    if METRICS[metric].needs_root and not rooted:
        raise BadUsageError(
            f"--metric {metric} compares rooted trees. Add --rooted, or use --metric quartet."
        )
