"""gtp embed"""

import click

from gtp_cli.api import embed as api
from gtp_cli.cli import options
from gtp_cli.cli.help import command
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.cli.task import started
from gtp_cli.errors import blamed_on, require_package
from gtp_cli.kernel.metrics import Metric
from gtp_cli.writing.reports import embedding as report
from gtp_cli.writing.tables import numbered_columns, table, tree_columns


@command(short_help="A map of the trees, by principal coordinates.")
@options.trees_argument
@options.output_option
@options.distances_option
@click.option(
    "--dimensions",
    type=click.IntRange(1),
    default=2,
    show_default=True,
    metavar="N",
    help="Write this many axes.",
)
@options.plot_option
@options.colour_by_option
@options.digits_option
@options.metric_option
@shared_options
def embed(
    paths: tuple[str, ...],
    output: str | None,
    distances: str | None,
    dimensions: int,
    plot: str | None,
    digits: int,
    metric: Metric,
    settings: Settings,
) -> None:
    """Write the principal coordinates of TREES as TSV: name, source file, then the axes.

    \b
    Examples:
      gtp embed run1.t run2.t --burnin 25% --plot treespace.png
      gtp embed --distances dist.tsv --dimensions 3
    """
    inputs = settings.trees_or_matrix(paths, distances, metric)
    if plot and dimensions < 2:
        raise click.UsageError("--plot needs at least 2 --dimensions.")
    require_package("scipy", "gtp embed")
    with started(settings, inputs, output, plot) as task:
        sample, files = task.read_trees_or_matrix(metric, "all pairs")
        with blamed_on(files):
            result = api.embed(sample, dimensions, metric=metric, jobs=settings.jobs)
        columns = tree_columns(result.names, files) | numbered_columns("axis", result.coordinates)
        task.deliver(
            table(columns, digits),
            summary := report.summary(result),
            result.cautions,
            lambda picture: picture.embedding(result, sample, metric, summary),
        )
