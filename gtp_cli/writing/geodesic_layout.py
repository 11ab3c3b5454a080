"""The drawings of the trees along a geodesic, which differ from one another as little as the trees allow."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats, Ints, RawTree, TreeArrays
from gtp_cli.kernel.calls import restrict
from gtp_cli.treespace.clades import Clades
from gtp_cli.treespace.geodesics import Geodesic, Move
from gtp_cli.treespace.newick import braced_briefly
from gtp_cli.writing.layout import Drawing, lay_out, longest_drawn

MARKS_OF_MOVES = "Yellow marks the moved subtrees, up to half of the taxa."
# Each side of the root gets at least this share of the root's edge, so that both can be seen.
_LEAST_SHARE = 0.1


class ChangingEdge(NamedTuple):
    """An edge that only one end of a geodesic has."""

    node: int
    length: float  # in that tree
    zero_at: float  # the λ at which its length is 0


def changing_edges(geodesic: Geodesic, side: int) -> list[ChangingEdge]:
    """Return the edges that the start (side 0) or the end (side 1) alone has."""
    route = geodesic.route
    zero_at = {node: pair.swap for pair in route.pairs for node in (pair.added if side else pair.dropped)}
    zero_at |= dict.fromkeys(route.compiled.unopposed()[side], 1.0 - side)
    lengths = (route.b if side else route.a).length
    return [ChangingEdge(node, float(lengths[node]), at) for node, at in zero_at.items()]


def edge_label(geodesic: Geodesic, side: int, node: int, most: int) -> str:
    """Name an edge by `most` of its taxa, or by one more if that spares the words "and 1 more"."""
    taxa = geodesic.route.clades[side].split(node, geodesic.start.taxa, geodesic.start.rooted)
    return braced_briefly(taxa, most)


def taxa_to_mark(moves: Sequence[Move] | None, taxa: int) -> list[str]:
    """Return the taxa of the moves, in their order, as far as they stay within half of all `taxa`.

    To mark more would single out nothing.
    """
    marked: dict[str, None] = {}
    for move in moves or ():
        if 2 * len(marked.keys() | move.taxa) <= taxa:
            marked |= dict.fromkeys(move.taxa)
    return list(marked)


def moved_taxa(geodesic: Geodesic) -> set[str]:
    return set(taxa_to_mark(geodesic.moved, len(geodesic.start.taxa)))


def along(geodesic: Geodesic, fractions: Iterable[float]) -> list[tuple[Drawing, Ints]]:
    """Draw the tree at each λ, and mark its edges: 1 if only the start has one, 2 if only the end, else 0."""
    route = geodesic.route
    longest = longest_drawn([route.a, route.b])
    root = None if geodesic.start.rooted else _middle(geodesic, longest)
    rank = _steady_order(_rooted_at(route.a, root), _rooted_at(route.b, root))
    side_of_split = {
        _split_key(route.clades[side], edge.node, root is None): side + 1
        for side in (0, 1)
        for edge in changing_edges(geodesic, side)
    }
    frames = []
    for fraction in fractions:
        tree = _rooted_at(route.tree_at(fraction), root)
        clades, drawing = Clades.of(tree), lay_out(tree, rank, longest)
        sides = np.zeros(len(drawing.parent), np.int32)
        for node in range(1, drawing.nodes):
            sides[node] = side_of_split.get(_split_key(clades, node, root is None), 0)
        frames.append((drawing, sides))
    return frames


def _split_key(clades: Clades, node: int, rooted: bool) -> bytes:
    """Return a key that is equal for the same edge in two trees, wherever an unrooted one hangs from."""
    is_below = np.zeros(len(clades.members), bool)
    is_below[clades.below(node)] = True
    return np.packbits(is_below if rooted else is_below ^ is_below[0]).tobytes()


def _steady_order(start: TreeArrays, end: TreeArrays) -> Floats:
    """Return an order of the taxa, as ranks, in which both trees can be drawn with few crossings.

    Each tree in turn is rotated to follow the order of the other, a few times over.
    """
    rank = np.arange(len(start.leaf_parent), dtype=np.float64)
    for tree in (start, end) * 3:
        previous, rank = rank, lay_out(tree, rank).rows
    return (previous + rank) / 2


class _Root(NamedTuple):
    """The place from which unrooted trees are drawn: on an edge that every tree of the geodesic has."""

    taxon: int  # one that lies below the edge
    size: int  # how many do
    share_below: float  # of the edge's length


def _middle(geodesic: Geodesic, longest: float) -> _Root:
    """Find the place on a leaf edge or a common edge from which the two ends are least deep.

    This is midpoint rooting, for both trees at once. It avoids the moved subtrees, since a drawing that hangs
    from one of those shows all the rest as moving.
    """
    route, taxa = geodesic.route, len(geodesic.start.taxa)
    common, leaves = np.flatnonzero(route.partner), np.arange(taxa)
    in_a = np.append(common, len(route.a.parent) + leaves)
    in_b = np.append(route.partner[common], len(route.b.parent) + leaves).astype(np.int64)
    length, below, above = np.maximum(
        _reaches(route.a, longest)[:, in_a], _reaches(route.b, longest)[:, in_b]
    )
    to_middle = (above + length - below) / 2
    share = np.clip(to_middle / np.where(length > 0, length, 1), _LEAST_SHARE, 1 - _LEAST_SHARE)
    depth = np.maximum(below + share * length, above + (1 - share) * length)

    members = [*map(route.clades[0].below, common.tolist()), *leaves[:, None]]
    stays = ~np.isin(geodesic.start.taxa, list(moved_taxa(geodesic)))
    staying_below = np.array([np.count_nonzero(stays[own]) for own in members])
    is_in_a_move = (staying_below == 0) | (staying_below == np.count_nonzero(stays))
    best = int(np.lexsort((depth, is_in_a_move))[0])
    return _Root(int(members[best][0]), len(members[best]), float(share[best]))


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


def _rooted_at(tree: TreeArrays, root: _Root | None) -> TreeArrays:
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
