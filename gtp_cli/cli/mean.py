"""gtp mean"""

import click

from gtp_cli.api import mean as api
from gtp_cli.api.samples import require_one_space
from gtp_cli.cli import options
from gtp_cli.cli.help import IN_ONE_SPACE, command
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.cli.task import started
from gtp_cli.stats.mean.centre import MAX_ITERATIONS
from gtp_cli.writing.reports import mean as mean_report


@command(short_help="The Fréchet mean tree, or the median.", amended=IN_ONE_SPACE)
@options.trees_argument
@options.output_option
@click.option("--median", is_flag=True, help="Write the geometric median, which outlying trees affect less.")
@click.option("--support", is_flag=True, help="Label each edge with the share of the trees that have it.")
@options.extra_output("--report", "Write the variance and the error bound as JSON.")
@click.option(
    "--tolerance",
    type=float,
    metavar="X",
    callback=options.parsed_by(options.positive),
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
@options.seed_option("Seed the choice of the splits that are tried at polytomies.")
@shared_options
def mean(
    paths: tuple[str, ...],
    output: str | None,
    median: bool,
    support: bool,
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
    require_one_space(settings.reading.space, "a mean")
    with started(settings, settings.inputs(paths), output) as task:
        report_file = task.outputs.open_if_named(report)
        trees, _ = task.read(needs="one space")
        result = api.mean(
            trees,
            median=median,
            support=support,
            tolerance=tolerance,
            max_iterations=max_iterations,
            seed=seed,
        )
        newick = f"{result.tree.newick()}\n".encode()
        task.deliver(newick, mean_report.summary(result, len(trees)), result.cautions)
        if report_file:
            report_file.write(mean_report.as_json(result, len(trees), seed).encode())
