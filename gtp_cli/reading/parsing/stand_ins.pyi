from typing import Any

from gtp_cli.kernel.arrays import Floats, Ints

def parse(reader: Any, tokens: list[str]) -> tuple[Ints, Floats, Ints]:
    """By DendroPy's NewickReader: each node's parent and length, parents first, and which are the leaves."""
