"""The typical patristic distance between each two taxa, and each gene's rate relative to these distances."""

from dataclasses import dataclass

import numpy as np

from gtp_cli.kernel.arrays import Flags, Floats, Forest
from gtp_cli.stats.genes.constants import (
    FEWEST_GENES,
    MANY_EMPTY,
    MOST_EMPTY,
    MOST_FOR_A_PATH,
    ONE_SUBSTITUTION,
    POISSON_DEVIATIONS,
    WORK_OF_PATHS,
)
from gtp_cli.stats.genes.measures.sample import GeneSample
from gtp_cli.treespace.patchy.filling import Guide
from gtp_cli.treespace.patchy.tempering import quantile_by_tree, usual_lengths
from gtp_cli.treespace.patchy.typical_paths import (
    MOST_TREES,
    completed,
    rates_against,
    tree_of_paths,
    typical_paths,
)

_ANSCOMBE = 3 / 8  # Added to a count, this gives its square root a standard deviation of 1/2 even near 0.


@dataclass(frozen=True, eq=False)
class PathTable:
    typical: Floats  # [taxon, taxon], in a gene of rate 1
    rates: Floats  # by gene; 1 is typical, and 0 means that most paths are 0
    leaf_rates: Floats  # by leaf, against its gene's; NaN if that is not known
    genes: Forest  # at rate 1
    substitutions: Floats  # by gene: the length of one, at rate 1; 0 if they are too many to matter
    is_informative: Flags  # by gene

    @classmethod
    def of(cls, sample: GeneSample) -> "PathTable":
        genes, ones = sample.genes, np.ones(len(sample))
        typical = typical_paths(genes.divided_by(_first_rates(genes)), genes_for_a_path(genes))
        if not sample.has_lengths:
            return cls(
                completed(typical, as_in_a_tree=True),
                ones,
                np.ones(len(genes.leaf_taxon)),
                genes,
                0 * ones,
                ones > 0,
            )
        rates, leaf_rates = rates_against(genes, typical)
        leaf_rates /= np.where(rates > 0, rates, np.nan)[genes.tree_of_leaf]
        usual = float(np.median(rates[rates > 0])) if rates.any() else 1.0
        rates /= usual
        scales, (empty, substitutions) = _or_guessed(rates, genes), _variation(sample)
        is_informative = (rates > 0) & (empty <= MOST_EMPTY)
        scaled = genes.divided_by(scales)
        return cls(
            completed(typical, as_in_a_tree=True) * usual,
            rates,
            leaf_rates,
            scaled,
            substitutions / scales,
            is_informative,
        )

    def guide(self) -> Guide:
        return Guide([tree_of_paths(self.typical)] * len(self.rates), self.rates)


def _variation(sample: GeneSample) -> tuple[Floats, Floats]:
    """Return for each gene the share of its edges that are empty, and the length of one substitution.

    If many edges have no substitution, the shortest of the other edges is taken to have exactly one. An edge
    that has been collapsed counts as empty.
    """
    genes = sample.genes
    lengths = np.append(genes.length, genes.leaf_length)
    trees = np.append(genes.tree_of_node, genes.tree_of_leaf)
    is_full = lengths >= sample.empty_below[trees]
    empty = 1 - np.bincount(trees[is_full], minlength=len(genes)) / (2 * genes.taxon_counts - 3)
    shortest = quantile_by_tree(lengths[is_full], trees[is_full], len(genes), ONE_SUBSTITUTION)
    return empty, shortest * np.minimum(1, empty / MANY_EMPTY)


def genes_for_a_path(genes: Forest) -> int:
    """Return the number of genes from which a median distance is taken.

    The number is larger if there are few taxa, because each gene then costs little.
    """
    return int(np.clip(WORK_OF_PATHS / genes.taxon_count**2, MOST_FOR_A_PATH, MOST_TREES))


def is_beyond_chance(own: Floats, typical: Floats, substitution: Floats) -> Flags:
    """Return whether a length is further from the typical length than Poisson noise in substitutions
    explains.
    """
    gap = np.sqrt(own + _ANSCOMBE * substitution)
    gap -= np.sqrt(typical + _ANSCOMBE * substitution)
    return np.asarray(np.abs(gap, out=gap) >= POISSON_DEVIATIONS / 2 * np.sqrt(substitution))


def _first_rates(genes: Forest) -> Floats:
    """Estimate each gene's rate, relative to the few genes with the most edges.

    Unlike the median edge length, this estimate does not depend on missing taxa. The few genes are first
    brought to one rate. Each of them serves as the model in turn, so that no single gene decides.
    """
    fullest = genes.chosen(np.argsort(-np.diff(genes.start), kind="stable")[:FEWEST_GENES])
    by_model = np.log([_rates_like(fullest, fullest.chosen([model])) for model in range(len(fullest))])
    rates = np.exp(np.median(by_model - by_model.mean(axis=1, keepdims=True), axis=0))
    return _rates_like(genes, fullest.divided_by(rates))


def _rates_like(genes: Forest, models: Forest) -> Floats:
    return _or_guessed(rates_against(genes, typical_paths(models))[0], genes)


def _or_guessed(rates: Floats, genes: Forest) -> Floats:
    """Return the rates, with a guess from the median edge for each gene that has none."""
    usual, is_known = usual_lengths(genes), rates > 0
    scale = np.median(rates[is_known] / usual[is_known]) if is_known.any() else 1 / np.median(usual)
    return np.where(is_known, rates, scale * usual)
