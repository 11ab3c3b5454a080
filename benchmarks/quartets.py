"""The quartet distance, beside PyPI's tqdist and on very large trees."""

import random
import re
import sys
import time

import tqdist

import gtp_cli
from benchmarks import simulate
from benchmarks.measure import GTP, best_runs, figure, row, table
from benchmarks.peers import plain_newick
from benchmarks.sample import Bench, Sample
from gtp_cli.kernel.arrays import most_interior_edges

_MOST_TREES = 200
_PEER_SECONDS = 1
_ROUNDS = 3


def quartets(bench: Bench) -> None:
    table(
        "Quartet distances on one core, CPU microseconds a pair",
        *("Trees", "gtp", "tqdist", "Ratio", "Binary pairs compared", "Difference"),
    )
    unrelated = Sample(bench.written("unrelated-2000.nwk", simulate.random_trees(5, 2000)), True)
    for sample in [each for each in bench.samples if each.is_given and len(each.trees) > 2] + [unrelated]:
        trees = gtp_cli.read_trees(sample.path)
        trees = trees[:: -(-len(trees) // _MOST_TREES)]
        turns = [_race(trees, random.Random(turn)) for turn in range(_ROUNDS)]
        ours, theirs = (min(turn[side] for turn in turns) for side in (0, 1))
        differences = [difference for turn in turns for difference in turn[2]]
        figures = map(figure, [1e6 * ours, 1e6 * theirs, theirs / ours])
        row(sample.name, *figures, len(differences), f"{max(differences, default=0):.0e}")
        if max(differences, default=0) > 1e-12:
            sys.exit(f"gtp and tqdist disagree on {sample.name}")


def _race(trees: gtp_cli.Trees, rng: random.Random) -> tuple[float, float, list[float]]:
    """Return the seconds a pair for gtp and for tqdist, and their differences on pairs of binary trees.

    tqdist 1.1 errs on most trees with polytomies, so the values of those are not compared.
    """
    start = time.process_time()
    values = gtp_cli.distance_matrix(trees, metric="quartet", jobs=1).values
    ours = (time.process_time() - start) / (len(trees) * (len(trees) - 1) / 2)
    times, differences = list[float](), []
    while sum(times) < _PEER_SECONDS:
        pair = rng.sample(range(len(trees)), 2)
        texts = [re.sub(":[^,)]+", "", plain_newick(trees[tree])) for tree in pair]
        start = time.process_time()
        expected = tqdist.quartet_distance(*texts)
        times.append(time.process_time() - start)
        if all(len(trees[tree].arrays.parent) > most_interior_edges(len(trees.taxa), False) for tree in pair):
            differences.append(abs(values[*pair] - expected))
    return ours, sum(times) / len(times), differences


def large_quartets(bench: Bench) -> None:
    table("gtp matrix --metric quartet on one pair", "Trees", "Seconds", "Peak MB", "With rf, seconds", "MB")
    pairs = {each.name: [each.path] for each in bench.samples if each.is_given and len(each.trees) == 2}
    for taxa in (5_000, 50_000):
        file = bench.written(f"unrelated-{taxa}.nwk", simulate.random_trees(2, taxa))
        pairs[f"unrelated, {taxa:,} taxa"] = [file]
        # The mean length is 1 / 30, so this leaves one interior edge in 400.
        pairs[f"the same, collapsed to about {taxa // 400:,} nodes"] = [file, "--min-length", 0.2]
        star = bench.written(f"star-{taxa}.nwk", f"({','.join(f't{number}' for number in range(taxa))});")
        pairs[f"one of those {taxa:,} against a star"] = [file, star, "--every", 2]
    pairs["ladders, 20,000 taxa"] = [bench.written("ladders.nwk", simulate.ladders(2, 20_000))]
    for name, arguments in pairs.items():
        runs = best_runs(
            *([GTP, "matrix", *arguments, "--metric", each] for each in ("quartet", "rf")), rounds=1
        )
        row(name, *(figure(value) for run in runs for value in run))
