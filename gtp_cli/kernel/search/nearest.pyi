# What Python may call in nearest.pyx.

from threading import Event

from gtp_cli.kernel.arrays import Floats, Forest, Longs, Space
from gtp_cli.kernel.metrics import Metric
from gtp_cli.kernel.split_table import SplitTable

def near_distances(
    forest: Forest,
    table: SplitTable | None,
    rows: Longs,
    bounds: Floats,
    count: int,
    space: Space,
    metric: Metric,
    stop: Event,
) -> Floats:
    """Return the distances from `rows` to the last trees, of which `bounds` has the metric's lower bounds.

    The `count` smallest of each row, and all that tie with them, are there. Most others are infinite.
    """
