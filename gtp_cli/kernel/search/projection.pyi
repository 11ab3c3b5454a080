# What Python may call in projection.pyx.

from gtp_cli.kernel.arrays import Floats, Forest, Projections, Segments

def project_onto(
    segments: Segments, forest: Forest, trees: range, guesses: Floats, leaf_edges: bool, tolerance: float
) -> Projections:
    """Find the nearest point of a geodesic to each of these trees of the forest.

    `guesses` has a first λ for every tree of the forest, and `tolerance` is in λ too. With a tolerance of 1,
    the figures are those at the guess itself. The geodesic's length must not be 0.
    """
