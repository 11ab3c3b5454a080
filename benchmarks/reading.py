"""The commands that mostly wait for reading, against another version, and what is left for DendroPy."""

import time
from pathlib import Path
from unittest.mock import patch

from dendropy.dataio.newickreader import NewickReader

import gtp_cli
from benchmarks import simulate
from benchmarks.measure import GTP, best_runs, figure, row, seconds_for, table
from benchmarks.sample import Bench, Sample
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sources.byte_stream import unpacked_chunks


def reading(bench: Bench) -> None:
    table(
        "Against the baseline, on one core",
        *("Command", "Trees", "Seconds", "Times as fast", "Peak MB", "Baseline's peak MB"),
    )

    def compare(command: str, name: str, path: Path) -> None:
        programs = (GTP, bench.baseline_gtp)
        now, before = best_runs(*([gtp, *command.split(), path, "-j", 1] for gtp in programs), rounds=5)
        cells = [now.seconds, before.seconds / now.seconds, now.megabytes, before.megabytes]
        row(command, name, *map(figure, cells))

    given = [sample for sample in bench.samples if sample.is_given and len(sample.trees) >= 1000]
    for sample in given:
        if not (text := _text(sample.path)).startswith("#NEXUS"):
            for command in ("mean", "diagnose"):
                compare(command, f"{sample.name}, ten copies", bench.written("ten.nwk", text * 10))
    for sample in bench.gene_sets:
        check = "check" if sample.trees.forest.is_complete else "check --prune pairwise"
        compare(check, sample.name, sample.path)
        compare("genes", sample.name, sample.path)

    table("read_trees, on one core", "Trees", "Size", "Seconds", "DendroPy's share, %")
    for sample in given + bench.gene_sets:
        whole, parsing = min(_reading_and_parsing(sample) for _ in range(5))
        row(sample.name, sample.size, figure(whole), f"{100 * parsing / whole:.0f}")


def long_chains(bench: Bench) -> None:
    table("2 chains, 100,000 x 85", "Command", "One core", "Two cores", "Times as fast", "Peak MB")
    trees = simulate.posterior_like(100_000, 85, shake=0.05).splitlines(keepends=True)
    chains = [bench.written(f"chain{run}.nwk", "".join(trees[run::2])) for run in (0, 1)]
    for command in ("diagnose", "diagnose --every 50"):
        one, two = best_runs(*([GTP, *command.split(), *chains, "-j", jobs] for jobs in (1, 2)))
        row(command, *map(figure, [one.seconds, two.seconds, one.seconds / two.seconds, two.megabytes]))


def _text(path: Path) -> str:
    return b"".join(unpacked_chunks(TreeFile.named(path))).decode()


def _reading_and_parsing(sample: Sample) -> tuple[float, float]:
    parse, spent = vars(NewickReader)["_parse_tree_statement"], []

    def timed(*arguments: object) -> None:
        start = time.perf_counter()
        parse(*arguments)
        spent.append(time.perf_counter() - start)

    with patch.object(NewickReader, "_parse_tree_statement", timed):
        whole = seconds_for(
            lambda: gtp_cli.read_trees(sample.path, rooted=sample.rooted, prune=sample.prune, jobs=1)
        )
    return whole, sum(spent)
