"""The geodesic between two trees."""

from dataclasses import replace

from gtp_cli.api.trees import together
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.treespace.trees import Tree


def geodesic(start: Tree, end: Tree) -> Geodesic:
    """The shortest path between two trees that were read with the same options."""
    if start.space != end.space or (start.taxa != end.taxa and not _share_numbering(start, end)):
        both = together([[start], [end]], jobs=1)
        start, end = replace(both[0], name=start.name), replace(both[1], name=end.name)
    return Geodesic(start, end)


def _share_numbering(start: Tree, end: Tree) -> bool:
    """Whether two trees that are to be pruned pairwise need no matching of their names."""
    return start.space.pairwise and start.sample_taxa is not None and start.sample_taxa is end.sample_taxa
