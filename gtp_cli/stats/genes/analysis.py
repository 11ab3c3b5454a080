"""The steps of `gtp genes`, in order. They work on the genes in their own order, and not in the input's."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Flags, Floats, Forest, Longs, TreeArrays
from gtp_cli.kernel.calls import restrict
from gtp_cli.stats.fence import outer_fence
from gtp_cli.stats.genes.description import Describer
from gtp_cli.stats.genes.histories import FEWEST_GENES, HistorySearch, distances_to
from gtp_cli.stats.genes.odd_sequences import OddLeaf, odd_leaves
from gtp_cli.stats.genes.result import Genes, OddSequence
from gtp_cli.stats.genes.starts import Landmarks
from gtp_cli.treespace.patchy.filling import Guide
from gtp_cli.treespace.patchy.ordering import Ordered, in_own_order
from gtp_cli.treespace.patchy.overlap import separate_groups, separation_problem
from gtp_cli.treespace.patchy.tempering import tempered
from gtp_cli.treespace.patchy.typical_paths import without_rates
from gtp_cli.treespace.trees import Trees

# At norm 1, one interchange among n equal edges adds this, over n, to the squared distance.
_ONE_INTERCHANGE = 4
_NEARLY_UNRELATED = 1.6


def analyse_genes(
    trees: Trees, count: int | None, threshold: float, with_map: bool, jobs: int | None
) -> Genes:
    ordered, names = _with_interior_edges(trees)
    genes, tempered_genes = ordered.forest, tempered(ordered.forest)
    guide = Guide.of(genes)
    landmarks = Landmarks(genes, guide, jobs)
    search = HistorySearch(tempered_genes, landmarks, jobs)
    grouping = search.best() if count is None else search.forced(count)
    centres, labels, distances, is_undecided = _assigned(search.refined(grouping), tempered_genes, jobs)
    odd = _odd_leaves_by_history(genes, labels, threshold)
    typical_rate = float(np.median(guide.rates[guide.rates > 0])) if guide.rates.any() else 1.0
    at_typical_rate = without_rates(genes, guide.rates / typical_rate)

    def in_input_order(values: NDArray[Any], otherwise: float) -> NDArray[Any]:
        result = np.full((len(trees), *values.shape[1:]), otherwise, values.dtype)
        result[ordered.trees] = values
        return result

    histories = Describer(at_typical_rate, labels, names, ordered.taxa).histories(centres)
    is_distinct = count is None or search.is_distinct(grouping)
    if with_map and is_distinct and len(histories) > 1:
        # Filled from the guide of all genes, a history would fall apart by the taxa that its genes lack.
        own = [history.centre.reordered(ordered.taxa.astype(np.int32)).arrays for history in histories]
        landmarks = Landmarks(
            genes, Guide([own[label] for label in labels], guide.rates / typical_rate), jobs
        )
    picture = landmarks.map() if with_map else None
    return Genes(
        trees=trees,
        rates=in_input_order(np.where(guide.rates > 0, guide.rates / typical_rate, np.nan), np.nan),
        labels=in_input_order(labels + 1, 0),
        distances=in_input_order(distances, np.nan),
        is_outlier=in_input_order(_far_from_all(genes, odd, centres, jobs), False),
        is_undecided=in_input_order(is_undecided, False),
        histories=histories,
        is_distinct=is_distinct,
        sequences=_named_sequences(odd, ordered, trees.names, names),
        threshold=threshold,
        map=picture
        and replace(picture, coordinates=in_input_order(picture.coordinates, np.nan), names=trees.names),
    )


def _with_interior_edges(trees: Trees) -> tuple[Ordered, list[str]]:
    """The genes that say anything about topology, and the names of their taxa."""
    forest = trees.forest
    resolved = np.flatnonzero(np.diff(forest.start) > 1)
    if len(resolved) < FEWEST_GENES:
        raise GtpError(_too_few_genes(forest, len(resolved)))
    chosen = forest.chosen(resolved.tolist())
    present, numbers = np.unique(chosen.leaf_taxon, return_inverse=True)
    chosen = replace(chosen, leaf_taxon=numbers.astype(np.int32), taxon_count=len(present))
    names = [trees.taxa[taxon] for taxon in present.tolist()]
    if len(groups := separate_groups(list(map(chosen.taxa_of, range(len(chosen)))), len(names))) > 1:
        raise GtpError(separation_problem(groups, names))
    ordered = in_own_order(chosen)
    return ordered._replace(trees=resolved[ordered.trees]), names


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
        "If you gave --min-support, lower it."
    )


def _assigned(
    centres: list[TreeArrays], genes: Forest, jobs: int | None
) -> tuple[list[TreeArrays], Longs, Floats, Flags]:
    """The centres, largest history first; and each gene's, its distance, and whether another is as good."""
    distances = distances_to(centres, genes, jobs)
    nearest = distances.argmin(axis=1)
    # On the taxa of some genes, two centres are the same topology. Those go to the larger history.
    is_alike = np.eye(len(centres), dtype=bool)[nearest]
    for gene in range(len(genes)) if len(centres) > 1 else ():
        shapes = [restrict(centre, genes.taxa_of(gene), False) for centre in centres]
        keys = [shape.parent.tobytes() + shape.leaf_parent.tobytes() for shape in shapes]
        is_alike[gene] = [key == keys[nearest[gene]] for key in keys]
    is_undecided = is_alike.sum(axis=1) > 1
    sizes = np.bincount(nearest[~is_undecided], minlength=len(centres))
    labels = np.argmax(is_alike * (sizes + 1), axis=1) if sizes.all() else nearest
    order = np.argsort(-np.bincount(labels, minlength=len(centres)), kind="stable")
    own_distances = distances[np.arange(len(genes)), labels]
    return [centres[old] for old in order], np.argsort(order)[labels], own_distances, is_undecided


