"""Outliers as a table, and their causes in sentences."""

import math
from collections.abc import Sequence

from gtp_cli.stats.outliers.causes import Cause
from gtp_cli.stats.outliers.scores import Outliers
from gtp_cli.text.layout import paragraph
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.newick import braced, listed_taxa
from gtp_cli.writing.tables import table, tree_columns

_MOST_EXPLAINED = 10


def as_table(result: Outliers, files: Sequence[str], digits: int) -> bytes:
    order = result.ranking
    causes = [result.causes.get(tree) for tree in order]
    columns = tree_columns([result.names[tree] for tree in order], [files[tree] for tree in order]) | {
        "score": result.scores[order].tolist(),
        "outlier": result.is_outlier[order].tolist(),
        "cause": [str(cause).replace('"', "'") if cause else "NA" for cause in causes],
        "cause_share": [cause.share if cause else math.nan for cause in causes],
    }
    return table(columns, digits)


def summary(result: Outliers) -> str:
    flagged = result.ranking[: int(result.is_outlier.sum())]
    lines = [
        f"{counted(len(flagged), 'outlier')} among {len(result.names):,} trees. A score is a tree's distance "
        f"to its {counted(result.neighbors, 'nearest tree')}, where 1 is usual and over {result.fence:.3g} "
        f"is far out."
    ]
    given = set()
    for tree in flagged[:_MOST_EXPLAINED]:
        if cause := result.causes.get(tree):
            finding, advice = _explanation(cause)
            if result.is_posterior:
                advice = ""
            lines.append(
                f"{result.names[tree]} ({result.scores[tree]:.3g}): {finding}. "
                f"{'' if advice in given else advice}"
            )
            given.add(advice)
    if result.causes and len(flagged) > _MOST_EXPLAINED:
        lines.append("The table has the causes of the other outliers.")
    if flagged and result.is_posterior:
        lines.append(
            "These trees come from a sampler, and share one alignment. An outlier among them is burn-in or "
            "the tail of the posterior: gtp diagnose tells how much burn-in to drop."
        )
    elif flagged:
        lines.append("To leave the outliers out of another command, give it the table with --exclude.")
    return "\n".join(paragraph(line, "  " if number else "") for number, line in enumerate(lines))


def _explanation(cause: Cause) -> tuple[str, str]:
    """Return a cause in words: what was found, and what to do."""
    length, usual = cause.length, cause.central_length
    if cause.kind == "rate":
        return (
            f"its edges are about {length:.2g} times as long as a typical tree's",
            "That suggests another rate, and not another history.",
        )
    edge = cause.taxa[0] if cause.kind == "leaf" else braced(cause.taxa, 4)
    lengths = f"the edge to {edge} is {length:.3g} long, against {usual:.3g} in a typical tree"
    if cause.path.start.space.normalize or cause.path.start.space.tempered:
        lengths = f"once both are scaled, {lengths}"
    if cause.kind == "leaf":
        return lengths, "Check that sequence for misalignment, contamination or paralogy."
    if length and usual:
        return lengths, "Check the alignment, and whether that clade is a paralog."
    if cause.misplaced:
        return (
            f"it differs from a typical tree mainly in where it puts {listed_taxa(cause.misplaced)}",
            "Check for swapped labels, contamination or transfer.",
        )
    advice = "Check for paralogy or transfer."
    if length:
        return f"it has an edge of length {length:.3g} to {edge}, a clade that a typical tree lacks", advice
    return f"it lacks the usual clade {edge}", advice
