"""How the trees of a sample overlap in their taxa."""

from collections.abc import Sequence

import numpy as np

from gtp_cli.kernel.arrays import FEWEST_TAXA, Ints, Longs
from gtp_cli.text.phrases import listed
from gtp_cli.treespace.newick import braced


def separate_groups(taxa: Ints, start: Longs, taxon_count: int) -> list[list[int]]:
    """The groups of taxa that no tree connects, largest first. Tree i has `taxa[start[i] : start[i + 1]]`."""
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


def laid_end_to_end(taxa_of_trees: Sequence[Ints]) -> tuple[Ints, Longs]:
    return np.concatenate(taxa_of_trees), np.cumsum([0, *map(len, taxa_of_trees)])


def separation_problem(groups: list[list[int]], names: Sequence[str]) -> str:
    shown = [braced([names[taxon] for taxon in taxa], 3) for taxa in groups[:3]]
    return (
        f"the taxa fall into {len(groups):,} groups that no tree connects: {listed(shown, 3, len(groups))}. "
        "If these are the same taxa under other names, match them with --taxon-pattern or --rename. "
        "Else give each group's trees to a run of their own."
    )


def pairs_have_distances(taxa_of_trees: Sequence[Ints], taxon_count: int, every: bool) -> bool:
    """Whether some pair of trees, or `every` pair, shares enough taxa for a distance."""
    sizes = sorted(map(len, taxa_of_trees))
    if sizes[0] + sizes[1] - taxon_count >= FEWEST_TAXA:
        return True
    leaves, starts = laid_end_to_end(taxa_of_trees)
    for tree, taxa in enumerate(taxa_of_trees[1:], 1):
        has_taxon = np.zeros(taxon_count, np.int32)
        has_taxon[taxa] = 1
        is_enough = np.add.reduceat(has_taxon[leaves[: starts[tree]]], starts[:tree]) >= FEWEST_TAXA
        if not is_enough.all() if every else is_enough.any():
            return not every
    return every
