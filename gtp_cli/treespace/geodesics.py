"""The geodesic between two trees: its support, and the trees along it (Theorem 2.4 and section 4)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import FEWEST_TAXA, SHORTEST_EDGE, Space
from gtp_cli.kernel.calls import restrict
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.clades import Split, with_unit_lengths
from gtp_cli.treespace.differences import Difference, Move
from gtp_cli.treespace.geodesic_arrays import GeodesicArrays, NodePair
from gtp_cli.treespace.trees import Tree

_TINY = 1e-12  # This share of the longest edge is the length of an edge that has next to none.


class TooFewTaxaError(GtpError):
    """Two trees share too few taxa to have a geodesic."""


@dataclass(frozen=True)
class SupportPair:
    """One change of topology on a geodesic: some edges shrink to nothing together, and others then grow.

    Attributes
    ----------
    swap
        The λ, from 0 to 1, at which that happens.
    dropped, added
        The splits that go, with their lengths in the first tree, and those that come, with theirs in the
        second.
    dropped_norm, added_norm
        The square root of the summed squared lengths of each.

    Examples
    --------
    >>> from gtp_cli import geodesic, read_trees
    >>> a, b = read_trees(["examples/a.nwk", "examples/b.nwk"])
    >>> geodesic(a, b).support[0].added
    {('0', '1'): 10.0}
    """

    swap: float
    dropped_norm: float
    added_norm: float
    dropped: dict[Split, float]
    added: dict[Split, float]


class Geodesic:
    """The shortest path between two trees, as `geodesic` returns it.

    Attributes
    ----------
    start, end
        The two trees, after any pairwise pruning.
    length
        The geodesic distance between them.

    Examples
    --------
    >>> from gtp_cli import geodesic, read_trees
    >>> a, b = read_trees(["examples/a.nwk", "examples/b.nwk"])
    >>> path = geodesic(a, b)
    >>> [round(at, 3) for at in path.boundaries]
    [0.333, 0.667]
    >>> sorted(path.at(0.5).splits())
    [('0', '1'), ('3', '4')]
    """

    start: Tree
    end: Tree
    length: float
    arrays: GeodesicArrays  # with `named_pair` and `named_edges`, the inner interface: not for users

    def __init__(self, start: Tree, end: Tree) -> None:
        self.start, self.end = _on_shared_taxa(start, end) if start.space.pairwise else (start, end)
        self.arrays = GeodesicArrays(self.start.arrays, self.end.arrays, start.space)
        self.length = self.arrays.length

    @cached_property
    def support(self) -> tuple[SupportPair, ...]:
        """The support pairs, in the order of their swaps.

        Edges that no edge of the other tree opposes are in none of them.
        """
        return tuple(map(self.named_pair, self.arrays.pairs))

    @property
    def boundaries(self) -> tuple[float, ...]:
        """Each support pair's λ, where the topology changes."""
        return self.arrays.boundaries

    @cached_property
    def squared_parts(self) -> dict[str, float]:
        """How the squared length divides among "leaf", "common" and "changing" edges.

        An edge that the other tree lacks but does not oppose counts as common, with length 0 there.
        """
        return dict(zip(("leaf", "common", "changing"), self.arrays.compiled.squared_parts(), strict=True))

    @cached_property
    def moved(self) -> tuple[Move, ...] | None:
        """Subtrees whose new places account for every conflict, or None if the trees differ too much.

        Moving these subtrees in this order, the largest share first, turns `start` into `end`. They are few
        and small, but other moves may do as well.
        """
        moves, named = self.arrays.compiled.moves(), self._named
        if moves is None:
            return None
        return tuple(
            Move(named(taxa), named(beside_a), named(beside_b), share, named(lands_beside))
            for taxa, beside_a, beside_b, share, lands_beside in moves
        )

    @cached_property
    def largest(self) -> tuple[Difference, ...]:
        """The 10 differences that have the largest shares of the squared length, without any that are 0."""
        return tuple(
            Difference(kind, share, self._named(taxa), length_a, length_b)
            for kind, share, taxa, length_a, length_b in self.arrays.compiled.largest()
        )

    @property
    def rate(self) -> float | None:
        """How many times as long an edge typically is in `end` as in `start`.

        This is the median over the leaf edges and common edges that have a length in both trees. It is None
        if there are no such edges.
        """
        return self.arrays.compiled.rate()[0]

    @property
    def rate_share(self) -> float:
        """The share of the squared length that goes if both trees are scaled so that `rate` becomes 1."""
        return self.arrays.compiled.rate()[1]

    def _named(self, taxa: list[int]) -> Split:
        return tuple(map(self.start.taxa.__getitem__, taxa))

    def at(self, fraction: float) -> Tree:
        """Return the tree at λ = `fraction` of the way, from 0 to 1."""
        if not 0 <= fraction <= 1:
            raise ValueError(f"λ must lie between 0 and 1, not {fraction}")
        if fraction in (0, 1):
            return self.end if fraction else self.start
        name = f"{self.start.name}_to_{self.end.name}_at_{fraction:g}"
        return Tree(name, self.start.taxa, self.arrays.tree_at(fraction), self.start.space)

    def named_pair(self, pair: NodePair) -> SupportPair:
        dropped, added = self.named_edges(0, pair.dropped), self.named_edges(1, pair.added)
        return SupportPair(pair.swap, pair.dropped_norm, pair.added_norm, dropped, added)

    def named_edges(self, side: int, nodes: list[int]) -> dict[Split, float]:
        """Return the splits and lengths of these nodes of the first tree (side 0) or the second (side 1)."""
        tree, clades = self.end if side else self.start, self.arrays.clades[side]
        return {clades.split(node, tree.taxa, tree.rooted): float(tree.arrays.length[node]) for node in nodes}

    def __repr__(self) -> str:
        return f"<Geodesic from {self.start.name!r} to {self.end.name!r} of length {self.length:.6g}>"


