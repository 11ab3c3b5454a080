"""gtp mean"""

import json
import math

import click

from gtp_cli import api
from gtp_cli.cli import console, options
from gtp_cli.cli.options import Settings
from gtp_cli.stats.centre import MAX_ITERATIONS, Mean
from gtp_cli.text import counted
from gtp_cli.treespace.arrays import most_interior_edges
from gtp_cli.writing.output import Outputs

_SCHEMA_VERSION = 1


def _positive(value: float) -> float:
    if not 0 < value < math.inf:
        raise ValueError(f"{value} is not a positive number")
    return value


@click.command(short_help="The Fréchet mean tree, or the median.")
@click.argument("paths", metavar="TREES...", type=options.FILE, nargs=-1, required=True)
@options.output_option
@click.option("--median", is_flag=True, help="The geometric median, which outlying trees move less.")
@click.option(
    "--report", type=options.FILE, metavar="FILE", help="Write the variance and the error bound as JSON."
)
@click.option(
    "--tolerance",
    type=float,
    metavar="X",
    callback=options.parsed_by(_positive),
    help="Stop at this error bound, in units of length.  [default: 1e-11 of the trees' norm]",
)
@click.option(
    "--max-iterations",
    type=click.IntRange(1),
    default=MAX_ITERATIONS,
    show_default=True,
    metavar="N",
    help="Stop after this many rounds, with a warning.",
)
@click.option(
    "--seed",
    type=click.IntRange(0),
    default=0,
    show_default=True,
    metavar="N",
    help="For the choice of splits that are tried at polytomies.",
)
@options.shared_options
def mean(
    paths: tuple[str, ...],
    output: str | None,
    median: bool,
    report: str | None,
    tolerance: float | None,
    max_iterations: int,
    seed: int,
    settings: Settings,
) -> None:
    """Write the Fréchet mean of TREES as Newick: the tree with the least mean squared distance to them.

    \b
    Example:
      gtp mean posterior.trees --burnin 25% -o mean.nwk
    """
    if settings.reading.prune == "pairwise":
        raise click.UsageError(api.NO_PAIRWISE_MEAN)
    options.check_paths(paths, output, report)
    with Outputs() as outputs:
        destination = outputs.open(output)
        report_file = outputs.open(report) if report else None
        trees, _ = settings.read(options.inputs_of(paths))
        result = api.mean(trees, median=median, tolerance=tolerance, max_iterations=max_iterations, seed=seed)
        destination.write(f"{result.tree.newick()}\n".encode())
        if report_file:
            report_file.write(_as_json(result, len(trees), seed).encode())
    if not settings.quiet:
        console.say(_summary(result, len(trees), median))


def _summary(result: Mean, trees: int, median: bool) -> str:
    tree = result.tree
    claim = "on the mean distance's excess over the least" if median else "on the distance to the true mean"
    scope = {
        "global": "in all of tree space",
        "orthant": "within this tree's orthant, since it has polytomies",
    }[result.bound_scope]
    edges, most = len(tree._arrays.length) - 1, most_interior_edges(len(tree.taxa), tree.rooted)
    return (
        f"{tree.name} of {counted(trees, 'tree')}, "
        f"with {edges:,} of {counted(most, 'possible interior edge')}\n"
        f"variance       {result.variance:.12g}\n"
        f"mean distance  {result.mean_distance:.12g}\n"
        f"rounds         {result.iterations}\n"
        f"error bound    {result.bound:.2g} {claim}, {scope}"
    )


def _as_json(result: Mean, trees: int, seed: int) -> str:
    record = {
        "schema_version": _SCHEMA_VERSION,
        "statistic": result.tree.name,
        "trees": trees,
        "taxa": len(result.tree.taxa),
        "variance": result.variance,
        "mean_distance": result.mean_distance,
        "iterations": result.iterations,
        "converged": result.converged,
        "bound": result.bound,
        "bound_scope": result.bound_scope,
        "tolerance": result.tolerance,
        "seed": seed,
        "newick": result.tree.newick(),
    }
    return json.dumps(record, indent=2, ensure_ascii=False) + "\n"
