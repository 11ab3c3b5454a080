"""Measures how far each path in a gene departs from the usual path between its two taxa.

The unit is the spread of this path among the genes. A path's length is the sum of the square roots of its
edge lengths, which gives more weight to short edges, and thus to the topology. This sum changes when a
missing taxon joins two edges, so it is divided by the same path in the centre, pruned to the same taxa.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from gtp_cli.kernel.arrays import Flags, Floats, Forest, Longs, TreeArrays
from gtp_cli.kernel.patristic.path_lengths import paths_within
from gtp_cli.stats.genes.constants import (
    FEWEST_GENES,
    LEAST_SPREAD,
    MINORITY,
    MINORITY_AT,
    PATH_OFFSET,
    TOO_SHORT,
    USUAL_NOISE,
)
from gtp_cli.stats.genes.measures.patristic import PathTable, genes_for_a_path, is_beyond_chance
from gtp_cli.stats.genes.measures.sample import GeneSample
from gtp_cli.treespace.patchy.typical_paths import (
    PROBES,
    as_square,
    batches_of_one_size,
    known_medians,
    middles,
    paths_by_pair,
    typical_paths,
)

_QUARTILES_APART = 1.349  # The quartiles of a normal distribution are so many standard deviations apart.


@dataclass(frozen=True, eq=False)
class Departures:
    """The paths of some genes of one size, beside the usual ones. Most arrays are [gene, leaf, leaf]."""

    genes: Longs
    paths: Floats
    usual: Floats
    longer: Floats  # the weight of a path that is too long, and of one that is too short
    shorter: Floats
    counts: Floats  # how much of its departure counts, from 0 to 1
    cubes: Floats
    is_known: Flags
    is_far_from_most: Flags  # [gene, leaf]: by more than the chance in the count of substitutions

    def is_mended_by_shortening(self, gene: int, leaf: int, is_kept: Flags) -> bool:
        """Return whether most of a leaf's paths would be usual if its edge, or an edge above it, were
        shorter.
        """
        at = gene, leaf, is_kept & self.is_known[gene, leaf]
        paths, usual, cubes = self.paths[at], self.usual[at], self.cubes[at]
        if not len(paths) or (excess := np.median(paths - usual)) <= 0:
            return False
        left = np.log(np.maximum((paths - excess) / usual, 1e-3)) * self.counts[at]
        return bool(
            np.minimum(_cubed(left, self.longer[at], self.shorter[at]), cubes).sum() < cubes.sum() / 8
        )


class UsualPaths:
    """The usual path between each two taxa in the genes of one history, and its spread."""

    def __init__(self, sample: GeneSample, paths: PathTable, centre: TreeArrays, members: Longs) -> None:
        self._members, self._genes = members, paths.genes.chosen(members)
        self._substitutions = paths.substitutions[members]
        if self._substitutions.any():
            self._typical = typical_paths(self._genes, genes_for_a_path(self._genes))
        self._expected = _with_square_roots(sample.expected(centre, self._genes))
        own = _with_square_roots(self._genes)
        self._own = own.divided_by(_scales(own, self._expected))
        whole = paths_within(_with_square_roots(Forest.of([centre])), np.zeros(1, np.int64), PROBES)
        self._offset = PATH_OFFSET * float(np.median(whole[whole > 0]))
        self._usual, self._longer, self._shorter = self._by_pair()

    def _by_pair(self) -> tuple[Floats, Floats, Floats]:
        """Return for each pair of taxa the median ratio of its path to the centre's, and two weights.

        The first weight is for paths that are longer than usual, and the second for those that are shorter.
        """
        blocks = []
        for (own, counts), (expected, _) in zip(
            *map(paths_by_pair, (self._own, self._expected)), strict=True
        ):
            ratios = (own + self._offset) / (np.where(expected < np.inf, expected, 1) + self._offset)
            ratios.sort()
            last = np.maximum(counts - 1, 0)
            # One gene alone is never a minority.
            quartile = np.rint(last / 4)
            minority = np.minimum(np.maximum(np.floor(MINORITY * counts), 1), last)
            ranks = np.column_stack([minority, quartile, last - quartile, last - minority]).astype(int)
            at_ranks = np.where(counts[:, None] > 0, np.take_along_axis(ratios, ranks, 1), 1)
            blocks.append(np.column_stack([at_ranks, np.nan_to_num(middles(ratios, counts), nan=1), counts]))
        *quantiles, median, counts = np.vstack(blocks).T
        low, lower, upper, high = np.log(np.array(quantiles) / median)
        weights, taxa = weights_of((upper - lower) / _QUARTILES_APART, counts), self._own.taxon_count
        longer, shorter = (weights / np.maximum(1, weights * tail / MINORITY_AT) for tail in (high, -low))
        return as_square([median], taxa) + np.eye(taxa), as_square([longer], taxa), as_square([shorter], taxa)

    def departures(self) -> Iterator[Departures]:
        """Yield the departures of the genes, in batches of genes that have equally many taxa."""
        last_taxa = np.zeros(0, np.int32)
        for trees, leaves in batches_of_one_size(self._own):
            taxa, size = self._own.leaf_taxon[leaves], leaves.shape[1]
            # Where no taxa are missing, each batch has the same taxa as the last.
            if not np.array_equal(taxa, last_taxa):
                pairs, last_taxa = taxa[:, :, None] * np.int64(len(self._usual)) + taxa[:, None], taxa
                usual = (paths_within(self._expected, trees, size) + self._offset) * self._usual.take(pairs)
                longer, shorter = self._longer.take(pairs), self._shorter.take(pairs)
                is_known = longer > 0
            paths = paths_within(self._own, trees, size) + self._offset
            departure = np.log(paths / usual)
            # A gene that is noisy throughout is held to its own noise.
            some = np.s_[:, :PROBES]
            sizes = np.maximum(departure[some] * longer[some], -departure[some] * shorter[some])
            sizes[~is_known[some]] = np.nan
            noise = known_medians(sizes.reshape(len(trees), -1)) / USUAL_NOISE
            counts = np.broadcast_to(1 / np.fmax(noise, 1)[:, None, None], paths.shape)
            is_far = np.ones(taxa.shape, bool)
            if self._substitutions[trees].any():
                own, typical = paths_within(self._genes, trees, size), self._typical.take(pairs)
                is_beyond = is_beyond_chance(own, typical, self._substitutions[trees, None, None])
                counts, is_far = counts * is_beyond, 2 * is_beyond.sum(axis=2) >= size
            cubes = _cubed(departure * counts, longer, shorter)
            yield Departures(
                self._members[trees], paths, usual, longer, shorter, counts, cubes, is_known, is_far
            )


def _cubed(departure: Floats, longer: Floats, shorter: Floats) -> Floats:
    """Return each path's departure from its usual length, weighted by its direction and then cubed.

    A misplaced leaf changes only the few paths to its old and new relatives. The cube keeps the many other
    paths from hiding these few.
    """
    size: Floats = np.maximum(departure * longer, -TOO_SHORT * departure * shorter)
    size *= size * size
    return size


def weights_of(spreads: Floats, counts: Longs) -> Floats:
    """Return the inverse of each spread, or 0 if the spread comes from too few values.

    A spread from few values tends to be too small, so it is raised. No spread counts as less than the median
    spread.
    """
    is_known = counts >= FEWEST_GENES
    spreads = spreads * (1 + 2 / np.maximum(counts, 1))
    least = max(LEAST_SPREAD, float(np.median(spreads[is_known])) if is_known.any() else 0)
    return np.where(is_known, 1 / np.maximum(spreads, least), 0)


def _with_square_roots(genes: Forest) -> Forest:
    return replace(genes, length=np.sqrt(genes.length), leaf_length=np.sqrt(genes.leaf_length))


def _scales(genes: Forest, expected: Forest) -> Floats:
    """Return for each gene the median ratio of its paths to the expected ones."""
    scales = np.empty(len(genes))
    for trees, _ in batches_of_one_size(genes):
        own, other = (paths_within(each, trees, PROBES).reshape(len(trees), -1) for each in (genes, expected))
        scales[trees] = known_medians(np.divide(own, other, out=np.full_like(own, np.nan), where=other > 0))
    return np.where(scales > 0, scales, 1)
