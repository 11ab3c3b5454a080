# What Python may call in nearest.pyx.

from threading import Event

from gtp_cli.kernel.arrays import Floats, Forest, Longs, Space
from gtp_cli.kernel.split_table import SplitTable

def near_geodesics(
    forest: Forest,
    table: SplitTable | None,
    rows: Longs,
    bounds: Floats,
    count: int,
    space: Space,
    stop: Event,
) -> Floats:
    """In the shape of `bounds`, which has the Kuhner-Felsenstein distances from `rows` to the last trees.

    The `count` smallest of each row, and all that tie with them, are there. Most others are infinite.
    """
