# What Python may call in lexer.pyx.

import enum

class Outcome(enum.Enum):
    FOUND = ...
    RAN_OUT = ...  # the offset is that of the comment or quote left open, or the end of the data
    SEMICOLON = ...
    MISPLACED_OPENING = ...
    OPEN_QUOTE = ...
    TOO_MANY_NODES = ...

# Each returns the outcome, the offset it came to, and the text passed over, less its comments.
# `final` says that no more data will follow.

def scan_tree(
    data: bytes, start: int, final: bool, most_nodes: int, node_ends: list[int] | None = None
) -> tuple[Outcome, int, bytes]:
    """Scan from the "(" at `start` to just past its ")", and add to `node_ends` where each "," and ")" is."""

def scan_until(data: bytes, start: int, final: bool, stops: bytes) -> tuple[Outcome, int, bytes]:
    """Scan up to the first of `stops` that is outside quotes and comments."""

def scan_comment(data: bytes, start: int, final: bool) -> tuple[Outcome, int, bytes]:
    """Scan from the "[" at `start` to just past its "]"."""

def line_ends(data: bytes, start: int, stop: int) -> int:
    """Count the line ends in `data[start:stop]`.

    On long lines this is many times as fast as `bytes.count`.
    """
