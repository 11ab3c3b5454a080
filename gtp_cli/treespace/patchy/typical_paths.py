"""The typical path length between each two taxa, and each tree's rate against that.

Two taxa are as far apart whichever others a tree lacks, so path lengths compare where splits do not.
"""

from collections.abc import Iterator

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest, Ints, Longs, TreeArrays
from gtp_cli.kernel.patristic.joining import join_neighbours
from gtp_cli.kernel.patristic.path_lengths import paths_across, paths_within
from gtp_cli.treespace.clades import normal_form
from gtp_cli.treespace.patchy.overlap import separate_groups

MOST_TREES = 500  # So many trees count for each pair of taxa. The median of more would hardly differ.
_MANY_TREES = 20
_BLOCK_VALUES, _BATCH_VALUES = 1 << 17, 1 << 16
PROBES = 48  # A tree's rate is found from the paths of so many of its leaves.


def paths_by_pair(forest: Forest, most: int = MOST_TREES) -> Iterator[tuple[Floats, Ints]]:
    """Yield in blocks a row of path lengths for each pair of taxa, and how many lengths each row has."""
    order = np.argsort(forest.leaf_taxon, kind="stable")
    holders = forest.tree_of_leaf[order]
    holder_start = np.searchsorted(forest.leaf_taxon[order], np.arange(forest.taxon_count + 1))
    most = min(most, int(np.diff(holder_start).max()))
    height = max(1, _BLOCK_VALUES // (most * forest.taxon_count))
    for first in range(0, forest.taxon_count, height):
        taxa = range(first, min(first + height, forest.taxon_count))
        yield paths_across(forest, holders, holder_start, taxa, most)


def batches_of_one_size(forest: Forest) -> Iterator[tuple[Longs, Longs]]:
    """Yield batches of trees with equally many taxa, each with its leaves as [tree, leaf]."""
    for size in np.unique(forest.taxon_counts).tolist():
        trees, height = np.flatnonzero(forest.taxon_counts == size), max(1, _BATCH_VALUES // size**2)
        for first in range(0, len(trees), height):
            batch = trees[first : first + height]
            yield batch, forest.leaf_start[batch, None] + np.arange(size)


def middles(rising: Floats, counts: Ints | Longs) -> Floats:
    """Return the median of the first `counts` values of each sorted row, or NaN where there are none."""
    lower, upper = (
        np.take_along_axis(rising, place[..., None], -1)[..., 0]
        for place in (np.maximum(counts - 1, 0) // 2, counts // 2)
    )
    return np.where(counts > 0, (lower + upper) / 2, np.nan)


def known_medians(values: Floats) -> Floats:
    """Return the median of each row's values that are not NaN."""
    return middles(np.sort(values), np.count_nonzero(~np.isnan(values), axis=-1))


def as_square(blocks: list[Floats], taxa: int) -> Floats:
    """Make a symmetric matrix, with 0 on its diagonal, of a value for each row of `paths_by_pair`."""
    square, is_lower = np.zeros((taxa, taxa)), np.tri(taxa, k=-1, dtype=bool)
    square[is_lower] = square.T[is_lower] = np.concatenate(blocks)
    return square


def typical_paths(forest: Forest, most: int = MOST_TREES) -> Floats:
    """Return the median path between each two taxa.

    It is NaN for taxa that are never together, or only in a lone tree.
    """
    medians, counts = [], []
    for paths, own in paths_by_pair(forest, most):
        paths.sort()
        medians.append(middles(paths, own))
        counts.append(own)
    typical = np.concatenate(medians)
    typical[_lone_pairs(np.concatenate(counts), forest.taxon_count)] = np.nan
    return as_square([typical], forest.taxon_count)


def _lone_pairs(counts: Ints, taxa: int) -> Longs:
    """Return the pairs of taxa that one tree alone has, and whose path is better found through other taxa.

    That is only so where most pairs are in many trees. If two studies are merged, one tree with the taxa of
    both would else decide half of all paths.
    """
    lone = np.flatnonzero(counts == 1)
    if not len(lone) or 2 * counts[counts >= _MANY_TREES].sum() < counts.sum():
        return lone[:0]
    pairs, group = np.column_stack(np.tril_indices(taxa, -1)).astype(np.int32), np.zeros(taxa, np.int64)
    links = pairs[counts > 1].ravel()
    for number, members in enumerate(separate_groups(links, np.arange(0, len(links) + 1, 2), taxa)):
        group[members] = number
    return np.asarray(lone[group[pairs[lone, 0]] == group[pairs[lone, 1]]])


def rates_against(forest: Forest, typical: Floats) -> tuple[Floats, Floats]:
    """Return the rate of each tree and of each leaf, against the typical paths.

    A leaf's rate is the median of its paths over the typical ones, and a tree's is the median of its leaves'.

    A tree's is 0 if most paths are 0.
    """
    inverse = np.divide(1, typical, out=np.full_like(typical, np.nan), where=typical > 0)
    by_tree, by_leaf = np.zeros(len(forest)), np.zeros(len(forest.leaf_taxon))
    for trees, leaves in batches_of_one_size(forest):
        taxa = forest.leaf_taxon[leaves]
        ratios = paths_within(forest, trees, PROBES) * inverse[taxa[:, :PROBES, None], taxa[:, None]]
        by_leaf[leaves] = known_medians(ratios.transpose(0, 2, 1))
        by_tree[trees] = np.nan_to_num(known_medians(by_leaf[leaves]))
    return by_tree, by_leaf


def completed(paths: Floats, as_in_a_tree: bool = False) -> Floats:
    """Give taxa that are never together the shortest way through others. Some way must join all taxa.

    That way runs out to a third taxon and back. `as_in_a_tree` takes off this detour, as a fourth shows it.
    """
    paths = np.where(np.isnan(paths), np.inf, paths)
    while (unknown := np.isinf(paths)).any():
        for taxon in np.flatnonzero(unknown.any(axis=1)).tolist():
            known, others = np.flatnonzero(~unknown[taxon]), np.flatnonzero(unknown[taxon])
            near, far = paths[taxon, known, None], paths[np.ix_(known, others)]
            third, shortest = np.argmin(near + far, axis=0), np.min(near + far, axis=0)
            if as_in_a_tree:  # In a tree, the two longest of the three ways to pair four taxa are equal.
                sums = np.maximum(near[third, 0] + far, near + far[third, np.arange(len(others))])
                between = paths[np.ix_(known, known[third])]
                bounds = np.subtract(sums, between, out=np.full_like(sums, np.inf), where=between < np.inf)
                shortest = np.clip(bounds.min(axis=0), 0, shortest)
            paths[taxon, others] = shortest
        paths = np.minimum(paths, paths.T)
        assert np.isinf(paths).sum() < unknown.sum(), "the taxa fall into separate groups"
    return paths


def tree_of_paths(paths: Floats, shortest: float = 0) -> TreeArrays:
    """Return the neighbour-joining tree.

    With a positive `shortest` for interior edges, it is fully resolved.
    """
    tree = join_neighbours(paths)
    return normal_form(tree._replace(length=np.maximum(tree.length, shortest)), rooted=False)
