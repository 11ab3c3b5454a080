# What Python may call in digits.pyx.

from gtp_cli.kernel.arrays import Floats, Longs
from gtp_cli.text.buffer import Labels

def format_rows(labels: Labels, first: int, values: Floats, separator: bytes, digits: int) -> bytes:
    """Return a line for each row of `values`, headed by the labels from `first` on."""

def format_pairs(labels: Labels, strips: Longs, values: Floats, digits: int) -> bytes:
    """Return a line of two labels and a value, between tabs, for each pair of the strips."""
