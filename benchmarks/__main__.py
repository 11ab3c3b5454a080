"""python -m benchmarks [--only SECTION]... [FILE]...

Files whose trees are marked as rooted are compared as rooted, since tree_distance errs on them otherwise.
"""

import argparse
import compileall
import math
import platform
import random
import sys
import tempfile
import warnings
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import gtp_cli
from benchmarks import peers, simulate
from benchmarks.measure import GTP, best_runs, figure, row, run_once, seconds_for, table
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.run import compute_tiles
from gtp_cli.batch.storage import MemoryStore, bands
from gtp_cli.batch.tiles import Job
from gtp_cli.kernel.arrays import Metric
from gtp_cli.parallel.maps import worker_count
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.formats.statements import read_statements
from gtp_cli.reading.records import TreeFile
from gtp_cli.writing.matrices import write_matrix
from gtp_cli.writing.output import Outputs

ROUNDS = 3
PEER_SECONDS = 1.0  # a round
MOST_TAXA_FOR_PEER = 1500
MOST_TAXA_FOR_DISTORY = 300
AGREEMENT = 1e-12


@dataclass
class Sample:
    path: Path
    is_given: bool

    @property
    def name(self) -> str:
        return self.path.name.split(".")[0]

    @cached_property
    def rooted(self) -> bool:
        return bool(
            next(read_statements(TreeFile(self.name, str(self.path)), Findings(), False)).marks.rooted
        )

    @property
    def arguments(self) -> list[object]:
        return [self.path, "--rooted" if self.rooted else "--unrooted"]

    @cached_property
    def trees(self) -> gtp_cli.Trees:
        return gtp_cli.read_trees(self.path, rooted=self.rooted)

    @property
    def pairs(self) -> int:
        return math.comb(len(self.trees), 2)

    def job(self, metric: Metric) -> Job:
        return Job(self.trees.forest, self.trees.space, metric, Pairing(len(self.trees)))

    def kernel_seconds(self, metric: Metric) -> float:
        return seconds_for(lambda: list(compute_tiles(self.job(metric), jobs=1)))

    @cached_property
    def race(self) -> tuple[float, float, float]:
        """Seconds a pair for gtp and for tree_distance, and their largest relative difference."""
        rng = random.Random(1)
        ours, theirs, difference = [], [], 0.0
        for _ in range(ROUNDS):
            ours.append(self.kernel_seconds("geodesic") / self.pairs)
            times: list[float] = []
            while sum(times) < PEER_SECONDS and len(times) < 5000:
                a, b = (self.trees[index] for index in rng.sample(range(len(self.trees)), 2))
                expected, seconds = peers.time_tree_distance(a, b)
                times.append(seconds)
                difference = max(difference, abs(gtp_cli.geodesic(a, b).length - expected) / (expected or 1))
            theirs.append(sum(times) / len(times))
        return sorted(ours)[ROUNDS // 2], sorted(theirs)[ROUNDS // 2], difference


def kernel(samples: list[Sample], folder: Path) -> None:
    columns = ["gtp", "tree_distance", "Ratio", "distory", "Ratio", "kf", "gtp / kf", "Difference"]
    table("Kernel on one core, microseconds a pair", "Trees", "Count x taxa", *columns)
    disagreeing = []
    for sample in samples:
        trees = sample.trees
        if len(trees.taxa) > MOST_TAXA_FOR_PEER:
            continue
        ours, theirs, difference = sample.race
        floor = min(sample.kernel_seconds("kf") for _ in range(ROUNDS)) / sample.pairs
        some = [trees[index] for index in random.Random(1).sample(range(len(trees)), min(len(trees), 20))]
        distory = peers.time_distory(some, folder) if len(trees.taxa) <= MOST_TAXA_FOR_DISTORY else None
        figures = [
            ours * 1e6,
            theirs * 1e6,
            theirs / ours,
            *((distory * 1e6, distory / ours) if distory else (0, 0)),
        ]
        cells = [figure(value) if value else "-" for value in [*figures, floor * 1e6, ours / floor]]
        row(sample.name, f"{len(trees):,} x {len(trees.taxa):,}", *cells, f"{difference:.0e}")
        if not difference <= AGREEMENT:
            disagreeing.append(sample.name)
    if disagreeing:
        sys.exit(f"gtp and tree_distance disagree on {', '.join(disagreeing)}")


def command(samples: list[Sample], folder: Path) -> None:
    columns = ["Whole", "Start-up", "Reading", "Kernel", "Writing", "tree_distance's calls", "Ratio"]
    table("gtp matrix on one core, seconds", "Trees", *columns)
    (start_up,) = best_runs([GTP, "matrix", "--help"])
    for sample in samples:
        if len(sample.trees) >= 1000 and len(sample.trees.taxa) <= MOST_TAXA_FOR_PEER:
            (whole,) = best_runs([GTP, "matrix", *sample.arguments, "-j1", "-o", folder / "out.tsv"])
            theirs = sample.race[1] * sample.pairs
            figures = [
                whole.seconds,
                start_up.seconds,
                *_stages(sample, folder),
                theirs,
                theirs / whole.seconds,
            ]
            row(sample.name, *map(figure, figures))


def _stages(sample: Sample, folder: Path) -> list[float]:
    job, names = sample.job("geodesic"), (sample.trees.names, sample.trees.names)
    store = MemoryStore(job.pairing)

    def compare() -> None:
        for tile in compute_tiles(job, jobs=1):
            store.put(tile.start, tile.values)

    def write() -> None:
        with Outputs() as outputs:
            write_matrix(outputs.open(str(folder / "out.tsv")), "tsv", bands(store), names, 10, 1)

    stages = [lambda: gtp_cli.read_trees(sample.path, rooted=sample.rooted, jobs=1), compare, write]
    return [min(seconds_for(stage) for _ in range(ROUNDS)) for stage in stages]


def path(samples: list[Sample], folder: Path) -> None:
    table(
        "gtp path, whole command",
        "Trees",
        "Seconds",
        "Peak MB",
        "Against importing numpy, dendropy and click",
    )
    examples = Path(__file__).parent.parent / "examples"
    imports: list[object] = [sys.executable, "-c", "import numpy, dendropy, click"]
    floor, small = best_runs(imports, [GTP, "path", examples / "a.nwk", examples / "b.nwk"], rounds=20)
    row(
        "two of 6 taxa", figure(small.seconds), figure(small.megabytes), figure(small.seconds / floor.seconds)
    )
    for sample in samples:
        if len(sample.trees) == 2:
            (run,) = best_runs([GTP, "path", *sample.arguments])
            name = f"{sample.name}, {len(sample.trees.taxa):,} taxa"
            row(name, figure(run.seconds), figure(run.megabytes), figure(run.seconds / floor.seconds))


def mean(samples: list[Sample], folder: Path) -> None:
    table("gtp mean, whole command", "Trees", "Seconds", "Variance", "Rounds", "Error bound", "Scope")
    for sample in samples:
        if len(sample.trees) > 2 and (sample.is_given or sample.name.startswith("posterior")):
            (run,) = best_runs([GTP, "mean", *sample.arguments])
            found = gtp_cli.mean(sample.trees)
            cells = [f"{found.variance:.11g}", found.iterations, f"{found.bound:.1e}", found.bound_scope]
            row(sample.name, figure(run.seconds), *cells)


def cores(samples: list[Sample], folder: Path) -> None:
    table("gtp matrix on 3,000 simulated trees of 85 taxa, seconds", "One core", "Two cores", "Ratio")
    trees = _written(folder / "3000.nwk", simulate.posterior_like(3000, 85))
    one, two = best_runs(*([GTP, "matrix", trees, "-j", jobs, "-o", folder / "out.tsv"] for jobs in (1, 2)))
    row(figure(one.seconds), figure(two.seconds), figure(one.seconds / two.seconds))


def scale(samples: list[Sample], folder: Path) -> None:
    columns = ["Format", "Seconds", "Microseconds a pair", "Against 1,000 trees", "Peak MB"]
    table("gtp matrix on simulated trees of 85 taxa, all cores", "Trees", *columns)
    per_pair = {}
    for count in (1000, 10_000):
        trees = _written(folder / "many.nwk", simulate.posterior_like(count, 85))
        for format_name in ("tsv", "pairs"):
            run = run_once(GTP, "matrix", trees, "--format", format_name, "-o", folder / "out.tsv")
            (folder / "out.tsv").unlink()
            each = run.seconds / math.comb(count, 2) * 1e6
            ratio = each / per_pair.setdefault(format_name, each)
            row(f"{count:,}", format_name, *map(figure, [run.seconds, each, ratio, run.megabytes]))


def _written(path: Path, text: str) -> Path:
    path.write_text(text)
    return path


def main() -> None:
    sections = {section.__name__: section for section in (kernel, command, path, mean, cores, scale)}
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--only", action="append", choices=sections)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", gtp_cli.GtpWarning)
    compileall.compile_dir(
        Path(gtp_cli.__file__).parent, quiet=1
    )  # as pip does, for all but editable installs
    print(f"gtp {gtp_cli.__version__}, Python {platform.python_version()}, {worker_count(None)} cores")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        simulated = {
            "posterior-like": simulate.posterior_like(1000, 85),
            "random-100-uniform": simulate.random_trees(300, 100, uniform=True),
            "random-100-exponential": simulate.random_trees(300, 100),
            "random-1000-uniform": simulate.random_trees(30, 1000, uniform=True),
            "random-1000-exponential": simulate.random_trees(30, 1000),
            "random-pair": simulate.random_trees(2, 6000),
        }
        samples = [Sample(file, is_given=True) for file in arguments.files]
        samples += [Sample(_written(folder / f"{key}.nwk", text), False) for key, text in simulated.items()]
        for section in arguments.only or sections:
            sections[section](samples, folder)


if __name__ == "__main__":
    main()
