"""The leaves that lie unlike the same taxon in the other genes of one history.

A score is in units of the usual spread among genes, so each pair of taxa is held to its own standard.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Flags, Floats, Forest, Longs
from gtp_cli.kernel.paths.path_lengths import paths_within
from gtp_cli.treespace.patchy.typical_paths import (
    as_square,
    middles,
    rates_of,
    sorted_paths,
    typical_paths,
    without_rates,
)

THRESHOLD = 4.0
FEWEST_TO_JUDGE = 5  # genes that have a taxon, or a pair of taxa

_MAD_TO_DEVIATION = 1.4826
_LEAST_SPREAD = 0.05  # of a logarithm, so that genes which hardly vary do not make every difference odd
_OFFSET = 0.1  # of the usual path; it keeps the shortest paths from swinging a logarithm
_LONGER, _SHORTER = 0.85, 1.3  # noise mostly lengthens paths, so one that is too short counts more
_LONG = math.log(2.3)


class OddLeaf(NamedTuple):
    gene: int
    leaf: int
    score: float
    is_long: bool


def odd_leaves(genes: Forest, threshold: float) -> list[OddLeaf]:
    long_scores = _long_edge_scores(genes)
    # Square roots give the short edges, which carry the topology, more of a say.
    roots = replace(genes, length=np.sqrt(genes.length), leaf_length=np.sqrt(genes.leaf_length))
    rates, _ = rates_of(roots)
    roots = without_rates(roots, rates)
    standard, found = _Standard(roots), []
    with reporting.progress("Scoring", len(genes), "genes") as advance:
        for gene in np.flatnonzero(rates).tolist():
            own = long_scores[genes.leaf_start[gene] : genes.leaf_start[gene + 1]]
            found += _Gene(roots, gene, standard).odd_leaves(own, threshold)
            advance(1)
    return found


def _spreads(deviations: Floats, counts: Longs) -> Floats:
    """By row, from rising deviations about its median. Few values understate it, which is made up for."""
    spread = _MAD_TO_DEVIATION * middles(deviations, counts)
    return np.where(counts >= FEWEST_TO_JUDGE, spread * (1 + 2 / np.maximum(counts, 1)), np.nan)


def _weights(spreads: Floats) -> Floats:
    """The inverses. No spread counts as less than the median one, and an unknown one has no weight."""
    known = spreads[spreads >= 0]
    least = max(_LEAST_SPREAD, float(np.median(known)) if len(known) else 0)
    return np.asarray(np.nan_to_num(1 / np.maximum(spreads, least)))


def _long_edge_scores(genes: Forest) -> Floats:
    """By leaf: how far its paths exceed the typical ones, where they are several times as long; else 0."""
    rates, own_rates = rates_of(genes)
    is_known = (rates[genes.tree_of_leaf] > 0) & (own_rates > 0)
    excess = np.zeros(len(own_rates))
    excess[is_known] = np.log(own_rates[is_known] / rates[genes.tree_of_leaf][is_known])
    deviations = np.full((genes.taxon_count, len(genes)), np.inf)
    deviations[genes.leaf_taxon[is_known], genes.tree_of_leaf[is_known]] = np.abs(excess[is_known])
    deviations.sort()
    weights = _weights(_spreads(deviations, np.isfinite(deviations).sum(axis=1)))
    return np.where(excess > _LONG, excess * weights[genes.leaf_taxon], 0)


class _Standard:
    """For each pair of taxa: the typical path, and the weight of a departure from it."""

    def __init__(self, genes: Forest) -> None:
        self.offset = _OFFSET * typical_paths(genes, most=25).usual
        medians, spreads = [], []
        for paths, counts in sorted_paths(genes):
            medians.append(np.nan_to_num(middles(paths, counts)))
            deviations = np.abs(np.log((paths + self.offset) / (medians[-1][:, None] + self.offset)))
            spreads.append(_spreads(np.sort(deviations), counts.astype(np.int64)))
        self.typical = as_square(medians, genes.taxon_count)
        self.weight = as_square([_weights(np.concatenate(spreads))], genes.taxon_count)


class _Gene:
    def __init__(self, genes: Forest, index: int, standard: _Standard) -> None:
        taxa = genes.taxa_of(index)
        self._index = index
        self._paths = paths_within(genes, index, len(taxa)) + standard.offset
        self._typical = standard.typical[taxa][:, taxa] + standard.offset
        self._weight = standard.weight[taxa][:, taxa]
        self._cubes = self._departures(self._paths, slice(None))
        self._is_kept: Flags = np.ones(len(taxa), bool)

    def _departures(self, paths: Floats, rows: int | slice) -> Floats:
        """Cubed, so that the few paths to a leaf's lost and new neighbours are not drowned by the rest."""
        departure = np.log(paths / self._typical[rows]) * self._weight[rows]
        size = np.maximum(_LONGER * departure, -_SHORTER * departure)
        return np.asarray(size * size * size)

    def odd_leaves(self, long_scores: Floats, threshold: float) -> list[OddLeaf]:
        flagged = list(self._worst_first(long_scores, threshold))
        return [OddLeaf(self._index, leaf, score, self._is_long(leaf)) for leaf, score in flagged]

    def _worst_first(self, long_scores: Floats, threshold: float) -> Iterator[tuple[int, float]]:
        """A flagged leaf is set aside, since it makes all others look a little odd."""
        sums, counts = self._cubes.sum(axis=1), np.count_nonzero(self._weight, axis=1)
        for _ in range(len(sums) // 3):
            scores = np.maximum(np.cbrt(sums / np.maximum(counts, 1)), long_scores) * self._is_kept
            if scores[leaf := int(scores.argmax())] < threshold:
                return
            self._is_kept[leaf] = False
            sums -= self._cubes[leaf]
            counts -= self._weight[leaf] > 0
            yield leaf, float(scores[leaf])

    def _is_long(self, leaf: int) -> bool:
        """Whether a shorter edge, to the leaf or to a clade around it, would mend most of its paths."""
        others = self._is_kept & (self._weight[leaf] > 0)
        if not others.any() or (excess := np.median((self._paths[leaf] - self._typical[leaf])[others])) <= 0:
            return False
        shortened = self._departures(np.maximum(self._paths[leaf] - excess, 1e-3 * self._typical[leaf]), leaf)
        left = np.minimum(shortened, self._cubes[leaf])
        return bool(left[others].sum() < self._cubes[leaf, others].sum() / 8)
