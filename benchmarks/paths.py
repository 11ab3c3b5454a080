"""gtp path: the cost of a pair in each format, on one core and on two, and its memory."""

import math
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

from benchmarks.measure import GTP, best_runs, figure, row, run_once, table
from benchmarks.path_timer import CALLS
from benchmarks.sample import Bench, Sample

_WORK = ["--format tsv", "--at 0.5", "--steps 4", "--boundaries", "--format text", "--format json", *CALLS]
_TREES = 100
_ROUNDS = 5


def path(bench: Bench) -> None:
    table(
        "gtp path on one pair",
        "Trees",
        "Seconds",
        "Peak MB",
        "Baseline, seconds",
        "With a picture",
        "With a page",
    )
    examples = Path(__file__).parent.parent / "examples"
    pairs = {"two of 6 taxa": [examples / "a.nwk", examples / "b.nwk"]}
    pairs |= {
        f"{sample.name}, {len(sample.trees.taxa):,} taxa": sample.arguments
        for sample in bench.samples
        if len(sample.trees) == 2
    }
    for name, arguments in pairs.items():
        run, before = best_runs(*([gtp, "path", *arguments] for gtp in (GTP, bench.baseline_gtp)))
        plots = best_runs(
            *([GTP, "path", *arguments, "--plot", bench.folder / f"p.{kind}"] for kind in ("png", "html"))
        )
        row(name, *map(figure, [*run, before.seconds, *(plot.seconds for plot in plots)]))


def descriptions(bench: Bench) -> None:
    """Time all pairs of 100 evenly spaced trees, less the reading."""
    table("CPU microseconds a pair on one core (times as fast as the baseline)", "Trees", *_WORK)
    script = Path(__file__).with_name("path_timer.py")
    for sample in _given(bench):
        chosen = sample.trees[:: len(sample.trees) // _TREES][:_TREES]
        file = bench.written("some.nwk", "".join(tree.newick() + "\n" for tree in chosen))
        with ExitStack() as stack:
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
            ours, theirs = (
                stack.enter_context(subprocess.Popen([python, script, file, sample.arguments[1]], **pipes))
                for python in (sys.executable, bench.baseline or sys.executable)
            )
            cells = []
            for work in _WORK:
                turns = [(_ask(theirs, work), _ask(ours, work)) for _ in range(_ROUNDS)]
                before, seconds = map(min, zip(*turns, strict=True))
                cells.append(f"{figure(1e6 * seconds)} ({figure(before / seconds)})")
            row(sample.name, *cells)


def _ask(timer: "subprocess.Popen[str]", work: str) -> float:
    print(work, file=timer.stdin, flush=True)
    return float(timer.stdout.readline())


def path_batches(bench: Bench) -> None:
    """Time whole commands on samples that are repeated until one core needs 10 seconds or more."""
    table(
        "gtp path on all pairs",
        *("Trees", "Work", "Pairs", "One core, seconds", "Times as fast on two"),
        *("Peak MB", "With a tenth of the trees"),
    )
    for sample in _given(bench):
        text = "".join(tree.newick() + "\n" for tree in sample.trees)
        for work in ("--format tsv", "--at 0.5", "--format json"):
            file, copies = bench.written("copies.nwk", text), 1
            command = [GTP, "path", file, sample.arguments[1], *work.split(), "-j"]
            while (seconds := run_once(*command, 1).seconds) < 10:
                copies = math.ceil(copies * min(3, math.sqrt(12 / seconds)))
                file.write_text(text * copies)
            one, two, tenth = best_runs([*command, 1], [*command, 2], [*command, 2, "--every", 10], rounds=2)
            figures = one.seconds, one.seconds / two.seconds, two.megabytes, tenth.megabytes
            row(sample.name, work, f"{math.comb(copies * len(sample.trees), 2):,}", *map(figure, figures))


def _given(bench: Bench) -> list[Sample]:
    return [sample for sample in bench.samples if sample.is_given and len(sample.trees) >= _TREES]
