"""A place on two axes for each gene, for the picture."""

from dataclasses import replace

import numpy as np

from gtp_cli.stats.embedding import Embedding
from gtp_cli.stats.genes.histories import Histories
from gtp_cli.stats.genes.landmarks import Landmarks
from gtp_cli.stats.genes.path_table import PathTable
from gtp_cli.stats.genes.sample import GeneSample
from gtp_cli.treespace.patchy.filling import Guide


def map_of_genes(
    sample: GeneSample, paths: PathTable, landmarks: Landmarks, histories: Histories, jobs: int | None
) -> Embedding:
    if histories.is_distinct and len(histories.centres) > 1:
        # Filled from the guide of all genes, a history would fall apart by the taxa that its genes lack.
        guide = Guide([histories.centres[label] for label in histories.labels.tolist()], paths.rates)
        landmarks = Landmarks(sample.genes, guide, jobs)
    found = landmarks.map()
    return replace(found, coordinates=sample.by_input(found.coordinates, np.nan), names=sample.trees.names)
