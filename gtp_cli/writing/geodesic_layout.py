"""The drawings of the trees along a geodesic, which differ from one another as little as the trees allow."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats, Ints, Longs, TreeArrays
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.treespace.newick import braced_briefly
from gtp_cli.writing.layout import Drawing, clade_keys, lay_out, longest_drawn
from gtp_cli.writing.midpoint import root_of_drawings, rooted_at
from gtp_cli.writing.moves import moved_sides


class ChangingEdge(NamedTuple):
    """An edge that only one end of a geodesic has."""

    node: int
    length: float  # in that tree
    zero_at: float  # the λ at which its length is 0


def changing_edges(geodesic: Geodesic, side: int) -> list[ChangingEdge]:
    """Return the edges that the start (side 0) or the end (side 1) alone has."""
    arrays = geodesic.arrays
    zero_at = {node: pair.swap for pair in arrays.pairs for node in (pair.added if side else pair.dropped)}
    zero_at |= dict.fromkeys(arrays.compiled.unopposed()[side], 1.0 - side)
    lengths = (arrays.b if side else arrays.a).length
    return [ChangingEdge(node, float(lengths[node]), at) for node, at in zero_at.items()]


def edge_label(geodesic: Geodesic, side: int, node: int, most: int) -> str:
    """Name an edge by `most` of its taxa, or by one more if that spares the words "and 1 more"."""
    taxa = geodesic.arrays.clades[side].split(node, geodesic.start.taxa, geodesic.start.rooted)
    return braced_briefly(taxa, most)


def moved_taxa(geodesic: Geodesic) -> set[str]:
    """Return the taxa of the largest moves, as far as they stay within half of all taxa.

    To mark more taxa in one colour would single out nothing.
    """
    marked: set[str] = set()
    for side in moved_sides(geodesic):
        if 2 * (len(marked) + len(set(side) - marked)) <= len(geodesic.start.taxa):
            marked.update(side)
    return marked


def along(geodesic: Geodesic, fractions: Iterable[float]) -> list[tuple[Drawing, Ints]]:
    """Draw the tree at each λ, and mark its edges: 1 if only the start has one, 2 if only the end, else 0."""
    arrays = geodesic.arrays
    longest = longest_drawn([arrays.a, arrays.b])
    root = root_of_drawings(geodesic, longest)
    rank = _steady_order(rooted_at(arrays.a, root), rooted_at(arrays.b, root))
    start, end = (_split_keys(tree, root is None) for tree in (arrays.a, arrays.b))
    frames = []
    for fraction in fractions:
        tree = rooted_at(arrays.tree_at(fraction), root)
        keys = _split_keys(tree, root is None)
        sides = np.isin(keys, np.setdiff1d(start, end)) + 2 * np.isin(keys, np.setdiff1d(end, start))
        frames.append((lay_out(tree, rank, longest), sides.astype(np.int32)))
    return frames


def _split_keys(tree: TreeArrays, rooted: bool) -> Longs:
    """Return a number for each edge that is equal for the same split in any tree, however it is hung."""
    keys = clade_keys(tree, np.ones(len(tree.leaf_parent), bool))
    return keys if rooted else np.minimum(keys, keys[0] - keys)


def _steady_order(start: TreeArrays, end: TreeArrays) -> Floats:
    """Return an order of the taxa, as ranks, in which both trees can be drawn with few crossings.

    Each tree in turn is rotated to follow the order of the other, a few times over.
    """
    rank = np.arange(len(start.leaf_parent), dtype=np.float64)
    for tree in (start, end) * 3:
        previous, rank = rank, lay_out(tree, rank).rows
    return (previous + rank) / 2
