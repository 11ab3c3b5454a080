"""Finds the genes that one huge edge cuts in two, as can happen with paralogs or a broken alignment."""

from dataclasses import replace

import numpy as np

from gtp_cli.kernel.arrays import Floats, Forest, Longs
from gtp_cli.kernel.patristic.path_lengths import paths_within
from gtp_cli.stats.genes.constants import CUTTING_EDGE, CUTTING_OVER_QUARTILE, FEW_TAXA
from gtp_cli.stats.genes.measures.patristic import PathTable, is_beyond_chance
from gtp_cli.stats.genes.measures.sample import GeneSample
from gtp_cli.stats.square import quotient
from gtp_cli.treespace.patchy.typical_paths import batches_of_one_size, known_medians

_PROBES = 16  # Paths are taken from so many leaves of each gene.


def rates_within_halves(sample: GeneSample, paths: PathTable) -> Floats:
    """Return for each gene its rate on the two sides of the edge that cuts it, or NaN if no edge cuts it."""
    rates, edges = np.full(len(sample), np.nan), _longest_middle_edges(sample.genes)
    if not (sample.has_lengths and len(genes := np.flatnonzero(paths.is_informative & (edges >= 0)))):
        return rates
    longest = sample.genes.length[edges[genes]]
    within, across = _within_and_across(sample.genes, paths.typical, genes, edges[genes])
    expected = across * np.fmax(within, 1)
    excess = quotient(longest, expected, 0)
    # Where lineages sort slowly, the last two of any gene may take long to meet.
    is_cut = excess > max(CUTTING_EDGE, CUTTING_OVER_QUARTILE * np.quantile(excess, 0.75, method="lower"))
    is_cut &= is_beyond_chance(longest, expected, (paths.substitutions * paths.rates)[genes])
    rates[genes[is_cut]] = np.nan_to_num(within[is_cut])
    return rates


def _within_and_across(forest: Forest, typical: Floats, genes: Longs, edges: Longs) -> tuple[Floats, Floats]:
    """Return for each gene its rate on the paths that avoid its edge, and the typical path across it."""
    marks = np.zeros(len(forest.length))
    marks[edges] = 1
    marked = replace(forest, length=marks, leaf_length=np.zeros(len(forest.leaf_length)))
    within, across = np.zeros((2, len(forest)))
    for batch, leaves in batches_of_one_size(forest):
        taxa = forest.leaf_taxon[leaves]
        usual = typical[taxa[:, :_PROBES, None], taxa[:, None]].reshape(len(batch), -1)
        own, crosses = (paths_within(each, batch, _PROBES).reshape(usual.shape) for each in (forest, marked))
        is_within = (crosses == 0) & (usual > 0)
        within[batch] = known_medians(np.divide(own, usual, out=np.full_like(own, np.nan), where=is_within))
        across[batch] = known_medians(np.where(crosses > 0, usual, np.nan))
    return within[genes], across[genes]


def _longest_middle_edges(genes: Forest) -> Longs:
    """Return the node of each gene's longest edge with many taxa on both sides, or -1 if there is no such
    edge.

    An edge with only a few taxa on one side does not count, because these taxa are treated as odd sequences.
    """
    taxa = genes.taxon_counts[genes.tree_of_node]
    length = genes.length * (np.minimum(genes.size, taxa - genes.size) > np.minimum(FEW_TAXA, taxa // 3))
    nodes = np.flatnonzero(
        (length > 0) & (length == np.maximum.reduceat(length, genes.start[:-1])[genes.tree_of_node])
    )
    edges = np.full(len(genes), -1)
    edges[genes.tree_of_node[nodes]] = nodes
    return edges
