"""The public forms of a tree and of a sample of trees."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, cast, overload

import numpy as np
from numpy.typing import NDArray

from gtp_cli.kernel.arrays import Forest, Ints, Space, TreeArrays
from gtp_cli.kernel.calls import restrict
from gtp_cli.treespace.clades import Clades, Split
from gtp_cli.treespace.newick import to_newick
from gtp_cli.treespace.runs import Run
from gtp_cli.treespace.written import WrittenTree


@dataclass(frozen=True, eq=False, repr=False)
class Tree:
    """A point in tree space. Trees come from `read_trees`, `Geodesic.at` and `mean`."""

    name: str
    taxa: tuple[str, ...]
    # The inner interface, for gtp's other layers and not for users.
    arrays: TreeArrays
    space: Space
    sample_taxa: tuple[str, ...] | None = None  # of the `Trees` that this is one of
    support: tuple[float, ...] = ()  # by node, if `newick` is to write it

    @property
    def rooted(self) -> bool:
        return self.space.rooted

    def newick(self) -> str:
        """One line, with lengths that read back exactly."""
        return to_newick(self.arrays, self.taxa, self.support)

    def splits(self) -> dict[Split, float]:
        """The interior edges' lengths. A split is named by its clade or, if unrooted, its smaller side."""
        clades = Clades.of(self.arrays)
        lengths = self.arrays.length.tolist()
        return {clades.split(node, self.taxa, self.rooted): lengths[node] for node in range(1, len(lengths))}

    def leaf_lengths(self) -> dict[str, float]:
        return dict(zip(self.taxa, self.arrays.leaf_length.tolist(), strict=True))

    def reordered(self, order: Ints) -> "Tree":
        """Of the inner interface: the same tree, with its taxa in this order."""
        # With its number for a length, each node can be found again.
        numbered = self.arrays._replace(length=np.arange(len(self.arrays.length), dtype=float))
        old_nodes = restrict(numbered, order, self.rooted).length if self.support else ()
        taxa = tuple(self.taxa[taxon] for taxon in order.tolist())
        support = tuple(self.support[int(node)] for node in old_nodes)
        return Tree(self.name, taxa, restrict(self.arrays, order, self.rooted), self.space, support=support)

    def __eq__(self, other: object) -> bool:
        """Each look into a `Trees` makes a new object, so trees are equal by name and value."""
        return (
            isinstance(other, Tree)
            and (self.name, self.taxa, self.space) == (other.name, other.taxa, other.space)
            and self.newick() == other.newick()
        )

    def __hash__(self) -> int:
        return hash((self.name, self.taxa))

    def __repr__(self) -> str:
        return f"<Tree {self.name!r} of {len(self.taxa)} taxa>"


@dataclass(frozen=True, eq=False, repr=False)
class Trees(Sequence[Tree]):
    """What `read_trees` returns: a sequence of trees with their taxa matched by name."""

    names: tuple[str, ...]
    files: tuple[str, ...]  # where each tree came from
    taxa: tuple[str, ...]
    # The inner interface, for gtp's other layers and not for users.
    forest: Forest
    space: Space
    runs: tuple[Run, ...]  # by tree
    numbers: tuple[int, ...]  # each tree's place in its run, from 1
    weights: tuple[float, ...]  # as the files give them; no statistic uses them
    gaps: tuple[int, ...] = ()  # when trees are paired: the places of lines NA, which another tree fills
    written: tuple[WrittenTree, ...] = ()  # only if the reading was asked to keep them

    @classmethod
    def of(cls, tree: Tree) -> "Trees":
        return cls(
            (tree.name,), ("",), tree.taxa, Forest.of([tree.arrays]), tree.space, (Run(),), (1,), (1.0,)
        )

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[Tree]:
        return map(self.__getitem__, range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Tree: ...
    @overload
    def __getitem__(self, index: slice | Sequence[int] | NDArray[Any]) -> "Trees": ...
    def __getitem__(self, index: int | slice | Sequence[int] | NDArray[Any]) -> "Tree | Trees":
        """Return one tree for a number, and `Trees` for a slice, several numbers, or a flag for each tree."""
        if isinstance(index, slice):
            return self.chosen(range(len(self))[index])
        if not isinstance(index, int) and np.ndim(index):
            return self.chosen(self._places(np.asarray(index)))
        index = range(len(self))[cast(int, index)]
        taxa = self.taxa
        if self.space.pairwise:
            taxa = tuple(taxa[taxon] for taxon in self.forest.taxa_of(index).tolist())
        return Tree(self.names[index], taxa, self.forest.tree(index), self.space, self.taxa)

    def _places(self, index: NDArray[Any]) -> list[int]:
        """Return the places that an array of numbers or flags picks, by NumPy's rules."""
        if index.ndim != 1 or (len(index) and index.dtype.kind not in "biu"):
            raise TypeError("trees are picked by one row of whole numbers, or by a flag for each tree")
        return np.arange(len(self))[index].tolist() if len(index) else []

    def chosen(self, indices: Sequence[int]) -> "Trees":
        return Trees(
            tuple(self.names[index] for index in indices),
            tuple(self.files[index] for index in indices),
            self.taxa,
            self.forest.chosen(indices),
            self.space,
            tuple(self.runs[index] for index in indices),
            tuple(self.numbers[index] for index in indices),
            tuple(self.weights[index] for index in indices),
        )

    def __repr__(self) -> str:
        return f"<{len(self)} trees of {len(self.taxa)} taxa>"
