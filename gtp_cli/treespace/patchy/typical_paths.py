"""The typical path length between each two taxa, and each tree's rate against that.

Two taxa are as far apart whichever others a tree lacks, so path lengths compare where splits do not.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest, Ints, Longs, TreeArrays
from gtp_cli.kernel.paths.joining import join_neighbours
from gtp_cli.kernel.paths.path_lengths import paths_across, paths_within
from gtp_cli.treespace.clades import normal_form
from gtp_cli.treespace.patchy.tempering import usual_lengths

MOST_TREES = 500  # for each pair of taxa; the median of more would hardly differ
_BLOCK_VALUES = 1 << 20
_PROBES = 48  # the leaves of a tree from which paths are taken to find its rate


@dataclass(frozen=True, eq=False)
class TypicalPaths:
    """[taxon, taxon]"""

    median: Floats  # NaN for taxa that are never together
    count: Ints  # of the trees that it rests on

    @property
    def usual(self) -> float:
        """The median of the positive ones."""
        positive = self.median[self.median > 0]
        return float(np.median(positive)) if len(positive) else 1.0


def sorted_paths(forest: Forest, most: int = MOST_TREES) -> Iterator[tuple[Floats, Ints]]:
    """A rising row of path lengths for each pair of taxa, a block at a time, and how many each row has."""
    order = np.argsort(forest.leaf_taxon, kind="stable")
    holders = forest.tree_of_leaf[order]
    holder_start = np.searchsorted(forest.leaf_taxon[order], np.arange(forest.taxon_count + 1))
    most = min(most, int(np.diff(holder_start).max()))
    height = max(1, _BLOCK_VALUES // (most * forest.taxon_count))
    for first in range(0, forest.taxon_count, height):
        taxa = range(first, min(first + height, forest.taxon_count))
        paths, counts = paths_across(forest, holders, holder_start, taxa, most)
        paths.sort()
        yield paths, counts


def middles(rising: Floats, counts: Ints | Longs) -> Floats:
    """The median of the first so many values of each row; NaN where there are none."""
    rows = np.arange(len(rising))
    middle = (rising[rows, np.maximum(counts - 1, 0) // 2] + rising[rows, counts // 2]) / 2
    return np.where(counts > 0, middle, np.nan)


def as_square(blocks: list[Floats], taxa: int) -> Floats:
    """From a value for each row of `sorted_paths`. The diagonal is 0."""
    square, is_lower = np.zeros((taxa, taxa)), np.tri(taxa, k=-1, dtype=bool)
    square[is_lower] = square.T[is_lower] = np.concatenate(blocks)
    return square


def typical_paths(forest: Forest, most: int = MOST_TREES) -> TypicalPaths:
    medians, counts = [], []
    for paths, count in sorted_paths(forest, most):
        medians.append(middles(paths, count))
        counts.append(count.astype(np.float64))
    taxa = forest.taxon_count
    return TypicalPaths(as_square(medians, taxa), as_square(counts, taxa).astype(np.int32))


def rates_of(forest: Forest) -> tuple[Floats, Floats]:
    """Each tree's rate, in units of length, and each leaf's own. A rate is 0 if most paths are 0.

    A leaf's rate is the median of its paths over the typical ones, and a tree's the median of its leaves'.
    """
    typical = typical_paths(forest.divided_by(usual_lengths(forest)))
    inverse = np.divide(1, typical.median, out=np.full_like(typical.median, np.nan), where=typical.median > 0)
    by_tree, by_leaf = np.zeros(len(forest)), np.zeros(len(forest.leaf_taxon))
    for tree in range(len(forest)):
        taxa = forest.taxa_of(tree)
        ratios = np.sort((paths_within(forest, tree, _PROBES) * inverse[taxa[:_PROBES]][:, taxa]).T)
        own = middles(ratios, np.count_nonzero(ratios >= 0, axis=1))
        by_leaf[forest.leaf_start[tree] : forest.leaf_start[tree + 1]] = own
        if len(known := np.sort(own[own >= 0])):
            by_tree[tree] = (known[(len(known) - 1) // 2] + known[len(known) // 2]) / 2
    return by_tree, by_leaf


def without_rates(forest: Forest, rates: Floats) -> Forest:
    return forest.divided_by(np.where(rates > 0, rates, usual_lengths(forest)))


def completed(paths: Floats) -> Floats:
    """Taxa that are never together get the shortest way through others. Some way must join all taxa."""
    paths = np.where(np.isnan(paths), np.inf, paths)
    while (unknown := np.isinf(paths)).any():
        for taxon in np.flatnonzero(unknown.any(axis=1)).tolist():
            known = ~unknown[taxon]
            shortest = np.min(paths[known] + paths[taxon, known, None], axis=0)
            paths[taxon, ~known] = shortest[~known]
        paths = np.minimum(paths, paths.T)
        assert np.isinf(paths).sum() < unknown.sum(), "the taxa fall into separate groups"
    return paths


def tree_of_paths(paths: Floats) -> TreeArrays:
    return normal_form(join_neighbours(paths), rooted=False)
