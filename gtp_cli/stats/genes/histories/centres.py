"""A history's centre: the tree that its genes' quartets favour, with their typical lengths."""

import numpy as np

from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.run import matrix_of
from gtp_cli.batch.tiles import Job, spans
from gtp_cli.kernel.arrays import Floats, Forest, Longs, Space, TreeArrays
from gtp_cli.stats.genes.constants import FEWEST_VOTERS, MOST_ROUNDS, MOST_VOTERS, WORK_OF_VOTES
from gtp_cli.stats.genes.measures.concordance import Concordance, too_few_of
from gtp_cli.stats.genes.measures.patristic import PathTable
from gtp_cli.stats.genes.measures.quartets import Junctions
from gtp_cli.stats.genes.measures.sample import GeneSample
from gtp_cli.treespace.clades import Clades, clades_of, normal_form
from gtp_cli.treespace.patchy.tempering import tempered, usual_lengths

# Each pair is scaled to norm 1 on its own taxa, so that sparse and full genes compare.
SPACE = Space(leaf_edges=False, normalize=True, pairwise=True)

_BLOCK_LEAVES = 1 << 17  # All genes at once would take several times their own memory.


def centre_of(sample: GeneSample, paths: PathTable, members: Longs, start: TreeArrays) -> TreeArrays:
    """Return the centre of some genes, found by interchanges from `start`, with the genes' typical lengths.

    `start` must be fully resolved, and near the centre. An edge is collapsed if some genes could show it but
    do not.
    """
    voters = members[: int(np.clip(WORK_OF_VOTES / sample.genes.taxon_count**2, FEWEST_VOTERS, MOST_VOTERS))]
    ballot, tree = _Ballot(sample.nonempty.chosen(voters), sample.genes.chosen(voters)), start
    for _ in range(MOST_ROUNDS):
        if (better := _with_winning_rivals(tree, ballot)) is None:
            break
        tree = better
    junctions, length = Junctions(tree), tree.length.copy()
    too_few = too_few_of(len(voters))
    could_tell = Concordance(tree, sample.genes.chosen(voters)).deciding[junctions.nodes] > too_few
    length[junctions.nodes[could_tell & (ballot.votes(junctions)[:, 0] <= too_few)]] = 0
    tree = normal_form(tree._replace(length=length), False)
    return Concordance(tree, paths.genes.chosen(members[:MOST_VOTERS])).with_typical_lengths()


class _Ballot:
    """Counts the genes' votes at the junctions of a tree.

    It keeps what it has counted, since an interchange leaves all but five junctions as they were.
    """

    def __init__(self, nonempty: Forest, genes: Forest) -> None:
        self._nonempty, self._genes = nonempty, genes
        self._counted: dict[bytes, Floats] = {}

    def votes(self, junctions: Junctions) -> Floats:
        """Return the votes, indexed [junction, way].

        Empty edges count only at a junction where no other edges give evidence.
        """
        keys, ways = junctions.identities()
        new = np.flatnonzero([key not in self._counted for key in keys])
        sums = junctions.votes(self._nonempty, new).sums
        is_open = sums.sum(axis=1) <= (too_few := too_few_of(len(self._genes)))
        sums[is_open] = junctions.votes(self._genes, new[is_open]).sums
        sums[sums.sum(axis=1) <= too_few] = 0
        by_number = np.take_along_axis(sums, np.argsort(ways[new]), 1)
        self._counted.update(zip((keys[junction] for junction in new), by_number, strict=True))
        return np.take_along_axis(np.array([self._counted[key] for key in keys]), ways, 1)


def _with_winning_rivals(tree: TreeArrays, ballot: _Ballot) -> TreeArrays | None:
    """Return the tree after each interchange that more quartets support than the edge which it replaces.

    Return None if there is no such interchange.
    """
    junctions = Junctions(tree)
    sums = ballot.votes(junctions)
    gains, rivals = sums.max(axis=1) - sums[:, 0], junctions.clades(sums.argmax(axis=1))
    clades, touched = clades_of(tree), set[int]()
    for junction in np.argsort(-gains, kind="stable")[: np.count_nonzero(gains)].tolist():
        node = int(junctions.nodes[junction])
        if not (ends := {node, int(tree.parent[node])}) & touched:
            touched |= ends
            clades[node] = rivals[junction]
    return Clades.marked(clades).tree(tree.length, tree.leaf_length, False) if touched else None


def distances_to(centre: TreeArrays, sample: GeneSample, genes: Forest, jobs: int | None) -> Floats:
    """Return each gene's distance to the centre, after the centre is pruned to the gene's taxa.

    Pruning joins edges, so both trees are tempered as if they were whole.
    """
    usual, blocks = usual_lengths(Forest.of([centre])), []
    for span in spans(len(genes), _BLOCK_LEAVES // int(genes.taxon_counts.max())):
        own = genes.chosen(span)
        expected = sample.expected(centre, own)
        both = tempered(Forest.joined([own, expected]), np.tile(usual / usual_lengths(expected), 2))
        blocks.append(matrix_of(Job(both, SPACE, "geodesic", Pairing(len(own), len(own), paired=True)), jobs))
    return np.concatenate(blocks)[:, 0]
