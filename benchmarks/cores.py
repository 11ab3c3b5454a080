"""How well `gtp matrix` shares its work among cores."""

import subprocess
import sys

from benchmarks import simulate
from benchmarks.measure import GTP, best_runs, figure, row, table
from benchmarks.sample import Bench

# This runs gtp, and prints the CPU time of its main thread and of all its threads and processes.
_WITH_CPU_TIMES = """
import atexit, os, time
from gtp_cli.cli.boundary import main
atexit.register(lambda: print(time.thread_time(), sum(os.times()[:4])))
main()
"""


def cores(bench: Bench) -> None:
    table(
        "gtp matrix on 6,000 x 85",
        "Output",
        "One core, seconds",
        "Two cores",
        "Peak MB",
        "Baseline on two cores, seconds",
        "Baseline, peak MB",
        "Main thread, %",
        "Amdahl's law: 32 cores",
        "128 cores",
    )
    trees = bench.written("many.nwk", simulate.similar(6000, 85))
    for suffix in (".tsv", ".tsv.gz"):
        command = ["matrix", str(trees), "-o", str(bench.folder / f"out{suffix}"), "-j"]
        one, two, before = best_runs(
            [GTP, *command, 1], [GTP, *command, 2], [bench.baseline_gtp, *command, 2], rounds=2
        )
        times = subprocess.check_output([sys.executable, "-c", _WITH_CPU_TIMES, *command, "2"])
        main_thread, total = map(float, times.split())
        serial = main_thread / total
        estimates = [1 / (serial + (1 - serial) / count) for count in (32, 128)]
        row(suffix, *map(figure, [one.seconds, *two, *before, 100 * serial, *estimates]))
