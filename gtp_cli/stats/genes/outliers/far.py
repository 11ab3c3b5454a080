"""The genes that are far from every history, even without their odd sequences."""

import numpy as np

from gtp_cli.kernel.arrays import Flags
from gtp_cli.stats.fence import outer_fence
from gtp_cli.stats.genes.constants import NEARLY_UNRELATED
from gtp_cli.stats.genes.histories.centres import distances_to
from gtp_cli.stats.genes.histories.search import Histories
from gtp_cli.stats.genes.measures.sample import GeneSample
from gtp_cli.stats.genes.sequences.search import OddLeaf
from gtp_cli.treespace.patchy.restricting import with_leaves

# At norm 1, one interchange among n equal edges adds this, over n, to the squared distance.
_INTERCHANGE = 4


def find_outliers(sample: GeneSample, histories: Histories, odd: list[OddLeaf], jobs: int | None) -> Flags:
    """Return for each gene whether it lies beyond the outer fence by more than two interchanges.

    The margin is needed because lineage sorting sometimes gives a small gene two interchanges.
    """
    genes, distances = sample.genes, histories.distances.copy()
    is_kept = np.ones(len(genes.leaf_taxon), bool)
    is_kept[[genes.leaf_start[each.gene] + each.leaf for each in odd]] = False
    clean = sample.as_read(with_leaves(genes, is_kept))
    if changed := sorted({each.gene for each in odd}):
        by_centre = [
            distances_to(centre, sample, clean.chosen(changed), jobs) for centre in histories.centres
        ]
        distances[changed] = np.min(by_centre, axis=0)
    # Unrelated trees are about 2 apart and no others are more, so the outer fence may be out of reach.
    lower, upper = np.quantile(distances, [0.25, 0.75])
    fence = min(outer_fence(distances), max(2 * upper - lower, NEARLY_UNRELATED))
    return np.asarray((distances**2 - fence**2) * (clean.taxon_counts - 3) > 2 * _INTERCHANGE)
