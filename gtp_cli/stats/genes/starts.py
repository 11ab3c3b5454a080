"""First guesses at groups of genes, and a map of them, from the geodesics between filled and tempered trees.

Filled trees are drawn towards the guide, and group by what they lack. So they never count as evidence.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.run import matrix_of
from gtp_cli.batch.tiles import Job, spans
from gtp_cli.kernel.arrays import Floats, Forest, Longs, Space
from gtp_cli.stats.clusters import medoid_groups
from gtp_cli.stats.embedding import DENSE_UP_TO, Embedding, principal_coordinates
from gtp_cli.stats.square import quotient
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.patchy.filling import Guide, filled_by
from gtp_cli.treespace.patchy.tempering import tempered

_SPACE = Space(leaf_edges=False)
_AXES = 5


class Landmarks:
    """The first genes of a forest in its own order, which are a random sample."""

    def __init__(self, genes: Forest, guide: Guide, jobs: int | None) -> None:
        self._genes, self._guide, self._jobs = genes, guide, jobs
        self.count = min(len(genes), DENSE_UP_TO)
        self._trees = self._comparable(range(self.count))
        self._distances = matrix_of(Job(self._trees, _SPACE, "geodesic", Pairing(self.count)), jobs)
        unnamed = ("",) * self.count
        self._axes = principal_coordinates(
            DistanceMatrix(self._distances, unnamed, unnamed), min(_AXES, self.count)
        )

    def _comparable(self, chosen: Sequence[int]) -> Forest:
        return tempered(filled_by(self._guide, self._genes, chosen))

    def groupings(self, count: int) -> Iterator[Longs]:
        """Of the landmarks. Fewer groups may come, if too few genes differ."""
        yield medoid_groups(self._distances, count)
        yield _ward_groups(self._axes.coordinates, count)

    def map(self) -> Embedding:
        """Two axes for all genes. Further genes are placed by their distances to these (Gower 1968)."""
        points, values = self._axes.coordinates[:, :2], self._axes.eigenvalues[:2]
        blocks, mean_squares = [points], np.mean(self._distances**2, axis=0)
        for span in spans(len(self._genes) - self.count, self.count):
            others = self._comparable(range(self.count + span.start, self.count + span.stop))
            job = Job(others.followed_by(self._trees), _SPACE, "geodesic", Pairing(len(span), self.count))
            blocks.append(
                (mean_squares - matrix_of(job, self._jobs) ** 2)
                @ points
                * quotient(np.ones(2), 2 * values, 0)
            )
        return replace(
            self._axes, coordinates=np.vstack(blocks), eigenvalues=values, shares=self._axes.shares[:2]
        )


def _ward_groups(points: Floats, count: int) -> Longs:
    """Joins the two groups that raise the sum of squares least, until `count` are left (Ward 1963)."""
    cost = np.sum((points[:, None] - points) ** 2, axis=2)
    np.fill_diagonal(cost, np.inf)
    group, size = np.arange(len(points)), np.ones(len(points))
    for _ in range(len(points) - count):
        a, b = divmod(int(cost.argmin()), len(points))
        joined = (size[a] + size) * cost[a] + (size[b] + size) * cost[b] - size * cost[a, b]
        cost[a] = cost[:, a] = joined / (size[a] + size[b] + size)
        cost[b] = cost[:, b] = np.inf
        size[a] += size[b]
        group[group == b] = a
    return np.unique(group, return_inverse=True)[1]
