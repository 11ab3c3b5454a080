# What Python may call in projection.pyx.

from gtp_cli.kernel.arrays import Forest, Projections, Segments

def project_onto(segments: Segments, forest: Forest, trees: range, leaf_edges: bool) -> Projections:
    """For these trees of the forest. The geodesic must have a length, and the same taxa as every tree."""
