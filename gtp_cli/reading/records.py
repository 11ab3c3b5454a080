"""What the stages of reading hand to one another."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats, Ints, Longs


class RawTree(NamedTuple):
    """A tree as written: all nodes, parents first. A missing length is NaN."""

    parent: Ints
    length: Floats
    leaves: Ints  # which nodes they are
    labels: tuple[str, ...]  # of the leaves, still in their quotes

    def branching(self) -> tuple[Longs, int]:
        """Each node's number of children, and the root: the first node that has not just one."""
        children = np.bincount(self.parent[1:], minlength=len(self.parent))
        return children, int(np.argmax(children != 1))

    def has_two_child_root(self) -> bool:
        children, root = self.branching()
        return bool(children[root] == 2)


@dataclass(eq=False)
class TipNames:
    """What a NEXUS file says that the labels in its trees stand for."""

    translation: dict[str, str] = field(default_factory=dict)
    numbered: list[str] | None = field(default_factory=list)  # taxon 1 first; None if they cannot be told


@dataclass(eq=False)
class TreeFile:
    label: str  # for messages
    path: str | None  # None for standard input and for trees in memory
    format: str = "Newick"
    wrapping: list[str] = field(default_factory=list)  # compression and encoding
    found: int = 0  # complete trees, damaged or not
    burnt: int = 0
    thinned: int = 0
    incomplete: int = 0

    def at_line(self, line: int) -> str:
        return f"{self.label}, line {line}"

    def at_tree(self, number: int, line: int | None) -> str:
        return f"{self.label}, tree {number}" + (f" (line {line})" if line else "")


@dataclass(eq=False, slots=True)
class Statement:
    """One tree of a file."""

    file: TreeFile
    number: int  # its place in the file, from 1
    line: int | None
    name: str | None
    marked_rooted: bool | None
    body: bytes | RawTree  # Newick without comments, from the first "(" to the last ")"; or parsed already
    tip_names: TipNames | None = None

    @property
    def place(self) -> str:
        return self.file.at_tree(self.number, self.line)


@dataclass(eq=False, slots=True)
class ParsedTree:
    statement: Statement
    raw: RawTree
    taxa: Ints  # of the leaves, in their order
