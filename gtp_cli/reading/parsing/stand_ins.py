"""Light objects for DendroPy's Newick reader to fill, in place of its own nodes, trees and streams.

They lean on how that reader works inside, down to the private name `_child_nodes`. A seeded test holds them
to what the public `dendropy.Tree.get` reads, so a change in DendroPy cannot pass unseen.
"""

import math
from functools import partial
from itertools import chain, repeat


class Node:
    """Stands in for dendropy.Node, which is several times slower and takes O(n²) for n children."""

    __slots__ = ("_child_nodes", "index", "label", "length", "parent")

    def __init__(self, index: int) -> None:
        self.index = index
        self.parent = 0
        self.length = math.nan
        self.label: str | None = None
        self._child_nodes = False  # DendroPy asks only whether there are any

    @property
    def edge(self) -> "Node":
        return self

    def add_child(self, child: "Node") -> None:
        child.parent = self.index
        self._child_nodes = True


class Tree:
    """Stands in for dendropy.Tree, and keeps the nodes in the order they are made: parents first."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.seed_node = self.node_factory()

    def node_factory(self) -> Node:
        node = Node(len(self.nodes))
        self.nodes.append(node)
        return node


class TokenStream:
    """DendroPy reads a character at a time. Handed a whole number instead, it is a third faster."""

    def __init__(self, tokens: list[str]) -> None:
        self.read = partial(next, chain(tokens, repeat("")))


class NoTaxa:
    """Taxa are matched by name in taxa.py, never through a DendroPy namespace."""

    require_taxon_for_symbol = None