def geodesic_as_written(start: Tree, end: Tree) -> Geodesic:
    """Return the geodesic between two trees on the same taxa, with every edge counted as it was written.

    This is for the trees of `gtp compare`. Their edges of length 0 get a tiny length, so that the moves
    account for them too. If either tree lacks a length, all edges get length 1.
    """
    longest = np.max([np.append(tree.arrays.length, tree.arrays.leaf_length).max() for tree in (start, end)])

    def measurable(tree: Tree) -> Tree:
        if longest >= SHORTEST_EDGE:
            # The first node is the root, which has no edge.
            length = np.append(0.0, np.maximum(tree.arrays.length[1:], _TINY * longest))
            arrays = tree.arrays._replace(length=length)
        else:
            arrays = with_unit_lengths(tree.arrays)
        return Tree(tree.name, tree.taxa, arrays, Space(tree.rooted))

    return Geodesic(measurable(start), measurable(end))


def _on_shared_taxa(start: Tree, end: Tree) -> tuple[Tree, Tree]:
    """Prune two trees to the taxa that they share. Both must list theirs in the order of one sample."""
    shared = set(start.taxa) & set(end.taxa)
    if len(shared) < FEWEST_TAXA:
        raise TooFewTaxaError(
            f"{start.name} and {end.name} share {counted(len(shared), 'taxon', 'taxa')}, "
            f"where a geodesic needs {FEWEST_TAXA}."
        )
    taxa = tuple(taxon for taxon in start.taxa if taxon in shared)

    def pruned(tree: Tree) -> Tree:
        kept = np.array([i for i, taxon in enumerate(tree.taxa) if taxon in shared], np.int32)
        space = tree.space
        only_length = space.only_length if start.taxa != end.taxa else 0
        arrays = restrict(tree.arrays, kept, space.rooted, space.normalize, space.leaf_edges, only_length)
        return Tree(tree.name, taxa, arrays, space)

    return pruned(start), pruned(end)
