"""Which genes have each edge of a centre, among those that could: the gene concordance factor.

A gene could have an edge if it has taxa in two of the subtrees at each end (Minh, Hahn and Lanfear 2020).
A split of a gene's taxa is known by the sum of a random 64-bit key for each taxon on one side.
"""

from functools import cached_property

import numpy as np

from gtp_cli.kernel.arrays import Flags, Floats, Forest, Longs, TreeArrays, Words
from gtp_cli.stats.square import quotient
from gtp_cli.treespace.clades import Clades, tree_of_clades
from gtp_cli.treespace.patchy.ordering import scrambled, split_keys
from gtp_cli.treespace.patchy.typical_paths import middles


class Concordance:
    """Arrays are [edge, gene]. The edges are the centre's nodes, and then its leaves."""

    def __init__(self, centre: TreeArrays, genes: Forest) -> None:
        self._centre, self._genes, self._nodes = centre, genes, len(centre.parent)
        self._parent = np.append(centre.parent, centre.leaf_parent)
        taxon_keys = scrambled(np.arange(genes.taxon_count))
        self._salt = scrambled(np.arange(len(genes)) + genes.taxon_count)
        own_splits = split_keys(genes, taxon_keys)[0] + self._salt[genes.tree_of_node]
        self._order = np.argsort(own_splits)
        self._splits = own_splits[self._order]

        self._below = below = np.zeros((len(self._parent), len(genes)), np.uint64)
        below[self._nodes + genes.leaf_taxon, genes.tree_of_leaf] = taxon_keys[genes.leaf_taxon]
        subtrees = np.zeros(below.shape, np.int32)
        subtrees[self._nodes :] = 2 * (below[self._nodes :] != 0)
        for edge in range(len(below) - 1, 0, -1):
            below[self._parent[edge]] += below[edge]
            subtrees[self._parent[edge]] += below[edge] != 0
        beyond = subtrees[self._parent] - 1 + (below[self._parent] != below[0])
        self._could_show: Flags = (subtrees >= 2) & (beyond >= 2)
        self._could_show[0] = False

    @cached_property
    def _lengths(self) -> Floats:
        """In the genes that could show the edge and do; else 0."""
        leaves = np.zeros((self._genes.taxon_count, len(self._genes)))
        leaves[self._genes.leaf_taxon, self._genes.tree_of_leaf] = self._genes.leaf_length
        return np.where(self._could_show, np.vstack([self._length_of(self._below[: self._nodes]), leaves]), 0)

    def _length_of(self, side: Words) -> Floats:
        keys = np.minimum(side, self._below[0] - side) + self._salt
        place = np.minimum(np.searchsorted(self._splits, keys), len(self._splits) - 1)
        return np.where(self._splits[place] == keys, self._genes.length[self._order[place]], 0)

    def deciding(self, members: Flags) -> Longs:
        """By node: how many of these genes could show its edge."""
        return np.asarray(np.count_nonzero(self._could_show[: self._nodes, members], axis=1))

    def shares(self, members: Flags) -> Floats:
        """By node; NaN where no gene could show the edge."""
        having = np.count_nonzero(self._lengths[: self._nodes, members], axis=1)
        return quotient(having, self.deciding(members), np.nan)

    def rivals(self, members: Flags) -> dict[int, tuple[tuple[int, int], float]]:
        """For each edge between four subtrees: the two that most genes join instead, and their share."""
        children: list[list[int]] = [[] for _ in range(self._nodes)]
        for edge, parent in enumerate(self._parent[1:].tolist(), 1):
            children[parent].append(edge)
        found, deciding = {}, self.deciding(members)
        for node in np.flatnonzero(deciding).tolist():
            beside = [edge for edge in children[self._parent[node]] if edge != node]
            if len(children[node]) == len(beside) + (self._parent[node] > 0) == 2:
                joined = self._length_of(self._below[children[node]] + self._below[beside[0]])
                counts = np.count_nonzero(joined[:, members & self._could_show[node]], axis=1)
                found[node] = (
                    (children[node][counts.argmax()], beside[0]),
                    float(counts.max() / deciding[node]),
                )
        return found

    def with_winning_rivals(self, members: Flags) -> TreeArrays | None:
        """The centre after the interchanges that more genes have than its edge; None if there are none."""
        shares, clades = self.shares(members), Clades(self._centre)
        taxa = [clades.below(node) for node in range(self._nodes)]
        taxa += list(np.arange(self._genes.taxon_count, dtype=np.int32)[:, None])
        mended = taxa[: self._nodes]
        touched: set[int] = set()
        for node, (joined, share) in sorted(self.rivals(members).items(), key=lambda item: -item[1][1]):
            ends = {node, int(self._parent[node])}
            if share > shares[node] and not ends & touched:
                touched |= ends
                mended[node] = np.append(taxa[joined[0]], taxa[joined[1]])
        edges = zip(mended, self._centre.length.tolist(), strict=True)
        return tree_of_clades(edges, self._centre.leaf_length, False) if touched else None

    def with_typical_lengths(self, members: Flags) -> TreeArrays:
        """Each edge's median length in the genes that have it. If none has, the centre's own, to scale."""
        counts = np.count_nonzero(self._lengths[:, members], axis=1)
        counts[self._nodes :] = np.count_nonzero(self._could_show[self._nodes :, members], axis=1)
        typical = middles(-np.sort(-self._lengths[:, members]), counts)
        own = np.append(self._centre.length, self._centre.leaf_length)
        is_known = (typical > 0) & (own > 0)
        scale = np.median(typical[is_known] / own[is_known]) if is_known.any() else 1
        lengths = np.where(counts > 0, typical, scale * own)
        return self._centre._replace(length=lengths[: self._nodes], leaf_length=lengths[self._nodes :])
