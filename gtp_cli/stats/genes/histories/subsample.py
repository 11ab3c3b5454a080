"""A random sample of the genes, filled with the taxa that they lack. It serves for first guesses and the map.

Filling pulls the trees towards the guide tree, and trees that lack the same taxa become alike. Filled trees
therefore never count as evidence.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.run import matrix_of
from gtp_cli.batch.tiles import Job, spans
from gtp_cli.kernel.arrays import Floats, Forest, Space
from gtp_cli.kernel.metrics import Metric
from gtp_cli.stats.embedding import DENSE_UP_TO, Embedding, principal_coordinates
from gtp_cli.stats.square import quotient
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.patchy.filling import Guide, filled_by
from gtp_cli.treespace.patchy.tempering import tempered

_SPACE = Space(leaf_edges=False)


class Subsample:
    """The first genes of a `GeneSample`, filled and tempered so that they can all be compared."""

    def __init__(self, genes: Forest, guide: Guide, jobs: int | None) -> None:
        self._genes, self._guide, self._jobs = genes, guide, jobs
        self.count = min(len(genes), DENSE_UP_TO)
        self.trees = self._comparable(range(self.count))

    def _comparable(self, chosen: Sequence[int]) -> Forest:
        return tempered(filled_by(self._guide, self._genes, chosen))

    def distances(self, metric: Metric) -> Floats:
        return matrix_of(Job(self.trees, _SPACE, metric, Pairing(self.count)), self._jobs)

    def map(self) -> Embedding:
        """Return two principal coordinates for all genes.

        The genes outside the subsample are placed by their distances to the genes in the subsample (Gower
        1968).
        """
        distances, unnamed = self.distances("geodesic"), ("",) * self.count
        axes = principal_coordinates(DistanceMatrix(distances, unnamed, unnamed), 2)
        blocks, mean_squares = [axes.coordinates], np.mean(distances**2, axis=0)
        projection = axes.coordinates * quotient(np.ones(2), 2 * axes.eigenvalues, 0)
        for span in spans(len(self._genes) - self.count, self.count):
            others = self._comparable(range(self.count + span.start, self.count + span.stop))
            both = Forest.joined([others, self.trees])
            job = Job(both, _SPACE, "geodesic", Pairing(len(span), self.count))
            blocks.append((mean_squares - matrix_of(job, self._jobs) ** 2) @ projection)
        return replace(axes, coordinates=np.vstack(blocks))
