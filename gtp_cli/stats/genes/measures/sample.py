"""The genes as all steps see them.

Rare taxa and genes without an interior edge are left out, and the genes are put in a reproducible order.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import NEXT_TO_ZERO, Flags, Floats, Forest, Longs, TreeArrays
from gtp_cli.stats.genes.constants import EMPTY_EDGE, FEWEST_GENES, LEAST_SHARE, PLACEHOLDER_LENGTH
from gtp_cli.stats.genes.measures.file_order import along_genome
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.patchy.ordering import in_steady_order
from gtp_cli.treespace.patchy.overlap import problem_with_taxa
from gtp_cli.treespace.patchy.rare_taxa import common_part, resolved_part
from gtp_cli.treespace.patchy.restricting import on_taxa_of, without_empty_edges
from gtp_cli.treespace.trees import Trees


@dataclass(frozen=True, eq=False)
class GeneSample:
    """The gene trees in a reproducible shuffled order, so that the first of them are a random sample.

    Only this class knows how the input numbers genes and taxa.
    """

    trees: Trees
    genes: Forest
    places: Longs  # by gene, its place in the input
    taxon_places: Longs
    has_lengths: bool  # if not, every edge has length 1
    rare_taxa: Longs  # as the input numbers them
    order: Longs  # the trees of the input, as they lie along the genome

    @classmethod
    def of(cls, trees: Trees) -> "GeneSample":
        part = resolved_part(trees.forest)
        if len(part.trees) < FEWEST_GENES:
            raise GtpError(_too_few_genes(trees.forest, len(part.trees)))
        names = [trees.taxa[taxon] for taxon in part.taxa.tolist()]
        if problem := problem_with_taxa(part.forest.leaf_taxon, part.forest.leaf_start, names):
            raise GtpError(problem)
        has_lengths = not trees.space.lengths_ignored and _has_lengths(part.forest)
        all_taxa = part.taxa
        if common := common_part(part.forest):
            part = part.then(common)
        part = part.then(in_steady_order(part.forest if has_lengths else part.forest.with_equal_edges()))
        return cls(trees, *part, has_lengths, np.setdiff1d(all_taxa, part.taxa), along_genome(trees.files))

    def __len__(self) -> int:
        return len(self.genes)

    @cached_property
    def empty_below(self) -> Floats:
        """The length under which an edge shows no substitution, by gene."""
        genes = self.genes
        total, longest = genes.of_all_lengths(np.add), genes.of_all_lengths(np.maximum)
        # The second longest gene decides, so that one gene alone cannot.
        is_usual_unit = EMPTY_EDGE * np.sort(total)[-2] > PLACEHOLDER_LENGTH
        # Without this cap, one wild edge would make all others count as empty.
        total = np.minimum(total, 2 * (total - longest))
        mean = total / (2 * genes.taxon_counts - 3)
        least = PLACEHOLDER_LENGTH if is_usual_unit else NEXT_TO_ZERO
        return np.asarray(np.maximum(least, EMPTY_EDGE * mean))

    @cached_property
    def nonempty(self) -> Forest:
        """The genes without their empty interior edges."""
        genes = self.genes
        length = np.where(genes.length < self.empty_below[genes.tree_of_node], 0, genes.length)
        return without_empty_edges(replace(genes, length=length))

    def as_read(self, pruned: Forest) -> Forest:
        """Return pruned trees with the lengths that they would have if they had been read without the pruned
        taxa.

        Pruning joins edges and adds their lengths. But if the trees were read without lengths, a joined edge
        must have length 1 like every other edge.
        """
        return pruned if self.has_lengths else pruned.with_equal_edges()

    def expected(self, centre: TreeArrays, genes: Forest) -> Forest:
        """Return what each gene would be if it differed from the centre only by the taxa that it lacks."""
        return self.as_read(on_taxa_of(centre, genes))

    @cached_property
    def positions(self) -> Longs:
        """Each gene's place along the genome."""
        return np.argsort(self.order)[self.places]

    @cached_property
    def along_genome(self) -> Longs:
        return np.argsort(self.positions)

    def by_input(self, values: NDArray[Any], otherwise: float) -> NDArray[Any]:
        """Turn a value for each gene into one for each tree of the input.

        Trees that are left out get `otherwise`.
        """
        result = np.full((len(self.trees), *values.shape[1:]), otherwise, values.dtype)
        result[self.places] = values
        return result

    def named(self, taxa: Flags | list[int] | None) -> Split:
        places = [] if taxa is None else sorted(self.taxon_places[taxa].tolist())
        return tuple(self.trees.taxa[place] for place in places)

    def smaller_side(self, members: Flags) -> Split:
        """Name a split by its smaller side. If the sides are equal, take the side without the first name."""
        excess = 2 * int(members.sum()) - len(members) or members[self.taxon_places.argmin()]
        return self.named(members ^ (excess > 0))


def _has_lengths(genes: Forest) -> bool:
    """Return whether the genes have real lengths.

    The lengths are not real if nearly all genes have the same length on every edge, as after
    --missing-length.
    """
    longest = genes.of_all_lengths(np.maximum)
    length, leaf_length = (np.where(each > 0, each, np.inf) for each in (genes.length, genes.leaf_length))
    shortest = replace(genes, length=length, leaf_length=leaf_length).of_all_lengths(np.minimum)
    return bool(np.mean((shortest < longest) | (longest != np.median(longest))) >= LEAST_SHARE)


def _too_few_genes(forest: Forest, resolved: int) -> str:
    if len(forest) < FEWEST_GENES:
        return (
            f"what is typical can be told from {FEWEST_GENES} genes or more, not {len(forest)}. "
            "Give more genes, or compare these with gtp path."
        )
    problem = (
        f"{FEWEST_GENES} genes with an interior edge are needed, and {resolved} of {len(forest):,} have one."
    )
    if (large := int(np.sum(forest.taxon_counts > 3))) < FEWEST_GENES:
        return f"{problem} That takes 4 taxa, which {large} have. Give genes with more taxa."
    return (
        f"{problem} An edge of length 0 is no edge: add --ignore-lengths to count those too. "
        "If you gave --min-support or --min-length, lower it."
    )
