"""The table of the most common clades, which says which genes have each clade and which contradict it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gtp_cli.batch.tiles import spans
from gtp_cli.kernel.arrays import Flags, Floats, Forest, Longs, scrambled
from gtp_cli.kernel.genes.clades import clade_lengths
from gtp_cli.kernel.patristic.path_lengths import summed_below
from gtp_cli.kernel.split_table import holders_of
from gtp_cli.stats.genes.constants import MARKING_CONTRAST, MOST_CLADES, MOST_ROUNDS
from gtp_cli.stats.square import quotient
from gtp_cli.treespace.clades import clades_of

# A gene can tell nothing if it lacks the taxa for the clade, or has a polytomy that leaves room for it.
HAS, CANNOT_TELL, CONTRADICTS = 1, 0, -1
States = NDArray[np.int8]


_BLOCK_VALUES = 1 << 19


@dataclass(frozen=True, eq=False)
class CladeTable:
    members: Flags  # [clade, taxon]
    states: States  # [clade, gene]

    @classmethod
    def of(cls, members: Flags, genes: Forest) -> "CladeTable":
        holders, states = holders_of(members), np.empty((len(members), len(genes)), np.int8)
        for span in spans(len(genes), _BLOCK_VALUES // (len(members) + 64) + 1):
            lengths = clade_lengths(genes, holders, span.start, span.stop)
            states[:, span.start : span.stop] = np.sign(lengths[:, : len(members)]).T
        return cls(members, states)

    @classmethod
    def of_commonest(cls, genes: Forest, filled: Forest) -> "CladeTable":
        """Make the table of the most common clades.

        Few patchy genes have all taxa of a large clade, so the `filled` genes propose clades too.
        """
        fuller = genes.chosen(np.flatnonzero(genes.taxon_counts >= np.median(genes.taxon_counts)))
        proposers = fuller if genes.is_complete else Forest.joined([fuller, filled])
        return cls.of(_commonest_clades(proposers), genes)

    def having(self, genes: Flags | Longs | slice = slice(None)) -> Longs:
        """Count for each clade how many of these genes have it."""
        return np.asarray(np.count_nonzero(self.states[:, genes] == HAS, axis=1))

    def deciding(self, genes: Flags | Longs | slice) -> Longs:
        """Count for each clade how many of these genes are decisive: they either have it or contradict it."""
        return np.asarray(np.count_nonzero(self.states[:, genes], axis=1))

    def shares(self, genes: Flags | Longs | slice) -> Floats:
        """Return each clade's share among the given genes that are decisive for it, or NaN if none is
        decisive.
        """
        return quotient(self.having(genes), self.deciding(genes), np.nan)

    def sharpened(self, labels: Longs, otherwise: Longs) -> Longs:
        """Return better labels, by moving each gene to the group that its marking clades make most likely.

        A gene that is decisive for none of these clades gets its label from `otherwise`. This step is needed
        because the distance between whole trees is a poor guide if groups differ in only a few of many
        clades.
        """
        count = int(labels.max()) + 1
        for _ in range(MOST_ROUNDS if count > 1 else 0):
            groups = [labels == label for label in range(count)]
            having, deciding = (np.array(list(map(each, groups))) for each in (self.having, self.deciding))
            shares = (having + 1) / (deciding + 2)
            is_used = (np.ptp(shares, axis=0) >= MARKING_CONTRAST) & (deciding.min(axis=0) > 1)
            states, shares = self.states[is_used], shares[:, is_used]
            fits = np.log(shares) @ (states == HAS) + np.log1p(-shares) @ (states == CONTRADICTS)
            fits[otherwise, np.arange(len(labels))] += 1e-6
            better = fits.argmax(axis=0)
            if np.array_equal(better, labels) or len(np.unique(better)) < count:
                break
            labels = better
        return labels


def departures(states: States) -> NDArray[np.float32]:
    """Return how far each gene departs from each clade's share, indexed [gene, clade].

    The value is 1 minus the share if the gene has the clade, and 0 minus the share if it contradicts the
    clade. It is 0 if the gene cannot tell.
    """
    has, can_tell = states.T == HAS, states.T != CANNOT_TELL
    shares = quotient(has.sum(axis=0), can_tell.sum(axis=0), 0).astype(np.float32)
    return np.ascontiguousarray(has - can_tell * shares, np.float32)


def _commonest_clades(genes: Forest) -> Flags:
    """Return the commonest clades as flags [clade, taxon].

    Taxa that a gene lacks count to the larger side of its splits.
    """
    sizes = genes.taxon_counts[genes.tree_of_node]
    nodes = np.flatnonzero(genes.size < sizes)
    below = summed_below(genes, scrambled(genes.leaf_taxon))
    is_larger = 2 * genes.size > sizes
    keys = np.where(is_larger, below[genes.start[genes.tree_of_node]] - below, below)[nodes]
    _, first, counts = np.unique(keys, return_index=True, return_counts=True)
    chosen = nodes[first[np.argsort(-counts, kind="stable")[:MOST_CLADES]]]
    members = np.zeros((len(chosen), genes.taxon_count), bool)
    for gene in np.unique(genes.tree_of_node[chosen]).tolist():
        rows = np.flatnonzero(genes.tree_of_node[chosen] == gene)
        own = clades_of(genes.tree(gene))[chosen[rows] - genes.start[gene]]
        members[rows[:, None], genes.taxa_of(gene)] = own ^ is_larger[chosen[rows], None]
    return members
