"""Why a tree is far from a central one: one edge, one rate for all edges, or taxa in another place."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Flags, Floats
from gtp_cli.kernel.metrics import METRICS, Metric
from gtp_cli.stats.central import central_tree, usual_trees_with_most_taxa
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.geodesic_arrays import GeodesicArrays
from gtp_cli.treespace.geodesics import Geodesic, TooFewTaxaError
from gtp_cli.treespace.newick import edge_name
from gtp_cli.treespace.trees import Trees

_MOST_MISPLACED = 3


@dataclass(frozen=True, eq=False)
class Cause:
    """What adds most to an outlier's squared distance from a central tree. `str` gives it in a few words.

    Attributes
    ----------
    kind, share
        "leaf", "clade" or "rate", and the share of the squared distance that it explains.
    taxa
        The taxa of the edge, or none for a rate.
    length, central_length
        The edge's length in the two trees, 0 where it is absent. For a rate, they are that rate and 1.
    path
        The `Geodesic` from the outlier to the central tree.

    Examples
    --------
    >>> from gtp_cli import outliers, read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> str(outliers(trees).causes[40])
    'all edges longer'
    """

    kind: Literal["leaf", "clade", "rate"]
    share: float
    taxa: Split
    length: float
    central_length: float
    path: Geodesic = field(repr=False)

    def __str__(self) -> str:
        if self.kind == "rate":
            return f"all edges {'longer' if self.length > 1 else 'shorter'}"
        return edge_name(self.taxa)

    @cached_property
    def misplaced(self) -> Split:
        """The few taxa whose moves explain most of the conflict between the two trees, if there are any."""
        return tuple(self.path.start.taxa[taxon] for taxon in self.path.arrays.mainly_moved(_MOST_MISPLACED))


def find_causes(
    trees: Trees, scores: Floats, flagged: list[int], metric: Metric, seed: int, jobs: int | None
) -> dict[int, Cause]:
    if trees.space.pairwise:
        centres = usual_trees_with_most_taxa(trees, scores, [trees[tree].taxa for tree in flagged])
    else:
        centres = [central_tree(trees, scores, metric, seed, jobs)] * len(flagged)
    causes = {}
    for tree, centre in zip(flagged, centres, strict=True):
        with suppress(TooFewTaxaError):
            if cause := cause_of(Geodesic(trees[tree], trees[centre]), metric):
                causes[tree] = cause
    return causes


class _Edges(NamedTuple):
    """The lengths of all edges in both trees.

    The leaf edges come first, then the outlier's interior edges, then those of the central tree alone.
    """

    length: Floats
    central_length: Floats


def _edges(arrays: GeodesicArrays) -> _Edges:
    a, b = arrays.a, arrays.b
    only_central = b.length.copy()
    only_central[arrays.partner] = 0
    return _Edges(
        np.concatenate([a.leaf_length, a.length, np.zeros(len(b.length))]),
        np.concatenate([b.leaf_length, b.length[arrays.partner], only_central]),
    )


def _parts(arrays: GeodesicArrays, edges: _Edges, rate: float, metric: Metric) -> Floats:
    """Return each edge's part of the squared distance, after the central tree is scaled by `rate`."""
    if not METRICS[metric].needs_lengths:
        is_unshared: Flags = (edges.length > 0) != (edges.central_length > 0)
        is_unshared[: len(arrays.a.leaf_length)] = False
        return is_unshared.astype(np.float64)
    # The kernel has the leaf edges last.
    return np.roll(arrays.compiled.parts_by_edge(rate, metric == "geodesic"), len(arrays.a.leaf_length))


def _typical_rate(edges: _Edges, leaves: int) -> float:
    """Return the median ratio of the shared edges' lengths, weighted by their lengths in the central tree."""
    is_shared = (edges.central_length > 0) & ((edges.length > 0) | (np.arange(len(edges.length)) < leaves))
    if not is_shared.any():
        return 1.0
    ratios = edges.length[is_shared] / edges.central_length[is_shared]
    order = np.argsort(ratios)
    weight = np.cumsum(edges.central_length[is_shared][order])
    return float(ratios[order[np.searchsorted(weight, weight[-1] / 2)]])


def cause_of(path: Geodesic, metric: Metric) -> Cause | None:
    """Return what adds most to the length of a geodesic, or None if its length is 0."""
    arrays, leaves = path.arrays, len(path.start.taxa)
    edges = _edges(arrays)
    parts = _parts(arrays, edges, 1.0, metric)
    if not (total := float(parts.sum())):
        return None
    rate = _typical_rate(edges, leaves)
    rescaled = _parts(arrays, edges, rate, metric)
    if (explained := 1 - float(rescaled.sum()) / total) > max(0.5, parts.max() / total):
        if not (arrays.space.normalize or arrays.space.tempered):
            return Cause("rate", explained, (), rate, 1.0, path)
        # The rates are gone already. What scaled this tree's other edges is the one that is left over.
        parts = rescaled if rescaled.any() else parts
    edge = int(np.lexsort((edges.length, parts))[-1])
    share = float(parts[edge] / parts.sum())
    lengths = float(edges.length[edge]), float(edges.central_length[edge])
    if edge < leaves:
        return Cause("leaf", share, (path.start.taxa[edge],), *lengths, path)
    side = int(edge >= leaves + len(arrays.a.length))
    (taxa,) = path.named_edges(side, [edge - leaves - side * len(arrays.a.length)])
    return Cause("clade", share, taxa, *lengths, path)
