"""Sets aside the taxa that very few trees have.

All their paths come from those few trees, which could thus outvote any number of others.
"""

from dataclasses import replace

import numpy as np

from gtp_cli.kernel.arrays import FEWEST_TAXA, Forest
from gtp_cli.treespace.patchy.overlap import separate_groups
from gtp_cli.treespace.patchy.restricting import Part, renumbered

# A taxon is rare in under this many trees, or under this share of those that have the usual taxon.
_FEWEST_TREES, _LEAST_SHARE = 5, 0.02
_NEVER_RARE = 0.25  # A taxon with this share is never rare, so that a small sample keeps its taxa.


def resolved_part(forest: Forest) -> Part:
    """Return the trees that have an interior edge, on their own taxa."""
    trees = np.flatnonzero(np.diff(forest.start) > 1)
    resolved = forest.chosen(trees)
    taxa, numbers = np.unique(resolved.leaf_taxon, return_inverse=True)
    resolved = replace(resolved, leaf_taxon=numbers.astype(np.int32), taxon_count=len(taxa))
    return Part(resolved, trees, taxa.astype(np.int64))


def common_part(forest: Forest) -> Part | None:
    """Return the resolved trees without the rare taxa, or None if there are none or they cannot be spared."""
    counts = np.bincount(forest.leaf_taxon, minlength=forest.taxon_count)
    usual = np.median(counts[forest.leaf_taxon])
    is_common = counts >= min(max(_FEWEST_TREES, _LEAST_SHARE * usual), _NEVER_RARE * usual)
    if is_common.all():
        return None
    sizes = np.add.reduceat(is_common[forest.leaf_taxon], forest.leaf_start[:-1], dtype=np.int64)
    if not len(large := np.flatnonzero(sizes > FEWEST_TAXA)):
        return None
    numbers = np.where(is_common, np.cumsum(is_common) - 1, -1).astype(np.int32)
    common, trees, taxa = resolved_part(renumbered(forest.chosen(large), numbers))
    if len(trees) < max(_FEWEST_TREES, len(forest) / 2):
        return None
    if len(separate_groups(common.leaf_taxon, common.leaf_start, common.taxon_count)) > 1:
        return None
    return Part(common, large[trees], np.flatnonzero(is_common)[taxa])
