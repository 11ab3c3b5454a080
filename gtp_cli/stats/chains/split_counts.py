"""Counts the splits of chains batch by batch, so that memory does not grow with the number of trees."""

from array import array
from collections import Counter
from collections.abc import Iterable

import numpy as np

from gtp_cli.kernel.arrays import Forest, Longs
from gtp_cli.treespace.splits import all_splits

# The splits that the first batch lacks may take so much memory. Past it, the rarest are forgotten.
_MOST_BYTES = 100e6
_BYTES_AN_ENTRY = 100  # besides the split itself


class SplitCounts:
    """How often one chain has each split.

    The first batch of trees is spread over the whole chain, and the splits that it has are counted exactly.
    """

    def __init__(self, trees: Forest, numbers: Iterable[int], share_of_memory: float) -> None:
        self.counts: Counter[bytes] = Counter()  # by the split's taxa, as bits
        self._fingerprints, self._numbers = array("q"), array("q")
        self._count(trees, numbers)
        self._lasting = set(self.counts)
        self._most = len(self.counts) + int(
            share_of_memory * _MOST_BYTES / (_BYTES_AN_ENTRY + trees.taxon_count / 8)
        )

    def add(self, trees: Forest, numbers: Iterable[int]) -> None:
        """Count a further batch of trees, whose places in the chain are `numbers`."""
        self._count(trees, numbers)
        least = 1
        while len(self.counts) > self._most:
            least *= 2
            self.counts = Counter(
                {
                    split: count
                    for split, count in self.counts.items()
                    if count >= least or split in self._lasting
                }
            )

    def _count(self, trees: Forest, numbers: Iterable[int]) -> None:
        of_node, splits = all_splits(trees)
        # Split 0 stands for the roots.
        self.counts.update(
            dict(zip(map(np.ndarray.tobytes, splits[1:]), np.bincount(of_node)[1:].tolist(), strict=True))
        )
        self._numbers.extend(numbers)
        self._fingerprints.extend(
            hash(b"".join(part.data for part in trees.tree(tree))) for tree in range(len(trees))
        )

    @property
    def trees(self) -> int:
        return len(self._numbers)

    @property
    def fingerprints(self) -> Longs:
        """A hash of each tree, in the order of the chain.

        Two trees have the same hash if both their topologies and their lengths agree.
        """
        return np.array(self._fingerprints)[np.argsort(self._numbers, kind="stable")]
