"""What the stages of reading hand to one another."""

import os
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats, Ints, Longs
from gtp_cli.text.names import printable
from gtp_cli.treespace.runs import Run


class RawTree(NamedTuple):
    """A tree as written: all nodes, parents first. A missing length is NaN."""

    parent: Ints
    length: Floats
    leaves: Ints  # which nodes they are
    labels: tuple[str, ...]  # of the leaves, still in their quotes
    support: Floats | None = None  # by node, NaN where there is none; read only when it is needed
    doubtful_length: str | None = None  # an example, if lengths and support values may have changed places
    inner_labels: tuple[str, ...] = ()  # by node, still in their quotes; read only when they are needed

    def branching(self) -> tuple[Longs, int]:
        """Each node's number of children, and the root: the first node that has not just one."""
        children = np.bincount(self.parent[1:], minlength=len(self.parent))
        return children, int(np.argmax(children != 1))

    def one_child_nodes(self) -> Longs:
        return np.flatnonzero(np.bincount(self.parent[1:]) == 1)

    def has_two_child_root(self) -> bool:
        children, root = self.branching()
        return bool(children[root] == 2)


class Marks(NamedTuple):
    """What comments such as [&R] and [&W 0.5] say of a tree."""

    rooted: bool | None = None
    weight: float | None = None


@dataclass(eq=False)
class TipNames:
    """What a file says that the labels in its trees stand for."""

    translation: dict[str, str] = field(default_factory=dict)
    numbered: list[str] | None = field(default_factory=list)  # taxon 1 first; None if they cannot be told


@dataclass(eq=False)
class TreeFile:
    label: str  # for messages
    path: str | None  # None for standard input and for trees in memory
    format: str = "Newick"
    wrapping: list[str] = field(default_factory=list)  # compression and encoding
    found: int = 0  # complete trees, damaged or not, and gaps
    gaps: int = 0  # lines NA among those chosen, which hold the place of a tree
    burnt: int = 0
    thinned: int = 0
    left_out: int = 0  # by --exclude or --min-taxa
    incomplete: int = 0
    holds_alignment: bool = False
    second_document: int | None = None  # the line of a #NEXUS that follows trees
    runs: dict[str | None, Run] = field(default_factory=dict)  # by Replicate_ID
    first_column_repeats: bool = False  # in a table, so that it cannot name the trees alone

    @classmethod
    def named(cls, path: str | os.PathLike[str]) -> "TreeFile":
        if path == "-":
            return cls("standard input", None)
        return cls(printable(os.fspath(path)), os.fspath(path))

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
    marks: Marks
    # Newick from the first "(" to the last ")", with comments only if support values are wanted;
    # or a tree that is parsed already; or None for a gap.
    body: bytes | RawTree | None
    tip_names: TipNames | None = None
    long_name: str | None = None  # in a table, all the columns before the tree
    replicate: str | None = None  # in a table that holds several runs
    turn: int = 0  # its place in its run, from 1
    root_label: str = ""  # which stands outside `body`

    @property
    def run(self) -> Run:
        return self.file.runs[self.replicate]

    @property
    def place(self) -> str:
        return self.file.at_tree(self.number, self.line)


@dataclass(eq=False, slots=True)
class ParsedTree:
    statement: Statement
    raw: RawTree
    taxa: Ints  # of the leaves, in their order
    collapsed: Longs | None = None  # the nodes whose edges --min-support took out
    zero_edges: int = 0  # how many other interior edges are lost for having length 0
