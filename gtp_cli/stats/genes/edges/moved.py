"""Finds the clade that has two origins, and that therefore makes a series of edges uneven.

One uneven edge cannot show which clade moved, because flow between A and C looks just like flow between B and
D. But a hybrid makes every edge between its two places uneven, and all these edges become even without the
hybrid.
"""

from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import FEWEST_TAXA, Flags, Floats, Forest, Longs, TreeArrays
from gtp_cli.kernel.calls import restrict
from gtp_cli.stats.genes.constants import MOST_IN_A_SERIES
from gtp_cli.stats.genes.measures.quartets import Contests, Junctions, count_votes
from gtp_cli.treespace.clades import clades_of

_LEFT_OUT = 4  # Taxa in this group count in no quartet.


class UnevenEdges(NamedTuple):
    """The uneven edges of one centre, with the genes that voted on them."""

    centre: TreeArrays
    genes: Forest  # in the order of the genome
    linkage: float
    groups: Longs  # as in `Junctions`
    deviations: Floats

    def moved(self) -> dict[int, Flags]:
        """Return for each edge the clade that moved, where the trees can tell.

        The clade whose removal makes the most edges even is taken first.
        """
        if len(self.groups) < 2:
            return {}
        around = np.unique(np.vstack([self.groups == group for group in range(4)]), axis=0)
        clades = sorted(around[2 * around.sum(axis=1) <= around.shape[1]], key=np.sum)
        evened, found = [self._evened_without(clade) for clade in clades], dict[int, Flags]()
        while len(edges := max(evened, key=len, default=set())) > 1:
            best, *as_good = (
                clade
                for clade, own in zip(clades, evened, strict=True)
                if len(own) == len(edges) and own & edges
            )
            if not any((best & ~other).any() for other in as_good):
                found |= dict.fromkeys(edges, self._least_part(best, edges))
            evened = [own - edges for own in evened]
        return found

    def _least_part(self, clade: Flags, edges: set[int]) -> Flags:
        """Narrow a clade down to its smallest part whose removal alone makes these edges even.

        If the edge between a hybrid and its sister happens to be even, the search first finds the two as one
        clade.
        """
        below = clades_of(self.centre, with_leaves=True)
        sides = np.vstack([below, ~below])
        inner = sides[~(sides & ~clade).any(axis=1) & sides.any(axis=1) & (sides != clade).any(axis=1)]
        if len(inner):
            larger = inner[inner.sum(axis=1).argmax()]
            parts = [part for part in (larger, clade & ~larger) if edges <= self._evened_without(part)]
            if len(parts) == 1:
                return self._least_part(parts[0], edges)
        return clade

    def _evened_without(self, clade: Flags) -> set[int]:
        """Return the edges outside a clade that vanish, or lose over half of their imbalance, without the
        clade.
        """
        own = self.groups[:, clade]
        outside = np.flatnonzero((own == own[:, :1]).all(axis=1))
        nearness = np.sum(self.groups == own[:, :1], axis=1)[outside]
        edges = outside[np.argsort(nearness, kind="stable")[:MOST_IN_A_SERIES]].tolist()
        kept = np.flatnonzero(~clade).astype(np.int32)
        if len(kept) <= FEWEST_TAXA:
            return set(edges)
        rest = Junctions(restrict(self.centre, kept, False))
        junction_of = {side.tobytes(): junction for junction, side in enumerate(rest.clades(0))}
        evened, left = set(), {}
        for edge in edges:
            side = self.groups[edge, kept] < 2
            if not 1 < side.sum() < len(kept) - 1:
                evened.add(edge)
            elif (junction := junction_of.get((side ^ side[0]).tobytes())) is not None:
                left[edge] = junction
        groups = np.full((len(left), len(clade)), _LEFT_OUT, np.uint8)
        groups[:, kept] = rest.groups[list(left.values())]
        deviations = Contests.of(count_votes(self.genes, groups, self.linkage)).deviations
        return evened | {
            edge for edge, z in zip(left, deviations, strict=True) if 2 * z < self.deviations[edge]
        }
