"""The odd sequences and the outliers in sentences, held against what sound sets have too."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from gtp_cli.kernel.arrays import Flags
from gtp_cli.stats.genes.constants import (
    FEWEST_GENES,
    GROSS_SCORE,
    LEAST_OFTEN,
    ODD_OFTEN,
    SOUND_FLAGS,
    SOUND_OUTLIERS,
    THRESHOLD,
)
from gtp_cli.stats.genes.result import Genes, Region
from gtp_cli.text.phrases import counted, listed
from gtp_cli.writing.reports.genes.edges import SHOWN


def odd_sequences(result: Genes) -> Iterator[str]:
    odd, leaves = result.sequences, int(result.taxon_counts.sum())
    if not odd:
        return
    cause = "Contamination, a paralog or a bad alignment can cause them."
    if has_few_odd_sequences(result):
        cause = f"That count is within chance for sound sets, where about {SOUND_FLAGS:.1%} are flagged"
        cause += f", but those seldom score over {GROSS_SCORE}." if has_gross_sequence(result) else "."
    yield (
        f"{counted(len(odd), 'odd sequence')} ({len(odd) / leaves:.2%} of all), in "
        f"{counted(int(np.count_nonzero(result.odd_taxa)), 'gene')}. {cause} The oddest:"
    )
    for gene in list({each.gene: None for each in odd})[:SHOWN]:
        shown = [f"{each.taxon} ({each.cause}, score {each.score:.1f})" for each in odd if each.gene == gene]
        yield f"  {result.names[gene]}: {listed(shown, 2)}"
    if often := _often_odd(result):
        yield f"Odd in many genes, as a bad sample or a hybrid would be: {listed(often, SHOWN)}."


def _often_odd(result: Genes) -> list[str]:
    genes_with = dict(
        zip(result.trees.taxa, np.bincount(result.trees.forest.leaf_taxon).tolist(), strict=True)
    )
    share = max(LEAST_OFTEN, ODD_OFTEN * len(result.sequences) / result.taxon_counts.sum())
    return [
        f"{taxon} ({count:,} of {genes_with[taxon]:,})"
        for taxon, count in Counter(each.taxon for each in result.sequences).most_common()
        if count >= max(FEWEST_GENES, genes_with[taxon] * share)
    ]


def has_few_odd_sequences(result: Genes) -> bool:
    """Return whether the odd sequences are no more than sound sets have, and spread as chance would.

    That is known for the default threshold alone.
    """
    leaves = int(result.taxon_counts[result.is_scored].sum())
    return (
        result.threshold == THRESHOLD
        and _is_within_chance(len(result.sequences), SOUND_FLAGS * leaves)
        and not _often_odd(result)
        and not any(is_faulty(result, region) for region in result.regions)
    )


def has_gross_sequence(result: Genes) -> bool:
    return any(odd.score > GROSS_SCORE for odd in result.sequences)


def is_faulty(result: Genes, region: Region) -> bool:
    """Return whether most genes of a region have odd sequences, so that it may be a batch of bad data."""
    return bool(np.mean(result.odd_taxa[region.members] > 0) > 0.5)


def outliers(result: Genes) -> Iterator[str]:
    if result.is_cut_in_two.any():
        yield (
            "Outliers that one huge edge cuts in two, as paralogs or a broken alignment would: "
            f"{_farthest(result, result.is_cut_in_two)}. Either half may be wrong, so their sequences are "
            "not judged."
        )
    if (is_far := result.is_outlier & ~result.is_cut_in_two).any():
        usual = " Sound sets often have as many." if has_few_far_genes(result) else ""
        yield (
            "Outliers, far from every history even without their odd sequences: "
            f"{_farthest(result, is_far)}.{usual}"
        )


def _farthest(result: Genes, is_chosen: Flags) -> str:
    genes = sorted(np.flatnonzero(is_chosen).tolist(), key=lambda gene: -result.distances[gene])
    return listed([result.names[gene] for gene in genes], 10)


def has_few_far_genes(result: Genes) -> bool:
    far = int(np.count_nonzero(result.is_outlier & ~result.is_cut_in_two))
    return _is_within_chance(far, SOUND_OUTLIERS * len(result.names))


def _is_within_chance(count: int, expected: float) -> bool:
    """Return whether a count is what a sound set could have.

    Sound sets differ by half among themselves, and a count is allowed two standard deviations besides.
    """
    return count <= max(1, 1.5 * expected + 2 * math.sqrt(expected))
