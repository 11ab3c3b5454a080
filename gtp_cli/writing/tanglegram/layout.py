"""Lays out a tanglegram: two trees face to face, with a line from each taxon to itself."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats, Longs, TreeArrays
from gtp_cli.text.phrases import clipped, counted
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.writing.layout import Drawing, clade_keys, lay_out, longest_drawn, summed_up, taxon_keys
from gtp_cli.writing.midpoint import root_of_drawings, rooted_at
from gtp_cli.writing.moves import MARKED_MOVES, in_words, move_of_taxon, moved_sides
from gtp_cli.writing.tanglegram.rows import LEFT_OUT, Rows, Subjects, choose_rows

NO_MOVE = -1
_LONGEST_NAME = 30
_ROUNDS = 3
_WEIGHT_OF_A_MOVE = 1e-3  # Moved rows have almost no say in the order, so that only their lines cross.
# A long edge is often the answer here, so it is cut only where it is so many times as long as a tree is deep.
_LONGEST_IN_DEPTHS = 2


class Row(NamedTuple):
    """A taxon, or a clade that is folded."""

    label: str
    taxa: Split
    move: int  # the rank of the move that colours it, or NO_MOVE


class Side(NamedTuple):
    """One of the two trees. The leaves of its drawing are the rows, and its marks are by edge."""

    name: str
    drawing: Drawing
    fans: dict[int, float]  # for a folded clade: how far its farthest leaf is from the end of its edge
    thick: dict[int, str]  # the largest changes of length, with their shares
    moved: dict[int, int]  # the edges from which moved subtrees hang, with the ranks of their moves
    own_clades: list[int]  # those that the other tree lacks

    @property
    def labels(self) -> dict[int, str]:
        """What to write on each edge: its share if it is thick, and its length if it is cut."""
        cut = np.flatnonzero(self.drawing.is_cut).tolist()
        lengths = {edge: f"// {self.drawing.length[edge]:.3g} //" for edge in cut}
        return lengths | {
            edge: f"{share} {lengths.get(edge, '')}".strip() for edge, share in self.thick.items()
        }

    @property
    def depth(self) -> float:
        """How far the farthest leaf is drawn from the root."""
        ends = self.drawing.x
        return float(max([ends.max(), *(ends[edge] + depth for edge, depth in self.fans.items())]))


class Tanglegram(NamedTuple):
    """Two trees on the same rows, with a caption that says what is left out."""

    rows: list[Row]
    sides: list[Side]
    caption: str

    @property
    def depth(self) -> float:
        """The length that the width of each tree stands for, since both have one scale."""
        return max(side.depth for side in self.sides) or 1.0


def tanglegram(geodesic: Geodesic) -> Tanglegram:
    """Lay out the two ends of a geodesic, with its largest moves and its largest changes of length marked."""
    arrays, taxa = geodesic.arrays, geodesic.start.taxa
    usual = longest_drawn([arrays.a, arrays.b])
    root = root_of_drawings(geodesic, usual)
    trees = [rooted_at(tree, root) for tree in (arrays.a, arrays.b)]
    longest = _LONGEST_IN_DEPTHS * max(usual, *(float(lay_out(tree, None, usual).x.max()) for tree in trees))

    changes, _ = in_words(geodesic, 0)
    thick = {
        difference.taxa: phrase.share
        for difference, phrase in zip(geodesic.largest, changes, strict=False)
        if difference.length_a is not None
    }
    subjects = _subjects(geodesic, list(thick))
    edges = [_edges_of(subjects.marked, tree, geodesic.start.rooted) for tree in trees]
    chosen = choose_rows(trees, [[edge for own in each for edge in own] for each in edges], subjects)
    rows = _rows(chosen.of_taxon, taxa, move_of_taxon(geodesic))

    folded = [_fold(tree, chosen.of_taxon, longest) for tree in trees]
    drawings = _untangled([each.tree for each in folded], rows, longest)
    sides, moves = [], min(len(geodesic.moved or ()), MARKED_MOVES)
    for side, end in enumerate((geodesic.start, geodesic.end)):
        drawn = [[int(edge) for edge in folded[side].edge_of[own] if edge >= 0] for own in edges[side]]
        of_thick, of_moves = drawn[: len(thick)], drawn[len(thick) :][:moves]
        sides.append(
            Side(
                end.name,
                drawings[side],
                folded[side].fans,
                {edge: share for own, share in zip(of_thick, thick.values(), strict=True) for edge in own},
                {own[0]: rank for rank, own in enumerate(of_moves) if own},
                _own_clades(folded[side].tree, folded[1 - side].tree),
            )
        )
    return Tanglegram(rows, sides, " ".join(_caption(geodesic, chosen, rows, sides)))


def _subjects(geodesic: Geodesic, thick: Sequence[Split]) -> Subjects:
    """Return what the tanglegram is about. The thick edges are marked first, and then the moves."""
    number = {taxon: place for place, taxon in enumerate(geodesic.start.taxa)}

    def numbered(groups: Sequence[Split]) -> list[Longs]:
        return [np.array([number[taxon] for taxon in group]) for group in groups]

    marked, sisters, lesser = [*thick, *moved_sides(geodesic)[:MARKED_MOVES]], list[Split](), []
    for rank, move in enumerate(geodesic.moved or ()):
        is_rerooted = 2 * len(move.taxa) > len(number)
        # A side that is rerooted stays in its place. It shows its move only if it is not folded.
        if rank < MARKED_MOVES:
            (marked if is_rerooted else sisters).extend([move.beside_a, move.lands_beside])
        elif not is_rerooted:
            lesser.append(move.taxa)
    return Subjects(numbered(marked), numbered(sisters), numbered(lesser), geodesic.moved is not None)


def _edges_of(groups: Sequence[Longs], tree: TreeArrays, rooted: bool) -> list[list[int]]:
    """Return the edges of a drawn tree that part each group of taxa from the rest.

    A tree may lack such an edge. An unrooted tree has two, if it hangs from the middle of that edge.
    """
    taxa = len(tree.leaf_parent)
    keys, of_taxon = clade_keys(tree, np.ones(taxa, bool)), taxon_keys(taxa)
    edges = []
    for group in groups:
        key = of_taxon[group].sum()
        below, above = (np.flatnonzero(keys == each).tolist() for each in (key, keys[0] - key))
        edges.append(below or above if rooted else below + above)
    return edges


def _rows(row_of_taxon: Longs, taxa: Split, move_of: dict[str, int]) -> list[Row]:
    members: list[list[str]] = [[] for _ in range(row_of_taxon.max() + 1)]
    for taxon, row in zip(taxa, row_of_taxon.tolist(), strict=True):
        if row != LEFT_OUT:
            members[row].append(taxon)
    rows = []
    for own in members:
        name = clipped(own[0], _LONGEST_NAME)
        label = name if len(own) == 1 else f"{{{name} and {len(own) - 1:,} more}}"
        rows.append(Row(label, tuple(own), move_of.get(own[0], NO_MOVE)))
    return rows


class _Folded(NamedTuple):
    """A tree whose leaves are the rows. Nodes with one child stay, so that each edge keeps its own length."""

    tree: TreeArrays
    edge_of: Longs  # by edge of the whole tree: the same edge here, or -1 if it is not drawn
    fans: dict[int, float]


def _fold(tree: TreeArrays, row_of_taxon: Longs, longest: float) -> _Folded:
    """Cut a tree down to the edges that lead to the rows."""
    parent, length = np.append(tree.parent, tree.leaf_parent), np.append(tree.length, tree.leaf_length)
    is_shown, taxa_in_row = row_of_taxon != LEFT_OUT, np.bincount(row_of_taxon[row_of_taxon != LEFT_OUT])
    shown_below = summed_up(tree, is_shown.astype(np.int64))
    a_row_below = summed_up(tree, row_of_taxon + 1, max) - 1
    # An edge with only some of a row's taxa below it lies within a folded clade.
    is_drawn = (shown_below > 0) & (shown_below >= taxa_in_row[a_row_below])
    nodes = np.unique(parent[is_drawn])
    tips = np.setdiff1d(np.flatnonzero(is_drawn), nodes)
    tips = tips[np.argsort(a_row_below[tips])]
    edge_of = np.full(len(parent), -1)
    edge_of[np.append(nodes, tips)] = np.arange(len(nodes) + len(tips))

    depth = np.minimum(length, longest).tolist()
    for edge, above in enumerate(parent.tolist()):
        depth[edge] += depth[above]
    deepest = summed_up(tree, np.array(depth[len(tree.parent) :]) * is_shown, max)
    fans = {int(edge_of[tip]): float(deepest[tip] - depth[tip]) for tip in tips[taxa_in_row > 1]}

    shape = edge_of[parent].astype(np.int32)
    folded = TreeArrays(shape[nodes], np.zeros(0, np.int32), length[nodes], shape[tips], length[tips])
    sizes = summed_up(folded, np.ones(len(tips), np.int32))[: len(nodes)]
    return _Folded(folded._replace(size=sizes), edge_of, fans)


def _untangled(trees: Sequence[TreeArrays], rows: Sequence[Row], longest: float) -> list[Drawing]:
    """Lay out both trees, each with its children in the order that their rows have in the other tree."""
    weight: Floats = np.array([1 if row.move == NO_MOVE else _WEIGHT_OF_A_MOVE for row in rows])
    right = lay_out(trees[1], None, longest)
    for _ in range(_ROUNDS):
        left = lay_out(trees[0], right.rows, longest, weight)
        right = lay_out(trees[1], left.rows, longest, weight)
    return [left, right]


def _own_clades(tree: TreeArrays, other: TreeArrays) -> list[int]:
    """Return the forks of a folded tree whose rows are no clade of the other folded tree."""
    all_rows, nodes = np.ones(len(tree.leaf_parent), bool), len(tree.parent)
    children = np.bincount(np.append(tree.parent[1:], tree.leaf_parent), minlength=nodes)
    is_own = ~np.isin(clade_keys(tree, all_rows)[:nodes], clade_keys(other, all_rows))
    return np.flatnonzero(is_own & (children > 1)).tolist()


def _caption(geodesic: Geodesic, chosen: Rows, rows: Sequence[Row], sides: Sequence[Side]) -> Iterator[str]:
    """Yield the sentences that explain the marks of this drawing, and say what it leaves out."""
    taxa, moves = len(geodesic.start.taxa), len(geodesic.moved or ())
    if (drawn := sum(len(row.taxa) for row in rows)) < taxa:
        yield f"Of the {taxa:,} taxa, {drawn:,} are drawn, in {counted(len(rows), 'row')}."
    elif len(rows) < taxa:
        yield f"The {taxa:,} taxa are drawn in {counted(len(rows), 'row')}."
    if chosen.in_lesser_moves:
        yield f"The drawing leaves out {counted(chosen.in_lesser_moves, 'taxon', 'taxa')} of lesser moves."
    if chosen.others_left_out:
        others = "other taxa" if chosen.in_lesser_moves else "taxa"
        yield f"Only a sample of the {others} fits, and {chosen.others_left_out:,} are left out."
    if moves > MARKED_MOVES:
        yield f"The {MARKED_MOVES} largest of the {moves:,} moves have colours."
    if any(side.fans for side in sides):
        yield "A triangle is a clade that both trees have."
    if any(side.own_clades for side in sides):
        yield "A ring marks a clade that the other tree lacks."
    if any(side.thick for side in sides):
        yield "A thick edge is a large change of length, with its share of the squared distance."
    if any(side.drawing.is_cut.any() for side in sides):
        yield "A very long edge is cut, and has its length between slashes."
    if not geodesic.start.rooted:
        yield "The trees are unrooted, and are drawn from an edge that both have."
