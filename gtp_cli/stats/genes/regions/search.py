"""Finds regions: stretches of neighbouring genes that share a clade which is rare elsewhere."""

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Flags, Longs
from gtp_cli.kernel.genes.stretches import likeliest_stretch
from gtp_cli.stats.genes.constants import (
    FEWEST_GENES,
    FEWEST_TO_SCAN,
    LEAST_RISE,
    MOST_SET_ASIDE,
    PAIRS_OF_GENES,
    REGION_MARGIN,
)
from gtp_cli.stats.genes.measures.clades import CONTRADICTS, HAS, CladeTable, States
from gtp_cli.stats.genes.measures.sample import GeneSample
from gtp_cli.stats.genes.regions.linkage import Linkage
from gtp_cli.treespace.patchy.restricting import with_leaves

_TAKEN = 2  # This state marks the genes that are in a region already.


class Stretch(NamedTuple):
    genes: Longs  # in the order of the input
    clade: Flags  # by taxon
    share: float
    share_elsewhere: float
    score: float  # the evidence, over the least that counts

    def outlasts(self, linkage: float, genes: int) -> bool:
        """Return whether the stretch is too long and too clear to be explained by linkage alone.

        The evidence must still hold when each block of linked genes is counted once, and the stretch must be
        longer than a few long blocks.
        """
        if not linkage:
            return True
        if self.score * (1 - linkage) < 1:
            return False
        inside, outside = self.share, self.share_elsewhere
        apart = (math.sqrt(inside * (1 - outside)) - math.sqrt(outside * (1 - inside))) ** 2
        return -math.log(linkage) * apart * len(self.genes) >= math.log(genes * (1 - linkage)) + REGION_MARGIN


class Regions(NamedTuple):
    stretches: list[Stretch]  # the best first
    linkage: float  # of neighbours, apart from the regions


def find_regions(sample: GeneSample, clades: CladeTable) -> Regions:
    """Find the regions, and the linkage of neighbouring genes.

    A true region also makes neighbours alike, so the best regions are left out when the linkage is estimated.
    """
    states = np.ascontiguousarray(clades.states[:, sample.along_genome])
    estimates = Linkage(states)
    found = list(_best_first(sample, clades, states)) if len(sample) >= FEWEST_TO_SCAN else []
    linkage, groups = estimates.overall, np.zeros(len(sample), np.int64)
    for stretch in found[:MOST_SET_ASIDE]:
        groups[stretch.genes] = -1
        # So few genes are left that they could not show independence.
        if np.count_nonzero(groups == 0) < FEWEST_TO_SCAN:
            break
        within = estimates.within(groups[sample.along_genome])
        if within < linkage and stretch.outlasts(within, len(sample)):
            linkage = within
    found = [stretch for stretch in found if stretch.outlasts(linkage, len(sample))]
    return Regions(sorted(found, key=lambda stretch: -stretch.score), linkage)


def _best_first(sample: GeneSample, clades: CladeTable, states: States) -> Iterator[Stretch]:
    """Yield the stretches by falling evidence, and mark each in `states` as taken.

    A clade is scanned again only when it is the best that is left.
    """
    least = math.log(max(states.size, 1)) + REGION_MARGIN
    waiting = [(-_best_of(row, least)[0], clade) for clade, row in enumerate(states)]
    heapq.heapify(waiting)
    while waiting and waiting[0][0] < 0:
        clade = heapq.heappop(waiting)[1]
        evidence, first, end = _best_of(states[clade], least)
        if evidence and (not waiting or evidence >= -waiting[0][0]):
            inside = sample.along_genome[first:end]
            outside = np.delete(sample.along_genome, slice(first, end))
            if not _holds_on_shared_taxa(sample, clades.members[clade], inside, outside):
                continue
            states[:, first:end] = _TAKEN
            shares = (_share(clades.states[clade, genes]) for genes in (inside, outside))
            yield Stretch(inside, clades.members[clade], next(shares), next(shares), evidence / least)
        heapq.heappush(waiting, (-evidence, clade))


def _best_of(states: States, least: float) -> tuple[float, int, int]:
    """Return the evidence, first gene and end of one clade's best stretch, or zeros if none counts."""
    first, end, evidence = likeliest_stretch(states)
    counts = (
        evidence >= least
        and FEWEST_GENES <= end - first <= len(states) / 2
        and _stands_out(_share(states[first:end]), _share(np.delete(states, slice(first, end))))
    )
    return (evidence, first, end) if counts else (0.0, 0, 0)


def _stands_out(share: float, elsewhere: float) -> bool:
    return elsewhere < 0.5 and share >= max(2 * elsewhere, elsewhere + LEAST_RISE)


def _share(states: States) -> float:
    having = np.count_nonzero(states == HAS)
    return float(having / (having + np.count_nonzero(states == CONTRADICTS) or math.nan))


def _holds_on_shared_taxa(sample: GeneSample, clade: Flags, inside: Longs, outside: Longs) -> bool:
    """Return whether a clade still stands out when genes inside and outside are compared on the same taxa.

    A gene that lacks a taxon has a clade more easily. Random pairs of genes are therefore pruned to their
    shared taxa.
    """
    if sample.genes.is_complete:
        return True
    rng = np.random.default_rng(0)
    sides = [sample.nonempty.chosen(rng.choice(genes, PAIRS_OF_GENES)) for genes in (inside, outside)]
    present = np.zeros((2, PAIRS_OF_GENES, len(clade)), bool)
    for has_taxon, genes in zip(present, sides, strict=True):
        has_taxon[genes.tree_of_leaf, genes.leaf_taxon] = True
    shared, shares = present[0] & present[1], []
    for genes in sides:
        is_kept = shared[genes.tree_of_leaf, genes.leaf_taxon]
        is_kept[genes.leaf_start[:-1][~shared.any(axis=1)]] = True
        shares.append(_share(CladeTable.of(clade[None], with_leaves(genes, is_kept)).states[0]))
    return _stands_out(*shares)
