"""Tests whether the groups into which the genes were cut are different histories.

Any cloud of trees can be cut in two, so the groups must pass one of two tests. Either they are far apart as
whole trees, so that a centre for each group fits much better than one centre for all. Or they differ sharply
in a few clades, as happens with a single hybrid.
"""

from itertools import combinations, starmap
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Flags, Floats, TreeArrays
from gtp_cli.stats.genes.constants import (
    CHANCE_GAIN_BY_EDGES,
    CHANCE_GAIN_BY_GENES,
    FEWEST_GENES,
    LEAST_GAIN_OF_REST,
    MARKING_CONTRAST,
    MOSTLY_IN_REGIONS,
    SHARP_CONTRAST,
    UNEVEN_BELOW,
)
from gtp_cli.stats.genes.histories.cuts import Cut
from gtp_cli.stats.genes.measures.clades import CladeTable
from gtp_cli.stats.genes.measures.concordance import Concordance
from gtp_cli.stats.genes.measures.quartets import Contests, Junctions
from gtp_cli.stats.genes.measures.sample import GeneSample
from gtp_cli.stats.genes.regions.linkage import Linkage
from gtp_cli.stats.genes.regions.search import Regions


class _Group(NamedTuple):
    genes: Flags
    centre: TreeArrays
    edges: CladeTable  # for each edge of its centre, which genes have it, in this group and the others
    is_region: bool

    def genealogies(self, linkage: float) -> float:
        """Estimate how many independent genealogies the group has.

        A stretch of linked neighbours counts as one genealogy, however many genes it has.
        """
        stretches = np.count_nonzero(np.diff(self.genes.astype(int), prepend=0) > 0)
        return min(int(stretches), (1 - linkage) * int(self.genes.sum()))


class HistoryTest:
    """Judges cuts of the first `count` genes.

    It takes these genes in their order along the genome, because neighbours may be linked.
    """

    def __init__(self, sample: GeneSample, clades: CladeTable, regions: Regions, count: int) -> None:
        self._order = np.argsort(sample.positions[:count])
        self._genes = sample.nonempty.chosen(self._order)
        self._linkage = Linkage(clades.states[:, self._order])
        self._is_in_region = np.isin(self._order, [gene for each in regions.stretches for gene in each.genes])

    def accepts(self, cut: Cut, before: Cut) -> bool:
        """Return whether `cut` should replace the cut `before`, which has fewer groups."""
        labels = cut.labels[self._order]
        by_size = np.argsort(-np.bincount(labels), kind="stable").tolist()
        groups = [self._group(labels == label, cut.centres[label]) for label in by_size]
        linkage, pairs = self._linkage.within(labels), list(combinations(groups, 2))
        scattered = [group for group in groups[1:] if not group.is_region]
        if linkage and any(group.genealogies(linkage) < FEWEST_GENES for group in scattered):
            return False
        if self._gains(cut, before, linkage) and all(starmap(_differ_in_several_edges, pairs)):
            return True
        return all(self._differ_sharply(larger, smaller, linkage) for larger, smaller in pairs)

    def _group(self, genes: Flags, centre: TreeArrays) -> _Group:
        is_region = bool(self._is_in_region[genes].mean() >= MOSTLY_IN_REGIONS)
        return _Group(genes, centre, Concordance(centre, self._genes).table(), is_region)

    def _gains(self, cut: Cut, before: Cut, linkage: float) -> bool:
        """Return whether a cut lowers the squared distances by more than chance would.

        With few taxa or few genes, any cloud can be cut well. Each further centre must then bring a larger
        gain.
        """
        added = len(cut.centres) - len(before.centres)
        independent = len(self._genes) * (1 - linkage) / (1 + linkage)
        by_chance = (
            CHANCE_GAIN_BY_EDGES / (self._genes.taxon_counts.mean() - 3) + CHANCE_GAIN_BY_GENES / independent
        )
        least = min(0.5, max(LEAST_GAIN_OF_REST, by_chance))
        return bool(cut.squares < before.squares * (1 - least) ** added)

    def _differ_sharply(self, larger: _Group, smaller: _Group, linkage: float) -> bool:
        """Return whether two groups differ sharply in a few clades.

        Each must have clades of its own, or poorly resolved genes would pass for a history.
        """
        in_larger, in_smaller = (
            contrasts(own.edges, own.genes, other.genes, FEWEST_GENES) >= SHARP_CONTRAST
            for own, other in ((larger, smaller), (smaller, larger))
        )
        if not in_larger.any() or in_smaller.sum() < 2:
            return False
        if smaller.is_region:
            return True
        # The cut was chosen for its contrast. But no choice can make an edge uneven in both groups together.
        junctions = Junctions(larger.centre)
        both = self._genes.chosen(np.flatnonzero(larger.genes | smaller.genes))
        votes = junctions.votes(both, np.flatnonzero(in_larger[junctions.nodes]), linkage)
        return bool(np.any(Contests.of(votes).p(len(junctions.nodes)) < UNEVEN_BELOW))


def _differ_in_several_edges(one: _Group, other: _Group) -> bool:
    """Return whether two groups differ in more than one edge, since lineage sorting alone can give one."""
    return any(
        np.sum(contrasts(own.edges, own.genes, rest.genes) >= MARKING_CONTRAST) > 1
        for own, rest in ((one, other), (other, one))
    )


def contrasts(table: CladeTable, own: Flags, other: Flags, fewest: int = 2) -> Floats:
    """Return for each clade how much more common it is in one group than in another.

    The value is 0 if too few genes can tell.
    """
    deciding = np.minimum(table.deciding(own), table.deciding(other))
    return np.where(deciding >= fewest, table.shares(own) - table.shares(other), 0)
