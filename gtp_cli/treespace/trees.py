"""The public forms of a tree and of a sample of trees."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

from gtp_cli.kernel.arrays import Forest, Space, TreeArrays
from gtp_cli.treespace.clades import Clades, Split
from gtp_cli.treespace.newick import to_newick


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
        clades = Clades(self.arrays)
        lengths = self.arrays.length.tolist()
        return {clades.split(node, self.taxa, self.rooted): lengths[node] for node in range(1, len(lengths))}

    def leaf_lengths(self) -> dict[str, float]:
        return dict(zip(self.taxa, self.arrays.leaf_length.tolist(), strict=True))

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
    numbers: tuple[int, ...]  # each tree's place in its file, from 1
    weights: tuple[float, ...]  # as the files give them; no statistic uses them
    gaps: tuple[int, ...] = ()  # when trees are paired: the places of lines NA, which another tree fills

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[Tree]:
        return map(self.__getitem__, range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Tree: ...
    @overload
    def __getitem__(self, index: slice) -> "Trees": ...
    def __getitem__(self, index: int | slice) -> "Tree | Trees":
        if isinstance(index, slice):
            return self.chosen(range(len(self))[index])
        index = range(len(self))[index]
        taxa = self.taxa
        if self.space.pairwise:
            taxa = tuple(taxa[taxon] for taxon in self.forest.taxa_of(index).tolist())
        return Tree(self.names[index], taxa, self.forest.tree(index), self.space, self.taxa)

    def chosen(self, indices: Sequence[int]) -> "Trees":
        if not indices:
            raise IndexError("the slice holds no tree")
        return Trees(
            tuple(self.names[index] for index in indices),
            tuple(self.files[index] for index in indices),
            self.taxa,
            self.forest.chosen(indices),
            self.space,
            tuple(self.numbers[index] for index in indices),
            tuple(self.weights[index] for index in indices),
        )

    def __repr__(self) -> str:
        return f"<{len(self)} trees of {len(self.taxa)} taxa>"
