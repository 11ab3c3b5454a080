"""The geodesic between two trees."""

from gtp_cli.api.samples import together
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.treespace.trees import Tree, Trees


def geodesic(start: Tree, end: Tree) -> Geodesic:
    """Find the shortest path between two trees in tree space.

    Parameters
    ----------
    start, end
        Two trees that were read with the same options.

    Returns
    -------
    A `Geodesic`, with its length, its changes of topology and the trees along it.

    Examples
    --------
    >>> from gtp_cli import geodesic, read_trees
    >>> a, b = read_trees(["examples/a.nwk", "examples/b.nwk"])
    >>> round(geodesic(a, b).length, 4)
    21.2132
    """
    if start.space != end.space or (start.taxa != end.taxa and not _share_numbering(start, end)):
        start, end = together([Trees.of(start), Trees.of(end)])
    return Geodesic(start, end)


def _share_numbering(start: Tree, end: Tree) -> bool:
    """Whether two trees that are to be pruned pairwise need no matching of their names."""
    return start.space.pairwise and start.sample_taxa is not None and start.sample_taxa is end.sample_taxa
