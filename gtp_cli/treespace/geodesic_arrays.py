"""A geodesic by the nodes of its two trees, without names. The kernel's `geodesic/` does the work."""

import math
from functools import cached_property
from typing import NamedTuple

from gtp_cli.kernel.arrays import FEWEST_TAXA, Floats, Ints, Space, TreeArrays
from gtp_cli.kernel.geodesic.one_pair import OneGeodesic
from gtp_cli.treespace.clades import Clades

_LESSER_MOVES = 0.1  # This share of the conflict between two trees may be left to moves that go unnamed.


class NodePair(NamedTuple):
    """A support pair (A, B), as the nodes whose edges the first tree drops and the second adds."""

    dropped: list[int]
    added: list[int]
    dropped_norm: float
    added_norm: float

    @property
    def ratio(self) -> float:
        return self.dropped_norm / self.added_norm

    @property
    def swap(self) -> float:
        """The λ at which the dropped edges vanish and the added ones appear."""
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


class GeodesicArrays:
    """What becomes of each edge on the shortest path from tree `a` to tree `b`.

    Only the length is fetched from the kernel at once, since many callers want nothing else.
    """

    def __init__(self, a: TreeArrays, b: TreeArrays, space: Space) -> None:
        self.a, self.b, self.space = a, b, space
        self.compiled = OneGeodesic(a, b, space.rooted, space.leaf_edges)
        self.length = self.compiled.length

    def __reduce__(self) -> tuple[type["GeodesicArrays"], tuple[TreeArrays, TreeArrays, Space]]:
        """Pickle the two trees alone, since the compiled part holds pointers."""
        return GeodesicArrays, (self.a, self.b, self.space)

    @cached_property
    def partner(self) -> Ints:
        """The node of `b` that has the same edge as each node of `a`, or 0 where `b` lacks it."""
        return self.compiled.partner()

    @cached_property
    def pairs(self) -> list[NodePair]:
        """The support pairs in the order of time, with equal ratios merged."""
        return list(map(NodePair._make, self.compiled.swaps()))

    @cached_property
    def boundaries(self) -> tuple[float, ...]:
        """The λ at which each support pair swaps its edges, and the path enters another orthant."""
        return self.compiled.boundaries()

    @cached_property
    def clades(self) -> tuple[Clades, Clades]:
        return Clades.of(self.a), Clades.of(self.b)

    @cached_property
    def edges(self) -> Clades:
        """The clades of the first tree's nodes, followed by those of the second tree's."""
        return self.clades[0].followed_by(self.clades[1])

    def mainly_moved(self, most: int) -> list[int]:
        """Return the taxa of the largest moves, which together have nine tenths of the share of all moves.

        The result is empty if those moves have more than `most` taxa, or if too few taxa would stay in place.
        """
        moves = self.compiled.moves() or []
        unexplained = sum(share for *_, share, _ in moves)
        little, moved = _LESSER_MOVES * unexplained, set[int]()
        for taxa, _, _, share, _ in moves:
            if unexplained >= little:
                moved.update(taxa)
                unexplained -= share
        return sorted(moved) if len(moved) <= most < len(self.a.leaf_length) - FEWEST_TAXA else []

    def tree_at(self, fraction: float) -> TreeArrays:
        return self.compiled.tree_at(fraction)

    def lengths_at(self, fraction: float) -> Floats:
        """Return the lengths of `edges` at λ, and then those of the leaves. Common edges count as `a`'s."""
        return self.compiled.lengths_at(fraction)
