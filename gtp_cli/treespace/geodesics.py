"""The geodesic between two trees: its support, and the trees along it (Theorem 2.3 and section 4)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gtp_cli.errors import GtpError
from gtp_cli.text import counted
from gtp_cli.treespace.arrays import FEWEST_TAXA, Floats, Forest, Ints, Supports
from gtp_cli.treespace.clades import Clades, tree_of_clades
from gtp_cli.treespace.kernel import restrict, supports
from gtp_cli.treespace.trees import Split, Tree

# Ratios that agree this closely differ by rounding alone. It must exceed the kernel's SHORTFALL by far.
_SAME_RATIO = 1e-12
_SAME_TIME = 1e-15


class TooFewTaxaError(GtpError):
    pass


@dataclass(frozen=True)
class SupportPair:
    """Splits of the first tree that shrink to nothing together at λ = `swap`, and those that then appear."""

    swap: float
    dropped_norm: float
    added_norm: float
    dropped: dict[Split, float]  # with their lengths in the first tree
    added: dict[Split, float]  # with their lengths in the second


class NodePair(NamedTuple):
    """A support pair by the nodes of the two trees."""

    dropped: list[int]
    added: list[int]
    dropped_norm: float
    added_norm: float

    @property
    def ratio(self) -> float:
        return self.dropped_norm / self.added_norm

    @property
    def swap(self) -> float:
        return self.dropped_norm / (self.dropped_norm + self.added_norm)

    @property
    def squared_length(self) -> float:
        return (self.dropped_norm + self.added_norm) ** 2

    @classmethod
    def union(cls, pairs: "list[NodePair]") -> "NodePair":
        return cls(
            sorted(node for pair in pairs for node in pair.dropped),
            sorted(node for pair in pairs for node in pair.added),
            math.hypot(*(pair.dropped_norm for pair in pairs)),
            math.hypot(*(pair.added_norm for pair in pairs)),
        )


def in_time_order(pairs: Iterable[NodePair]) -> list[NodePair]:
    """Sorted by ratio, which is (P2), with equal ratios merged, which makes the support unique."""
    groups: list[list[NodePair]] = []
    for pair in sorted(pairs, key=lambda pair: pair.ratio):
        if groups and pair.ratio <= groups[-1][-1].ratio * (1 + _SAME_RATIO):
            groups[-1].append(pair)
        else:
            groups.append([pair])
    return [NodePair.union(group) for group in groups]


class Geodesic:
    """The shortest path from `start` to `end`, as `gtp_cli.geodesic` returns it."""

    start: Tree  # after any pairwise pruning
    end: Tree
    length: float

    def __init__(self, start: Tree, end: Tree) -> None:
        self.start, self.end = _on_shared_taxa(start, end) if start._space.pairwise else (start, end)
        self._a, self._b = self.start._arrays, self.end._arrays
        found = supports(self._a, Forest.of([self._b]), start._space.leaf_edges)
        self.length = float(found.distance[0])
        self._partner: Ints = found.partner[0]
        self._common = np.flatnonzero(self._partner)
        # Edges that are compatible with the whole other tree, where it has a polytomy.
        self._only_a: list[int] = np.flatnonzero(found.pair_a[0] == Supports.UNOPPOSED).tolist()
        self._only_b: list[int] = np.flatnonzero(found.pair_b == Supports.UNOPPOSED).tolist()
        self._components = [
            NodePair(dropped, added, _norm(self._a.length, dropped), _norm(self._b.length, added))
            for dropped, added in zip(_grouped(found.pair_a[0]), _grouped(found.pair_b), strict=True)
        ]
        self._pairs = in_time_order(self._components)

    @cached_property
    def support(self) -> tuple[SupportPair, ...]:
        """In the order of their swaps. Edges that no edge of the other tree opposes are in none."""
        return tuple(map(self._named, self._pairs))

    @cached_property
    def boundaries(self) -> tuple[float, ...]:
        """Each support pair's λ, where the topology changes."""
        return tuple(np.maximum.accumulate([pair.swap for pair in self._pairs]).tolist())

    @cached_property
    def squared_parts(self) -> dict[str, float]:
        """How the squared length divides among "leaf", "common" and "changing" edges.

        An edge that the other tree lacks but does not oppose counts as common, with length 0 there.
        """
        a, b = self._a, self._b
        common = a.length[self._common] - b.length[self._partner[self._common]]
        changes = np.concatenate([common, a.length[self._only_a], b.length[self._only_b]])
        return {
            "leaf": math.fsum((a.leaf_length - b.leaf_length) ** 2),
            "common": math.fsum(changes**2),
            "changing": math.fsum(pair.squared_length for pair in self._pairs),
        }

    def at(self, fraction: float) -> Tree:
        """The tree at λ = `fraction` of the way, from 0 to 1."""
        if not 0 <= fraction <= 1:
            raise ValueError(f"λ must lie between 0 and 1, not {fraction}")
        if fraction in (0, 1):
            return self.end if fraction else self.start
        clades_a, clades_b = self._clades
        length_a, length_b = self._lengths_at(fraction)
        edges = [(clades_a.below(node), length_a[node]) for node in np.flatnonzero(length_a).tolist()]
        edges += [(clades_b.below(node), length_b[node]) for node in np.flatnonzero(length_b).tolist()]
        leaf_length = _between(self._a.leaf_length, self._b.leaf_length, fraction)
        name = f"{self.start.name}_to_{self.end.name}_at_{fraction:g}"
        return Tree(
            name, self.start.taxa, tree_of_clades(edges, leaf_length, self.start.rooted), self.start._space
        )

    def _lengths_at(self, fraction: float) -> tuple[Floats, Floats]:
        """For each node of the two trees. A common edge is given with the first."""
        a, b = self._a.length, self._b.length
        length_a, length_b = np.zeros(len(a)), np.zeros(len(b))
        length_a[self._common] = _between(a[self._common], b[self._partner[self._common]], fraction)
        length_a[self._only_a] = (1 - fraction) * a[self._only_a]
        length_b[self._only_b] = fraction * b[self._only_b]
        for pair, swap in zip(self._pairs, self.boundaries, strict=True):
            # The side is chosen by the ordered swaps, so rounding cannot bring opposed edges together.
            remaining = (1 - fraction) * pair.dropped_norm - fraction * pair.added_norm
            if fraction < swap * (1 - _SAME_TIME):
                length_a[pair.dropped] = max(0.0, remaining) / pair.dropped_norm * a[pair.dropped]
            elif fraction > swap * (1 + _SAME_TIME):
                length_b[pair.added] = max(0.0, -remaining) / pair.added_norm * b[pair.added]
        return length_a, length_b

    @cached_property
    def _clades(self) -> tuple[Clades, Clades]:
        return Clades(self._a), Clades(self._b)

    def _named(self, pair: NodePair) -> SupportPair:
        return SupportPair(
            pair.swap,
            pair.dropped_norm,
            pair.added_norm,
            self._splits(0, pair.dropped),
            self._splits(1, pair.added),
        )

    def _splits(self, side: int, nodes: list[int]) -> dict[Split, float]:
        tree = self.end if side else self.start
        return {tree._split(self._clades[side], node): float(tree._arrays.length[node]) for node in nodes}

    def __repr__(self) -> str:
        return f"<Geodesic from {self.start.name!r} to {self.end.name!r} of length {self.length:.6g}>"


