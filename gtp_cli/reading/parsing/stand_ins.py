"""Light objects for DendroPy's Newick reader to fill, in place of its own nodes, trees and tokenizer.

They lean on how that reader works inside, down to two private names. A seeded test holds them
to what the public `dendropy.Tree.get` reads, so a change in DendroPy cannot pass unseen.
"""

import math
from typing import Any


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
    def is_leaf(self) -> bool:
        return not self._child_nodes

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


class Tokenizer:
    """Stands in for DendroPy's, which reads a character at a time. These tokens are cut already."""

    token_line_num = token_column_num = src = None
    # There are no comments. This returns None without the cost of a Python call.
    pull_captured_comments = clear_captured_comments = type(None)

    def __init__(self, tokens: list[str]) -> None:
        self._tokens = iter(tokens)
        self.current_token: str | None = next(self._tokens)

    def next_token(self) -> str | None:
        self.current_token = next(self._tokens, None)
        return self.current_token

    require_next_token = next_token

    def is_eof(self) -> bool:
        return self.current_token is None


def parse(reader: Any, tokens: list[str]) -> list[Node]:
    """Taxa are matched by name in taxa.py, so the reader is given no namespace."""
    tree: Tree = reader._parse_tree_statement(Tokenizer(tokens), Tree, None)  # noqa: SLF001
    return tree.nodes
