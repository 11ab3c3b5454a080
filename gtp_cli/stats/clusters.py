"""Clusters trees by k-medoids, and chooses k by the silhouette.

Medoids are added greedily and then exchanged. All exchanges for one candidate are evaluated at once, as in
Schubert and Rousseeuw's FasterPAM (2021). Their own package is under the GPL, so it is not used.
"""

from dataclasses import dataclass, field

import numpy as np

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats, Longs
from gtp_cli.stats.embedding import Embedding
from gtp_cli.stats.mean.centre import Mean
from gtp_cli.stats.square import quotient, row_blocks
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.matrix import DistanceMatrix

MOST_CLUSTERS = 10  # unless k is given
LEAST_SILHOUETTE = 0.25


@dataclass(frozen=True, eq=False)
class Clusters:
    """Groups of similar trees, as `cluster` returns them.

    Attributes
    ----------
    names
        The trees' names, in the order of the input.
    labels
        Each tree's cluster, counted from 1 with the largest first.
    silhouettes
        How well each tree fits, from -1 to 1. It is 0 for a tree alone in its cluster, or if there is one
        cluster.
    medoids
        The index of each cluster's most central tree.
    mean_silhouettes
        The mean silhouette of each k that was tried.
    means, map
        Each cluster's `Mean`, and an `Embedding`, if they were asked for.
    cautions
        Sentences on what may make the result misleading.

    Examples
    --------
    >>> from gtp_cli import cluster, read_trees
    >>> result = cluster(read_trees("examples/two-histories.nwk"))
    >>> result.k, result.labels[:6].tolist()
    (2, [1, 1, 2, 1, 1, 2])
    """

    names: tuple[str, ...]
    labels: Longs
    silhouettes: Floats
    medoids: tuple[int, ...]
    mean_silhouettes: dict[int, float]
    means: tuple[Mean, ...] = field(default=(), repr=False)
    map: Embedding | None = field(default=None, repr=False)
    cautions: tuple[str, ...] = ()

    @property
    def k(self) -> int:
        return len(self.medoids)

    @property
    def sizes(self) -> list[int]:
        return list(np.bincount(self.labels)[1:].tolist())


def find_clusters(matrix: DistanceMatrix, k: int | None, seed: int) -> Clusters:
    """Divide the trees into `k` clusters or, if that is None, into the number with the best silhouette."""
    search = _Medoids(matrix.values, np.random.default_rng(seed))
    found = {1: search.partition()}
    most = k or min(MOST_CLUSTERS, len(matrix.names) - 1)
    with reporting.progress("Clustering", most - 1, "values of k") as advance:
        for count in range(2, most + 1):
            if not search.add():
                if k:
                    raise GtpError(
                        f"-k {k} is more than the {counted(count - 1, 'distinct tree')} here. Lower it."
                    )
                break
            if count <= MOST_CLUSTERS or count == k:
                search.exchange()
            if k in (None, count):
                found[count] = search.partition()
            advance(1)
    means = {count: float(silhouettes.mean()) for count, (_, silhouettes, _) in found.items() if count > 1}
    best = max(means, key=means.__getitem__, default=1)
    return Clusters(matrix.names, *found[k or (best if means.get(best, 0) >= LEAST_SILHOUETTE else 1)], means)


def medoid_groups(distances: Floats, count: int) -> Longs:
    """Divide points into up to `count` groups by k-medoids, and return their labels, from 0."""
    search = _Medoids(distances, np.random.default_rng(0))
    for _ in range(count - 1):
        if search.add():
            search.exchange()
    return search.partition()[0] - 1


class _Medoids:
    """A search for medoids, which starts with the one most central tree."""

    def __init__(self, distances: Floats, rng: np.random.Generator) -> None:
        self._distances = distances
        self._blocks = list(row_blocks(len(distances)))
        rng.shuffle(self._blocks)
        self._chosen = [int(distances.sum(axis=1).argmin())]
        self._assign()

    def _assign(self) -> None:
        """Assign each tree to its nearest medoid, and note its distances to the nearest two medoids."""
        trees = np.arange(len(self._distances))
        to_medoids = self._distances[self._chosen].astype(float)
        self._cluster = to_medoids.argmin(axis=0)
        self._cluster[self._chosen] = np.arange(len(self._chosen))
        self._nearest = to_medoids[self._cluster, trees]
        to_medoids[self._cluster, trees] = np.inf
        self._second = to_medoids.min(axis=0)
        self._members = np.zeros((len(trees), len(self._chosen)))
        self._members[trees, self._cluster] = 1

    def add(self) -> bool:
        """Add the medoid that lowers the summed distance most, or return False if this sum is already 0."""
        if not self._nearest.any():
            return False
        totals = np.empty(len(self._distances))
        for rows in self._blocks:
            totals[rows] = np.minimum(self._distances[rows], self._nearest).sum(axis=1)
        totals[self._nearest == 0] = np.inf
        self._chosen.append(int(totals.argmin()))
        self._assign()
        return True

    def exchange(self) -> None:
        """Exchange medoids for other trees, until no exchange lowers the summed distance."""
        unchanged = turn = 0
        while unchanged < len(self._blocks):
            rows = self._blocks[turn % len(self._blocks)]
            if_kept = np.minimum(self._distances[rows], self._nearest)
            if_lost = np.minimum(self._distances[rows], self._second)
            if_lost -= if_kept
            totals = if_kept.sum(axis=1)[:, None] + if_lost @ self._members  # [candidate, medoid that goes]
            candidate, medoid = divmod(int(totals.argmin()), len(self._chosen))
            if totals[candidate, medoid] < self._nearest.sum() * (1 - 1e-12):
                self._chosen[medoid] = rows.start + candidate
                self._assign()
                unchanged = 0
            else:
                unchanged, turn = unchanged + 1, turn + 1

    def partition(self) -> tuple[Longs, Floats, tuple[int, ...]]:
        """Return each tree's cluster (from 1) and silhouette, and each cluster's medoid.

        Clusters are numbered by falling size, and those of equal size in the order of their first trees.
        """
        sizes = self._members.sum(axis=0)
        order = np.lexsort((self._members.argmax(axis=0), -sizes))
        labels = np.argsort(order)[self._cluster] + 1
        return labels, self._silhouettes(sizes), tuple(self._chosen[cluster] for cluster in order.tolist())

    def _silhouettes(self, sizes: Floats) -> Floats:
        trees, own = np.arange(len(self._distances)), self._cluster
        if len(sizes) == 1:
            return np.zeros(len(trees))
        sums = self._distances @ self._members
        within = sums[trees, own] / np.maximum(sizes[own] - 1, 1)
        sums[trees, own] = np.inf
        beside = (sums / sizes).min(axis=1)
        return quotient(beside - within, np.maximum(within, beside) * (sizes[own] > 1), 0)
