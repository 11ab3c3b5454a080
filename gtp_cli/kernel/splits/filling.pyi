# What Python may call in filling.pyx.

from typing import Any

from gtp_cli.kernel.arrays import Forest, Ints

def fill_table(table: Any, forest: Forest, place: Ints, frequent: int) -> None:
    """Write each tree's lengths and splits into a split table, whose arrays must be all 0.

    `place` ranks the splits by frequency, and the first `frequent` get columns. The arrays of rare splits
    need one place to spare.
    """
