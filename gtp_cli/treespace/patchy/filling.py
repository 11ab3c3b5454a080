"""Gives each tree the taxa that it lacks, placed as a guide tree made from all trees has them.

Nothing that was read is changed: pruning a filled tree gives it back, to the last digit.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Flags, Floats, Forest, Ints, RawTree, TreeArrays
from gtp_cli.kernel.calls import restrict
from gtp_cli.treespace.clades import Clades, normal_form
from gtp_cli.treespace.patchy.ordering import in_own_order
from gtp_cli.treespace.patchy.rare_taxa import common_part
from gtp_cli.treespace.patchy.tempering import usual_lengths
from gtp_cli.treespace.patchy.typical_paths import completed, rates_against, tree_of_paths, typical_paths


def filled(forest: Forest, rooted: bool) -> Forest:
    """Return the forest with every taxon in every tree. The trees together must connect all taxa."""
    taxa = forest.taxon_count
    ordered = in_own_order(_with_root_as_taxon(forest) if rooted else forest)
    whole = filled_by(Guide.of(ordered.forest), ordered.forest, range(len(forest)))
    old_order = np.argsort(ordered.taxa).astype(np.int32)
    trees = []
    for index, place in enumerate(np.argsort(ordered.trees).tolist()):
        tree = restrict(whole.tree(place), old_order, False)
        if rooted:  # The tree now hangs from its first taxon, which stands for the root.
            tree = restrict(tree, np.arange(1, taxa + 1, dtype=np.int32), True)
        trees.append(forest.tree(index) if forest.taxon_counts[index] == taxa else tree)
    return Forest.of(trees)


def _with_root_as_taxon(forest: Forest) -> Forest:
    """Unroot the trees, with a new first taxon in place of each root.

    It has an edge of the usual length, on which outgroups can be placed.
    """
    trees, taxa = [], []
    for index, length in enumerate(usual_lengths(forest).tolist()):
        tree = forest.tree(index)
        leaves = np.insert(tree.leaf_parent, 0, 0), np.insert(tree.leaf_length, 0, length)
        trees.append(normal_form(RawTree(tree.parent, tree.length, *leaves), False))
        taxa.append(np.insert(forest.taxa_of(index) + 1, 0, 0))
    return Forest.of(trees, taxa, forest.taxon_count + 1)


class Guide(NamedTuple):
    """The guide trees that show where each tree's missing taxa go, and each tree's rate against its guide."""

    trees: Sequence[TreeArrays]  # on all taxa
    rates: Floats  # what their lengths are multiplied by

    @classmethod
    def of(cls, forest: Forest) -> "Guide":
        """Make one guide from the typical paths of all the trees.

        Rare taxa are added last, so that they move no other taxon, and no edge of theirs is the longest.
        """
        whole, rates = _typical_tree(forest)
        if (common := common_part(forest)) is None:
            return cls([whole] * len(forest), rates)
        tree, own_rates = _typical_tree(common.forest)
        is_known = (own_rates > 0) & (rates[common.trees] > 0)
        scale = np.median(rates[common.trees][is_known] / own_rates[is_known]) if is_known.any() else 1.0
        longest = max(tree.length.max(), tree.leaf_length.max())
        length, leaf_length = (
            np.minimum(scale * each, longest) for each in (whole.length, whole.leaf_length)
        )
        whole = whole._replace(length=length, leaf_length=leaf_length)
        rates /= scale
        rates[common.trees] = own_rates
        return cls([_filled_tree(tree, common.taxa.astype(np.int32), whole, 1.0)] * len(forest), rates)


def _typical_tree(forest: Forest) -> tuple[TreeArrays, Floats]:
    """Return the neighbour-joining tree of the typical paths, and each tree's rate against it."""
    usual = usual_lengths(forest)
    rates, _ = rates_against(forest, typical_paths(forest.divided_by(usual)))
    return tree_of_paths(
        completed(typical_paths(forest.divided_by(np.where(rates > 0, rates, usual))))
    ), rates


def filled_by(guide: Guide, forest: Forest, chosen: Sequence[int]) -> Forest:
    """Return the chosen trees of an unrooted forest, filled as the guide shows."""
    trees = []
    with reporting.progress("Filling", len(chosen), "trees") as advance:
        for index in chosen:
            trees.append(
                _filled_tree(
                    forest.tree(index), forest.taxa_of(index), guide.trees[index], guide.rates[index]
                )
            )
            advance(1)
    return Forest.of(trees)


