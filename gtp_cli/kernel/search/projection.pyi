# What Python may call in projection.pyx.

from gtp_cli.kernel.arrays import Floats, Forest, Projections, Segments

def project_onto(
    segments: Segments, forest: Forest, trees: range, guesses: Floats, leaf_edges: bool, tolerance: float
) -> Projections:
    """For these trees of the forest, which has a guess at the λ of each. The geodesic must have a length.

    The `tolerance` is in λ. With 1, the figures are those at the guess itself.
    """
