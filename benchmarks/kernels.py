"""The cost of one pair, beside other programs and beside another version of gtp."""

import json
import random
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from statistics import median

import numpy as np

import gtp_cli
from benchmarks import peers
from benchmarks.measure import figure, row, seconds_for, table
from benchmarks.sample import Bench, Sample
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.tiles import Job, spans
from gtp_cli.kernel.metrics import Metric

METRICS: tuple[Metric, ...] = ("geodesic", "kf", "rf", "wrf")  # nrf costs what rf does
ROUNDS = 5
PEER_SECONDS = 0.6  # a round
MOST_TAXA_FOR_PEER = 300
AGREEMENT = 1e-12
AGREEMENT_OF_VERSIONS = 1e-14


def _seconds_a_pair(sample: Sample, metric: Metric, with_table: bool = True) -> float:
    job = Job(sample.trees.forest, sample.trees.space, metric, Pairing(len(sample.trees)))
    table_seconds = seconds_for(lambda: job.table)
    seconds = seconds_for(lambda: [len(job.compute(span)) for span in spans(sample.pairs, job.tile_size)])
    return (seconds + with_table * table_seconds) / sample.pairs


def _race(sample: Sample) -> tuple[float, float, float]:
    """Seconds a pair for gtp and for tree_distance, and their largest relative difference."""
    rng, trees = random.Random(1), sample.trees
    matrix = gtp_cli.distance_matrix(trees).values
    ours, theirs, difference = [], [], 0.0
    for _ in range(ROUNDS):
        ours.append(_seconds_a_pair(sample, "geodesic"))
        times: list[float] = []
        while sum(times) < PEER_SECONDS:
            a, b = rng.sample(range(len(trees)), 2)
            expected, seconds = peers.time_tree_distance(trees[a], trees[b])
            times.append(seconds)
            difference = max(difference, abs(matrix[a, b] - expected) / (expected or 1))
        theirs.append(sum(times) / len(times))
    return median(ours), median(theirs), difference


def kernel(bench: Bench) -> None:
    table(
        "Geodesics on one core, microseconds a pair",
        "Trees",
        "Count x taxa",
        "gtp",
        "tree_distance",
        "Ratio",
        "Difference",
    )
    for sample in bench.samples:
        if len(sample.trees.taxa) <= MOST_TAXA_FOR_PEER:
            ours, theirs, difference = _race(sample)
            row(
                sample.name,
                sample.size,
                *map(figure, [ours * 1e6, theirs * 1e6, theirs / ours]),
                f"{difference:.0e}",
            )
            if not difference <= AGREEMENT:
                sys.exit(f"gtp and tree_distance disagree on {sample.name}")


def metrics(bench: Bench) -> None:
    table("Other metrics on one core, nanoseconds a pair", "Trees", "Metric", "gtp", "rapidtrees", "Ratio")
    for sample in bench.samples:
        for metric in METRICS[1:] if len(sample.trees) >= 1000 else ():
            turns = [
                (
                    _seconds_a_pair(sample, metric, with_table=False),
                    peers.time_rapidtrees(sample.trees, metric),
                )
                for _ in range(ROUNDS)
            ]
            ours, theirs = map(median, zip(*turns, strict=True))
            row(sample.name, metric, *map(figure, [ours * 1e9, theirs * 1e9, theirs / ours]))


def sizes(bench: Bench) -> None:
    table("One core, nanoseconds a pair and taxon", "Trees", "Count x taxa", *METRICS)
    samples = (*bench.similar, *bench.gene_sets)
    turns = [
        [[_seconds_a_pair(sample, metric) for metric in METRICS] for sample in samples] for _ in range(ROUNDS)
    ]
    for sample, seconds in zip(samples, np.min(turns, axis=0), strict=True):
        taxa = sample.trees.forest.taxon_counts.mean()
        row(sample.name, sample.size, *(figure(each * 1e9 / taxa) for each in seconds))


def versions(bench: Bench) -> None:
    if bench.baseline is None:
        return
    table(
        "distance_matrix on one core, CPU time: times as fast as the baseline",
        "Trees",
        *METRICS,
        "Difference",
    )
    script, saved = Path(__file__).with_name("kernel_timer.py"), [bench.folder / f"{n}.npy" for n in (0, 1)]
    with ExitStack() as stack:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        timers = [
            stack.enter_context(subprocess.Popen([python, script], **pipes))
            for python in (bench.baseline, sys.executable)
        ]

        def ratio(sample: Sample, metric: Metric) -> float:
            seconds = []
            for timer, file in zip(timers, saved, strict=True):
                print(
                    json.dumps([str(sample.path), sample.rooted, sample.prune, metric, str(file)]),
                    file=timer.stdin,
                    flush=True,
                )
                seconds.append(float(timer.stdout.readline()))
            return seconds[0] / seconds[1]

        for sample in (*bench.samples, *bench.similar, *bench.gene_sets):
            ratios, difference = [], 0.0
            for metric in METRICS:
                ratios.append(median(ratio(sample, metric) for _ in range(ROUNDS)))
                old, new = map(np.load, saved)
                difference = max(difference, np.nanmax(np.abs(new - old) / np.where(old, old, 1)))
            row(sample.name, *map(figure, ratios), f"{difference:.0e}")
            if not difference <= AGREEMENT_OF_VERSIONS:
                sys.exit(f"the two versions disagree on {sample.name}")
