"""Puts parsed trees into one tree space: roots or unroots, fills, tempers, prunes and scales them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gtp_cli.kernel.arrays import FEWEST_TAXA, Forest, Ints, Space, TreeArrays
from gtp_cli.kernel.calls import restrict
from gtp_cli.reading.checks.lengths import missing_length_problem
from gtp_cli.reading.checks.mismatch import mismatches, remedies
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.records import ParsedTree
from gtp_cli.text.phrases import counted, listed, quoted
from gtp_cli.treespace.patchy.filling import filled
from gtp_cli.treespace.patchy.overlap import laid_end_to_end, separate_groups, separation_problem
from gtp_cli.treespace.patchy.tempering import tempered


def place_in_space(
    trees: Sequence[ParsedTree], names: list[str], options: ReadOptions, findings: Findings
) -> tuple[tuple[str, ...], Forest] | None:
    """The taxa that are kept and the trees in normal form; None if errors were found and kept."""
    new_number = _numbers_after_pruning(trees, names, options, findings)
    kept_names = tuple(name for name, number in zip(names, new_number.tolist(), strict=True) if number >= 0)
    if not (options.fill or options.temper):
        forest = _in_normal_form(trees, kept_names, new_number, options, findings)
        return None if forest is None else (kept_names, forest)
    # Filling and tempering see each tree whole, before it is pruned and scaled.
    unpruned = np.arange(len(names), dtype=np.int32)
    forest = _in_normal_form(trees, names, unpruned, replace(options, normalize=False), findings)
    if forest is None:
        return None
    if options.fill:
        forest = _filled(forest, names, options.space.rooted, findings)
    if options.temper:
        forest = tempered(forest)
    return kept_names, _pruned_and_scaled(forest, new_number, options.space)


def _filled(forest: Forest, names: Sequence[str], rooted: bool, findings: Findings) -> Forest:
    leaves = len(forest) * forest.taxon_count
    if not (missing := leaves - len(forest.leaf_taxon)):
        return forest
    findings.note(
        f"--fill estimates {missing / leaves:.1%} of the leaves ({missing:,} of {leaves:,}). They are "
        "placed as in the other trees, so the trees agree more than their data do."
    )
    lone = [quoted(names[taxon]) for taxon in np.flatnonzero(np.bincount(forest.leaf_taxon) == 1).tolist()]
    if lone and len(forest) > 2:
        findings.warn(
            "lone taxa",
            "--fill",
            f"one tree alone has {listed(lone, 3)}, and decides the place in all others. Mend a misspelt "
            "name with --rename, or drop the taxon with --exclude.",
        )
    return filled(forest, rooted)


def _pruned_and_scaled(forest: Forest, new_number: Ints, space: Space) -> Forest:
    trees, taxa = [], []
    for index in range(len(forest)):
        numbers = new_number[forest.taxa_of(index)]
        kept = np.flatnonzero(numbers >= 0).astype(np.int32)
        normalize = space.normalize and not space.pairwise
        trees.append(restrict(forest.tree(index), kept, space.rooted, normalize, space.leaf_edges))
        taxa.append(numbers[kept])
    return Forest.of(trees, taxa, int(new_number.max()) + 1)


def _in_normal_form(
    trees: Sequence[ParsedTree],
    kept_names: Sequence[str],
    new_number: Ints,
    options: ReadOptions,
    findings: Findings,
) -> Forest | None:
    space = options.space
    placed, taxa = [], []
    lacking: list[str] = []  # the places of trees with missing lengths
    first_problem = ""
    for tree in trees:
        raw, numbers = tree.raw, new_number[tree.taxa]
        kept = np.argsort(numbers).astype(np.int32)[np.count_nonzero(numbers < 0) :]
        # Each leaf is handed over as a node of its own, with its taxon hanging from it at length 0.
        written = TreeArrays(raw.parent, raw.parent, raw.length, raw.leaves, np.zeros(len(raw.leaves)))
        arrays = restrict(written, kept, space.rooted, leaf_edges=space.leaf_edges)
        if not raw.length[1:].all():
            whole = np.ones(len(raw.length))
            whole[[] if tree.collapsed is None else tree.collapsed] = 0
            tree.zero_edges = len(restrict(written._replace(length=whole), kept, space.rooted).parent) - len(
                arrays.parent
            )
        total_length = arrays.length.sum() + arrays.leaf_length.sum()
        if np.isnan(total_length):
            first_problem = first_problem or missing_length_problem(
                arrays, [kept_names[taxon] for taxon in numbers[kept].tolist()]
            )
            lacking.append(tree.statement.place)
        elif space.normalize and total_length == 0:
            findings.warn(
                "origin", tree.statement.place, "every compared length is 0, so it cannot be normalized."
            )
        elif space.normalize and not space.pairwise:
            arrays = restrict(written, kept, space.rooted, True, space.leaf_edges)
        if not findings.errors:
            placed.append(arrays)
            taxa.append(numbers[kept])
    if options.topology_only and (lost := [tree.zero_edges for tree in trees if tree.zero_edges]):
        findings.note(
            f"--metric rf does not count {counted(sum(lost), 'interior edge')} of length 0 in "
            f"{counted(len(lost), 'tree')}. To count every edge that is written, add --ignore-lengths."
        )
    if lacking:
        findings.error(_with_places(first_problem, lacking))
    return None if findings.errors else Forest.of(placed, taxa, len(kept_names))


def _with_places(first_problem: str, places: list[str]) -> str:
    message = f"{places[0]}: {first_problem}"
    if len(places) > 1:
        message += f"\n  Lengths are missing in {len(places):,} trees, also in {listed(places[1:], 5)}."
    return message


def _numbers_after_pruning(
    trees: Sequence[ParsedTree], names: list[str], options: ReadOptions, findings: Findings
) -> Ints:
    """For each taxon its new number, or -1 if it is pruned from all trees."""
    everywhere = np.bincount(np.concatenate([tree.taxa for tree in trees]), minlength=len(names)) == len(
        trees
    )
    shared = int(everywhere.sum())
    unchanged = np.arange(len(names), dtype=np.int32)
    if shared == len(names) or (options.fill and len(names) < FEWEST_TAXA):
        if shared < FEWEST_TAXA:
            found = counted(len(names), "taxon", "taxa")
            findings.error(f"{trees[0].statement.place}: only {found}, where tree space needs {FEWEST_TAXA}.")
    elif options.fill:
        if len(groups := separate_groups(*laid_end_to_end([tree.taxa for tree in trees]), len(names))) > 1:
            findings.error(f"{trees[0].statement.file.label}: {separation_problem(groups, names)}")
    elif options.prune is None:
        remedy = remedies(trees, len(names), shared, options.needs)
        if findings.keep_going and shared < FEWEST_TAXA:
            remedy += f"\n  Too few taxa are in every tree for --prune common: {shared}."
        for message in mismatches(trees, names, remedy, findings.is_brief):
            findings.error(message)
    elif options.prune == "pairwise":
        if options.needs != "own taxa":
            findings.note(
                "with --prune pairwise each pair is compared on its own taxa, so the results are "
                "not a metric."
            )
    elif shared < FEWEST_TAXA:
        smallest = min(trees, key=lambda tree: len(tree.taxa))
        findings.error(
            f"--prune common leaves {counted(shared, 'taxon', 'taxa')}, but {FEWEST_TAXA} are needed. "
            f"The smallest tree is {smallest.statement.place}, with {len(smallest.taxa)}.\n  "
            + remedies(trees, len(names), shared, options.needs, " in its place")
        )
    else:
        dropped = [quoted(names[taxon]) for taxon in np.flatnonzero(~everywhere).tolist()]
        findings.note(f"--prune common keeps {shared:,} of {len(names):,} taxa. It drops {listed(dropped)}.")
        return np.where(everywhere, np.cumsum(everywhere) - 1, -1).astype(np.int32)
    return unchanged
