# What Python may call in stand_ins.pyx.

from typing import Any

from gtp_cli.kernel.arrays import Floats, Ints, Longs

class Builder:
    def __init__(self, room: int) -> None:
        """For at most so many nodes in all."""

    def add(self, reader: Any, tokens: list[str], labels: list[str]) -> None:
        """Has DendroPy's reader parse one tree, whose leaves get the labels. If that fails, none is added."""

    def arrays(self) -> tuple[Longs, Ints, Floats, Ints, list[str]]:
        """The first fields of `FlatTrees`."""
