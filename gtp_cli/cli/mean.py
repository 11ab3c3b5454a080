"""gtp mean"""

import click

from gtp_cli.api import mean as api
from gtp_cli.api.trees import require_one_space
from gtp_cli.cli import options
from gtp_cli.cli.help import IN_ONE_SPACE, command, option_under
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.stats.mean.centre import MAX_ITERATIONS
from gtp_cli.writing.reports import mean as mean_report


@command(short_help="The Fréchet mean tree, or the median.", amended=IN_ONE_SPACE)
@options.trees_argument
@options.output_option
@click.option("--median", is_flag=True, help="The geometric median, which outlying trees move less.")
@click.option("--support", is_flag=True, help="Label each edge with the share of the trees that have it.")
@option_under(
    "Output",
    "--report",
    type=options.FILE,
    metavar="FILE",
    help="Write the variance and the error bound as JSON.",
)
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
@options.seed_option("For the choice of splits that are tried at polytomies.")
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
    inputs = settings.inputs(paths)
    with settings.outputs(inputs) as outputs:
        destination, report_file = outputs.open(output), outputs.open_if_named(report)
        trees, _ = settings.read(inputs, needs="one space")
        result = api.mean(
            trees,
            median=median,
            support=support,
            tolerance=tolerance,
            max_iterations=max_iterations,
            seed=seed,
        )
        destination.write_lines([result.tree.newick()])
        if report_file:
            report_file.write(mean_report.as_json(result, len(trees), seed).encode())
    settings.warn_of(result.cautions)
    settings.summarise(mean_report.summary(result, len(trees)))
