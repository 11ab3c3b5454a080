"""Counts how the genes' quartets join the four subtrees around an edge, which is possible in three ways."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gtp_cli.batch.tiles import spans
from gtp_cli.kernel.arrays import Flags, Floats, Forest, Longs, TreeArrays
from gtp_cli.kernel.genes.quartets import quartet_shares
from gtp_cli.stats.genes.constants import LINKED_BLOCKS
from gtp_cli.stats.square import quotient
from gtp_cli.treespace.clades import clades_of

_BLOCK_VALUES = 1 << 19


class Junctions:
    """The junctions of a tree: the edges that lie between exactly four subtrees.

    The subtrees can be joined in three ways, and way 0 is the way of the tree itself.
    """

    def __init__(self, tree: TreeArrays) -> None:
        below = clades_of(tree, with_leaves=True).view(np.uint8)
        children: list[list[int]] = [[] for _ in tree.parent]
        for edge, parent in enumerate(np.append(tree.parent, tree.leaf_parent)[1:].tolist(), 1):
            children[parent].append(edge)
        nodes, subtrees = [], []
        for node, parent in enumerate(tree.parent[1:].tolist(), 1):
            beside = [edge for edge in children[parent] if edge != node]
            if len(children[node]) == len(beside) + (parent > 0) == 2:
                nodes.append(node)
                subtrees.append([*children[node], *beside, parent][:4])
        self.nodes: Longs = np.array(nodes, np.int64)
        self.stems: Longs = np.array(subtrees, np.int64).reshape(-1, 4)  # as nodes, and then leaves
        first, second, third = below[self.stems.T[:3]]
        self.groups = 3 - 3 * first - 2 * second - third  # [junction, taxon]: its subtree, from 0 to 3

    def clades(self, ways: Longs | int) -> Flags:
        """Return the split that each way makes, as flags [junction, taxon].

        The flags mark the side without the first taxon.
        """
        side = (self.groups == 0) | (self.groups == np.reshape(ways, (-1, 1)) + 1)
        return np.asarray(side ^ side[:, :1])

    def identities(self) -> tuple[list[bytes], Longs]:
        """Return a key for each junction and a number for each way, which depend on the subtrees alone."""
        first_taxa = np.column_stack([np.argmax(self.groups == group, axis=1) for group in range(4)])
        ranks = np.argsort(np.argsort(first_taxa))
        keys = [own.astype("u1")[groups].tobytes() for own, groups in zip(ranks, self.groups, strict=True)]
        # The two pairs that a way joins have the same XOR: 0^1 = 2^3, 0^2 = 1^3 and 0^3 = 1^2.
        return keys, (ranks[:, :1] ^ ranks[:, 1:]) - 1

    def votes(self, genes: Forest, chosen: Longs | slice = slice(None), linkage: float = 0) -> "Votes":
        return count_votes(genes, self.groups[chosen], linkage)


def count_votes(genes: Forest, groups: NDArray[np.uint8], linkage: float) -> "Votes":
    """Count the genes' votes on the three ways to join each set of four `groups`, given as in `Junctions`.

    With a `linkage`, the genes must be in the order of the genome.
    """
    sums, variances = np.zeros((2, len(groups), 3))
    voters = np.zeros(len(groups), np.int64)
    for span in spans(len(groups), _BLOCK_VALUES // len(genes) + 1):
        shares = quartet_shares(genes, groups[span])
        gaps = shares[..., [1, 2, 0]] - shares[..., [2, 0, 1]]
        sums[span], voters[span] = shares.sum(axis=1), np.count_nonzero(shares.any(axis=2), axis=1)
        variances[span] = np.square(gaps).sum(axis=1)
        if linkage:
            variances[span] += 2 * _summed_covariances(gaps, linkage)
    # The sums are rounded, so that the order of their terms breaks no tie.
    return Votes(sums.round(9), variances, voters)


def _summed_covariances(gaps: Floats, linkage: float) -> Floats:
    """Sum the covariances between genes at lags of 1, 2, 3 and more, for as long as they stay positive.

    The result is by junction and way. The linkage of all clades only limits the lags that are tried, because
    one edge may have much less linkage. The sum may end early by chance. It is therefore raised to at least
    the sum of a steady decay that starts at twice the edge's own correlation.
    """
    genes = gaps.shape[1]
    lags, size = min(math.ceil(LINKED_BLOCKS / (1 - linkage)), genes // 2), 1 << (3 * genes // 2).bit_length()
    spectrum = np.fft.rfft(gaps - gaps.mean(axis=1, keepdims=True), size, axis=1)
    by_lag = np.maximum(np.fft.irfft(np.abs(spectrum) ** 2, size, axis=1)[:, : max(lags, 1) + 1], 0)
    summed = np.sum(by_lag[:, 1:] * np.logical_and.accumulate(by_lag[:, 1:] > 0, axis=1), axis=1)
    decay = np.minimum(linkage, 2 * by_lag[:, 1] / np.where(by_lag[:, 0] > 0, by_lag[:, 0], 1))
    return np.asarray(np.maximum(summed, by_lag[:, 1] / (1 - decay)))


class Votes(NamedTuple):
    """The votes of the genes at some junctions.

    Each gene has one vote, which it divides among the three ways in proportion to its quartets.
    """

    sums: Floats  # [junction, way]
    variances: Floats  # [junction, way]: of the gap between the other two ways, if they are equally likely
    genes: Longs  # by junction: how many have a vote


class Contests(NamedTuple):
    """The three ways at each junction, ranked by their votes, with a test of the second against the third."""

    ways: Longs  # [junction, rank]: the commonest first
    shares: Floats  # [junction, rank]; NaN if no gene can tell
    genes: Longs
    deviations: Floats  # by how many standard deviations the second way is ahead of the third
    errors: Floats  # that standard deviation, as a share

    @classmethod
    def of(cls, votes: Votes) -> "Contests":
        """Rank the ways by their votes.

        Genes are the units, since the quartets of one gene are not independent.
        """
        ways, rows = np.argsort(-votes.sums, kind="stable"), np.arange(len(votes.genes))
        sums = votes.sums[rows[:, None], ways]
        spread = np.sqrt(votes.variances[rows, ways[:, 0]])
        per_vote = quotient(np.ones(len(sums)), sums.sum(axis=1), np.nan)
        deviations = quotient(sums[:, 1] - sums[:, 2], spread, 0)
        return cls(ways, sums * per_vote[:, None], votes.genes, deviations, spread * per_vote)

    def p(self, tests: int) -> Floats:
        """Return the chance of a gap at least this wide at any of `tests` edges, with Bonferroni's
        correction.
        """
        return np.minimum(1.0, [tests * math.erfc(z / math.sqrt(2)) for z in self.deviations.tolist()])
