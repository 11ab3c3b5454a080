"""How the trees of a sample overlap in their taxa."""

from collections.abc import Sequence

import numpy as np

from gtp_cli.kernel.arrays import FEWEST_TAXA, Ints, Longs
from gtp_cli.text.phrases import listed, quoted
from gtp_cli.treespace.newick import braced

# `genes` and --fill hold a table of all pairs of taxa, and its tree takes time in the cube of their number.
_MOST_TAXA = 10_000
# The limit is lower where a tree has on average under this share of the taxa.
_MOST_SPARSE_TAXA, _SPARSE = 2000, 0.02


def problem_with_taxa(taxa: Ints, start: Longs, names: Sequence[str]) -> str | None:
    """Say why no one tree can be made from these trees, or return None if it can.

    Tree i has `taxa[start[i] : start[i + 1]]`.
    """
    usual = len(taxa) / (len(start) - 1)
    is_sparse = usual < _SPARSE * len(names)
    if len(names) > (limit := _MOST_SPARSE_TAXA if is_sparse else _MOST_TAXA):
        condition = f" for trees with under {_SPARSE:.0%} of the taxa" if is_sparse else ""
        return (
            f"there are {len(names):,} taxa in all, and {usual:,.0f} in a tree on average. That is past the "
            f"limit of {limit:,}{condition}. If names "
            f"such as {quoted(names[0])} still carry their gene, cut that off with --taxon-pattern. Else "
            "drop taxa with --exclude."
        )
    if len(groups := separate_groups(taxa, start, len(names))) == 1:
        return None
    shown = [braced([names[taxon] for taxon in group], 3) for group in groups[:3]]
    return (
        f"the taxa fall into {len(groups):,} groups that no tree connects: {listed(shown, 3, len(groups))}. "
        "If these are the same taxa under other names, match them with --taxon-pattern or --rename. "
        "Else give each group's trees to a run of their own."
    )


def separate_groups(taxa: Ints, start: Longs, taxon_count: int) -> list[list[int]]:
    """Return the groups of taxa that no tree connects, largest first."""
    group, is_settled = np.arange(taxon_count), False
    while not is_settled:
        # Each group joins the lowest that it meets in a tree.
        met = group[taxa]
        lowest = np.repeat(np.minimum.reduceat(met, start[:-1]), np.diff(start))
        is_settled = np.array_equal(met, lowest)
        np.minimum.at(group, met, lowest)
        while not np.array_equal(group, group[group]):
            group = group[group]
    order = np.argsort(group, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(group[order])) + 1)
    return sorted((taxa.tolist() for taxa in groups), key=len, reverse=True)


def pairs_have_distances(taxa: Ints, start: Longs, taxon_count: int, every: bool) -> bool:
    """Whether some pair of trees, or `every` pair, shares enough taxa for a distance."""
    if np.sort(np.diff(start))[:2].sum() - taxon_count >= FEWEST_TAXA:
        return True
    for tree in range(1, len(start) - 1):
        has_taxon = np.zeros(taxon_count, np.int32)
        has_taxon[taxa[start[tree] : start[tree + 1]]] = 1
        is_enough = np.add.reduceat(has_taxon[taxa[: start[tree]]], start[:tree]) >= FEWEST_TAXA
        if not is_enough.all() if every else is_enough.any():
            return not every
    return every
