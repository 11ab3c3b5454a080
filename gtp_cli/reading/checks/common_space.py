"""Puts parsed trees into one tree space: roots or unroots, fills, tempers, prunes and scales them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import FEWEST_TAXA, NEXT_TO_ZERO, Forest, Ints, Longs, Space, starts_of
from gtp_cli.kernel.metrics import METRICS
from gtp_cli.reading.checks.lengths import missing_length_problem
from gtp_cli.reading.checks.mismatch import Pairs, mismatches, remedies, remedy_for_pairs, shifted_numbers
from gtp_cli.reading.checks.spellings import warn_of_two_spellings
from gtp_cli.reading.checks.units import note_other_units
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.reading.options import ReadOptions
from gtp_cli.text.phrases import counted, listed, quoted
from gtp_cli.treespace.patchy.filling import filled
from gtp_cli.treespace.patchy.overlap import problem_with_taxa
from gtp_cli.treespace.patchy.restricting import renumbered
from gtp_cli.treespace.patchy.tempering import tempered


class Placed(NamedTuple):
    """Trees that have been put into one tree space, with their taxa."""

    taxa: tuple[str, ...]  # after pruning
    forest: Forest | None  # None if errors were found and kept
    zero_edges: Longs  # by tree: the interior edges that it has lost for having length 0
    # Only `gtp compare` gets these: the trees with those edges at NEXT_TO_ZERO, and NaN for each missing
    # length.
    topologies: Forest | None = None


def in_common_space(trees: FlatTrees, options: ReadOptions, pairs: Pairs | None = None) -> Placed:
    """Put parsed trees in normal form on the taxa to be compared, and report what is wrong."""
    if not trees:
        return Placed((), None, np.zeros(0, np.int64))
    space, numbers = options.space, _numbers_after_pruning(trees, options, pairs)
    taxa = tuple(name for name, number in zip(trees.taxa, numbers.tolist(), strict=True) if number >= 0)
    # Filling and tempering see each tree whole, before it is pruned and scaled.
    is_whole = options.fill or options.temper
    first = np.arange(len(numbers), dtype=np.int32) if is_whole else numbers
    unscaled = replace(space, normalize=False)
    forest, zero_edges, topologies = _in_normal_form(trees, first, unscaled, options.needs == "own pairs")
    # `gtp compare` can score a tree without lengths, and later drops the scores that rest on them.
    if topologies:
        length, leaf_length = (np.nan_to_num(each, nan=1) for each in (forest.length, forest.leaf_length))
        forest = replace(forest, length=length, leaf_length=leaf_length)
    totals = forest.of_all_lengths(np.add)
    for tree in np.flatnonzero(totals == 0).tolist() if space.normalize and not is_whole else ():
        message = "every compared length is 0, so it cannot be normalized."
        reporting.warn_at("origin", trees.origins[tree].place, message)
    if not METRICS[options.metric].needs_lengths:
        _note_on_topologies(options, zero_edges)
    if lacking := np.flatnonzero(np.isnan(totals)).tolist():
        _refuse_missing_lengths(trees, lacking, forest, trees.taxa if is_whole else taxa)
    if reporting.listener().errors:
        return Placed(taxa, None, zero_edges)
    if options.compares_lengths:
        note_other_units(forest if topologies is None else topologies, trees.origins)
    forest = _filled(forest, trees.taxa, space.rooted) if options.fill else forest
    forest = tempered(forest) if options.temper else forest
    kept = np.arange(len(taxa), dtype=np.int32)
    if space.only_length and not options.keeps_joined_lengths:
        forest = renumbered(forest, numbers, unscaled) if is_whole else forest
        forest, is_whole = forest.with_equal_edges(space.only_length, space.leaf_edges), False
    # Under pairwise pruning each pair is scaled later, on its own taxa.
    last = replace(space, normalize=space.normalize and not space.pairwise)
    if is_whole or last.normalize:
        forest = renumbered(forest, numbers if is_whole else kept, last)
    return Placed(taxa, forest, zero_edges, topologies)


def _note_on_topologies(options: ReadOptions, zero_edges: Longs) -> None:
    """Note where lengths affect a metric of topologies otherwise than the user may expect."""
    if zero_edges.any():
        reporting.note(
            f"--metric {options.metric} does not count {counted(int(zero_edges.sum()), 'interior edge')} of "
            f"length 0 in {counted(int(np.count_nonzero(zero_edges)), 'tree')}. To count every edge that is "
            "written, add --ignore-lengths."
        )
    if options.metric == "rf" and options.normalize:
        reporting.note(
            "--normalize scales lengths, and so does nothing to --metric rf. For Robinson-Foulds distances "
            "from 0 to 1, use --metric nrf."
        )


def _in_normal_form(
    trees: FlatTrees, numbers: Ints, space: Space, with_topologies: bool
) -> tuple[Forest, Longs, Forest | None]:
    """Return the trees in normal form, their counts of edges of length 0, and their topologies if wanted.

    These are the last three fields of `Placed`. Weak edges do not count among those of length 0.
    """
    parts, lost, topologies = [], [], []
    for block in trees.blocks():
        written = block.raw()
        parts.append(whole := renumbered(written, numbers, space))
        if (is_zero := block.length == 0).any():
            is_zero &= ~block.is_weak if len(block.is_weak) else True
            length = np.where(is_zero, NEXT_TO_ZERO, block.length)
            whole = renumbered(replace(written, length=length), numbers, space)
        lost.append(np.diff(whole.start) - np.diff(parts[-1].start))
        if with_topologies:
            topologies.append(whole)
    return Forest.joined(parts), np.concatenate(lost), Forest.joined(topologies) if with_topologies else None


def _refuse_missing_lengths(
    trees: FlatTrees, lacking: list[int], forest: Forest, taxa: Sequence[str]
) -> None:
    places, own = [trees.origins[tree].place for tree in lacking[:6]], forest.taxa_of(lacking[0]).tolist()
    message = (
        f"{places[0]}: {missing_length_problem(forest.tree(lacking[0]), [taxa[taxon] for taxon in own])}"
    )
    if len(lacking) > 1:
        others = listed(places[1:], 5, len(lacking) - 1)
        message += f"\n  Lengths are missing in {len(lacking):,} trees, also in {others}."
    reporting.error(message)


def _filled(forest: Forest, names: Sequence[str], rooted: bool) -> Forest:
    """Add to each tree the taxa that it lacks, and tell the user how much of the data that makes up."""
    leaves = len(forest) * forest.taxon_count
    if not (missing := leaves - len(forest.leaf_taxon)):
        return forest
    reporting.note(
        f"--fill estimates {missing / leaves:.1%} of the leaves ({missing:,} of {leaves:,}). They are "
        "placed as in the other trees, so the trees agree more than their data do."
    )
    warn_of_two_spellings(forest, names, "--fill")
    lone = [quoted(names[taxon]) for taxon in np.flatnonzero(np.bincount(forest.leaf_taxon) == 1).tolist()]
    if lone and len(forest) > 2:
        reporting.warn_at(
            "lone taxa",
            "--fill",
            f"one tree alone has {listed(lone, 3)}, and decides the place in all others. Mend a misspelt "
            "name with --rename, or drop the taxon with --exclude.",
        )
    return filled(forest, rooted)


def _numbers_after_pruning(trees: FlatTrees, options: ReadOptions, pairs: Pairs | None) -> Ints:
    """Return each taxon's new number, or -1 if it is pruned from all trees.

    An error is reported if the trees' taxa differ and the options do not say what to do about it.
    """
    names, leaves, sizes = trees.taxa, trees.leaf_taxa, trees.taxon_counts
    everywhere = np.bincount(leaves, minlength=len(names)) == len(trees)
    shared = int(everywhere.sum())
    shift = shifted_numbers(trees) if shared == len(names) - 2 else None
    if shift and (options.fill or options.prune):
        reporting.note(shift[0].lower() + shift[1:])
    if shared == len(names) or (options.fill and len(names) < FEWEST_TAXA):
        if shared < FEWEST_TAXA:
            found = counted(len(names), "taxon", "taxa")
            reporting.error(f"{trees.origins[0].place}: only {found}, where tree space needs {FEWEST_TAXA}.")
    elif options.fill:
        if problem := problem_with_taxa(leaves, starts_of(sizes), names):
            reporting.error(f"{trees.origins[0].file.label}: {problem}")
    elif options.prune is None:
        remedy = (pairs and remedy_for_pairs(trees, pairs)) or remedies(trees, shared, options.needs)
        remedy = f"{shift}\n  {remedy}" if shift else remedy
        if reporting.listener().keeps_going and shared < FEWEST_TAXA and not pairs:
            remedy += f"\n  Too few taxa are in every tree for --prune common: {shared}."
        for message in mismatches(trees, remedy, options.is_brief):
            reporting.error(message)
    elif options.prune == "pairwise":
        if options.needs not in ("own taxa", "own pairs"):
            reporting.note(
                "with --prune pairwise each pair is compared on its own taxa, so the results are "
                "not a metric."
            )
    elif shared < FEWEST_TAXA:
        reporting.error(
            f"--prune common leaves {counted(shared, 'taxon', 'taxa')}, but {FEWEST_TAXA} are needed. "
            f"The smallest tree is {trees.origins[int(sizes.argmin())].place}, with {sizes.min()}.\n  "
            + remedies(trees, shared, options.needs, " in its place")
        )
    else:
        dropped = [quoted(names[taxon]) for taxon in np.flatnonzero(~everywhere).tolist()]
        reporting.note(f"--prune common keeps {shared:,} of {len(names):,} taxa. It drops {listed(dropped)}.")
        return np.where(everywhere, np.cumsum(everywhere) - 1, -1).astype(np.int32)
    return np.arange(len(names), dtype=np.int32)


def note_rooting(trees: FlatTrees, rooted: bool | None) -> None:
    """Add a note if the roots of the trees do not seem to suit --rooted, or its absence."""
    if not trees or rooted is False:
        return
    is_marked = np.array([bool(origin.marks.rooted) for origin in trees.origins])
    has_two = np.concatenate([block.shape().has_two_child_root for block in trees.blocks()])
    if rooted and (count := int(np.sum(~is_marked & ~has_two))):
        reporting.note(
            f"the root has three or more children in {counted(count, 'tree')}, as in unrooted trees. "
            "--rooted takes that node for the true root: if it is not, root the trees or leave --rooted out."
        )
    if not rooted and (is_marked.any() or has_two.all()):
        sign = "are marked as rooted" if is_marked.any() else "all have two-child roots"
        reporting.note(f"the trees {sign}, but are compared as unrooted. Use --rooted if the root matters.")
