"""--outgroup: roots every tree at the middle of the edge that parts some taxa from the rest."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Floats, Longs, starts_of
from gtp_cli.reading.flat_trees import FlatTrees, Shape
from gtp_cli.reading.labels import taxon_finder
from gtp_cli.reading.options import ReadOptions, outgroup_names
from gtp_cli.text.phrases import listed, quoted


def rooted_on_outgroup(trees: FlatTrees, options: ReadOptions) -> FlatTrees:
    """Return the trees with their roots where --outgroup says, or as they are without that option.

    The weak edges must have length 0 by now. The result has no labels and no support values.
    """
    if options.outgroup is None or not trees:
        return trees
    outgroup = _taxa_named(options.outgroup, trees.taxa)
    if not (outgroup and _is_in_every_tree(outgroup, trees)):
        return trees
    blocks = [_rooted(block, outgroup, options.leaf_edges) for block in trees.blocks()]
    return replace(FlatTrees.joined(blocks), taxa=trees.taxa)


def _taxa_named(outgroup: str | Sequence[str], taxa: Sequence[str]) -> list[int]:
    """Return the numbers of the outgroup's taxa in the order given, and report the names that no tree has."""
    taxon_of = taxon_finder(taxa)
    is_one_name = isinstance(outgroup, str) and taxon_of(outgroup) is not None
    names = [str(outgroup)] if is_one_name else outgroup_names(outgroup)
    if unknown := [name for name in names if taxon_of(name) is None]:
        from difflib import get_close_matches

        close = get_close_matches(unknown[0], taxa, 1)
        hint = (
            f"Is {quoted(close[0])} meant?"
            if close
            else f"The taxa are {listed(list(map(quoted, taxa)), 5)}."
        )
        reporting.error(f"--outgroup: no tree has {listed(list(map(quoted, unknown)))}. {hint}")
    return [taxon for name in names if (taxon := taxon_of(name)) is not None]


def _is_in_every_tree(outgroup: list[int], trees: FlatTrees) -> bool:
    """Return whether every tree has a taxon of the outgroup, and report an error if not."""
    has_some = np.logical_or.reduceat(np.isin(trees.taxon, outgroup), trees.start[:-1])
    if lacking := [trees.origins[tree] for tree in np.flatnonzero(~has_some).tolist()]:
        others = listed([origin.place for origin in lacking[1:4]], 3, len(lacking) - 1)
        reporting.error(
            f"{lacking[0].place}: it has no taxon of --outgroup, so it cannot be rooted. Name more taxa, or "
            "leave the tree out with --exclude."
            + (f"\n  The outgroup is missing in {len(lacking):,} trees, also in {others}." if others else "")
        )
    return not lacking


def _rooted(trees: FlatTrees, outgroup: list[int], has_leaf_edges: bool) -> FlatTrees:
    """Root each tree at the middle of the outgroup's edge."""
    shape = trees.shape(as_left=True)
    stems, edge = _stems(trees, shape, outgroup), shape.edges(rooted=False)
    # An edge may be written in several parts, as at a root with two children. Its halves replace them all.
    halves = np.bincount(edge, trees.length, len(edge))[edge[stems]] / 2
    if not has_leaf_edges:
        # A leaf edge needs no length then, but half of it is about to become an interior edge.
        halves[np.isnan(halves) & np.isin(edge[stems], edge[trees.taxon >= 0])] = 0
    length = np.where(np.isin(edge, edge[stems]), 0, trees.length)
    return _hung_from(replace(trees, length=length), shape, stems, halves)


def _stems(trees: FlatTrees, shape: Shape, outgroup: list[int]) -> Longs:
    """Return for each tree a node whose edge parts the outgroup from the rest.

    If a tree has no such edge, the leaf of the first of those taxa serves, with a warning.
    """
    is_out = np.isin(trees.taxon, outgroup)
    out, rest = shape.counts_below(is_out), shape.counts_below((trees.taxon >= 0) & ~is_out)
    all_out, all_rest = (np.repeat(counts[trees.start[:-1]], trees.sizes) for counts in (out, rest))
    is_stem = ((out == all_out) & (rest == 0) | (out == 0) & (rest == all_rest)) & (all_rest > 0)
    if len(trees.is_weak):
        is_stem &= ~trees.is_weak
    stems = np.maximum.reduceat(np.where(is_stem, np.arange(len(is_stem)), -1), trees.start[:-1])
    for tree in np.flatnonzero(stems < 0).tolist():
        own = trees.taxon[trees.nodes_of(tree)].tolist()
        first = next(taxon for taxon in outgroup if taxon in own)
        stems[tree] = trees.start[tree] + own.index(first)
        message = (
            "no edge parts just the taxa of --outgroup from the rest, so this tree is rooted on "
            f"{quoted(trees.taxa[first])} alone."
        )
        reporting.warn_at("outgroup", trees.origins[tree].place, message)
    return stems


def _hung_from(trees: FlatTrees, shape: Shape, stems: Longs, halves: Floats) -> FlatTrees:
    """Give each tree a new root above its node of `stems`. `halves` has the length of the root's edges."""
    nodes, count = len(trees.parent), len(trees)
    roots = nodes + np.arange(count)

    # The edges on the way from the old root down to the stem are turned round. Parents come first, so each
    # node of that way is followed by its child.
    way = np.flatnonzero(shape.counts_below(np.isin(np.arange(nodes), stems)))
    is_turned = ~np.isin(way[:-1], stems)
    upper, lower = way[:-1][is_turned], way[1:][is_turned]
    parent, length = np.append(shape.above, roots), np.append(trees.length, np.full(count, np.nan))
    is_weak = np.append(trees.is_weak if len(trees.is_weak) else np.zeros(nodes, bool), np.zeros(count, bool))
    parent[upper], length[upper], is_weak[upper] = lower, length[lower], is_weak[lower]
    for children in (stems, shape.above[stems]):
        parent[children], length[children], is_weak[children] = roots, halves, False

    # Parents come first again if a tree begins with its new root, and then has that way in reverse.
    rank = np.append(np.arange(nodes), -roots)
    rank[way] *= -1
    order = np.lexsort((rank, np.append(np.repeat(np.arange(count), trees.sizes), np.arange(count))))
    start = starts_of(trees.sizes + 1)
    new_parent = np.argsort(order)[parent[order]] - np.repeat(start[:-1], trees.sizes + 1)
    return FlatTrees(
        start,
        new_parent.astype(np.int32),
        length[order],
        label=np.zeros(0, np.int32),
        words=(),
        origins=trees.origins,
        taxon=np.append(trees.taxon, np.full(count, -1, np.int32))[order],
        is_weak=is_weak[order],
    )
