"""Clusters as a table, and how far to trust them."""

from collections.abc import Sequence

from gtp_cli.stats.clusters import LEAST_SILHOUETTE, Clusters
from gtp_cli.text.layout import aligned, paragraph
from gtp_cli.text.phrases import counted
from gtp_cli.writing.tables import table, tree_columns

_CLEAR_SILHOUETTE = 0.5


def as_table(result: Clusters, files: Sequence[str], digits: int) -> bytes:
    medoids = set(result.medoids)
    columns = tree_columns(result.names, files) | {
        "cluster": result.labels.tolist(),
        "silhouette": result.silhouettes.tolist(),
        "medoid": [tree in medoids for tree in range(len(result.names))],
    }
    return table(columns, digits)


def summary(result: Clusters) -> str:
    lines = [
        f"cluster {label}: {counted(size, 'tree')}, around {result.names[medoid]}"
        for label, (size, medoid) in enumerate(zip(result.sizes, result.medoids, strict=True), 1)
    ]
    if tried := result.mean_silhouettes:
        rows = [["k", *map(str, tried)], ["silhouette", *(f"{value:.3f}" for value in tried.values())]]
        lines += aligned(rows, range(1, len(tried) + 1))
        lines.append(
            paragraph(
                f"The silhouette is near 1 for groups far apart, and near 0 for groups that overlap. "
                f"{_verdict(result)}"
            )
        )
    return "\n".join(lines)


def _verdict(result: Clusters) -> str:
    if result.k == 1:
        return (
            "No clear groups were found. That does not rule out a second history, which the scatter of "
            "lengths can hide: for gene trees, ask gtp genes."
        )
    if result.sizes[1] <= max(1, len(result.names) // 50) and len(result.names) > 2 * result.k:
        return (
            "Here a few trees stand apart from all the rest, which may hide other groups. "
            "Save the table of gtp outliers, and give that table to --exclude."
        )
    silhouette = result.mean_silhouettes[result.k]
    if silhouette < LEAST_SILHOUETTE:
        return "These groups overlap so much that they may be arbitrary."
    if silhouette < _CLEAR_SILHOUETTE:
        return "These groups are weak: see with --plot whether there is a gap between them."
    if result.cautions:
        return "These groups lie well apart, but see the warning for what may have made them."
    return (
        "These groups are clear. gtp path on the trees of --means says whether they differ in topology or "
        "in lengths."
    )
