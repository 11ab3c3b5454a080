"""gtp project"""

import click

from gtp_cli.api import project as api
from gtp_cli.api.samples import require_one_space
from gtp_cli.cli import options
from gtp_cli.cli.help import IN_ONE_SPACE, command
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.cli.task import started
from gtp_cli.errors import blamed_on
from gtp_cli.writing.reports import projection as report


@command(short_help="The main direction of variation, as a geodesic.", amended=IN_ONE_SPACE)
@options.trees_argument
@options.output_option
@click.option(
    "--onto",
    type=options.FILE,
    metavar="FILE",
    help="Use the geodesic between the two trees of this file.  [default: the best fit]",
)
@options.extra_output("--ends", "Write the two ends, as Newick.")
@options.plot_option
@options.colour_by_option
@options.digits_option
@options.seed_option("Seed the choice of the trees that the search starts from.")
@shared_options
def project(
    paths: tuple[str, ...],
    output: str | None,
    onto: str | None,
    ends: str | None,
    plot: str | None,
    digits: int,
    seed: int,
    settings: Settings,
) -> None:
    """Write where each of TREES lies along a geodesic, and how far from it.

    \b
    Examples:
      gtp project genes.nwk --ends axis.nwk --plot axis.png
      gtp project genes.nwk --onto two-hypotheses.nwk
    """
    require_one_space(settings.reading.space, "a projection")
    inputs = settings.inputs(paths, [onto] if onto else [])
    with started(settings, inputs, output, plot) as task:
        ends_file = task.outputs.open_if_named(ends)
        trees, given = task.read_with("--onto", 2)
        with blamed_on([onto] if onto else trees.files):
            result = api.project(trees, given or None, seed=seed, jobs=settings.jobs)
        task.deliver(
            report.as_table(result, trees.files, digits),
            summary := report.summary(result),
            result.cautions,
            lambda picture: picture.projection(result, trees, summary),
        )
        if ends_file:
            ends_file.write_lines([result.geodesic.start.newick(), result.geodesic.end.newick()])
