# What Python may call in joining.pyx.

from gtp_cli.kernel.arrays import Floats, TreeArrays

def join_neighbours(distances: Floats) -> TreeArrays:
    """The tree for a square matrix of 2 taxa or more, not yet in normal form. Negative lengths become 0."""
