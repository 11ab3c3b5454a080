"""Decides how many histories the genes support, and which genes belong to each history."""

import math
from typing import NamedTuple

import numpy as np

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Flags, Floats, Longs, TreeArrays
from gtp_cli.stats.genes.constants import FEWEST_GENES, LEAST_SHARE
from gtp_cli.stats.genes.histories.centres import centre_of, distances_to
from gtp_cli.stats.genes.histories.cuts import Cut, Cutter
from gtp_cli.stats.genes.histories.evidence import HistoryTest
from gtp_cli.stats.genes.histories.subsample import Subsample
from gtp_cli.stats.genes.measures.clades import CladeTable
from gtp_cli.stats.genes.measures.patristic import PathTable
from gtp_cli.stats.genes.measures.sample import GeneSample
from gtp_cli.stats.genes.regions.search import Regions
from gtp_cli.treespace.patchy.ordering import topology_keys


class Histories(NamedTuple):
    centres: list[TreeArrays]  # the largest history's first
    labels: Longs  # by gene, from 0
    distances: Floats
    is_undecided: Flags  # whether two centres are alike on the gene's taxa
    is_distinct: bool

    def members(self) -> list[Longs]:
        return [np.flatnonzero(self.labels == label) for label in range(len(self.centres))]


def find_histories(
    sample: GeneSample,
    paths: PathTable,
    subsample: Subsample,
    clades: CladeTable,
    regions: Regions,
    count: int | None,
    jobs: int | None,
) -> Histories:
    """Divide the genes into `count` histories, or into as many as they support, and find their centres."""
    cutter = Cutter(sample.genes, subsample, clades, jobs)
    test = HistoryTest(sample, clades, regions, subsample.count)
    cut = _best_cut(cutter, test) if count is None else _forced_cut(cutter, count)
    is_distinct = count is None or count == 1 or test.accepts(cut, cutter.whole)
    rough = cutter.labels_of_all(cut)
    rough = clades.sharpened(rough, rough) if is_distinct else rough
    centres = [
        centre_of(sample, paths, np.flatnonzero(rough == label), start)
        for label, start in enumerate(cut.centres)
    ]
    distances = np.column_stack([distances_to(centre, sample, sample.genes, jobs) for centre in centres])
    labels, is_undecided = _nearest(sample, centres, distances)
    # A centre can be nearest to no gene, as when -k cuts one history and the centres come out alike.
    if len(np.unique(labels)) < len(centres):
        labels = rough
    elif is_distinct:
        labels = np.where(is_undecided, labels, clades.sharpened(rough, labels))
    order = np.argsort(-np.bincount(labels), kind="stable")
    own = distances[np.arange(len(labels)), labels]
    return Histories(
        [centres[old] for old in order], np.argsort(order)[labels], own, is_undecided, is_distinct
    )


def _nearest(sample: GeneSample, centres: list[TreeArrays], distances: Floats) -> tuple[Longs, Flags]:
    """Return each gene's nearest centre, and whether the choice is undecided.

    The choice is undecided if two centres have the same topology on the gene's taxa. Such a gene goes to the
    larger history.
    """
    nearest = distances.argmin(axis=1)
    if len(centres) == 1:
        return nearest, np.zeros(len(nearest), bool)
    shapes = np.column_stack([topology_keys(sample.expected(centre, sample.genes)) for centre in centres])
    is_alike = shapes == shapes[np.arange(len(nearest)), nearest, None]
    is_undecided = is_alike.sum(axis=1) > 1
    sizes = np.bincount(nearest[~is_undecided], minlength=len(centres))
    return np.argmax(is_alike * (sizes + 1), axis=1) if sizes.all() else nearest, is_undecided


def _best_cut(cutter: Cutter, test: HistoryTest) -> Cut:
    """Return the cut with the most groups that the test accepts.

    The search looks two steps ahead, because the first cut of a set with many histories may gain too little.
    """
    genes = len(cutter.whole.labels)
    fewest = max(FEWEST_GENES, math.ceil(LEAST_SHARE * genes))
    best, count = cutter.whole, 2
    with reporting.progress("Looking for histories", genes // fewest, "counts") as advance:
        while count <= min(len(best.centres) + 2, genes // fewest):
            cuts = cutter.cuts(count, fewest, beyond=len(best.centres))
            best = next((cut for cut in cuts if test.accepts(cut, best)), best)
            count += 1
            advance(1)
    return best


def _forced_cut(cutter: Cutter, count: int) -> Cut:
    if count == 1:
        return cutter.whole
    if count <= len(cutter.whole.labels) and (cut := next(cutter.cuts(count, 1, beyond=count - 1), None)):
        return cut
    raise GtpError(f"these genes do not fall into {count:,} groups. Lower -k, or leave it out.")
