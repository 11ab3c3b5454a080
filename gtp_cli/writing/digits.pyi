# What Python may call in digits.pyx.

from collections.abc import Sequence

from gtp_cli.kernel.arrays import Floats, Longs

class Labels:
    """Encoded names, laid end to end."""

    def __init__(self, labels: Sequence[bytes]) -> None: ...

def format_rows(labels: Labels, first: int, values: Floats, separator: bytes, digits: int) -> bytes:
    """A line for each row of `values`, headed by the labels from `first` on."""

def format_pairs(labels: Labels, runs: Longs, values: Floats, digits: int) -> bytes:
    """A line of two labels and a value, between tabs, for each pair of the runs (row, first, end)."""
