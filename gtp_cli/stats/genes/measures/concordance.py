"""Computes gene concordance factors: the share of genes that have an edge, among the genes that could.

A gene could have an edge if it has taxa in two of the subtrees at each end of the edge (Minh, Hahn and
Lanfear 2020).
"""

import numpy as np

from gtp_cli.kernel.arrays import Flags, Floats, Forest, Longs, TreeArrays
from gtp_cli.kernel.genes.clades import clade_lengths
from gtp_cli.kernel.split_table import holders_of
from gtp_cli.stats.genes.constants import LEAST_SHARE
from gtp_cli.stats.genes.measures.clades import HAS, CladeTable
from gtp_cli.stats.square import quotient
from gtp_cli.treespace.clades import clades_of
from gtp_cli.treespace.patchy.typical_paths import middles


def too_few_of(genes: int) -> int:
    """Return the largest count of genes that is still no evidence in a set of this size.

    The count is 0 in a small set. It is 1 in a large set, because there a single gene may show anything.
    """
    return int(LEAST_SHARE * genes > 1)


class Concordance:
    """What some genes say of each edge of a centre.

    Arrays are indexed [edge, gene]. The edges are the centre's nodes, and then its leaves.
    """

    def __init__(self, centre: TreeArrays, genes: Forest) -> None:
        self._centre, self._genes, self._nodes = centre, genes, len(centre.parent)
        parent = np.append(centre.parent, centre.leaf_parent)
        below = np.zeros((len(parent), len(genes)), np.int32)
        below[self._nodes + genes.leaf_taxon, genes.tree_of_leaf] = 1
        subtrees = 2 * below
        for edge in range(len(below) - 1, 0, -1):
            below[parent[edge]] += below[edge]
            subtrees[parent[edge]] += below[edge] > 0
        beyond = subtrees[parent] - 1 + (below[parent] != below[0])
        self._could_show: Flags = (subtrees >= 2) & (beyond >= 2)
        self._could_show[0] = False
        self.deciding: Longs = np.count_nonzero(self._could_show[: self._nodes], axis=1)  # by node

    def table(self) -> CladeTable:
        """Return the table of the centre's clades. A gene that could not show an edge counts as undecided."""
        table = CladeTable.of(clades_of(self._centre), self._genes)
        return CladeTable(table.members, table.states * self._could_show[: self._nodes])

    def own_factors(self) -> Floats:
        """Return the concordance factor of each node, or NaN where no gene could show its edge."""
        return quotient(self.table().having(), self.deciding, np.nan)

    def factors(self, nodes: Longs, clades: Flags) -> Floats:
        """Return each clade's share among the genes that could show its node's edge, or NaN if none could."""
        has_it = (CladeTable.of(clades, self._genes).states == HAS) & self._could_show[nodes]
        return quotient(np.count_nonzero(has_it, axis=1), self.deciding[nodes], np.nan)

    def with_typical_lengths(self) -> TreeArrays:
        """Return the centre with each edge's median length in the genes that have it.

        An edge that too few genes have keeps its own length, scaled like the others.
        """
        genes, nodes = self._genes, self._nodes
        lengths = np.full(self._could_show.shape, -1.0)
        interior = clade_lengths(genes, holders_of(clades_of(self._centre)), 0, len(genes)).T[:nodes]
        lengths[:nodes] = np.where(interior > 0, interior, -1)
        lengths[nodes + genes.leaf_taxon, genes.tree_of_leaf] = genes.leaf_length
        lengths[~self._could_show] = -1
        counts = np.count_nonzero(lengths >= 0, axis=1)
        typical = middles(-np.sort(-lengths), counts)
        own = np.append(self._centre.length, self._centre.leaf_length)
        is_known = (typical > 0) & (own > 0)
        scale = np.median(typical[is_known] / own[is_known]) if is_known.any() else 1
        found = np.where(counts > too_few_of(len(genes)), typical, scale * own)
        return self._centre._replace(length=found[:nodes], leaf_length=found[nodes:])
