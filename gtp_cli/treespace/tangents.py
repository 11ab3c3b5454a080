"""The log map: each tree of a sample as a vector at one tree x (Barden, Le and Owen).

The vector is the direction in which the geodesic leaves x, scaled to its length. For an edge e of x it is
T_e - x_e if nothing opposes e, and -x_e (1 + |B| / |A|) if e lies in the support pair (A, B). It is also
minus half the gradient of the squared distance. Coordinates are x's interior edges, then its leaves'.
"""

from functools import cached_property

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest, Space, Supports, TreeArrays
from gtp_cli.kernel.calls import supports
from gtp_cli.treespace.clades import normal_form


class Tangents:
    """The trees of a forest as vectors at one `tree`, whose own coordinates are `x`."""

    def __init__(self, tree: TreeArrays, forest: Forest, space: Space) -> None:
        self.tree, self.forest, self.space = tree, forest, space
        self.edges = len(tree.length) - 1
        self.x = np.concatenate([tree.length[1:], tree.leaf_length])
        self.found = supports(tree, forest, space.leaf_edges)
        self.distance = self.found.distance

    @cached_property
    def _interior_in_sample(self) -> Floats:
        """The length of each interior edge of x in each tree, or 0 where the tree lacks it.

        Such an edge has partner 0, the root, whose length is 0.
        """
        return self.forest.length.take(self.forest.start[:-1, None] + self.found.partner[:, 1:])

    def lengths_in_sample(self) -> Floats:
        """Return a new array of the lengths of x's edges in each tree, indexed [tree, coordinate]."""
        return np.hstack([self._interior_in_sample, self.forest.leaf_lengths])

    @cached_property
    def vectors(self) -> Floats:
        """The log map of each tree, indexed [tree, coordinate]."""
        vectors = self.lengths_in_sample()
        vectors -= self.x
        vectors[:, : self.edges] -= self.x[: self.edges] * self.found.ratio[:, 1:]
        return vectors

    @cached_property
    def free_length(self) -> Floats:
        """The length of each edge of the forest that grows at a polytomy of x, and 0 for the other edges.

        Such an edge has no coordinate.
        """
        return np.where(self.found.pair_b == Supports.UNOPPOSED, self.forest.length, 0)

    def tree_with(self, x: Floats) -> TreeArrays:
        """Return this topology with the lengths `x`. Negative ones become 0, and such interior edges go."""
        x = np.maximum(x, 0)
        tree = self.tree._replace(length=np.append(0.0, x[: self.edges]), leaf_length=x[self.edges :])
        return tree if x[: self.edges].all() else normal_form(tree, self.space.rooted)
