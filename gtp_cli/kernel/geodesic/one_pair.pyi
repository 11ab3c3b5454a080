# What Python may call in one_pair.pyx.

from typing import Literal

from gtp_cli.kernel.arrays import Floats, Ints, TreeArrays

_Kind = Literal["leaf", "edge", "move", "topology"]

class OneGeodesic:
    """The geodesic from tree `a` to tree `b`, which have the same taxa. Edges are given by their nodes."""

    length: float

    def __init__(self, a: TreeArrays, b: TreeArrays, rooted: bool, leaf_edges: bool) -> None: ...
    def partner(self) -> Ints:
        """Return for each node of `a` the node of the same edge in `b`, or 0 if `b` lacks the edge."""

    def unopposed(self) -> tuple[list[int], list[int]]:
        """Return the edges of `a` alone, and of `b` alone, that are compatible with the whole other tree."""

    def swaps(self) -> list[tuple[list[int], list[int], float, float]]:
        """Return the support pairs in order: the dropped edges, the added ones, and the norms of both."""

    def boundaries(self) -> tuple[float, ...]:
        """Return the λ of each support pair, in rising order."""

    def squared_parts(self) -> tuple[float, float, float]:
        """Return what the leaf edges, the common edges and the support pairs add to the squared length."""

    def lengths_at(self, fraction: float) -> Floats:
        """Return the edge lengths at λ: first by node of `a`, then by node of `b`, and then by taxon.

        The length of a common edge is given with `a`.
        """

    def tree_at(self, fraction: float) -> TreeArrays:
        """Return the tree at λ, in normal form."""

    def parts_by_edge(self, rate: float, with_swaps: bool) -> Floats:
        """Return each edge's part of the squared distance, in the order of `lengths_at`.

        The lengths of `b` are first multiplied by `rate`. Without `with_swaps`, the parts are those of the
        Kuhner-Felsenstein distance.
        """

    def moves(self) -> list[tuple[list[int], list[int], list[int], float, list[int]]] | None:
        """Return the fields of each `Move`, with numbers for taxa, or None if the trees differ too much."""

    def largest(self) -> list[tuple[_Kind, float, list[int], float | None, float | None]]:
        """Return the fields of each `Difference` that is among the largest, with numbers for taxa."""

    def rate(self) -> tuple[float | None, float]:
        """Return `Geodesic.rate` and `Geodesic.rate_share`."""
