# What Python may call in digits.pyx.

from gtp_cli.kernel.arrays import Floats, Longs
from gtp_cli.text.buffer import Labels

def format_rows(
    labels: Labels, first: int, values: Floats, digits: int, separator: bytes, plain_decimals: bool = False
) -> bytes:
    """Return a line for each row of `values`, headed by the labels from `first` on.

    With `plain_decimals` no number has an exponent. If `digits` is then at most 10, a very small number is
    rounded further, to 21 characters.
    """

def format_pairs(labels: Labels, strips: Longs, values: Floats, digits: int) -> bytes:
    """Return a line of two labels and a value, between tabs, for each pair of the strips."""
