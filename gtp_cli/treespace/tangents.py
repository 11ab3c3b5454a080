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
    def __init__(self, tree: TreeArrays, forest: Forest, space: Space) -> None:
        self.tree, self.forest, self.space = tree, forest, space
        self.edges = len(tree.length) - 1
        self.x = np.concatenate([tree.length[1:], tree.leaf_length])
        self.found = supports(tree, forest, space.leaf_edges)
        self.distance = self.found.distance

    @cached_property
    def _interior_in_sample(self) -> Floats:
        """An edge that a tree lacks has partner 0, the root, whose length is 0."""
        return self.forest.length.take(self.forest.start[:-1, None] + self.found.partner[:, 1:])

    def lengths_in_sample(self) -> Floats:
        """[tree, coordinate], as a new array"""
        return np.hstack([self._interior_in_sample, self.forest.leaf_lengths])

    @cached_property
    def vectors(self) -> Floats:
        """[tree, coordinate]"""
        vectors = self.lengths_in_sample()
        vectors -= self.x
        vectors[:, : self.edges] -= self.x[: self.edges] * self.found.ratio[:, 1:]
        return vectors

    @cached_property
    def free_length(self) -> Floats:
        """By node of the forest: the edges that grow at x's polytomies, which have no coordinate."""
        return np.where(self.found.pair_b == Supports.UNOPPOSED, self.forest.length, 0)

    def tree_with(self, x: Floats) -> TreeArrays:
        """This topology with other lengths. Negative ones become 0, and such interior edges go."""
        x = np.maximum(x, 0)
        tree = self.tree._replace(length=np.append(0.0, x[: self.edges]), leaf_length=x[self.edges :])
        return tree if x[: self.edges].all() else normal_form(tree, self.space.rooted)
