"""Judges whether long-branch attraction could have caused a finding.

Tree programs tend to join long branches. The gene trees then really have the imbalance, and it looks like
gene flow in every way. Such a finding can therefore be marked, but not corrected.
"""

import numpy as np

from gtp_cli.kernel.arrays import Flags, Floats, Forest, Longs, TreeArrays
from gtp_cli.kernel.patristic.path_lengths import paths_within
from gtp_cli.stats.genes.constants import LEAST_LONG_STEM, LONG_ARMS, LONG_STEM
from gtp_cli.stats.genes.measures.quartets import Junctions
from gtp_cli.treespace.clades import clades_of, conflicts


class LongBranches:
    """The long branches of one centre.

    Each method returns the taxa on the branch that is to blame, or None.
    """

    def __init__(self, centre: TreeArrays) -> None:
        taxa = len(centre.leaf_length)
        self._paths = paths_within(Forest.of([centre]), np.zeros(1, np.int64), taxa)[0]
        lengths = np.append(centre.length, centre.leaf_length)
        long = np.flatnonzero(lengths > max(LONG_STEM * np.median(lengths[1:]), LEAST_LONG_STEM))
        long = long[np.argsort(-lengths[long], kind="stable")]
        sides = clades_of(centre, with_leaves=True)[long]
        sides ^= 2 * sides.sum(axis=1, keepdims=True) > taxa
        self._on_stem: dict[int, Flags] = dict(zip(long.tolist(), sides, strict=True))

    def at_edge(self, junctions: Junctions, junction: int, ways: Longs) -> Flags | None:
        """Return the taxa of a long branch that could have made this edge uneven, or None.

        A long branch is suspected if one of the edge's four subtrees hangs on a long stem, or if the rival
        joins the two longer arms. `ways` has the most common way first, and then its rival.
        """
        for stem, taxa in self._on_stem.items():
            if stem in junctions.stems[junction]:
                return taxa
        subtrees = junctions.groups[junction] == np.arange(4)[:, None]
        arms = self._arms(subtrees)
        a, b, c, d = 0, *(ways + 1)  # Subtree a is with b in the commonest way, and with c in the rival.
        if (arms[a] - arms[b]) * (arms[c] - arms[d]) <= LONG_ARMS:
            return None
        joined = (a, c) if arms[a] > arms[b] else (b, d)
        return np.asarray(subtrees[min(joined, key=lambda each: (subtrees[each].sum(), -arms[each]))])

    def _arms(self, subtrees: Flags) -> Floats:
        """Return the mean length from the edge to each subtree's taxa, as shares of the quartet's length."""
        weights = subtrees / subtrees.sum(axis=1, keepdims=True)
        apart = weights @ self._paths @ weights.T
        own = np.arange(4)
        sister, far = own ^ 1, own ^ 2
        arms = (apart[own, sister] + apart[own, far] - apart[sister, far]) / 2
        return np.asarray(arms / ((apart[0, 1] + apart[2, 3] + apart[0, 2] + apart[1, 3]) / 2))

    def behind(self, clades: Flags, rivals: Flags) -> Flags | None:
        """Return the clade on a long branch that explains the conflict of `clades` with `rivals`, or None.

        A clade explains the conflict if more than half of the conflicting clades become compatible without
        its taxa.
        """
        conflicting = conflicts(clades, rivals).any(axis=1).sum()
        for taxa in self._on_stem.values():
            if 2 * conflicts(clades[:, ~taxa], rivals[:, ~taxa]).any(axis=1).sum() < conflicting:
                return taxa
        return None
