"""The steps of `gtp genes`, in order. Each takes only what earlier steps made."""

from dataclasses import replace

import numpy as np

from gtp_cli.stats.embedding import Embedding
from gtp_cli.stats.genes.description import named_histories, named_region, named_sequence
from gtp_cli.stats.genes.edges.uneven import find_edges
from gtp_cli.stats.genes.histories.search import Histories, find_histories
from gtp_cli.stats.genes.histories.subsample import Subsample
from gtp_cli.stats.genes.measures.clades import CladeTable
from gtp_cli.stats.genes.measures.patristic import PathTable
from gtp_cli.stats.genes.measures.sample import GeneSample
from gtp_cli.stats.genes.outliers.far import find_outliers
from gtp_cli.stats.genes.outliers.halves import rates_within_halves
from gtp_cli.stats.genes.regions.search import find_regions
from gtp_cli.stats.genes.result import Genes
from gtp_cli.stats.genes.sequences.search import find_odd_leaves
from gtp_cli.treespace.patchy.filling import Guide
from gtp_cli.treespace.trees import Trees


def analyse_genes(
    trees: Trees, count: int | None, threshold: float, with_map: bool, jobs: int | None
) -> Genes:
    """Run every step of `gtp genes`. `count` forces the number of histories."""
    sample = GeneSample.of(trees)
    paths = PathTable.of(sample)
    subsample = Subsample(sample.genes, paths.guide(), jobs)
    clades = CladeTable.of_commonest(sample.nonempty, subsample.trees)
    regions = find_regions(sample, clades)
    histories = find_histories(sample, paths, subsample, clades, regions, count, jobs)
    edges = find_edges(sample, histories, regions)
    is_cut = ~np.isnan(within_halves := rates_within_halves(sample, paths))
    odd = find_odd_leaves(sample, paths, histories, regions, is_cut, threshold)
    is_outlier = is_cut | find_outliers(sample, histories, odd, jobs)
    rates = np.where(is_cut, within_halves, paths.rates)
    return Genes(
        trees=trees,
        rates=sample.by_input(np.where(rates > 0, rates, np.nan), np.nan),
        labels=sample.by_input(histories.labels + 1, 0),
        distances=sample.by_input(histories.distances, np.nan),
        is_outlier=sample.by_input(is_outlier, False),
        is_undecided=sample.by_input(histories.is_undecided, False),
        histories=tuple(named_histories(sample, histories)),
        is_distinct=histories.is_distinct,
        sequences=tuple(named_sequence(sample, leaf) for leaf in odd),
        threshold=threshold,
        map=_map_of_genes(sample, paths, subsample, histories, jobs) if with_map else None,
        edges=tuple(edges),
        regions=tuple(named_region(sample, stretch) for stretch in regions.stretches),
        is_scored=sample.by_input(paths.is_informative, False),
        has_lengths=sample.has_lengths,
        linkage=regions.linkage,
        is_cut_in_two=sample.by_input(is_cut, False),
        rare_taxa=tuple(trees.taxa[taxon] for taxon in sample.rare_taxa.tolist()),
        order=sample.order,
    )


def _map_of_genes(
    sample: GeneSample, paths: PathTable, subsample: Subsample, histories: Histories, jobs: int | None
) -> Embedding:
    """Place the genes on two principal coordinates, after filling in the taxa that they lack."""
    if histories.is_distinct and len(histories.centres) > 1:
        # Filled from the guide of all genes, a history would fall apart by the taxa that its genes lack.
        guide = Guide([histories.centres[label] for label in histories.labels.tolist()], paths.rates)
        subsample = Subsample(sample.genes, guide, jobs)
    found = subsample.map()
    return replace(found, coordinates=sample.by_input(found.coordinates, np.nan), names=sample.trees.names)
