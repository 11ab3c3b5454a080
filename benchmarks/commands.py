"""Whole commands, from start to exit."""

import subprocess
import sys
from pathlib import Path

import gtp_cli
from benchmarks import simulate
from benchmarks.measure import GTP, best_runs, figure, row, run_once, table
from benchmarks.sample import Bench, Sample

_DENDROPY = """
import sys, time, dendropy
start = time.perf_counter()
dendropy.TreeList.get(path=sys.argv[1], schema="newick")
print(time.perf_counter() - start)
"""


def _large(bench: Bench) -> list[Sample]:
    return [sample for sample in bench.samples if len(sample.trees) >= 1000]


def matrix(bench: Bench) -> None:
    table(
        "gtp matrix, seconds",
        "Trees",
        "One core",
        "Two cores",
        "DendroPy's reading alone",
        "One core over that",
    )
    for sample in _large(bench):
        plain = bench.written("plain.nwk", "".join(tree.newick() + "\n" for tree in sample.trees))
        command = [GTP, "matrix", *sample.arguments, "-o", bench.folder / "out.tsv", "-j"]
        turns = [
            (
                run_once(*command, 1).seconds,
                run_once(*command, 2).seconds,
                float(subprocess.check_output([sys.executable, "-c", _DENDROPY, plain])),
            )
            for _ in range(5)
        ]
        one, two, dendropy = map(min, zip(*turns, strict=True))
        row(sample.name, *map(figure, [one, two, dendropy, one / dendropy]))


def questions(bench: Bench) -> None:
    names = ["diagnose", "outliers", "cluster", "nearest -k 10", "mean", "embed", "project"]
    table(
        "Time over that of gtp matrix, all cores",
        "Trees",
        *names,
        "logmap --base, over check",
        "A plot, seconds",
    )
    for sample in _large(bench):
        base = bench.written("base.nwk", sample.trees[-1].newick())
        others = [
            ["matrix"],
            ["check"],
            ["logmap", "--base", base],
            ["diagnose", "--plot", bench.folder / "p.png"],
        ]
        commands = [*map(str.split, names), *others]
        *runs, whole, check, logmap, plotted = (
            run.seconds for run in best_runs(*([GTP, *command, *sample.arguments] for command in commands))
        )
        row(sample.name, *map(figure, [*(run / whole for run in runs), logmap / check, plotted - runs[0]]))


def mean(bench: Bench) -> None:
    table("gtp mean", "Trees", "Seconds", "Variance", "Error bound", "Scope")
    for sample in bench.samples:
        if len(sample.trees) > 2 and sample.is_given:
            (run,) = best_runs([GTP, "mean", *sample.arguments])
            found = gtp_cli.mean(sample.trees)
            row(
                sample.name,
                figure(run.seconds),
                f"{found.variance:.11g}",
                f"{found.bound:.1e}",
                found.bound_scope,
            )


def scale(bench: Bench) -> None:
    table(
        "10,000 posterior-like trees of 85 taxa, all cores",
        "Command",
        "Seconds",
        "Over gtp matrix",
        "Peak MB",
    )
    trees, whole = bench.written("many.nwk", simulate.posterior_like(10_000, 85)), 0.0
    for command in ("matrix", "nearest -k 10", "outliers", "diagnose --every 1", "cluster", "embed"):
        run = run_once(GTP, *command.split(), trees)
        whole = whole or run.seconds
        row(command, *map(figure, [run.seconds, run.seconds / whole, run.megabytes]))


def waits(bench: Bench) -> None:
    table("The longer waits, on one core", "Command", "Trees", "Seconds", "Peak MB", "Baseline, seconds")

    def measure(command: str, trees: str, *paths: Path) -> None:
        programs = [GTP, bench.baseline_gtp] if bench.baseline else [GTP]
        run, *before = (run_once(gtp, *command.split(), *paths, "-j", 1) for gtp in programs)
        row(command, trees, *map(figure, run), "".join(figure(each.seconds) for each in before))

    small = bench.written("small.nwk", simulate.posterior_like(3000, 33, shake=0.03))
    for command in ("matrix", "nearest -k 2999"):
        measure(command, "3,000 x 33", small)
    for taxa in (100, 400, 1000):
        measure("project", f"200 x {taxa:,}", bench.written("line.nwk", simulate.similar(200, taxa)))
