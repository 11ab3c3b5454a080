"""The things that make the distance between two trees: moves, and changes in the length of an edge."""

from dataclasses import dataclass, field
from typing import Literal

from gtp_cli.treespace.clades import Split


@dataclass(frozen=True)
class Move:
    """A subtree that both trees of a geodesic have, and that hangs in another place in the second.

    Two moves are equal if their first three attributes are.

    Attributes
    ----------
    taxa
        The taxa of the subtree.
    beside_a, beside_b
        Its sister group in the first tree, and in the second.
    share
        Its share of the squared distance.
    lands_beside
        The group beside which to graft it, if the moves are made in their order. This is its sister group in
        the second tree, without the subtrees that have yet to move there.

    Examples
    --------
    >>> from gtp_cli import geodesic, read_trees
    >>> a, b = read_trees(["examples/apes-1.nwk", "examples/apes-2.nwk"])
    >>> move = geodesic(a, b).moved[0]
    >>> move
    Move(taxa=('Gorilla',), beside_a=('Bonobo', 'Chimpanzee', 'Human'), beside_b=('Gibbon', 'Siamang'))
    >>> round(move.share, 2)
    0.19
    """

    taxa: Split
    beside_a: Split
    beside_b: Split
    share: float = field(default=0.0, compare=False, repr=False)
    lands_beside: Split = field(default=(), compare=False, repr=False)


@dataclass(frozen=True)
class Difference:
    """One difference between the two trees of a geodesic, with its share of their squared distance.

    Attributes
    ----------
    kind
        "leaf" for a leaf edge, "edge" for an interior edge that conflicts with nothing, and "move" for a
        `Move`. If there is no list of moves, "topology" stands for all the conflicting edges.
    share
        Its share of the squared distance.
    taxa
        The taxon of the leaf, the split of the edge, or the subtree that moves. It is empty for "topology".
    length_a, length_b
        The edge's length in each tree, which is 0 if that tree lacks it. They are None for the other kinds.

    Examples
    --------
    >>> from gtp_cli import geodesic, read_trees
    >>> a, b = read_trees(["examples/apes-1.nwk", "examples/apes-2.nwk"])
    >>> largest = geodesic(a, b).largest[0]
    >>> largest.kind, largest.taxa, round(largest.share, 2)
    ('leaf', ('Macaque',), 0.76)
    """

    kind: Literal["leaf", "edge", "move", "topology"]
    share: float
    taxa: Split
    length_a: float | None
    length_b: float | None


def named_side(subtree: Split, taxa: Split) -> Split:
    """Return the taxa that stand for a moved subtree: its own, or the others if it has over half of all."""
    if 2 * len(subtree) <= len(taxa):
        return subtree
    own = set(subtree)
    return tuple(taxon for taxon in taxa if taxon not in own)
