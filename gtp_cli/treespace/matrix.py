"""Distances between named trees."""

from dataclasses import dataclass

from gtp_cli.kernel.arrays import Floats


@dataclass(frozen=True, eq=False)
class DistanceMatrix:
    """`values[i, j]` is the distance from `names[i]` to `column_names[j]`; NaN if they share under 3 taxa."""

    values: Floats
    names: tuple[str, ...]
    column_names: tuple[str, ...]
