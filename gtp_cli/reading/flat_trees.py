"""Trees as they were written, in flat arrays, so that a check treats many at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, compress, pairwise, starmap
from typing import Any, NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Flags, Floats, Ints, Longs, RawForest, starts_of
from gtp_cli.reading.labels import decoded
from gtp_cli.reading.records import Origin
from gtp_cli.treespace.newick import number
from gtp_cli.treespace.written import WrittenTree

_BLOCK_NODES = 1 << 16
_BY_NODE = ("parent", "length", "label", "support", "taxon", "is_weak")


@dataclass(frozen=True, eq=False)
class FlatTrees:
    """Trees as they were written, laid end to end in arrays by node.

    Tree i has the nodes start[i] up to start[i + 1]: parents first, leaves included, none merged.

    An array that no later step needs, or that no step has made yet, is empty.

        ((A:1,B:2)90:3,C:4)     parent  0    0   1  1  0
                                length  NaN  3   1  2  4
                                label        90  A  B  C
    """

    start: Longs
    parent: Ints  # counted within the tree
    length: Floats  # NaN where none was given
    label: Ints  # an index into `words`
    words: Sequence[str]  # as written, quotes and all; the first is empty
    support: Floats = field(default_factory=lambda: np.zeros(0))  # NaN where there is none
    origins: Sequence[Origin] = ()
    # This is an index into `taxa`. It is -1 for an interior node, and for a leaf that is dropped.
    taxon: Ints = field(default_factory=lambda: np.zeros(0, np.int32))
    taxa: Sequence[str] = ()
    is_weak: Flags = field(default_factory=lambda: np.zeros(0, bool))  # by --min-support or --min-length

    @classmethod
    def joined(cls, parts: Sequence["FlatTrees"]) -> "FlatTrees":
        """Lay several sets of trees end to end. They must number their taxa alike."""
        words = {"": 0}
        labels = [
            np.array([words.setdefault(word, len(words)) for word in part.words], np.int32)[part.label]
            for part in parts
        ]
        none = cls(np.zeros(1, np.int64), np.zeros(0, np.int32), np.zeros(0), np.zeros(0, np.int32), [""])
        parts = [none, *(replace(part, label=label) for part, label in zip(parts, labels, strict=True))]
        arrays: dict[str, Any] = {
            name: np.concatenate([getattr(part, name) for part in parts]) for name in _BY_NODE
        }
        origins = list(chain.from_iterable(part.origins for part in parts))
        start = starts_of(np.concatenate([part.sizes for part in parts]))
        return cls(start=start, words=list(words), origins=origins, **arrays)

    def __len__(self) -> int:
        return len(self.start) - 1

    def where(self, is_kept: Flags) -> "FlatTrees":
        if is_kept.all():
            return self
        origins = list(compress(self.origins, is_kept.tolist()))
        return self._part(np.repeat(is_kept, self.sizes), starts_of(self.sizes[is_kept]), origins)

    def blocks(self) -> Iterator["FlatTrees"]:
        """Yield the trees in blocks, for work whose temporary arrays would dwarf all the trees."""
        firsts = np.flatnonzero(np.diff(self.start[:-1] // _BLOCK_NODES, prepend=-1)).tolist()
        return starmap(self.span, pairwise([*firsts, len(self)]))

    def span(self, first: int, end: int) -> "FlatTrees":
        start = self.start[first : end + 1]
        return self._part(slice(start[0], start[-1]), start - start[0], self.origins[first:end])

    def _part(self, nodes: Flags | slice, start: Longs, origins: Sequence[Origin]) -> "FlatTrees":
        arrays = {name: array[nodes] for name in _BY_NODE if len(array := getattr(self, name))}
        return replace(self, start=start, origins=origins, **arrays)

    @property
    def sizes(self) -> Longs:
        """The number of nodes in each tree."""
        return np.diff(self.start)

    def nodes_of(self, tree: int) -> slice:
        return slice(self.start[tree], self.start[tree + 1])

    def trees_of(self, nodes: Longs) -> Longs:
        return np.searchsorted(self.start, nodes, "right") - 1

    def trees_with(self, is_marked: Flags) -> list[int]:
        """Return the trees that have a marked node."""
        return list(dict.fromkeys(self.trees_of(np.flatnonzero(is_marked)).tolist()))

    @property
    def taxon_counts(self) -> Longs:
        """The number of taxa in each tree."""
        return np.add.reduceat(self.taxon >= 0, self.start[:-1], dtype=np.int32).astype(np.int64)

    @property
    def leaf_taxa(self) -> Ints:
        """The taxon of each leaf, through all the trees."""
        return self.taxon[self.taxon >= 0]

    def raw(self) -> RawForest:
        """Return the trees for the kernel. Each leaf stays a node, from which its taxon hangs at length 0."""
        leaves, counts = np.flatnonzero(self.taxon >= 0), self.taxon_counts
        nodes = (leaves - np.repeat(self.start[:-1], counts)).astype(np.int32)
        of_leaves = starts_of(counts), self.taxon[leaves], nodes, np.zeros(len(leaves))
        return RawForest(self.start, self.parent, self.length, *of_leaves, len(self.taxa))

    def renumbered(self, new_number: Ints, taxa: Sequence[str]) -> "FlatTrees":
        return replace(self, taxon=np.append(new_number, np.int32(-1))[self.taxon], taxa=taxa)

    def shape(self, as_left: bool = False) -> "Shape":
        """Return how the nodes hang together.

        With `as_left`, that is without the leaves that have been dropped and the nodes that lead only to
        those.
        """
        above = np.repeat(self.start[:-1], self.sizes)
        above += self.parent
        is_child = np.ones(len(above), bool)
        is_child[self.start[:-1]] = False  # A tree's first node is its own parent.
        children = np.bincount(above[is_child], minlength=len(above))
        gone = np.flatnonzero(is_child & (children == 0) & (self.taxon < 0)) if as_left else ()
        while len(gone):
            is_child[gone] = False
            parents, lost = np.unique(above[gone], return_counts=True)
            children[parents] -= lost
            gone = parents[is_child[parents] & (children[parents] == 0)]
        roots = self.start[:-1].copy()
        while (is_lone := children[roots] == 1).any():
            roots += is_lone
            while (is_passed := is_lone & ~is_child[roots]).any():
                roots += is_passed
        return Shape(above, is_child, children, roots)


class Shape(NamedTuple):
    """How the nodes of `FlatTrees` hang together. Here they are numbered through all the trees."""

    above: Longs  # by node, its parent
    is_child: Flags
    children: Longs  # by node, how many
    roots: Longs  # by tree: its first node that has not just one child

    @property
    def has_two_child_root(self) -> Flags:
        return np.asarray(self.children[self.roots] == 2)

    def counts_below(self, is_counted: Flags) -> Floats:
        """Count for each node the flagged nodes of its subtree, itself included."""
        nowhere = len(self.above)
        ancestor = np.append(np.where(self.above == np.arange(nowhere), nowhere, self.above), nowhere)
        sums = np.append(is_counted, False).astype(np.float64)
        # Each round doubles the number of levels that are summed, so even a ladder needs only a few.
        while (ancestor < nowhere).any():
            sums += np.bincount(ancestor, sums, len(sums))
            ancestor = ancestor[ancestor]
        return sums[:-1]

    def edges(self, rooted: bool) -> Longs:
        """Return for each node the first node that is part of the same edge.

        An edge goes on through any node at which only two parts meet.
        """
        edge = np.where(
            self.is_child & (self.children == 1)[self.above], self.above, np.arange(len(self.above))
        )
        if not rooted:
            is_root = np.zeros(len(edge), bool)
            is_root[self.roots[self.has_two_child_root]] = True
            first, second = np.flatnonzero(self.is_child & is_root[self.above]).reshape(-1, 2).T
            edge[second] = first
        while not np.array_equal(edge, further := edge[edge]):
            edge = further
        return edge


class Statement(NamedTuple):
    """One tree of a file, not yet parsed."""

    origin: Origin
    # Newick from the first "(" to the last ")", with comments only if support values are wanted. A tree that
    # never was text, since it came from NeXML or from Python, is arrays from the start.
    body: bytes | FlatTrees


def as_written(trees: FlatTrees) -> tuple[WrittenTree, ...]:
    """Return the trees as they were written, so that --clean can write them again.

    Support from a comment or after the length becomes the label, where programs look for it.
    """
    labels = np.array([decoded(word) for word in trees.words], object)[trees.label]
    unlabelled = np.flatnonzero((labels == "") & ~np.isnan(trees.support))
    labels[unlabelled] = [number(support) for support in trees.support[unlabelled].tolist()]
    taxa = np.array([*trees.taxa, None], object)[trees.taxon]
    return tuple(
        WrittenTree(
            trees.parent[own],
            trees.length[own],
            labels[own],
            taxa[own],
            trees.is_weak[own],
            bool(marks.rooted),
        )
        for own, marks in ((trees.nodes_of(tree), origin.marks) for tree, origin in enumerate(trees.origins))
    )
