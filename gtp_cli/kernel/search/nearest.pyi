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
    """Return the distances from the trees `rows` to the last trees of the forest, as far as they can be
    small.

    `bounds` has a lower bound for each of these distances. The result has the `count` smallest distances of
    each row, and all distances that tie with them. Most other entries are infinite.
    """
