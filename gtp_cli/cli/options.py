"""The options that mean the same in every command, and the reading that they steer."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from typing import Any

import click

from gtp_cli.batch.pairing import Pairing
from gtp_cli.cli import console
from gtp_cli.errors import GtpError, require_package
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.options import Burnin, ReadOptions, check_length
from gtp_cli.reading.sample import Input, read_trees_and_rows
from gtp_cli.text import counted, printable
from gtp_cli.treespace.arrays import FEWEST_TAXA, METRICS, Metric
from gtp_cli.treespace.trees import Trees

# Opening a file is left to the readers and writers, so that a missing one is exit 1 and not bad usage.
FILE = click.Path(allow_dash=True, readable=False)
PLOT_SUFFIXES = (".png", ".svg", ".pdf")


@dataclass(frozen=True)
class Settings:
    reading: ReadOptions
    jobs: int | None
    quiet: bool

    def for_metric(self, metric: Metric) -> "Settings":
        """Robinson-Foulds compares no lengths, so trees need have none."""
        if metric != "rf" or self.reading.missing_length is not None:
            return self
        return replace(self, reading=replace(self.reading, missing_length=1.0))

    def read(self, inputs: Sequence[Input]) -> tuple[Trees, int]:
        """The trees, and how many of them are rows."""
        findings = Findings()
        try:
            result = read_trees_and_rows(inputs, self.reading, findings, self.jobs)
        finally:
            # Also before an error, which they may explain.
            for message in findings.warnings:
                console.warning(message)
        for message in findings.notes:
            console.note(message, self.quiet)
        return result

    def warn_about_data(self, message: str) -> None:
        if self.reading.strict:
            raise GtpError(f"{message} With --strict this is an error.")
        console.warning(message)


def parsed_by(parse: Callable[[Any], Any]) -> Callable[[click.Context, click.Parameter, Any], Any]:
    """A callback that turns the ValueError of `parse` into a usage error."""

    def callback(_: click.Context, parameter: click.Parameter, value: Any) -> Any:
        try:
            if parameter.multiple:
                return tuple(map(parse, value))
            return None if value is None else parse(value)
        except ValueError as error:
            raise click.BadParameter(f"{error}.") from None

    return callback


_SHARED = [
    click.option("--rooted/--unrooted", default=None, help="Whether the root counts.  [default: unrooted]"),
    click.option("--no-leaf-edges", is_flag=True, help="Compare interior edges only."),
    click.option("--normalize", is_flag=True, help="Scale each tree's compared edges to norm 1."),
    click.option(
        "--burnin",
        default="0",
        metavar="N|P%",
        callback=parsed_by(Burnin.parse),
        help="Drop the first N trees, or P percent, of each file.",
    ),
    click.option(
        "--every", type=click.IntRange(1), default=1, metavar="K", help="Then keep every K-th tree."
    ),
    click.option(
        "--prune",
        type=click.Choice(["common", "pairwise"]),
        help="Keep the taxa that all trees share, or that each pair shares (which is not a metric).",
    ),
    click.option(
        "--missing-length",
        type=float,
        metavar="X",
        callback=parsed_by(check_length),
        help="The length of edges that have none.",
    ),
    click.option("--strict", is_flag=True, help="Make every warning about the data an error."),
    click.option("-j", "--jobs", type=click.IntRange(1), metavar="N", help="Cores to use.  [default: all]"),
    click.option("-q", "--quiet", is_flag=True, help="Hide progress and notes, but not warnings."),
]


def shared_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds the shared options to a command, which gets them as `settings`."""

    @wraps(command)
    def with_settings(*, no_leaf_edges: bool, jobs: int | None, quiet: bool, **others: Any) -> Any:
        names = ("rooted", "normalize", "burnin", "every", "prune", "missing_length", "strict")
        reading = ReadOptions(leaf_edges=not no_leaf_edges, **{name: others.pop(name) for name in names})
        return command(settings=Settings(reading, jobs, quiet), **others)

    for option in reversed(_SHARED):
        with_settings = option(with_settings)
    return with_settings


output_option = click.option(
    "-o", "--output", type=FILE, metavar="FILE", help="Write here, not to standard output. .gz compresses."
)
digits_option = click.option(
    "--digits",
    type=click.IntRange(1, 17),
    default=10,
    show_default=True,
    metavar="N",
    help="Significant digits; 17 round-trips.",
)
metric_option = click.option(
    "--metric",
    type=click.Choice(METRICS),
    default="geodesic",
    show_default=True,
    help="Or Kuhner-Felsenstein, Robinson-Foulds, weighted Robinson-Foulds.",
)
against_option = click.option(
    "--against",
    type=FILE,
    multiple=True,
    metavar="FILE",
    help="Compare with these trees instead. Repeatable.",
)
paired_option = click.option(
    "--paired", is_flag=True, help="Only the i-th tree of one set with the i-th of the other."
)


def _plot_path(path: str) -> str:
    if not path.lower().endswith(PLOT_SUFFIXES):
        raise ValueError(f"the name must end in {', '.join(PLOT_SUFFIXES[:-1])} or {PLOT_SUFFIXES[-1]}")
    require_package("matplotlib", "--plot")
    return path


plot_option = click.option(
    "--plot", type=FILE, metavar="FILE", callback=parsed_by(_plot_path), help="Draw it, as PNG, SVG or PDF."
)


def inputs_of(paths: Sequence[str], against: Sequence[str] = ()) -> list[Input]:
    return [Input(path) for path in paths] + [
        Input(path, is_column=True, is_sampled=False) for path in against
    ]


def check_paths(inputs: Sequence[str], *outputs: str | None) -> None:
    """Refuse to read standard input twice, or to write over an input or another output."""
    if list(inputs).count("-") > 1:
        raise click.UsageError("Standard input (-) can be read only once.")
    taken = {os.path.realpath(path) for path in inputs if path != "-"}
    for path in outputs:
        if path is None or path in ("-", "/dev/stdout") or path.startswith("/dev/fd/"):
            continue
        if os.path.isfile(path) or not os.path.exists(path):
            if os.path.realpath(path) in taken:
                raise click.UsageError(
                    f"{printable(path)} would be overwritten while in use. Name another file."
                )
            taken.add(os.path.realpath(path))


def na_warning(pairs: int) -> str:
    return f"the distance is NA for {counted(pairs, 'pair')} with fewer than {FEWEST_TAXA} shared taxa."


def pairing_of(trees: Trees, rows: int, paired: bool) -> Pairing:
    columns = len(trees) - rows
    if paired and rows != columns:
        raise GtpError(
            f"--paired needs two sets of the same size, but the one from {trees.files[0]} has "
            f"{counted(rows, 'tree')} and the one from {trees.files[-1]} has {columns:,}."
        )
    return Pairing(rows, columns or None, paired)
