"""gtp project"""

import click

from gtp_cli.api import project as api
from gtp_cli.api.trees import require_one_space
from gtp_cli.cli import options
from gtp_cli.cli.help import IN_ONE_SPACE, command, option_under
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.errors import blamed_on
from gtp_cli.writing.reports import projection as report


@command(short_help="The main direction of variation, as a geodesic.", amended=IN_ONE_SPACE)
@options.trees_argument
@options.output_option
@click.option(
    "--onto", type=options.FILE, metavar="FILE", help="The two ends of the geodesic.  [default: the best fit]"
)
@option_under("Output", "--ends", type=options.FILE, metavar="FILE", help="Write the two ends, as Newick.")
@options.plot_option
@options.colour_by_option
@options.digits_option
@options.seed_option("For the trees that the search starts from.")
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
    with settings.outputs(inputs) as outputs:
        destination, picture = outputs.open(output), settings.picture(outputs, plot)
        ends_file = outputs.open_if_named(ends)
        trees, given = settings.read_with(inputs, "--onto", 2)
        if picture:
            picture.expect(trees.names)
        with blamed_on([onto] if onto else trees.files):
            result = api.project(trees, given or None, seed=seed, jobs=settings.jobs)
        settings.warn_of(result.cautions)
        if picture:
            picture.projection(result, trees, report.summary(result))
        destination.write(report.as_table(result, trees.files, digits))
        if ends_file:
            ends_file.write_lines([result.geodesic.start.newick(), result.geodesic.end.newick()])
    settings.summarise(report.summary(result))
