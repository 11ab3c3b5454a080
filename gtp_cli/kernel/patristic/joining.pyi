# What Python may call in joining.pyx.

from gtp_cli.kernel.arrays import Floats, RawTree

def join_neighbours(distances: Floats) -> RawTree:
    """Build the neighbour-joining tree of a square matrix of 2 taxa or more. Negative lengths become 0."""
