"""gtp cluster"""

import click

from gtp_cli.api import cluster as api
from gtp_cli.cli import options
from gtp_cli.cli.help import command, option_under
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.errors import blamed_on
from gtp_cli.kernel.arrays import Metric
from gtp_cli.writing.reports import clusters as report


@command(short_help="Do these trees fall into groups?")
@options.trees_argument
@options.output_option
@options.distances_option
@click.option(
    "-k", type=click.IntRange(1), metavar="N", help="The number of clusters.  [default: the best up to 10]"
)
@option_under(
    "Output", "--means", type=options.FILE, metavar="FILE", help="Write each cluster's mean tree, as Newick."
)
@options.map_plot_option
@options.colour_by_option
@options.digits_option
@options.metric_option
@options.seed_option("For the order in which medoids are tried.")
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
    with settings.outputs(inputs) as outputs:
        destination, picture = outputs.open(output), settings.picture(outputs, plot)
        means_file = outputs.open_if_named(means)
        sample, files = settings.read_sample(inputs, metric, "one space" if means else "all pairs")
        if picture:
            picture.expect(sample.names)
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
        settings.warn_of([*result.cautions, *(caution for mean in result.means for caution in mean.cautions)])
        if picture:
            picture.clusters(result, sample, report.summary(result))
        destination.write(report.as_table(result, files, digits))
        if means_file:
            means_file.write_lines(mean.tree.newick() for mean in result.means)
    settings.summarise(report.summary(result))
