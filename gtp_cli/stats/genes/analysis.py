"""The steps of `gtp genes`, in order. Each is a file, and takes only what earlier steps made."""

import numpy as np

from gtp_cli.stats.genes.clade_table import CladeTable
from gtp_cli.stats.genes.description import named_histories, named_region, named_sequence
from gtp_cli.stats.genes.edges import find_edges
from gtp_cli.stats.genes.gene_map import map_of_genes
from gtp_cli.stats.genes.histories import find_histories
from gtp_cli.stats.genes.landmarks import Landmarks
from gtp_cli.stats.genes.odd_sequences import find_odd_leaves
from gtp_cli.stats.genes.outliers import find_outliers
from gtp_cli.stats.genes.path_table import PathTable
from gtp_cli.stats.genes.regions import find_regions
from gtp_cli.stats.genes.result import Genes
from gtp_cli.stats.genes.sample import GeneSample
from gtp_cli.treespace.trees import Trees


def analyse_genes(
    trees: Trees, count: int | None, threshold: float, with_map: bool, jobs: int | None
) -> Genes:
    sample = GeneSample.of(trees)
    paths = PathTable.of(sample)
    landmarks = Landmarks(sample.genes, paths.guide(), jobs)
    clades = CladeTable.of_commonest(sample.firm, landmarks.trees)
    regions = find_regions(sample, clades)
    histories = find_histories(sample, paths, landmarks, clades, regions, count, jobs)
    edges = find_edges(sample, histories, regions)
    odd = find_odd_leaves(sample, paths, histories, regions, threshold)
    is_outlier = find_outliers(sample, histories, odd, jobs)
    return Genes(
        trees=trees,
        rates=sample.by_input(np.where(paths.rates > 0, paths.rates, np.nan), np.nan),
        labels=sample.by_input(histories.labels + 1, 0),
        distances=sample.by_input(histories.distances, np.nan),
        is_outlier=sample.by_input(is_outlier, False),
        is_undecided=sample.by_input(histories.is_undecided, False),
        histories=tuple(named_histories(sample, histories)),
        is_distinct=histories.is_distinct,
        sequences=tuple(named_sequence(sample, leaf) for leaf in odd),
        threshold=threshold,
        map=map_of_genes(sample, paths, landmarks, histories, jobs) if with_map else None,
        edges=tuple(edges),
        regions=tuple(named_region(sample, stretch) for stretch in regions.stretches),
        is_scored=sample.by_input(paths.is_informative, False),
        has_lengths=sample.has_lengths,
        linkage=regions.linkage,
    )
