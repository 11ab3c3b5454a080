"""What the public functions ask of a sample, and how samples that were read apart become one."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from gtp_cli import reporting
from gtp_cli.api.trees import read_or_refuse
from gtp_cli.errors import BadUsageError, GtpError
from gtp_cli.kernel.arrays import Forest, RawTree, Space
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.options import ReadOptions
from gtp_cli.treespace.clades import normal_form
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.patchy.restricting import renumbered
from gtp_cli.treespace.runs import Run
from gtp_cli.treespace.trees import Tree, Trees


def as_trees(trees: Iterable[Tree]) -> Trees:
    """Make one sample of trees that were read with equal options. `Trees` are returned as they are."""
    if isinstance(trees, Trees):
        return trees
    each = [trees] if isinstance(trees, Tree) else list(trees)
    require_trees(each)
    if strangers := [tree for tree in each if not isinstance(tree, Tree)]:
        raise TypeError(f"expected trees from read_trees, not {type(strangers[0]).__name__}")
    sample = together(list(map(_as_part_of_its_sample, each)))
    return replace(sample, runs=(Run(found=len(each)),) * len(each), numbers=tuple(range(1, len(each) + 1)))


def as_trees_or_matrix(sample: Iterable[Tree] | DistanceMatrix) -> Trees | DistanceMatrix:
    return sample if isinstance(sample, DistanceMatrix) else as_trees(sample)


def _as_part_of_its_sample(tree: Tree) -> Trees:
    """Return one tree as `Trees`, with all the taxa of its sample, so that those need no matching again."""
    if tree.sample_taxa is None or tree.sample_taxa == tree.taxa:
        return Trees.of(tree)
    own = set(tree.taxa)
    numbers = np.flatnonzero([taxon in own for taxon in tree.sample_taxa]).astype(np.int32)
    forest = Forest.of([tree.arrays], [numbers], len(tree.sample_taxa))
    return replace(Trees.of(tree), taxa=tree.sample_taxa, forest=forest)


def require_trees(trees: Sequence[Tree]) -> None:
    if not trees:
        raise GtpError("no trees were given.")


def warn_of_weights(trees: Trees) -> None:
    """Check a sample that is to be summarised: refuse an empty one, and warn if its trees have weights."""
    require_trees(trees)
    warn_of_unequal_weights(trees.weights)


def warn_of_unequal_weights(weights: Sequence[float]) -> bool:
    """Warn if these weights differ, since every tree counts once here. Return whether they do."""
    if not weights or math.isclose(min(weights), max(weights), rel_tol=1e-3):
        return False
    reporting.warn_about_data(
        f"the trees have unequal weights, from {min(weights):g} to {max(weights):g}, but "
        "each counts once here. If the weights matter, give the whole sample, such as MrBayes's .t "
        "files. If they are spans along a sequence, give the trees at evenly spaced sites."
    )
    return True


def require_one_space(space: Space, what: str) -> None:
    """Refuse pairwise pruning for a statistic, named by `what`, that needs all trees on the same taxa."""
    if space.pairwise:
        raise BadUsageError(
            f"{what} needs all trees in one space, and --prune pairwise gives each pair a space of its own. "
            "Use --fill in its place."
        )


def together(samples: Sequence[Trees]) -> Trees:
    """Join samples into one, matching their taxa by name. Nothing is tempered or normalized again."""
    for trees in samples:
        require_trees(trees)
    taxa, space = samples[0].taxa, samples[0].space
    if others := {trees.space for trees in samples} - {space}:
        raise GtpError(f"these trees were read with different options: {space} and {others.pop()}.")
    forests = [trees.forest for trees in samples]
    if any(trees.taxa != taxa for trees in samples):
        taxa, forests = _on_matched_taxa(samples, space)

    def joined(field: str) -> tuple[Any, ...]:
        return tuple(chain.from_iterable(getattr(trees, field) for trees in samples))

    space = replace(space, lengths_ignored=all(trees.space.lengths_ignored for trees in samples))
    by_tree = {field: joined(field) for field in ("names", "files", "runs", "numbers", "weights")}
    return Trees(taxa=taxa, forest=Forest.joined(forests), space=space, **by_tree)


def _on_matched_taxa(samples: Sequence[Trees], space: Space) -> tuple[tuple[str, ...], list[Forest]]:
    """Return the taxa of all the samples, and each sample's forest renumbered to them.

    The reader is given one star tree for each sample, so that names are matched with its usual warnings and
    errors.
    """
    options = ReadOptions(rooted=False, prune="pairwise" if space.pairwise else None)
    stars = read_or_refuse([Input([_star(trees) for trees in samples])], options, 1).unpruned
    numbers = np.split(stars.leaf_taxa, np.cumsum(stars.taxon_counts)[:-1])
    as_they_are = replace(space, normalize=False)
    return tuple(stars.taxa), [
        replace(renumbered(trees.forest, own, as_they_are), taxon_count=len(stars.taxa))
        for trees, own in zip(samples, numbers, strict=True)
    ]


def _star(trees: Trees) -> Tree:
    count = len(trees.taxa)
    star = RawTree(np.zeros(1, np.int32), np.zeros(1), np.zeros(count, np.int32), np.ones(count))
    return Tree(trees.names[0], trees.taxa, normal_form(star, False), Space())


def in_space_of(sample: Trees, others: Sequence[Tree]) -> list[Tree]:
    """Put trees that were read apart from a sample on its taxa, in its order."""
    if all(tree.space == sample.space and tree.taxa == sample.taxa for tree in others):
        return list(others)
    return list(together([sample[:1], *map(Trees.of, others)]))[1:]
