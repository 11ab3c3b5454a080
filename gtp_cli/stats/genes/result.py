"""What `gtp_cli.genes` finds."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from gtp_cli.kernel.arrays import Flags, Floats, Longs
from gtp_cli.stats.embedding import Embedding
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.trees import Tree, Trees
from gtp_cli.treespace.written import WrittenTree

# A track has for each gene 1 if it has a clade, -1 if it contradicts it, and 0 if it cannot tell.
Track = NDArray[np.int8]


def _no_track() -> Track:
    return np.zeros(0, np.int8)


@dataclass(frozen=True)
class OddSequence:
    """A leaf that lies unlike the same taxon in the other genes of its history.

    Attributes
    ----------
    gene, name
        The gene's index into the result's `names`, and its name.
    taxon, score, cause
        The leaf, how odd it is, and why: "misplaced" or "long edge".

    Examples
    --------
    >>> from gtp_cli import genes
    >>> result = genes("examples/faulty-genes.tsv")
    >>> odd = result.sequences[0]
    >>> odd.name, odd.taxon, odd.cause
    ('gene23', 'sp09', 'misplaced')
    """

    gene: int
    name: str
    taxon: str
    score: float
    cause: Literal["misplaced", "long edge"]


@dataclass(frozen=True)
class TellingClade:
    """A clade of one history's centre that tells it apart from the other histories.

    Attributes
    ----------
    taxa, shares
        The clade, and for each history the share of its genes that have it.
    track
        For each gene, 1 if it has the clade, -1 if it contradicts it, and 0 if it cannot tell.

    Examples
    --------
    >>> from gtp_cli import genes
    >>> result = genes("examples/faulty-genes.tsv")
    >>> [round(share) for share in result.histories[1].telling[0].shares]
    [0, 1]
    """

    taxa: Split
    shares: tuple[float, ...]
    track: Track = field(default_factory=_no_track, compare=False, repr=False)


@dataclass(frozen=True)
class ContestedEdge:
    """An edge of a centre, and the commoner of the two clades that one interchange puts in its place.

    Attributes
    ----------
    taxa, share
        The clade of the edge, and the share of the genes that have it.
    rival, rival_share
        The same for its rival.

    Examples
    --------
    >>> from gtp_cli import genes
    >>> result = genes("examples/windows.tsv")
    >>> edge = result.histories[0].contested[0]
    >>> edge.taxa, edge.rival
    (('sp03', 'sp04'), ('sp04', 'sp05'))
    """

    taxa: Split
    share: float
    rival: Split
    rival_share: float


@dataclass(frozen=True)
class CentreEdge:
    """The three ways to join the four subtrees around an edge of a centre, and a test of the last two.

    An edge beside a polytomy has only its `clade`, and NaN for its figures.

    Attributes
    ----------
    history
        The history whose centre has the edge, counted from 1.
    clade, share, rival, rival_share, other, other_share
        The three ways from the commonest down, each with its share of the quartets.
    genes
        How many genes could tell.
    p, is_uneven
        The chance that incomplete lineage sorting alone would part the last two so far at any edge, and
        whether the gap counts as a sign of gene flow.
    error
        The standard error of that gap.
    long_branch, long_taxa
        Whether long-branch attraction could explain the gap (None unless it is uneven), and the taxa on that
        branch.
    moved
        The clade whose two origins explain the gap, if the trees can tell.

    Examples
    --------
    >>> from gtp_cli import genes
    >>> result = genes("examples/windows.tsv")
    >>> sum(edge.is_uneven for edge in result.edges)
    3
    """

    history: int
    clade: Split
    share: float
    rival: Split
    rival_share: float
    other: Split
    other_share: float
    genes: int
    p: float
    is_uneven: bool
    long_branch: bool | None = None
    moved: Split = ()
    long_taxa: Split = ()
    error: float = field(default=math.nan, compare=False, repr=False)


@dataclass(frozen=True)
class Region:
    """A stretch of neighbouring genes that share a clade which is rare elsewhere.

    Attributes
    ----------
    first, last, members
        The indices into the result's `names` of its first gene, its last, and all of them in the result's
        `order`.
    clade, share, share_elsewhere
        The clade, and the share of the genes that have it inside the region and outside.
    score
        The evidence, where 1 is the least that counts.
    track
        For each gene, 1 if it has the clade, -1 if it contradicts it, and 0 if it cannot tell.

    Examples
    --------
    >>> from gtp_cli import genes
    >>> result = genes("examples/windows.tsv")
    >>> region = result.regions[0]
    >>> result.names[region.first], result.names[region.last]
    ('w301', 'w340')
    """

    first: int
    last: int
    clade: Split
    share: float
    share_elsewhere: float
    score: float
    track: Track = field(compare=False, repr=False)
    members: Longs = field(default_factory=lambda: np.zeros(0, np.int64), compare=False, repr=False)

    @property
    def genes(self) -> int:
        return len(self.members) or self.last - self.first + 1


@dataclass(frozen=True, eq=False)
class History:
    """A group of genes with one typical tree.

    Attributes
    ----------
    size, centre
        The number of genes, and their typical tree. Its Newick has the gene concordance factors as labels.
    telling
        A `TellingClade` for each clade that sets this history apart, the clearest first.
    moved
        The few taxa, if there are such, whose places set it apart from the first history.
    contested
        A `ContestedEdge` for each edge with a common rival, the strongest rival first.
    long_taxa
        A clade on a long branch, if its place is what sets this history apart.
    agreement
        The mean concordance factor, without rare taxa.

    Examples
    --------
    >>> from gtp_cli import genes
    >>> result = genes("examples/faulty-genes.tsv")
    >>> result.histories[1].moved
    ('sp04', 'sp11')
    """

    size: int
    centre: Tree
    telling: tuple[TellingClade, ...]
    moved: Split
    contested: tuple[ContestedEdge, ...]
    long_taxa: Split = ()
    agreement: float = math.nan

    @property
    def long_branch(self) -> bool:
        """Whether long branches could well have misled the tree program into making this history."""
        return bool(self.long_taxa)


@dataclass(frozen=True, eq=False)
class Genes:
    """The findings in a set of gene trees, as `genes` returns them. Arrays have the order of the input.

    Attributes
    ----------
    trees
        The gene trees.
    rates
        Each gene's rate, where 1 is typical. It is NaN for a gene whose paths are mostly 0.
    labels, distances
        Each gene's history, counted from 1, and its distance to that history's centre. A gene with no
        interior edge has the label 0.
    is_outlier, is_cut_in_two
        Whether each gene is an outlier, and whether that is because one huge edge cuts it in two. Its
        sequences are then not judged.
    is_undecided
        Whether each gene lacks the taxa that would tell its history from another.
    is_scored
        Whether each gene has enough variation for its sequences to be judged.
    histories, is_distinct
        A `History` for each group, and whether the genes bear them out, which they may not if `k` was given.
    sequences, threshold
        An `OddSequence` for each leaf that scores at least the threshold, the oddest first.
    edges, regions
        A `CentreEdge` for each edge, the most uneven first, and a `Region` for each region, the best first.
    order, linkage
        The order of the genes in which regions were looked for, and the estimated chance that a gene shares
        the genealogy of the one before.
    rare_taxa
        The taxa that are in so few genes that they are in the centres, but in no finding.
    has_lengths
        Whether the trees came with branch lengths.
    map
        An `Embedding` if it was asked for, with NaN for the genes without a history.

    Examples
    --------
    >>> from gtp_cli import genes
    >>> result = genes("examples/faulty-genes.tsv")
    >>> [name for name, is_far in zip(result.names, result.is_outlier) if is_far]
    ['gene90']
    """

    trees: Trees = field(repr=False)
    rates: Floats
    labels: Longs
    distances: Floats
    is_outlier: Flags
    is_undecided: Flags
    histories: tuple[History, ...]
    is_distinct: bool
    sequences: tuple[OddSequence, ...]
    threshold: float
    map: Embedding | None = field(default=None, repr=False)
    edges: tuple[CentreEdge, ...] = ()
    regions: tuple[Region, ...] = ()
    is_scored: Flags = field(default_factory=lambda: np.zeros(0, bool))
    has_lengths: bool = True
    linkage: float = 0.0
    is_cut_in_two: Flags = field(default_factory=lambda: np.zeros(0, bool))
    rare_taxa: Split = ()
    order: Longs = field(default_factory=lambda: np.zeros(0, np.int64))

    @property
    def names(self) -> tuple[str, ...]:
        return self.trees.names

    @property
    def taxon_counts(self) -> Longs:
        return self.trees.forest.taxon_counts

    @property
    def odd_taxa(self) -> Longs:
        return np.bincount([odd.gene for odd in self.sequences], minlength=len(self.trees)).astype(np.int64)

    def cleaned(self, *, collapse: bool = False) -> list[str]:
        """Return each gene as Newick without its odd sequences, and as it was written if `genes` read it.

        `collapse` is for the command, whose --min-support leaves the weak edges in what was written.
        """
        odd = defaultdict(set)
        for sequence in self.sequences:
            odd[sequence.gene].add(sequence.taxon)
        written = self.trees.written or (WrittenTree.of(tree.arrays, tree.taxa, False) for tree in self.trees)
        return [tree.newick(odd[gene], collapse) for gene, tree in enumerate(written)]
