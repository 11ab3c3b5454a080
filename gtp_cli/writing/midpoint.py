"""Where the unrooted trees of a geodesic hang from in a drawing: one place that all of them have."""

from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Flags, Floats, Longs, RawTree, TreeArrays
from gtp_cli.kernel.calls import restrict
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.writing.moves import moved_sides

# Each side of the root gets at least this share of the root's edge, so that both can be seen.
_LEAST_SHARE = 0.1


class Root(NamedTuple):
    """The place from which unrooted trees are drawn: on an edge that every tree of the geodesic has."""

    taxon: int  # one that lies below the edge
    size: int  # how many do
    share_below: float  # of the edge's length


def root_of_drawings(geodesic: Geodesic, longest: float) -> Root | None:
    """Find the place on a leaf edge or a common edge from which the two ends are least deep.

    This is midpoint rooting, for both trees at once. It avoids the moved subtrees, since a drawing that hangs
    from one of those shows all the rest as moving. Rooted trees need no such place, and get None.
    """
    if geodesic.start.rooted:
        return None
    arrays, taxa = geodesic.arrays, len(geodesic.start.taxa)
    common, leaves = np.flatnonzero(arrays.partner), np.arange(taxa)
    in_a = np.append(common, len(arrays.a.parent) + leaves)
    in_b = np.append(arrays.partner[common], len(arrays.b.parent) + leaves).astype(np.int64)
    length, below, above = np.maximum(
        _reaches(arrays.a, longest)[:, in_a], _reaches(arrays.b, longest)[:, in_b]
    )
    to_middle = (above + length - below) / 2
    share = np.clip(to_middle / np.where(length > 0, length, 1), _LEAST_SHARE, 1 - _LEAST_SHARE)
    depth = np.maximum(below + share * length, above + (1 - share) * length)

    clades = arrays.clades[0]
    member = np.append(clades.members[clades.start[common]], leaves).astype(np.int64)
    size = np.append(clades.size[common], np.ones(taxa, np.int64))
    best = int(np.lexsort((depth, _is_in_a_move(geodesic, member, size)))[0])
    return Root(int(member[best]), int(size[best]), float(share[best]))


def _is_in_a_move(geodesic: Geodesic, member: Longs, size: Longs) -> Flags:
    """Flag the edges that move. Each is given by one `member` of its clade, and by the clade's `size`."""
    taxa = geodesic.start.taxa
    # The smaller sides of two edges are nested if they share a taxon, so their sizes tell which is inside.
    largest_moved = dict.fromkeys(taxa, 0)
    for move, side in zip(geodesic.moved or (), moved_sides(geodesic), strict=True):
        # The edge of a side that is rerooted stays, and only the edges within that side move.
        reach = len(side) - (side != move.taxa)
        largest_moved.update((taxon, max(largest_moved[taxon], reach)) for taxon in side)
    is_small = 2 * size <= len(taxa)
    # In normal form, the first taxon lies outside the clade of every interior edge.
    reaches = np.array(list(largest_moved.values()))[np.where(is_small, member, 0)]
    return np.asarray(np.where(is_small, size, len(taxa) - size) <= reaches)


def _reaches(tree: TreeArrays, longest: float) -> Floats:
    """Measure each edge, and then each leaf edge, for midpoint rooting.

    The three rows have its drawn length, how far the farthest leaf is from its lower end downwards, and how
    far from its upper end in any other direction.
    """
    parent = np.append(tree.parent, tree.leaf_parent).tolist()
    length = np.minimum(np.append(tree.length, tree.leaf_length), longest).tolist()
    below, second_below, above = ([0.0] * len(parent) for _ in range(3))
    for edge in range(len(parent) - 1, 0, -1):
        node = parent[edge]
        _, second_below[node], below[node] = sorted(
            [below[edge] + length[edge], below[node], second_below[node]]
        )
    for edge in range(1, len(parent)):
        node = parent[edge]
        beside = second_below[node] if below[edge] + length[edge] == below[node] else below[node]
        above[edge] = max(beside, above[node] + length[node])
    return np.array([length, below, above])


def rooted_at(tree: TreeArrays, root: Root | None) -> TreeArrays:
    """Return an unrooted tree with a root of two children at that place. With None it stays as it is."""
    if root is None:
        return tree
    # An unrooted tree in normal form hangs from its first taxon. So the edge is cut by a new node, which
    # gets a new first taxon for as long as it takes to hang the tree from there.
    taxa = len(tree.leaf_parent)
    parent, length = np.append(tree.parent, tree.leaf_parent), np.append(tree.length, tree.leaf_length)
    edge = len(tree.parent) + root.taxon
    while root.size > 1 and parent[edge] and tree.size[parent[edge]] <= root.size:
        edge = parent[edge]
    new_node = min(edge, len(tree.parent))
    above = parent[edge]
    parent = parent + (parent >= new_node)
    parent[edge], upper_part = new_node, (1 - root.share_below) * length[edge]
    length[edge] -= upper_part
    parent, length = np.insert(parent, new_node, above), np.insert(length, new_node, upper_part)
    with_handle = RawTree(
        parent[:-taxa],
        length[:-taxa],
        np.insert(parent[-taxa:], 0, new_node),
        np.insert(length[-taxa:], 0, 0),
    )
    hung = restrict(with_handle, np.arange(taxa + 1, dtype=np.int32), False)
    return hung._replace(
        size=np.minimum(hung.size, taxa), leaf_parent=hung.leaf_parent[1:], leaf_length=hung.leaf_length[1:]
    )
