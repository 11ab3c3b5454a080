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
    """A point in tree space. Trees come from `read_trees`, `Geodesic.at` and `mean`.

    Attributes
    ----------
    name, taxa
        The tree's name, and the names of its leaves.
    rooted
        Whether its root counts.

    Examples
    --------
    >>> from gtp_cli import read_trees
    >>> (tree,) = read_trees("examples/a.nwk")
    >>> tree.splits()
    {('0', '5'): 3.0, ('1', '2'): 4.0, ('3', '4'): 10.0}
    """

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
        """Return the tree as one line of Newick, with lengths that read back exactly."""
        return to_newick(self.arrays, self.taxa, self.support)

    def splits(self) -> dict[Split, float]:
        """Return the length of each interior edge, by its split (bipartition).

        A split is a tuple of names: its clade or, in an unrooted tree, its smaller side.
        """
        clades = Clades.of(self.arrays)
        lengths = self.arrays.length.tolist()
        return {clades.split(node, self.taxa, self.rooted): lengths[node] for node in range(1, len(lengths))}

    def leaf_lengths(self) -> dict[str, float]:
        """Return the length of each leaf edge, by its taxon."""
        return dict(zip(self.taxa, self.arrays.leaf_length.tolist(), strict=True))

    def reordered(self, order: Ints) -> "Tree":
        """Return the same tree with its taxa in this order. This is part of the inner interface."""
        # With its number for a length, each node can be found again.
        numbered = self.arrays._replace(length=np.arange(len(self.arrays.length), dtype=float))
        old_nodes = restrict(numbered, order, self.rooted).length if self.support else ()
        taxa = tuple(self.taxa[taxon] for taxon in order.tolist())
        support = tuple(self.support[int(node)] for node in old_nodes)
        return Tree(self.name, taxa, restrict(self.arrays, order, self.rooted), self.space, support=support)

    def __eq__(self, other: object) -> bool:
        """Compare two trees by name and value, since each look into a `Trees` makes a new object."""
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
    """A sequence of trees with their taxa matched by name, as `read_trees` returns it.

    A number picks a `Tree`. A slice, several numbers or a flag for each tree pick a smaller `Trees`.

    Attributes
    ----------
    names, files
        Each tree's name, and the file that it came from.
    taxa
        The names of the taxa in all the trees.

    Examples
    --------
    >>> from gtp_cli import read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> trees[0]
    <Tree 'genes_1' of 16 taxa>
    >>> trees[[0, 2]].names
    ('genes_1', 'genes_3')
    """

    names: tuple[str, ...]
    files: tuple[str, ...]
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
