# What Python may call in writer.pyx.

from threading import Event

from gtp_cli.kernel.arrays import Flags, Forest, Longs, Space
from gtp_cli.text.buffer import Labels
from gtp_cli.writing.geodesics.spelling import Spelling

class GeodesicWriter:
    """Finds and describes geodesics between the trees of a forest. One thread at a time may use it."""

    def __init__(self, forest: Forest, space: Space, spelling: Spelling, stop: Event) -> None: ...
    def write(
        self, strips: Longs, is_gap: Flags, traces: Labels | None, chunk: tuple[int, int]
    ) -> tuple[bytes, int, int]:
        """Return the text for these pairs, how many of them share too few taxa, and their number of swaps.

        The pairs are given as for `calls.distances`. `is_gap` says for each whether NA stands for one of
        its trees, and `traces` has its iterations, ready to write. A `chunk` of (2, 5) asks for only the
        third fifth of the trees along each geodesic. Raises InterruptedError if `stop` is set.
        """
