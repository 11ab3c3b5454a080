# What Python may call in buffer.pyx.

from collections.abc import Sequence

class Labels:
    """Encoded names, laid end to end for compiled code to copy."""

    def __init__(self, labels: Sequence[bytes]) -> None: ...