def _between(start: Floats, end: Floats, fraction: float) -> Floats:
    """A length that does not change keeps all its digits."""
    return np.where(start == end, start, (1 - fraction) * start + fraction * end)


def _norm(length: Floats, nodes: list[int]) -> float:
    return math.hypot(*length[nodes].tolist())


def _grouped(pair_of_node: Ints) -> list[list[int]]:
    groups: list[list[int]] = [[] for _ in range(int(pair_of_node.max()) + 1)]
    for node, pair in enumerate(pair_of_node.tolist()):
        if pair >= 0:
            groups[pair].append(node)
    return groups


def _on_shared_taxa(start: Tree, end: Tree) -> tuple[Tree, Tree]:
    """Both trees list their taxa in one order, that of the sample they are from."""
    shared = set(start.taxa) & set(end.taxa)
    if len(shared) < FEWEST_TAXA:
        raise TooFewTaxaError(
            f"{start.name} and {end.name} share {counted(len(shared), 'taxon', 'taxa')}, "
            f"where a geodesic needs {FEWEST_TAXA}."
        )
    taxa = tuple(taxon for taxon in start.taxa if taxon in shared)

    def pruned(tree: Tree) -> Tree:
        kept = np.array([i for i, taxon in enumerate(tree.taxa) if taxon in shared], np.int32)
        space = tree._space
        return Tree(
            tree.name,
            taxa,
            restrict(tree._arrays, kept, space.rooted, space.normalize, space.leaf_edges),
            space,
        )

    return pruned(start), pruned(end)
