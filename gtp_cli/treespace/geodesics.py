"""The geodesic between two trees: its support, and the trees along it (Theorem 2.4 and section 4)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import FEWEST_TAXA, Space
from gtp_cli.kernel.calls import restrict
from gtp_cli.text.phrases import counted, listed
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.newick import braced_briefly
from gtp_cli.treespace.route import NodePair, Route
from gtp_cli.treespace.trees import Tree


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


@dataclass(frozen=True)
class Move:
    """A subtree that both trees of a geodesic have, and that hangs in another place in the second.

    Attributes
    ----------
    taxa
        The taxa of the subtree.
    beside_a, beside_b
        Its sister group in the first tree, and in the second.

    Examples
    --------
    >>> from gtp_cli import geodesic, read_trees
    >>> a, b = read_trees(["examples/a.nwk", "examples/b.nwk"])
    >>> geodesic(a, b).moved[0]
    Move(taxa=('0',), beside_a=('5',), beside_b=('1',))
    """

    taxa: Split
    beside_a: Split
    beside_b: Split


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
    route: Route  # with `named_pair` and `named_edges`, the inner interface: not for users

    def __init__(self, start: Tree, end: Tree) -> None:
        self.start, self.end = _on_shared_taxa(start, end) if start.space.pairwise else (start, end)
        self.route = Route(self.start.arrays, self.end.arrays, start.space)
        self.length = self.route.length

    @cached_property
    def support(self) -> tuple[SupportPair, ...]:
        """The support pairs, in the order of their swaps.

        Edges that no edge of the other tree opposes are in none of them.
        """
        return tuple(map(self.named_pair, self.route.pairs))

    @property
    def boundaries(self) -> tuple[float, ...]:
        """Each support pair's λ, where the topology changes."""
        return self.route.boundaries

    @cached_property
    def squared_parts(self) -> dict[str, float]:
        """How the squared length divides among "leaf", "common" and "changing" edges.

        An edge that the other tree lacks but does not oppose counts as common, with length 0 there.
        """
        return dict(zip(("leaf", "common", "changing"), self.route.compiled.squared_parts(), strict=True))

    @cached_property
    def moved(self) -> tuple[Move, ...] | None:
        """Subtrees whose new places account for every conflict, or None if the trees differ too much.

        This is one way to get from `start` to `end`, with few moves and small ones. Others may do as well.
        """
        moves, name_of = self.route.compiled.moves(), self.start.taxa.__getitem__
        if moves is None:
            return None
        return tuple(Move(*(tuple(map(name_of, taxa)) for taxa in move)) for move in moves)

    def at(self, fraction: float) -> Tree:
        """Return the tree at λ = `fraction` of the way, from 0 to 1."""
        if not 0 <= fraction <= 1:
            raise ValueError(f"λ must lie between 0 and 1, not {fraction}")
        if fraction in (0, 1):
            return self.end if fraction else self.start
        name = f"{self.start.name}_to_{self.end.name}_at_{fraction:g}"
        return Tree(name, self.start.taxa, self.route.tree_at(fraction), self.start.space)

    def named_pair(self, pair: NodePair) -> SupportPair:
        dropped, added = self.named_edges(0, pair.dropped), self.named_edges(1, pair.added)
        return SupportPair(pair.swap, pair.dropped_norm, pair.added_norm, dropped, added)

    def named_edges(self, side: int, nodes: list[int]) -> dict[Split, float]:
        """Return the splits and lengths of these nodes of the first tree (side 0) or the second (side 1)."""
        tree, clades = self.end if side else self.start, self.route.clades[side]
        return {clades.split(node, tree.taxa, tree.rooted): float(tree.arrays.length[node]) for node in nodes}

    def __repr__(self) -> str:
        return f"<Geodesic from {self.start.name!r} to {self.end.name!r} of length {self.length:.6g}>"


def moves_between(start: Tree, end: Tree) -> tuple[Move, ...] | None:
    """Return `Geodesic.moved` for the topologies of two trees on the same taxa, which need no lengths."""

    def topology(tree: Tree) -> Tree:
        # The root has no edge, and so keeps length 0.
        interior = np.minimum(np.arange(len(tree.arrays.length)), 1.0)
        arrays = tree.arrays._replace(length=interior, leaf_length=np.ones(len(tree.taxa)))
        return Tree(tree.name, tree.taxa, arrays, Space(tree.rooted))

    return Geodesic(topology(start), topology(end)).moved


def moved_subtrees(moves: Sequence[Move], most: int) -> str:
    """List the first `most` moved subtrees for a sentence, each as its taxon or as {A, B and 3 more}."""
    subtrees = [move.taxa for move in moves[:most]]
    names = [taxa[0] if len(taxa) == 1 else braced_briefly(taxa, 2) for taxa in subtrees]
    return listed(names, most, len(moves))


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
