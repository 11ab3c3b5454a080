"""gtp cluster"""

import click

from gtp_cli.api import cluster as api
from gtp_cli.cli import options
from gtp_cli.cli.help import command
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.cli.task import started
from gtp_cli.errors import blamed_on
from gtp_cli.kernel.metrics import Metric
from gtp_cli.writing.reports import clusters as report


@command(short_help="Do these trees fall into groups?")
@options.trees_argument
@options.output_option
@options.distances_option
@click.option(
    "-k", type=click.IntRange(1), metavar="N", help="The number of clusters.  [default: the best up to 10]"
)
@options.extra_output("--means", "Write each cluster's mean tree, as Newick.")
@options.map_plot_option
@options.colour_by_option
@options.digits_option
@options.metric_option
@options.seed_option("Seed the order in which medoids are tried.")
@shared_options
def cluster(
    paths: tuple[str, ...],
    output: str | None,
    distances: str | None,
    k: int | None,
    means: str | None,
    plot: str | None,
    digits: int,
    metric: Metric,
    seed: int,
    settings: Settings,
) -> None:
    """Divide TREES into groups of similar trees, by k-medoids, or find that they are one group.

    \b
    Examples:
      gtp cluster genes.nwk --plot groups.png --means groups.nwk
      gtp cluster --distances dist.tsv -k 3
    """
    inputs = settings.trees_or_matrix(paths, distances, metric)
    with started(settings, inputs, output, plot) as task:
        means_file = task.outputs.open_if_named(means)
        sample, files = task.read_trees_or_matrix(metric, "one space" if means else "all pairs")
        with blamed_on(files):
            result = api.cluster(
                sample,
                k,
                with_means=bool(means),
                with_map=bool(plot),
                metric=metric,
                seed=seed,
                jobs=settings.jobs,
            )
        task.deliver(
            report.as_table(result, files, digits),
            summary := report.summary(result),
            [*result.cautions, *(caution for mean in result.means for caution in mean.cautions)],
            lambda picture: picture.clusters(result, sample, summary),
        )
        if means_file:
            means_file.write_lines(mean.tree.newick() for mean in result.means)
