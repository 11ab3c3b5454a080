"""gtp outliers"""

import click

from gtp_cli.api import outliers as api
from gtp_cli.cli import options
from gtp_cli.cli.help import command
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.cli.task import started
from gtp_cli.errors import blamed_on
from gtp_cli.kernel.metrics import Metric
from gtp_cli.writing.reports import outliers as report


@command(short_help="Which trees are odd, and why?")
@options.trees_argument
@options.output_option
@options.distances_option
@click.option(
    "--neighbors",
    type=click.IntRange(1),
    metavar="K",
    help="Score a tree by its K nearest trees.  [default: a tenth of the trees, from 3 to 100]",
)
@options.plot_option
@options.colour_by_option
@options.digits_option
@options.metric_option
@options.seed_option("Seed the choice of a typical tree among more than 500 trees.")
@shared_options
def outliers(
    paths: tuple[str, ...],
    output: str | None,
    distances: str | None,
    neighbors: int | None,
    plot: str | None,
    digits: int,
    metric: Metric,
    seed: int,
    settings: Settings,
) -> None:
    """Rank TREES by how far each lies from its nearest neighbours, and name the cause for the outliers.

    \b
    Examples:
      gtp outliers genes.nwk --plot scores.png
      gtp outliers 'genes/*.treefile' --prune pairwise -o outliers.tsv
    """
    inputs = settings.trees_or_matrix(paths, distances, metric)
    with started(settings, inputs, output, plot) as task:
        sample, files = task.read_trees_or_matrix(metric)
        with blamed_on(files):
            result = api.outliers(sample, neighbors=neighbors, metric=metric, seed=seed, jobs=settings.jobs)
        task.deliver(
            report.as_table(result, files, digits),
            # The summary takes time, so it is made only where it will be shown.
            summary := report.summary(result) if plot or not settings.quiet else "",
            result.cautions,
            lambda picture: picture.outliers(result, sample, metric, seed, summary),
        )
