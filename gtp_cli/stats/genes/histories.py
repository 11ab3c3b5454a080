"""How many histories the genes have, and the centre of each.

As in k-means, each gene joins the nearest centre and each centre is fitted to its genes, in turns. A gene is
compared with a centre on its own taxa, so nothing that was estimated for it can decide where it goes.
"""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from gtp_cli import reporting
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.run import matrix_of
from gtp_cli.batch.tiles import Job
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Flags, Floats, Forest, Longs, Space, TreeArrays
from gtp_cli.stats.genes.concordance import Concordance
from gtp_cli.stats.genes.starts import Landmarks
from gtp_cli.treespace.patchy.typical_paths import MOST_TREES, completed, tree_of_paths, typical_paths

FEWEST_GENES = 5  # in a history
LEAST_SHARE = 0.1  # of the genes, in a history
TELLING = 0.4  # by how much a clade's share must differ between two histories to tell them apart

# Each pair is scaled to norm 1 on its own taxa, so that sparse and full genes compare.
_SPACE = Space(leaf_edges=False, normalize=True, pairwise=True)
_LEAST_GAIN_OF_ALL, _LEAST_GAIN_OF_REST = 0.05, 0.15
_GAIN_IN_EDGES, _GAIN_IN_GENES = 2.5, 2
_MOST_ROUNDS = 8
_TREES_IN_SEARCH = 100  # for each pair of taxa
_MOST_VOTERS = 2000
_FEWEST_DECIDING = 3


class Grouping(NamedTuple):
    centres: list[TreeArrays]
    labels: Longs  # from 0
    squares: float  # the summed squared distances from the genes to their centres


def distances_to(centres: Sequence[TreeArrays], genes: Forest, jobs: int | None) -> Floats:
    """[gene, centre], for tempered genes."""
    both = genes.followed_by(Forest.of(centres))
    return matrix_of(Job(both, _SPACE, "geodesic", Pairing(len(genes), len(centres))), jobs)


class HistorySearch:
    """Among tempered genes. The landmarks decide how many histories there are, and all genes refine them."""

    def __init__(self, genes: Forest, landmarks: Landmarks, jobs: int | None) -> None:
        self._genes, self._landmarks, self._jobs = genes, landmarks, jobs
        self._sample = genes.chosen(range(landmarks.count))
        self._overall = completed(typical_paths(genes).median)
        self._centres: dict[bytes, TreeArrays] = {}
        self._single = self._grouping([tree_of_paths(self._overall)])

    def best(self) -> Grouping:
        """It looks two steps ahead, since a first cut of many histories may gain too little."""
        fewest = max(FEWEST_GENES, math.ceil(LEAST_SHARE * len(self._sample)))
        best, count = self._single, 2
        with reporting.progress("Looking for histories", len(self._sample) // fewest, "counts") as advance:
            while count <= min(len(best.centres) + 2, len(self._sample) // fewest):
                for found in self._settled(count, fewest):
                    if self._gains(found, best) and self._differ(found):
                        best = found
                        break
                count += 1
                advance(1)
        return best

    def forced(self, count: int) -> Grouping:
        if count == 1:
            return self._single
        for found in self._settled(count, 1) if count <= len(self._sample) else ():
            if len(found.centres) == count:
                return found
        raise GtpError(f"these genes do not fall into {count:,} groups. Lower -k, or leave it out.")

    def refined(self, grouping: Grouping) -> list[TreeArrays]:
        """The centres, fitted once more to all genes."""
        labels = distances_to(grouping.centres, self._genes, self._jobs).argmin(axis=1)
        refitted = [self._by_majority(labels == label) for label in range(len(grouping.centres))]
        keeps_all = len(np.unique(self._grouping(refitted).labels)) == len(refitted)
        return refitted if keeps_all else grouping.centres

    def _by_majority(self, members: Flags) -> TreeArrays:
        """Where path lengths leave an edge in doubt, the genes' own edges decide."""
        centre = self._single.centres[0] if members.all() else self._centre(members, MOST_TREES)
        voters = self._genes.chosen(np.flatnonzero(members)[:_MOST_VOTERS].tolist())
        for _ in range(_MOST_ROUNDS):
            if (
                better := Concordance(centre, voters).with_winning_rivals(np.ones(len(voters), bool))
            ) is None:
                break
            centre = better
        return centre

    def _settled(self, count: int, fewest: int) -> list[Grouping]:
        """From each start, the best first. A group of fewer than `fewest` genes is given up on the way."""
        found = []
        for labels in self._landmarks.groupings(count):
            steps: list[Grouping] = []
            while (
                len(steps) < _MOST_ROUNDS and len(kept := np.flatnonzero(np.bincount(labels) >= fewest)) > 1
            ):
                step = self._grouping([self._centre(labels == label, _TREES_IN_SEARCH) for label in kept])
                if steps and len(kept) == len(steps[-1].centres) and step.squares >= steps[-1].squares:
                    break
                steps.append(step)
                labels = step.labels
            if steps and np.bincount(labels, minlength=len(steps[-1].centres)).min() >= fewest:
                found.append(steps[-1])
        return sorted(found, key=lambda grouping: grouping.squares)

    def _centre(self, members: Flags, most: int) -> TreeArrays:
        """Pairs of taxa that the members lack keep their distance in all genes."""
        if (key := members.tobytes() + bytes([most == MOST_TREES])) not in self._centres:
            own = typical_paths(self._genes.chosen(np.flatnonzero(members).tolist()), most)
            self._centres[key] = tree_of_paths(np.where(own.count > 0, own.median, self._overall))
        return self._centres[key]

    def _grouping(self, centres: list[TreeArrays]) -> Grouping:
        distances = distances_to(centres, self._sample, self._jobs)
        return Grouping(centres, distances.argmin(axis=1), float(np.sum(distances.min(axis=1) ** 2)))

    def _gains(self, found: Grouping, before: Grouping) -> bool:
        """With few taxa or genes any cloud splits well, so more is asked of each further centre."""
        added = len(found.centres) - len(before.centres)
        by_chance = _GAIN_IN_EDGES / (self._sample.taxon_counts.mean() - 3) + _GAIN_IN_GENES / len(
            self._sample
        )
        least = min(0.5, max(_LEAST_GAIN_OF_REST, by_chance))
        return bool(
            added > 0
            and before.squares - found.squares >= added * _LEAST_GAIN_OF_ALL * self._single.squares
            and found.squares <= before.squares * (1 - least) ** added
        )

    def is_distinct(self, found: Grouping) -> bool:
        """Whether the genes bear out histories that were forced on them."""
        return len(found.centres) == 1 or (self._gains(found, self._single) and self._differ(found))

    def _differ(self, found: Grouping) -> bool:
        """Whether each two histories differ in more than one edge, which lineage sorting would give."""
        members = [found.labels == label for label in range(len(found.centres))]
        agreement = [Concordance(centre, self._sample) for centre in found.centres]

        def telling(own: int, other: int) -> int:
            return int(np.sum(contrasts(agreement[own], members[own], members[other]) >= TELLING))

        return all(max(telling(a, b), telling(b, a)) > 1 for a, b in combinations(range(len(members)), 2))


def contrasts(agreement: Concordance, own: Flags, other: Flags) -> Floats:
    """By node: how much commoner its edge is in one group than in another; 0 where too few genes can tell."""
    deciding = np.minimum(agreement.deciding(own), agreement.deciding(other))
    return np.where(deciding >= _FEWEST_DECIDING, agreement.shares(own) - agreement.shares(other), 0)
