"""A sample projected onto one geodesic."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gtp_cli.batch.tiles import spans
from gtp_cli.kernel.arrays import Floats, Forest, Projections, Segments, TreeArrays
from gtp_cli.kernel.search.projection import project_onto
from gtp_cli.parallel.maps import jobs_worth_using, map_in_threads
from gtp_cli.treespace.geodesic_arrays import GeodesicArrays
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.treespace.trees import Trees

# These tolerances are in λ. The error in a squared distance is about the square of that.
_EXACT, _FOR_A_TRIAL = 1e-12, 1e-6
_TAXA_A_TASK = 100_000  # A task has so many taxa, summed over its trees.
_SECONDS_A_TAXON = 5e-8  # for each look at a tree


@dataclass(frozen=True, eq=False)
class Projection:
    """A sample projected onto one geodesic, as `project` returns it.

    Attributes
    ----------
    names
        The trees' names, in the order of the input.
    positions, distances
        The λ of each tree's nearest point on the geodesic, and its distance from that point.
    geodesic, is_fitted
        The `Geodesic`, and whether it was fitted to the sample.
    variance
        The sample's variance about its mean.
    cautions
        Sentences on what may make the result misleading.

    Examples
    --------
    >>> from gtp_cli import project, read_trees
    >>> a, b = read_trees(["examples/a.nwk", "examples/b.nwk"])
    >>> round(project([a, b], onto=[a, b]).explained, 6)
    1.0
    """

    names: tuple[str, ...]
    positions: Floats
    distances: Floats
    geodesic: Geodesic
    variance: float
    is_fitted: bool
    cautions: tuple[str, ...] = ()

    @property
    def sum_of_squares(self) -> float:
        return float(np.sum(self.distances**2))

    @property
    def explained(self) -> float:
        """The share of the variance that the geodesic explains, or 0 if the mean tree alone fits better."""
        return max(0.0, 1 - self.sum_of_squares / len(self.names) / self.variance) if self.variance else 0.0


class Line:
    """A geodesic, with the nearest point on it of each tree of a sample.

    Its coordinates are the nodes of the first end, then those of the second, then the leaf edges. A common
    edge has its coordinate in the first end.
    """

    def __init__(
        self, geodesic: GeodesicArrays, trees: Trees, jobs: int | None, rival: "Line | None" = None
    ) -> None:
        """Project the trees onto the geodesic.

        If it surely fits no better than a `rival`, the work stops early. `sum_of_squares` is then only a
        lower bound, and `found` is rough.
        """
        self.geodesic, self.trees, self.jobs = geodesic, trees, jobs
        # So many coordinates come before those of the leaf edges.
        self.interior = len(geodesic.a.length) + len(geodesic.b.length)
        segments, guesses = self._segments(), np.full(len(trees), 0.5)
        if rival is not None:
            # Half a squared distance curves by at least the squared length, which limits how far it can fall.
            self.found: Projections = self._projected(segments, rival.found.position, tolerance=1)
            position, distance, slope = self.found[:3]
            guesses = np.clip(position - slope / geodesic.length**2, 0, 1)
            step = guesses - position
            self.sum_of_squares: float = float(
                np.sum(distance**2 + 2 * slope * step + (geodesic.length * step) ** 2)
            )
            if self.sum_of_squares >= rival.sum_of_squares:
                return
        self.found = self._projected(segments, guesses, _EXACT if rival is None else _FOR_A_TRIAL)
        self.sum_of_squares = float(np.sum(self.found.distance**2))

    def _projected(self, segments: Segments, guesses: Floats, tolerance: float) -> Projections:
        forest, leaf_edges = self.trees.forest, self.trees.space.leaf_edges
        looks = 1 if tolerance == 1 else 4
        jobs = jobs_worth_using(self.jobs, looks * _SECONDS_A_TAXON * len(forest.leaf_taxon))
        tasks = spans(len(forest), max(1, _TAXA_A_TASK // forest.taxon_count))
        parts = map_in_threads(
            lambda span: project_onto(segments, forest, span, guesses, leaf_edges, tolerance),
            tasks,
            jobs,
        )
        return Projections(*map(np.concatenate, zip(*parts, strict=True)))

    def tree_of(self, lengths: Floats) -> TreeArrays:
        """Return the tree with these coordinates.

        The edges with positive coordinates must be compatible. Negative coordinates become 0.
        """
        leaves = np.maximum(lengths[self.interior :], 0)
        return self.geodesic.edges.tree(lengths[: self.interior], leaves, self.geodesic.space.rooted)

    def _segments(self) -> Segments:
        """Cut the geodesic where its topology changes, for the kernel's search."""
        bounds = np.unique([0, *self.geodesic.boundaries, 1]).astype(np.float64)
        start, end = self.geodesic.lengths_at(0), self.geodesic.lengths_at(1)
        velocity = end - start
        lengths = np.where(velocity == 0, start, np.outer(1 - bounds, start) + np.outer(bounds, end))
        # The velocities come from the norms, since the lengths at two bounds cancel on a narrow segment.
        for pair, swap in zip(self.geodesic.pairs, self.geodesic.boundaries, strict=True):
            added = len(self.geodesic.a.length) + np.array(pair.added)
            speed = pair.dropped_norm + pair.added_norm
            velocity[pair.dropped] = -speed / pair.dropped_norm * self.geodesic.a.length[pair.dropped]
            velocity[added] = speed / pair.added_norm * self.geodesic.b.length[pair.added]
            for edges in (pair.dropped, added):
                lengths[:, edges] = np.maximum(0, np.outer(bounds - swap, velocity[edges]))
        # Each edge is given its coordinate for a length, so that it can be found again in the normal form.
        numbers = np.arange(lengths.shape[1], dtype=np.float64)
        topologies = Forest.of(
            [self.tree_of(numbers * (before + after > 0)) for before, after in pairwise(lengths)]
        )
        return Segments(
            topologies, topologies.length.astype(np.int32), bounds, lengths, velocity, self.geodesic.length
        )
