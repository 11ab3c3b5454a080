"""Finds the leaves whose place differs from the place of the same taxon in the other genes of their history.

A place that a minority of the genes share does not count as odd.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Flags, Floats, Longs, TreeArrays
from gtp_cli.stats.genes.constants import FEW_TAXA, FEWEST_GENES, IF_LESS_LONG, LONG_EDGE, THRESHOLD
from gtp_cli.stats.genes.histories.search import Histories
from gtp_cli.stats.genes.measures.patristic import PathTable
from gtp_cli.stats.genes.measures.sample import GeneSample
from gtp_cli.stats.genes.regions.search import Regions
from gtp_cli.stats.genes.sequences.departures import Departures, UsualPaths, weights_of
from gtp_cli.treespace.patchy.tempering import quantile_by_tree


class OddLeaf(NamedTuple):
    gene: int
    leaf: int  # among the gene's own
    score: float
    is_long: bool


def find_odd_leaves(
    sample: GeneSample,
    paths: PathTable,
    histories: Histories,
    regions: Regions,
    is_cut: Flags,
    threshold: float,
) -> list[OddLeaf]:
    """Return the odd leaves of all histories, with the oddest first.

    A misplaced leaf in a region must also be odd among the genes of this region. Otherwise the leaf only
    shows what sets the region apart.
    """
    found = []
    for centre, members in zip(histories.centres, histories.members(), strict=True):
        # Nobody can say which half of a gene that is cut in two is wrong.
        members = members[~is_cut[members]]
        odd = _among(sample, paths, centre, members, threshold)
        for stretch in regions.stretches:
            inside = np.intersect1d(members, stretch.genes)
            in_doubt = {each for each in odd if not each.is_long and each.gene in inside}
            if in_doubt:
                also = {each[:2] for each in _among(sample, paths, centre, inside, threshold)}
                odd = [each for each in odd if each not in in_doubt or each[:2] in also]
        found += odd
    return sorted(found, key=lambda odd: -odd.score)


def _among(
    sample: GeneSample, paths: PathTable, centre: TreeArrays, members: Longs, threshold: float
) -> list[OddLeaf]:
    """Return the leaves that are odd among these genes."""
    members = members[paths.is_informative[members]]
    if not len(members):
        return []
    usual, found = UsualPaths(sample, paths, centre, members), list[OddLeaf]()
    long_scores = _long_edge_scores(sample, paths, members)
    with reporting.progress("Scoring", len(members), "genes") as advance:
        for batch in usual.departures():
            leaves = sample.genes.leaf_start[batch.genes, None] + np.arange(batch.cubes.shape[1])
            long = long_scores[leaves] * batch.is_far_from_most
            long[np.count_nonzero(long >= THRESHOLD, axis=1) > FEW_TAXA] *= IF_LESS_LONG
            highest = _scores(batch.cubes.sum(axis=2), batch.is_known.sum(axis=2), long).max(axis=1)
            for row in np.flatnonzero(highest >= threshold).tolist():
                found += _worst_first(batch, row, long[row], threshold)
            advance(len(leaves))
    return found


def _scores(cubes: Floats, counts: Longs, long_scores: Floats) -> Floats:
    return np.asarray(np.maximum(np.cbrt(cubes / np.maximum(counts, 1)), long_scores))


def _long_edge_scores(sample: GeneSample, paths: PathTable, members: Longs) -> Floats:
    """Score each leaf by how much longer its paths are than usual for its taxon, if they are several times as
    long.

    Unlike `UsualPaths`, this score makes no allowance for a minority of genes, so it finds an error that
    recurs.
    """
    genes = sample.genes
    leaves = np.flatnonzero(np.isin(genes.tree_of_leaf, members) & (paths.leaf_rates > 0))
    taxa, excess = genes.leaf_taxon[leaves].astype(np.int64), np.log(paths.leaf_rates[leaves])
    excess -= quantile_by_tree(excess, taxa, genes.taxon_count, 0.5)[taxa]
    quartile, tail = (quantile_by_tree(excess, taxa, genes.taxon_count, part) for part in (0.75, 0.975))
    # Both are turned into standard deviations. The tail is that of the median taxon, which has no recurring
    # error.
    counts = np.bincount(taxa, minlength=genes.taxon_count)
    usual_tail = np.median(tail[is_known]) if (is_known := counts >= FEWEST_GENES).any() else 0
    weights = weights_of(np.maximum(quartile / 0.6745, usual_tail / 1.96), counts)
    # Among few taxa, one lineage more often fails to meet the others in time.
    is_long = excess > LONG_EDGE * (1 + 1 / genes.taxon_counts[genes.tree_of_leaf[leaves]])
    scores = np.zeros(len(genes.leaf_taxon))
    scores[leaves] = excess * weights[taxa] * np.where(is_long, 1, IF_LESS_LONG)
    return scores


def _worst_first(batch: Departures, row: int, long_scores: Floats, threshold: float) -> Iterator[OddLeaf]:
    """Yield the odd leaves of one gene, with the worst first, up to a third of the gene's leaves.

    Each leaf is set aside once it is flagged, because it makes all other leaves look a little odd.
    """
    cubes, is_known = batch.cubes[row], batch.is_known[row]
    sums, counts = cubes.sum(axis=1), is_known.sum(axis=1)
    is_kept: Flags = np.ones(len(sums), bool)
    flagged = []
    for _ in range(len(sums) // 3):
        scores = _scores(sums, counts, long_scores) * is_kept
        if scores[leaf := int(scores.argmax())] < threshold:
            break
        is_kept[leaf] = False
        sums, counts = sums - cubes[leaf], counts - is_known[leaf]
        flagged.append((leaf, float(scores[leaf])))
    for leaf, score in flagged:
        is_long = long_scores[leaf] >= score or batch.is_mended_by_shortening(row, leaf, is_kept)
        yield OddLeaf(int(batch.genes[row]), leaf, score, bool(is_long))
