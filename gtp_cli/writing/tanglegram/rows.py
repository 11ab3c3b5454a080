"""Chooses the rows of a tanglegram: a taxon each or, for a large pair, only what explains the distance."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Flags, Longs, TreeArrays
from gtp_cli.treespace.clades import Clades
from gtp_cli.writing.layout import clade_keys, summed_up

MOST_ROWS = 60
LEFT_OUT = -1
_ROWS_OF_A_SAMPLE = 45


class Subjects(NamedTuple):
    """What a tanglegram is about, as arrays of taxa."""

    marked: Sequence[Longs]  # one side of each edge that is marked: those of moves, and the thick ones
    sisters: Sequence[Longs]  # the groups that the marked moves leave and join
    lesser_moves: Sequence[Longs]
    has_all_moves: bool  # Without a list of moves, a clade that both trees have may be full of conflicts.


class Rows(NamedTuple):
    """The rows of a tanglegram, and how many taxa it leaves out."""

    of_taxon: Longs  # a row's number, or LEFT_OUT
    in_lesser_moves: int = 0
    others_left_out: int = 0


def choose_rows(
    trees: Sequence[TreeArrays], marked_edges: Sequence[Sequence[int]], subjects: Subjects
) -> Rows:
    """Return the rows for two rooted trees. `marked_edges` has the edges of each tree that must be seen."""
    taxa = len(trees[0].leaf_parent)
    if taxa <= MOST_ROWS:
        return Rows(np.arange(taxa))
    is_shown = ~_in_lesser_moves(taxa, subjects)
    rows = _folded(trees, marked_edges, is_shown) if subjects.has_all_moves else np.arange(taxa)
    sampled = _sampled(rows, trees[0], subjects) if rows.max() >= MOST_ROWS else rows
    return Rows(sampled, int(np.count_nonzero(~is_shown)), int(np.count_nonzero((sampled < 0) & is_shown)))


def _in_lesser_moves(taxa: int, subjects: Subjects) -> Flags:
    """Flag the taxa of the lesser moves, except where a marked edge would go with them."""
    is_left_out = np.zeros(taxa, bool)
    marked = [set(side.tolist()) for side in subjects.marked]
    for move in subjects.lesser_moves:
        own = set(move.tolist())
        is_left_out[move] |= not any(side <= own for side in marked)
    for side in subjects.marked:
        is_left_out[side] &= not is_left_out[side].all()
    return is_left_out


def _folded(trees: Sequence[TreeArrays], marked_edges: Sequence[Sequence[int]], is_shown: Flags) -> Longs:
    """Return each taxon's row, where a clade that both trees have is one row if nothing in it is marked."""
    keys = [clade_keys(tree, is_shown) for tree in trees]
    plain = [
        set(own[_have_no_mark_within(tree, edges, is_shown)].tolist())
        for tree, edges, own in zip(trees, marked_edges, keys, strict=True)
    ]
    # The whole tree is never one row, and an empty clade is none.
    foldable = plain[0] & plain[1] - {int(keys[0][0]), 0}
    parent, row_key = np.append(trees[0].parent, trees[0].leaf_parent).tolist(), keys[0].tolist()
    for edge, above in enumerate(parent):
        if row_key[above] in foldable:
            row_key[edge] = row_key[above]
    return _numbered(np.array(row_key[len(trees[0].parent) :]), is_shown)


def _have_no_mark_within(tree: TreeArrays, marked_edges: Sequence[int], is_shown: Flags) -> Flags:
    """Flag the nodes and leaves that have no marked edge below them, other than one with all their taxa."""
    sizes, parent = summed_up(tree, is_shown.astype(np.int64)), np.append(tree.parent, tree.leaf_parent)
    is_plain = np.ones(len(parent), bool)
    for edge in marked_edges:
        node = edge
        while node:
            node = parent[node]
            is_plain[node] &= sizes[node] == sizes[edge]
    return is_plain


def _sampled(rows: Longs, tree: TreeArrays, subjects: Subjects) -> Longs:
    """Keep one row of each marked group and each sister group, and an even sample of the other rows."""
    wanted = [int(rows[side].max()) for side in (*subjects.marked, *subjects.sisters)]
    # In this order each clade's rows stand together, so that an even sample reaches all parts of the tree.
    order = [row for row in dict.fromkeys(rows[Clades.of(tree).members].tolist()) if row != LEFT_OUT]
    others = np.linspace(0, len(order) - 1, _ROWS_OF_A_SAMPLE - len(set(wanted))).round().astype(int)
    return _numbered(rows, np.isin(rows, [*wanted, *np.array(order)[others]]) & (rows != LEFT_OUT))


def _numbered(keys: Longs, is_shown: Flags) -> Longs:
    """Number the distinct keys of the shown taxa from 0, and give the other taxa LEFT_OUT."""
    rows = np.full(len(keys), LEFT_OUT)
    rows[is_shown] = np.unique(keys[is_shown], return_inverse=True)[1]
    return rows
