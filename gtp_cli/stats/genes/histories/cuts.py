"""Finds the best ways to cut the subsample into groups.

As in k-means, two steps alternate: each gene joins the nearest centre, and each centre is fitted to its
genes. A gene is compared with a centre on its own taxa, so the taxa that were filled in cannot decide its
group.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.run import matrix_of
from gtp_cli.batch.tiles import Job
from gtp_cli.kernel.arrays import Flags, Floats, Forest, Longs, TreeArrays
from gtp_cli.stats.clusters import medoid_groups
from gtp_cli.stats.genes.constants import FEWEST_FOR_A_PATH, MOST_FOR_A_PATH, MOST_ROUNDS, WORK_OF_PATHS
from gtp_cli.stats.genes.histories.centres import SPACE
from gtp_cli.stats.genes.histories.subsample import Subsample
from gtp_cli.stats.genes.measures.clades import CladeTable, departures
from gtp_cli.treespace.patchy.tempering import tempered
from gtp_cli.treespace.patchy.typical_paths import completed, tree_of_paths, typical_paths

_SHORTEST = 1e-9  # No edge of a centre is shorter, so that it is fully resolved.


class Cut(NamedTuple):
    """One way to divide the subsample into groups, each around a centre."""

    centres: list[TreeArrays]  # rough ones, with tempered lengths
    labels: Longs  # by gene of the subsample, from 0
    squares: float  # the summed squared distances from the genes to their centres


class _Centre(NamedTuple):
    tree: TreeArrays
    distances: Floats  # by gene of the subsample


def _around(centres: list[_Centre]) -> Cut:
    distances = np.column_stack([centre.distances for centre in centres])
    squares = float(np.sum(distances.min(axis=1) ** 2))
    return Cut([centre.tree for centre in centres], distances.argmin(axis=1), squares)


class Cutter:
    """Finds cuts of the subsample, and remembers the centre of every group that it has tried."""

    def __init__(self, genes: Forest, subsample: Subsample, clades: CladeTable, jobs: int | None) -> None:
        self._jobs, self._by_trees = jobs, subsample.distances("kf")
        self._all = tempered(genes)
        self._genes = self._all.chosen(range(subsample.count))
        self._overall = completed(typical_paths(self._all, MOST_FOR_A_PATH), as_in_a_tree=True)
        self._most = int(np.clip(WORK_OF_PATHS / genes.taxon_count**2, FEWEST_FOR_A_PATH, MOST_FOR_A_PATH))
        self._centres: dict[bytes, _Centre] = {}
        self._clades = CladeTable(clades.members, clades.states[:, : subsample.count])
        by_clades = departures(self._clades.states).astype(float)
        values, vectors = np.linalg.eigh(by_clades @ by_clades.T)
        self._components = (vectors * np.sqrt(np.abs(values)))[:, ::-1]
        self.whole = _around([self._with_distances(tree_of_paths(self._overall, _SHORTEST))])

    def cuts(self, count: int, fewest: int, beyond: int) -> Iterator[Cut]:
        """Yield cuts into more than `beyond` and at most `count` groups, each of at least `fewest` genes.

        Each starting grouping gives one cut, and the best cut comes first.
        """
        by_trees, by_clades = self._starts(count)
        found = [cut for labels in (by_trees, by_clades) if (cut := self._settled(labels, fewest, beyond))]
        yield from sorted(found, key=lambda cut: cut.squares)
        # Where groups differ in a few clades among many, the nearest centre is a matter of chance.
        labels = self._clades.sharpened(by_clades, by_clades)
        if np.bincount(labels, minlength=count).min() >= fewest:
            trees, squares = zip(*(self._fit(labels == label) for label in range(count)), strict=True)
            yield Cut(list(trees), labels, sum(squares))

    def _settled(self, labels: Longs, fewest: int, beyond: int) -> Cut | None:
        """Fit centres and assign genes in turns, and return the cut once it stops improving.

        A group of fewer than `fewest` genes is given up on the way. If too few groups are left, the result is
        None.
        """
        cut = None
        for _ in range(MOST_ROUNDS):
            if len(kept := np.flatnonzero(np.bincount(labels) >= fewest)) <= beyond:
                return None
            step = _around([self._centre(labels == label) for label in kept])
            if cut and len(kept) == len(cut.centres) and step.squares >= cut.squares:
                break
            cut = step
            if np.array_equal(labels, cut.labels):
                break
            labels = cut.labels
        return cut if cut and np.bincount(labels, minlength=len(cut.centres)).min() >= fewest else None

    def _starts(self, count: int) -> Iterator[Longs]:
        """Yield two groupings to start from: one by whole trees, and one by the few clades that go together
        most.

        The second grouping is needed because, in a distance between whole trees, the many other clades would
        hide these few.
        """
        yield medoid_groups(self._by_trees, count)
        points = self._components[:, : count - 1]
        yield medoid_groups(np.linalg.norm(points[:, None] - points, axis=2).round(9), count)

    def _centre(self, members: Flags) -> _Centre:
        if (key := members.tobytes()) not in self._centres:
            self._centres[key] = self._with_distances(self._tree_of(np.flatnonzero(members)))
        return self._centres[key]

    def _fit(self, members: Flags) -> tuple[TreeArrays, float]:
        """Return the centre of some genes, and the sum of their squared distances to it.

        Unlike `_centre`, this does not compute the distances of the other genes.
        """
        if known := self._centres.get(members.tobytes()):
            return known.tree, float(np.sum(known.distances[members] ** 2))
        tree = self._tree_of(chosen := np.flatnonzero(members))
        return tree, float(np.sum(self._distances([tree], self._genes.chosen(chosen)) ** 2))

    def _tree_of(self, members: Longs) -> TreeArrays:
        """Return the tree that is built from the members' typical patristic distances.

        A pair of taxa that no member has keeps its typical distance among all genes.
        """
        own = typical_paths(self._genes.chosen(members), self._most)
        return tree_of_paths(np.where(np.isnan(own), self._overall, own), _SHORTEST)

    def _with_distances(self, tree: TreeArrays) -> _Centre:
        return _Centre(tree, self._distances([tree], self._genes)[:, 0])

    def labels_of_all(self, cut: Cut) -> Longs:
        """Extend a cut of the subsample to all genes, each of which joins its nearest centre."""
        if len(cut.centres) == 1:
            return np.zeros(len(self._all), np.int64)
        if not (others := range(len(cut.labels), len(self._all))):
            return cut.labels
        return np.append(cut.labels, self._distances(cut.centres, self._all.chosen(others)).argmin(axis=1))

    def _distances(self, centres: list[TreeArrays], genes: Forest) -> Floats:
        both, pairing = Forest.joined([genes, Forest.of(centres)]), Pairing(len(genes), len(centres))
        return matrix_of(Job(both, SPACE, "geodesic", pairing), self._jobs)
