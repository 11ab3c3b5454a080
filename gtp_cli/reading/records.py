"""What the first stages of reading hand on. No stage changes what an earlier one has made."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Flags
from gtp_cli.text.names import printable


class Marks(NamedTuple):
    """What comments such as [&R] and [&W 0.5] say of a tree."""

    rooted: bool | None = None
    weight: float | None = None
    span: float | None = None  # from [970] before the tree, as ms writes it
    has_phi: bool = False  # among the comments within, as a network of BPP has


@dataclass(eq=False)
class TipNames:
    """What a file says that the labels in its trees stand for."""

    translation: dict[str, str] = field(default_factory=dict)
    numbered: list[str] | None = field(default_factory=list)  # taxon 1 first; None if they cannot be told


@dataclass(eq=False)
class TreeFile:
    """A file, and what `sources/` and `formats/` learn of it as it streams past."""

    label: str  # for messages
    path: str | None  # None for standard input and for trees in memory
    format: str = "Newick"
    wrapping: list[str] = field(default_factory=list)  # compression and encoding
    found: int = 0  # complete trees, damaged or not, and gaps
    incomplete: int = 0
    is_blank: bool = False
    holds_alignment: bool = False
    second_document: int | None = None  # the line of a #NEXUS that follows trees
    first_column_repeats: bool = False  # in a table, so that it cannot name the trees alone
    headings: tuple[str, ...] = ()  # of `Origin.cells`, in a table that has a header
    has_support: bool = False  # in one of its first trees; known only under `looks_for_support`
    # These are a label, and the keys of annotations, from its first clades. Only --min-support needs them.
    clade_label: str = ""
    clade_keys: tuple[str, ...] = ()

    @classmethod
    def named(cls, path: str | os.PathLike[str]) -> "TreeFile":
        if path == "-":
            return cls("standard input", None)
        return cls(printable(os.fspath(path)), os.fspath(path))

    def at_line(self, line: int) -> str:
        return f"{self.label}, line {line}"

    def at_tree(self, number: int, line: int | None) -> str:
        return f"{self.label}, tree {number}" + (f" (line {line})" if line else "")


class Origin(NamedTuple):
    """Where a tree stands, and all that its file says of it outside its parentheses."""

    file: TreeFile
    number: int  # its place in the file, from 1
    turn: int  # its place in its run, which differs only in a table of several
    line: int | None
    name: str | None = None
    marks: Marks = Marks()
    tip_names: TipNames | None = None
    root_label: str = ""
    long_name: str | None = None  # in a table, all the columns before the tree
    cells: tuple[str, ...] = ()  # in a table, the other cells of its row
    replicate: str | None = None  # in a table that holds several runs
    is_gap: bool = False  # a line NA, which holds the place of a tree
    is_left_out: bool = False  # a gap that --exclude or --min-taxa has made
    is_thinned_out: bool = False  # by --burnin or --every, so that the tree was never parsed
    # This is set once `name` is unique in the sample. It is the name that the tree came with or, if it is
    # alone, that of its file.
    own_name: str | None = None

    @property
    def place(self) -> str:
        return self.file.at_tree(self.number, self.line)


class Remark(NamedTuple):
    """A warning or an error about one tree of a chunk.

    Each step lists its own, and they are all told in the order of the trees.
    """

    tree: int
    message: str
    warning: str = ""  # its kind; none makes it an error, for which the tree is dropped
    lines_down: int = 0  # from the tree's first line


def tell(remarks: list[Remark], origins: Sequence[Origin]) -> Flags:
    """Report the remarks in the order of their trees, and return which trees are free of errors."""
    is_sound = np.ones(len(origins), bool)
    for tree, message, warning, lines_down in sorted(remarks, key=lambda remark: remark.tree):
        origin = origins[tree]
        place = origin.file.at_tree(origin.number, origin.line and origin.line + lines_down)
        if warning and is_sound[tree]:
            reporting.warn_at(warning, place, message)
        elif not warning:
            is_sound[tree] = False
            reporting.error(f"{place}: {message}")
    return is_sound
