"""Measures how far each estimated tree is from its own reference, by all scores at once."""

import math
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from threading import Event
from typing import NamedTuple

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import FEWEST_TAXA, Flags, Floats, Forest, Longs, Space
from gtp_cli.kernel.calls import distances
from gtp_cli.kernel.metrics import METRICS, Metric
from gtp_cli.parallel.maps import jobs_worth_using, map_in_threads
from gtp_cli.stats.square import quotient
from gtp_cli.treespace.patchy.restricting import with_leaves
from gtp_cli.treespace.trees import Tree, Trees

COUNTS = ("taxa", "pruned", "false_positives", "false_negatives", "rf")
SCORES = (*COUNTS[:4], "fp_rate", "fn_rate", "rf", "nrf", "wrf", "kf", "geodesic", "topology_share")
COLUMNS = ("name", "source", "reference", *SCORES)

_BLOCK_LEAVES = 1 << 15
_SECONDS_A_LEAF, _SECONDS_A_PAIR_OF_LEAVES = 4e-7, 2e-9


@dataclass(frozen=True, eq=False)
class TreePairs:
    """The two trees of each row of a comparison."""

    trees: Trees  # each on its own taxa
    topologies: Forest  # the same with their edges of length 0, and with NaN for a missing length
    estimates: Longs  # by row, an index into the trees; -1 for none
    references: Longs

    @property
    def complete(self) -> Longs:
        """The rows that have both trees."""
        return np.flatnonzero((self.estimates >= 0) & (self.references >= 0))

    def leaves(self, rows: Longs) -> Longs:
        counts = self.topologies.taxon_counts
        return np.asarray(counts[self.estimates[rows]] + counts[self.references[rows]])

    def blocks(self, rows: Longs) -> list[Longs]:
        """Divide rows into blocks with a bounded number of leaves.

        A reference may serve many rows, so all pairs at once could take far more memory than the trees.
        """
        firsts = np.flatnonzero(np.diff(np.cumsum(self.leaves(rows)) // _BLOCK_LEAVES, prepend=-1)).tolist()
        return [rows[first:end] for first, end in pairwise([*firsts, len(rows)])]

    def shared(self, rows: Longs) -> tuple[Forest, Flags]:
        """Return the topologies of these rows, and flags for the leaves that both trees of a pair have.

        The estimates come before the references.
        """
        both = self.topologies.chosen(np.append(self.estimates[rows], self.references[rows]))
        keys = both.tree_of_leaf % len(rows) * both.taxon_count + both.leaf_taxon
        ours, theirs = np.split(keys, [both.leaf_start[len(rows)]])
        return both, np.append(_is_among(ours, theirs), _is_among(theirs, ours))

    def pruned(self, rows: Longs) -> Forest:
        """Return the topologies of these rows, each pruned to the taxa that its pair shares.

        The estimates come before the references. Every pair must share some taxa.
        """
        space = self.trees.space
        pruned = with_leaves(*self.shared(rows), Space(space.rooted, space.leaf_edges))
        return pruned.with_equal_edges(1.0, space.leaf_edges) if space.lengths_ignored else pruned

    def as_trees(self, rows: Longs) -> Iterator[tuple[Tree, Tree]]:
        names, space = self.trees.names, self.trees.space
        for block in self.blocks(rows):
            both = self.pruned(block)
            for place, row in enumerate(block.tolist()):
                taxa = tuple(map(self.trees.taxa.__getitem__, both.taxa_of(place).tolist()))
                yield (
                    Tree(names[self.estimates[row]], taxa, both.tree(place), space),
                    Tree(names[self.references[row]], taxa, both.tree(len(block) + place), space),
                )


def _is_among(keys: Longs, rising: Longs) -> Flags:
    return np.asarray(rising.take(np.searchsorted(rising, keys), mode="clip") == keys)


class MethodRows(NamedTuple):
    method: str
    rows: Longs
    pairs: int  # of those rows, how many have scores


@dataclass(frozen=True, eq=False)
class Comparison:
    """The table that `compare` returns, with a sequence for each column and None or NaN for what is missing.

    Attributes
    ----------
    fields
        The values of each {field} of the paths, by its name.
    name, source, reference, method
        Each row's estimate, its file, its reference, and the method as the summary has it.
    taxa, pruned
        How many taxa were compared, and how many only one of the two trees has.
    false_positives, false_negatives, fp_rate, fn_rate
        The interior edges of the estimate alone and of the reference alone, and their shares of that tree's.
    rf, nrf, wrf, kf, geodesic
        The distances by these metrics.
    quartet, triplet
        The same for the one that was asked for, and otherwise None.
    topology_share
        The share of the squared geodesic that is due to changes of topology.
    cautions
        Sentences on what may make the result misleading.

    Examples
    --------
    >>> from gtp_cli import compare
    >>> result = compare("examples/benchmark/est/rep{rep}_nj.nwk", "examples/benchmark/true/rep{rep}.nwk")
    >>> result.name[0], result.reference[0], float(result.rf[0])
    ('rep1_nj', 'rep1', 2.0)
    """

    fields: Mapping[str, tuple[str | None, ...]]
    name: tuple[str | None, ...]
    source: tuple[str | None, ...]
    reference: tuple[str | None, ...]
    method: tuple[str, ...]
    taxa: Floats
    pruned: Floats
    false_positives: Floats
    false_negatives: Floats
    fp_rate: Floats
    fn_rate: Floats
    rf: Floats
    nrf: Floats
    wrf: Floats
    kf: Floats
    geodesic: Floats
    topology_share: Floats
    # The following are the inner interface, for gtp's other layers and not for users.
    pairs: TreePairs = field(repr=False)
    is_adjacent: bool = False
    metric: Metric | None = None  # the one that was asked for
    extra_scores: Mapping[str, Floats] = field(default_factory=dict)  # that metric, if it is not among SCORES
    cautions: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.name)

    @property
    def quartet(self) -> Floats | None:
        return self.extra_scores.get("quartet")

    @property
    def triplet(self) -> Floats | None:
        return self.extra_scores.get("triplet")

    def scores(self, column: str) -> Floats:
        """Return a column of scores by its name."""
        return self.extra_scores[column] if column in self.extra_scores else getattr(self, column)

    @property
    def main_scores(self) -> list[Metric]:
        """The scores that the summary and the plot show, with the chosen metric first."""
        return list(dict.fromkeys([self.metric or "nrf", "nrf", "geodesic"]))

    @property
    def is_scored(self) -> Flags:
        return ~np.isnan(self.rf)

    def largest_differences(self, score: Metric | None = None) -> Longs:
        """Return the scored rows in the order of falling score.

        By default the first of the main scores is used. The other main scores settle ties.
        """
        rows = np.flatnonzero(self.is_scored)
        keys = [-np.nan_to_num(self.scores(each)[rows]) for each in (score, *self.main_scores) if each]
        return rows[np.lexsort(keys[::-1])]

    def by_method(self) -> list[MethodRows]:
        members: dict[str, list[int]] = {}
        for row, method in enumerate(self.method):
            members.setdefault(method, []).append(row)
        return [
            MethodRows(method, np.array(rows), int(np.count_nonzero(~np.isnan(self.rf[rows]))))
            for method, rows in members.items()
        ]


def known_mean(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else math.nan


def score_pairs(pairs: TreePairs, metric: Metric | None, jobs: int | None) -> dict[str, Floats]:
    """Return each of `SCORES` by its name, and also `metric` if it is not one of them."""
    scores = {name: np.full(len(pairs.estimates), np.nan) for name in (*SCORES, metric or "nrf")}
    rows, stop = pairs.complete, Event()
    leaves = pairs.leaves(rows).astype(float)
    seconds = float(_SECONDS_A_LEAF * leaves.sum() + _SECONDS_A_PAIR_OF_LEAVES * leaves @ leaves)
    score = partial(_score, pairs, _has_lengths(pairs.topologies), scores, stop)
    with (
        reporting.progress("Comparing", len(rows), "pairs") as advance,
        closing(map_in_threads(score, pairs.blocks(rows), jobs_worth_using(jobs, seconds), stop)) as blocks,
    ):
        for count in blocks:
            advance(count)
    return scores


def _has_lengths(trees: Forest) -> Flags:
    return np.asarray(~np.isnan(trees.of_all_lengths(np.add)))


def _score(
    pairs: TreePairs, has_lengths: Flags, scores: Mapping[str, Floats], stop: Event, block: Longs
) -> int:
    """Fill in the scores of one block of rows, and return the number of rows."""
    both, is_shared = pairs.shared(block)
    taxa = np.add.reduceat(is_shared, both.leaf_start[:-1], dtype=np.int64)[: len(block)]
    scores["taxa"][block], scores["pruned"][block] = taxa, pairs.leaves(block) - 2 * taxa
    if not len(rows := block[taxa >= FEWEST_TAXA]):
        return len(block)

    space, both, places = pairs.trees.space, pairs.pruned(rows), np.arange(len(rows))
    # These are the numbers of interior edges in the estimates and in the references.
    own, true = np.split(np.diff(both.start) - 1.0, 2)
    of_topologies = partial(
        distances, both, None, _strips(places, places + len(rows)), Space(space.rooted), stop=stop
    )
    metrics = [name for name in METRICS if name in scores]
    for metric in metrics:
        if not METRICS[metric].needs_lengths:
            scores[metric][rows] = of_topologies(metric)
    false, missed = (scores["rf"][rows] + own - true) / 2, (scores["rf"][rows] - own + true) / 2
    scores["false_positives"][rows], scores["false_negatives"][rows] = false, missed
    scores["fp_rate"][rows], scores["fn_rate"][rows] = quotient(false, own, 0), quotient(missed, true, 0)

    if len(rows := rows[has_lengths[pairs.estimates[rows]] & has_lengths[pairs.references[rows]]]):
        strips = _strips(pairs.estimates[rows], pairs.references[rows])
        of_lengths = partial(distances, pairs.trees.forest, None, strips, space, stop=stop)
        for metric in metrics:
            if METRICS[metric].needs_lengths:
                scores[metric][rows] = of_lengths(metric)
        share = quotient(of_lengths("changing"), scores["geodesic"][rows] ** 2, 0)
        scores["topology_share"][rows] = np.minimum(share, 1)
    return len(block)


def _strips(first: Longs, second: Longs) -> Longs:
    return np.column_stack([first, second, second + 1])
