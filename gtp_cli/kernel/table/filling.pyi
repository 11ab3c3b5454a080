# What Python may call in filling.pyx.

from typing import Any

from gtp_cli.kernel.arrays import Forest, Ints

def fill_table(table: Any, forest: Forest, place: Ints, frequent: int) -> None:
    """`place` ranks the splits by frequency. The arrays must be 0, with one rare place to spare."""