def _odd_leaves_by_history(genes: Forest, labels: Longs, threshold: float) -> list[OddLeaf]:
    found = []
    for label in range(labels.max() + 1):
        members = np.flatnonzero(labels == label).tolist()
        found += [
            odd._replace(gene=members[odd.gene]) for odd in odd_leaves(genes.chosen(members), threshold)
        ]
    return sorted(found, key=lambda odd: -odd.score)


def _far_from_all(genes: Forest, odd: list[OddLeaf], centres: list[TreeArrays], jobs: int | None) -> Flags:
    """Without its odd leaves, past the fence by more than one interchange, which a small gene may have."""
    is_kept = np.ones(len(genes.leaf_taxon), bool)
    is_kept[[genes.leaf_start[leaf.gene] + leaf.leaf for leaf in odd]] = False
    kept = [np.flatnonzero(own).astype(np.int32) for own in np.split(is_kept, genes.leaf_start[1:-1])]
    clean = Forest.of(
        [restrict(genes.tree(gene), leaves, False) for gene, leaves in enumerate(kept)],
        [genes.taxa_of(gene)[leaves] for gene, leaves in enumerate(kept)],
        genes.taxon_count,
    )
    distances = distances_to(centres, tempered(clean), jobs).min(axis=1)
    # Unrelated trees are about 2 apart and no others are more, so the outer fence may be out of reach.
    lower, upper = np.quantile(distances, [0.25, 0.75])
    fence = min(outer_fence(distances), max(2 * upper - lower, _NEARLY_UNRELATED))
    excess = (distances**2 - fence**2) * (clean.taxon_counts - 3)
    return np.asarray(excess > _ONE_INTERCHANGE)


def _named_sequences(
    odd: list[OddLeaf], ordered: Ordered, gene_names: tuple[str, ...], taxon_names: list[str]
) -> tuple[OddSequence, ...]:
    return tuple(
        OddSequence(
            gene := int(ordered.trees[leaf.gene]),
            gene_names[gene],
            taxon_names[ordered.taxa[ordered.forest.taxa_of(leaf.gene)[leaf.leaf]]],
            leaf.score,
            "long edge" if leaf.is_long else "misplaced",
        )
        for leaf in odd
    )