class _Edges:
    """A tree that hangs from its first taxon. Each node stands for the edge above it, and so does each leaf.

    The leaves are numbered after the nodes. Edge 0 is that of the first taxon, whose own leaf has length 0.
    """

    def __init__(self, tree: TreeArrays) -> None:
        self.nodes = len(tree.parent)
        self.parent: list[int] = [-1, *tree.parent[1:].tolist(), -1, *tree.leaf_parent[1:].tolist()]
        self.length: list[float] = [*tree.length.tolist(), *tree.leaf_length.tolist()]
        self.length[0], self.length[self.nodes] = self.length[self.nodes], 0.0
        clades = Clades.of(tree)
        self.leaf_order = clades.members
        self.first = np.append(clades.start, np.argsort(self.leaf_order))
        self.end = self.first + np.append(tree.size, np.ones(len(self.leaf_order), np.int32))

    def counts_below(self, is_counted: Flags) -> Ints:
        """Count the marked taxa below each edge, from flags [..., taxon].

        The first taxon lies below no edge.
        """
        totals = np.zeros((*is_counted.shape[:-1], len(self.leaf_order) + 1), np.int32)
        np.cumsum(is_counted[..., self.leaf_order] & (self.leaf_order > 0), axis=-1, out=totals[..., 1:])
        return totals[..., self.end] - totals[..., self.first]


class _Graft(NamedTuple):
    """A node of the guide from which missing clades hang."""

    node: int
    fraction: float  # of the way up its edge, in the guide restricted to the tree's taxa


def _filled_tree(tree: TreeArrays, taxa: Ints, guide: TreeArrays, rate: float) -> TreeArrays:
    is_missing = np.ones(len(guide.leaf_parent), bool)
    is_missing[taxa] = False
    if not is_missing.any():
        return tree
    order = np.append(taxa, np.flatnonzero(is_missing)).astype(np.int32)
    model = restrict(guide, order, False)
    if len(taxa) == 1:
        whole = RawTree(model.parent, rate * model.length, model.leaf_parent, rate * model.leaf_length)
    else:
        whole = _grafted(_Edges(tree), _Edges(model), rate)
    return restrict(whole, np.argsort(order).astype(np.int32), False)


def _grafted(tree: _Edges, guide: _Edges, rate: float) -> RawTree:
    """Return the tree with the guide's missing clades grafted on, their lengths times `rate`.

    The guide's first taxa must be those of the tree.
    """
    present = len(tree.leaf_order)
    below = guide.counts_below(np.arange(len(guide.leaf_order)) < present).tolist()
    grafts = sorted(_grafts(guide, below), key=lambda graft: -graft.fraction)
    on_edge = defaultdict(list)
    for graft, edge in zip(grafts, _most_alike(tree, guide, [graft.node for graft in grafts]), strict=True):
        on_edge[edge].append(graft)

    parent, length = [0], [0.0]  # Node 0 is the first taxon itself.

    def new_node(above: int, edge_length: float) -> int:
        parent.append(above)
        length.append(edge_length)
        return len(parent) - 1

    of_tree, of_guide = {-1: 0}, {}
    for edge, (above, whole) in enumerate(zip(tree.parent, tree.length, strict=True)):
        node, height = of_tree[above], whole
        for graft in on_edge.get(edge, ()):
            # On multiples of the last digit, the parts of an edge add up to it exactly.
            lower = round(graft.fraction * whole / math.ulp(whole)) * math.ulp(whole)
            node = of_guide[graft.node] = new_node(node, height - lower)
            height = lower
        of_tree[edge] = new_node(node, height)
    for edge, above in enumerate(guide.parent):
        if not below[edge] and above >= 0:
            of_guide[edge] = new_node(of_guide[above], rate * guide.length[edge])
    leaves = [of_tree[tree.nodes + taxon] for taxon in range(present)]
    leaves += [of_guide[edge] for edge in range(guide.nodes + present, len(guide.parent))]
    return RawTree(
        np.array(parent, np.int32), np.array(length), np.array(leaves, np.int32), np.zeros(len(leaves))
    )


def _grafts(guide: _Edges, below: list[int]) -> list[_Graft]:
    """Find the nodes of the guide from which missing clades hang, and how far up their edges they lie.

    Edges of the guide that have the same present taxa below them are one edge of the tree.
    """
    height, top, nodes = [0.0] * len(below), list(range(len(below))), set()
    for edge in reversed(range(len(below))):
        if (above := guide.parent[edge]) < 0 or not below[above]:
            continue
        if below[edge] == below[above]:
            height[above] = height[edge] + guide.length[edge]
        elif not below[edge]:
            nodes.add(above)
    for edge in range(1, guide.nodes):
        if below[edge] == below[above := guide.parent[edge]]:
            top[edge] = top[above]
    return [
        _Graft(node, height[node] / (height[top[node]] + guide.length[top[node]] or 1))
        for node in sorted(nodes)
    ]


def _most_alike(tree: _Edges, guide: _Edges, nodes: list[int]) -> list[int]:
    """Return for each of the guide's nodes the tree's edge whose split differs from it in the fewest taxa."""
    present = len(tree.leaf_order)
    place = guide.first[guide.nodes : guide.nodes + present]
    is_below = (guide.first[nodes, None] <= place) & (place < guide.end[nodes, None])
    is_below[:, 0] = False
    sizes = tree.counts_below(np.ones(present, bool))
    differing = is_below.sum(axis=1)[:, None] + sizes - 2 * tree.counts_below(is_below)
    differing = np.minimum(differing, present - differing)
    differing[:, tree.nodes] = present  # The first taxon has edge 0 in place of its leaf.
    return list(differing.argmin(axis=1).tolist())
