"""Where the edges of a tree go in a drawing. Pictures and pages share it."""

from collections.abc import Callable, Collection, Iterable
from operator import add
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gtp_cli.kernel.arrays import SHORTEST_EDGE, Flags, Floats, Ints, Longs, TreeArrays, scrambled
from gtp_cli.treespace.clades import children_in_taxon_order
from gtp_cli.treespace.trees import Tree

_LONGEST_IN_USUAL = 3  # An edge is cut at this many times the length that nine in ten are under.


class Drawing(NamedTuple):
    """The coordinates of a drawn tree's edges: first the edges above the nodes, then the leaf edges.

    The root is at x = 0.
    """

    parent: Ints
    x: Floats  # of the edge's lower end
    y: Floats  # in rows from the top; each leaf has one
    length: Floats
    is_cut: Flags
    nodes: int

    @property
    def rows(self) -> Floats:
        """The row of each taxon."""
        return self.y[self.nodes :]


def longest_drawn(trees: Iterable[TreeArrays]) -> float:
    """Return the length at which drawn edges are cut, so that one long edge does not flatten the rest."""
    lengths = (np.append(tree.length, tree.leaf_length) for tree in trees)
    real = (own[own >= SHORTEST_EDGE] for own in lengths)
    usual = [float(np.quantile(own, 0.9, method="lower")) for own in real if len(own)]
    return _LONGEST_IN_USUAL * max(usual, default=1.0)


def lay_out(
    tree: TreeArrays, rank: Floats | None = None, longest: float | None = None, weight: Floats | None = None
) -> Drawing:
    """Lay a tree out. Children stand in the order of their taxa's mean `rank`, or else smallest first.

    `weight` says how much each taxon counts in that mean. The tree may have nodes with one child.
    """
    nodes, parent = len(tree.parent), np.append(tree.parent, tree.leaf_parent)
    length = np.append(tree.length, tree.leaf_length)
    drawn = np.minimum(length, longest or longest_drawn([tree]))
    size = np.append(tree.size, np.ones(len(tree.leaf_parent))).astype(np.float64)
    key = size.tolist()
    if rank is not None and weight is not None:
        key = (summed_up(tree, weight * rank) / summed_up(tree, weight)).tolist()
    elif rank is not None:
        key = (summed_up(tree, rank.astype(np.float64)) / size).tolist()
    children = [
        sorted((nodes + ~child if child < 0 else child for child in below), key=key.__getitem__)
        for below in children_in_taxon_order(tree)
    ]
    x, y, sizes = drawn.tolist(), [0.0] * len(parent), size.tolist()
    for node, below in enumerate(children):
        row = y[node]  # For now a node has the row of its first leaf.
        for child in below:
            x[child] += x[node]
            y[child], row = row, row + sizes[child]
    for node in reversed(range(nodes)):
        y[node] = (y[children[node][0]] + y[children[node][-1]]) / 2
    return Drawing(parent, np.array(x), np.array(y), length, drawn < length, nodes)


def summed_up(tree: TreeArrays, values: NDArray[Any], join: Callable[[Any, Any], Any] = add) -> NDArray[Any]:
    """Return for each node and then each leaf the sum, or another `join`, of the `values` of its taxa."""
    parent = np.append(tree.parent, tree.leaf_parent)
    sums = [0] * len(tree.parent) + values.tolist()
    for edge, above in zip(range(len(sums) - 1, 0, -1), parent[:0:-1].tolist(), strict=True):
        sums[above] = join(sums[above], sums[edge])
    return np.array(sums, values.dtype)


def clade_keys(tree: TreeArrays, is_counted: Flags) -> Longs:
    """Return for each node and then each leaf a number that stands for the counted taxa below it.

    Equal sets get equal numbers in any tree, and it is all but impossible that two different sets do.
    """
    return summed_up(tree, taxon_keys(len(is_counted)) * is_counted)


def taxon_keys(taxa: int) -> Longs:
    """Return a random number for each taxon, small enough for the sum of all to fit in 63 bits."""
    return (scrambled(np.arange(taxa)) >> np.uint64(1 + taxa.bit_length())).astype(np.int64)


def outgroup_of(tree: Tree, avoided: Collection[str] = ()) -> str:
    """Return the taxon that is farthest from the others, from which an unrooted tree is best drawn.

    It is none of the `avoided` taxa, unless all are.
    """
    arrays, taxa = tree.arrays, len(tree.taxa)
    longest = longest_drawn([arrays])
    # Each step down an edge moves away from the taxa above it, and towards those below.
    away = (np.minimum(arrays.length, longest) * (taxa - 2 * arrays.size)).tolist()
    for node, parent in enumerate(arrays.parent.tolist()):
        away[node] += away[parent]
    sums = np.array(away)[arrays.leaf_parent] + np.minimum(arrays.leaf_length, longest) * (taxa - 2)
    return tree.taxa[int(np.lexsort((-sums, [taxon in avoided for taxon in tree.taxa]))[0])]


def hung_from(tree: Tree, outgroup: str) -> Tree:
    """Return the same tree with `outgroup` first, and so next to the root. A rooted tree stays as it is."""
    if tree.rooted:
        return tree
    return tree.reordered(np.roll(np.arange(len(tree.taxa), dtype=np.int32), -tree.taxa.index(outgroup)))
