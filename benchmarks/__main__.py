"""python -m benchmarks [--only SECTION]... [--baseline PYTHON] [--genes FILE]... [FILE]...

Files whose trees are marked as rooted are compared as rooted, since tree_distance errs on them otherwise.
"""

import argparse
import compileall
import platform
import tempfile
import warnings
from pathlib import Path

import gtp_cli
from benchmarks import simulate
from benchmarks.commands import matrix, mean, questions, scale, waits
from benchmarks.comparing import comparing
from benchmarks.cores import cores
from benchmarks.genes import faults, findings, genes, long_branches, sorting
from benchmarks.growth import growth
from benchmarks.kernels import kernel, metrics, sizes, versions
from benchmarks.pages import pages
from benchmarks.paths import descriptions, path, path_batches
from benchmarks.quartets import large_quartets, quartets
from benchmarks.reading import long_chains, reading
from benchmarks.sample import Bench, Sample
from gtp_cli.parallel.maps import worker_count

SECTIONS = {
    section.__name__: section
    for section in (
        *(kernel, sizes, metrics, versions, quartets, large_quartets),
        *(matrix, cores, questions, waits, reading, long_chains, comparing, pages, mean, growth, scale),
        *(path, descriptions, path_batches),
        *(genes, findings, faults, sorting, long_branches),
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--genes", action="append", default=[], type=Path, help="a set of gene trees")
    parser.add_argument("--only", action="append", choices=SECTIONS)
    parser.add_argument("--baseline", help="the Python of an environment that has another version of gtp")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", gtp_cli.GtpWarning)
    # As pip does, for all but editable installs.
    compileall.compile_dir(Path(gtp_cli.__file__).parent, quiet=1)
    print(f"gtp {gtp_cli.__version__}, Python {platform.python_version()}, {worker_count(None)} cores")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(
            [Sample(file, is_given=True) for file in arguments.files],
            [Sample(file, True, "pairwise") for file in arguments.genes],
            Path(folder),
            arguments.baseline,
        )
        simulated = {
            "posterior-like": simulate.posterior_like(1000, 85),
            "shuffled-clades": simulate.shuffled_clades(400, 8),
            "random-100-uniform": simulate.random_trees(300, 100, uniform=True),
            "random-100-exponential": simulate.random_trees(300, 100),
            "random-1000-uniform": simulate.random_trees(30, 1000, uniform=True),
            "random-1000-exponential": simulate.random_trees(30, 1000),
            "random-pair": simulate.random_trees(2, 6000),
        }
        bench.samples += [
            Sample(bench.written(f"{name}.nwk", text), False) for name, text in simulated.items()
        ]
        for section in arguments.only or SECTIONS:
            SECTIONS[section](bench)


if __name__ == "__main__":
    main()
