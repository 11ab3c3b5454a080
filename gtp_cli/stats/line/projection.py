"""A sample projected onto one geodesic."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gtp_cli.batch.tiles import spans
from gtp_cli.kernel.arrays import Floats, Forest, Ints, Projections, Segments, TreeArrays
from gtp_cli.kernel.search.projection import project_onto
from gtp_cli.parallel.maps import map_in_threads
from gtp_cli.treespace.clades import tree_of_clades
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.treespace.route import Route
from gtp_cli.treespace.trees import Trees

_TAXA_A_TASK = 100_000  # summed over its trees


@dataclass(frozen=True, eq=False)
class Projection:
    """What `gtp_cli.project` found, with the trees in the order of the input."""

    names: tuple[str, ...]
    positions: Floats  # the λ of each tree's nearest point on the geodesic
    distances: Floats  # to that point
    geodesic: Geodesic
    variance: float  # of the sample, about its mean
    is_fitted: bool
    cautions: tuple[str, ...] = ()  # what may make the result misleading

    @property
    def sum_of_squares(self) -> float:
        return float(np.sum(self.distances**2))

    @property
    def explained(self) -> float:
        """The share of the variance. It is 0 for a geodesic that fits worse than the mean tree alone."""
        return max(0.0, 1 - self.sum_of_squares / len(self.names) / self.variance) if self.variance else 0.0


class Line:
    """Coordinates are the nodes of the first end, then those of the second, then the leaf edges.

    A common edge has its coordinate in the first end.
    """

    def __init__(self, route: Route, trees: Trees, jobs: int | None) -> None:
        self.route, self.trees, self.jobs = route, trees, jobs
        self.clades: list[Ints] = [
            clades.below(node)
            for clades, tree in zip(route.clades, (route.a, route.b), strict=True)
            for node in range(len(tree.length))
        ]
        segments = self._segments()
        tasks = spans(len(trees), max(1, _TAXA_A_TASK // len(trees.taxa)))
        parts = map_in_threads(
            lambda span: project_onto(segments, trees.forest, span, trees.space.leaf_edges), tasks, jobs
        )
        self.found = Projections(*map(np.concatenate, zip(*parts, strict=True)))
        self.sum_of_squares = float(np.sum(self.found.distance**2))

    def lengths_at(self, fraction: float) -> Floats:
        return np.concatenate([*self.route.lengths_at(fraction), self.route.leaf_lengths_at(fraction)])

    def tree_of(self, lengths: Floats) -> TreeArrays:
        """From coordinates whose positive edges are compatible. Negative lengths become 0."""
        interior, leaves = np.split(lengths, [len(self.clades)])
        edges = [(self.clades[edge], float(interior[edge])) for edge in np.flatnonzero(interior > 0).tolist()]
        return tree_of_clades(edges, np.maximum(leaves, 0), self.route.space.rooted)

    def _segments(self) -> Segments:
        bounds = np.unique([0, *self.route.boundaries, 1]).astype(np.float64)
        start, end = self.lengths_at(0), self.lengths_at(1)
        velocity = end - start
        lengths = np.where(velocity == 0, start, np.outer(1 - bounds, start) + np.outer(bounds, end))
        # From the norms, and not from the lengths at two bounds, which cancel on a narrow segment.
        for pair, swap in zip(self.route.pairs, self.route.boundaries, strict=True):
            added, speed = (
                len(self.route.a.length) + np.array(pair.added),
                pair.dropped_norm + pair.added_norm,
            )
            velocity[pair.dropped] = -speed / pair.dropped_norm * self.route.a.length[pair.dropped]
            velocity[added] = speed / pair.added_norm * self.route.b.length[pair.added]
            for edges in (pair.dropped, added):
                lengths[:, edges] = np.maximum(0, np.outer(bounds - swap, velocity[edges]))
        # Each edge is given its coordinate for a length, so that it can be found again in the normal form.
        numbers = np.arange(lengths.shape[1], dtype=np.float64)
        topologies = Forest.of(
            [self.tree_of(numbers * (before + after > 0)) for before, after in pairwise(lengths)]
        )
        return Segments(
            topologies, topologies.length.astype(np.int32), bounds, lengths, velocity, self.route.length
        )
