# What Python may call in dendropy_adapters.pyx.

from typing import Any

from gtp_cli.kernel.arrays import Floats, Ints, Longs

class Builder:
    def __init__(self, most_nodes: int) -> None:
        """Allocate arrays for trees that have at most so many nodes in all."""

    def add(self, reader: Any, tokens: list[str], labels: list[str]) -> None:
        """Have DendroPy's reader parse one tree, whose leaves get the labels.

        If that fails, none is added.
        """

    def arrays(self) -> tuple[Longs, Ints, Floats, Ints, list[str]]:
        """Return the trees that were added, as the first five fields of `FlatTrees`."""
