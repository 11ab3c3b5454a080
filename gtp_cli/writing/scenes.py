"""Each result as a point for each tree, with its axes and colours. Pictures and pages both draw these."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from gtp_cli.kernel.arrays import Floats
from gtp_cli.stats.chains.diagnosis import Diagnosis, chain_names
from gtp_cli.stats.clusters import Clusters
from gtp_cli.stats.embedding import Embedding
from gtp_cli.stats.fence import outer_fence
from gtp_cli.stats.genes.result import Genes
from gtp_cli.stats.line.projection import Projection
from gtp_cli.stats.outliers.scores import Outliers
from gtp_cli.text.phrases import counted
from gtp_cli.writing.colours import BLUE, VERMILION, Groups, by_label
from gtp_cli.writing.reports.embedding import axis_label, fidelity

_ALL_NAMED_UP_TO = 10

_MOST_LONE_TREES = 5


@dataclass(frozen=True, eq=False)
class Scene:
    """A point for each tree, with all else that a picture or a chart of them shows."""

    title: str
    names: Sequence[str]
    points: Floats  # [tree, x and y]; NaN for a tree that has no place
    x_label: str
    y_label: str
    groups: Groups
    flagged: list[int]  # the trees that stand out, most first
    remarks: Mapping[int, str] = field(default_factory=dict)  # by tree
    is_map: bool = False  # whether both axes have one scale
    is_logarithmic: bool = False  # in y
    fidelity: str = ""
    upright_lines: Sequence[float] = ()
    level_line: float | None = None
    means: Sequence[Floats] = ()  # lines to draw over the points, each as [point, x and y]
    row_labels: Sequence[str] = ()  # for y = 0, -1 and so on, in place of numbers

    def points_of(self, group: int) -> Floats:
        """Return the points of a group that have a place, in the order of the trees."""
        return np.asarray(self.points[(self.groups.of_tree == group) & ~np.isnan(self.points[:, 1])])


def from_middle(points: Floats) -> Floats:
    return np.asarray(np.linalg.norm(points - np.nanmedian(points, axis=0), axis=1))


def outliers(points: Floats) -> list[int]:
    """Return the points past Tukey's outer fence in distance from the median, farthest first.

    Of just a few points, all are returned.
    """
    distance = from_middle(points)
    fence = outer_fence(distance[~np.isnan(distance)]) if len(points) > _ALL_NAMED_UP_TO else -1
    return [tree for tree in np.argsort(-distance, kind="stable").tolist() if distance[tree] > fence]


def _alone_in_their_groups(groups: Groups) -> list[int]:
    """Return the trees that are each a whole group, such as a summary tree beside a run, if they are few."""
    _, first_trees, sizes = np.unique(groups.of_tree, return_index=True, return_counts=True)
    alone = first_trees[sizes == 1].tolist()
    return list(alone) if len(alone) <= _MOST_LONE_TREES else []


def of_map(embedding: Embedding, groups: Groups, method: str = "Principal coordinates") -> Scene:
    points = embedding.coordinates[:, :2]
    return Scene(
        f"{method} of {counted(len(points), 'tree')}",
        embedding.names,
        points,
        axis_label(embedding, 0),
        axis_label(embedding, 1),
        groups,
        list(dict.fromkeys([*_alone_in_their_groups(groups), *outliers(points)])),
        is_map=True,
        fidelity=fidelity(embedding),
    )


def of_clusters(result: Clusters) -> Scene:
    assert result.map is not None
    remarks = [
        f"cluster {label}, silhouette {silhouette:.2f}"
        for label, silhouette in zip(result.labels.tolist(), result.silhouettes.tolist(), strict=True)
    ]
    scene = of_map(result.map, by_label(result.labels, "cluster", "smaller clusters"))
    return replace(scene, remarks=dict(enumerate(remarks)))


def of_outliers(result: Outliers) -> Scene:
    flagged, scores = int(result.is_outlier.sum()), result.scores
    remarks = {
        tree: "no score" if np.isnan(score) else f"score {score:.3g}"
        for tree, score in enumerate(scores.tolist())
    }
    for tree, cause in result.causes.items():
        remarks[tree] += f"; cause: {cause}"
    return Scene(
        f"{counted(flagged, 'outlier')} among {np.count_nonzero(~np.isnan(scores)):,} trees",
        result.names,
        np.column_stack([np.argsort(result.ranking) + 1, scores]),
        "rank",
        f"score: distance to the {result.neighbors} nearest trees, over the usual",
        Groups(result.is_outlier.astype(np.int64), ["", ""], (BLUE, VERMILION)),
        result.ranking[:flagged],
        remarks,
        is_logarithmic=bool(np.nanmax(scores) > 20 and np.nanmin(scores) > 0),
        level_line=result.fence,
    )


def of_projection(result: Projection, groups: Groups) -> Scene:
    points, path = np.column_stack([result.positions, result.distances]), result.geodesic
    subject = "The best geodesic found" if result.is_fitted else "The geodesic"
    return Scene(
        f"{subject} explains {result.explained:.1%} of the variance",
        result.names,
        points,
        "position λ (dotted: the topology changes)" if path.boundaries else "position λ",
        "distance from the geodesic",
        groups,
        outliers(points * [path.length, 1]),
        upright_lines=path.boundaries,
    )


def of_genes(result: Genes) -> Scene:
    assert result.map is not None
    remarks = {
        gene: f"history {label}, rate {rate:.2g}"
        + (", an outlier" if is_outlier else "")
        + (", cut in two by one edge" if result.is_cut_in_two[gene] else "")
        if label
        else "too small to judge"
        for gene, (label, rate, is_outlier) in enumerate(
            zip(result.labels.tolist(), result.rates.tolist(), result.is_outlier.tolist(), strict=True)
        )
    }
    return replace(
        of_map(result.map, by_label(result.labels, "history", "smaller histories")),
        title=f"{counted(len(result.names), 'gene')}, filled and tempered for this map",
        flagged=sorted(np.flatnonzero(result.is_outlier).tolist(), key=lambda gene: -result.distances[gene]),
        remarks=remarks,
    )


def by_chain(result: Diagnosis) -> Groups:
    sizes = [chain.trees for chain in result.chains]
    return Groups(np.repeat(np.arange(len(sizes)), sizes), chain_names(result.chains))


def of_chains(result: Diagnosis) -> Scene:
    assert result.map is not None
    groups = by_chain(result)
    remarks = [
        f"tree {number:,} of {name}"
        for name, chain in zip(groups.labels, result.chains, strict=True)
        for number in chain.numbers
    ]
    scene = of_map(result.map, groups)
    return replace(scene, title="Map: the chains should overlap", remarks=dict(enumerate(remarks)))


def of_traces(result: Diagnosis) -> Scene:
    numbers = [number for chain in result.chains for number in chain.numbers]
    trace = np.concatenate([chain.trace for chain in result.chains])
    if np.count_nonzero(trace == 0) == 1:  # The central tree itself would be a spike down to 0.
        trace = np.where(trace == 0, np.nan, trace)
    is_unsettled = suggested_burnin(result) is not None
    return Scene(
        "Trace: it should be a level band",
        (),
        np.column_stack([numbers, trace]),
        "tree in the run (shaded: suggested burn-in)" if is_unsettled else "tree in the run",
        "distance from the most central tree",
        by_chain(result),
        [],
    )


def suggested_burnin(result: Diagnosis) -> tuple[float, float] | None:
    """Return the stretch of the trace that should be dropped, or None if there is none."""
    ends = [chain.suggested_burnin for chain in result.chains if chain.suggested_burnin > chain.burnin]
    return (min(chain.burnin for chain in result.chains), max(ends) + 0.5) if ends else None
