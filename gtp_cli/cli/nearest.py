"""gtp nearest"""

import click

from gtp_cli.api.nearest import nearest_in
from gtp_cli.cli import options
from gtp_cli.cli.help import command
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.cli.task import started, warn_of
from gtp_cli.kernel.metrics import Metric
from gtp_cli.writing.matrices.writers import write_chosen_pairs


@command(short_help="The trees most like each tree, without the whole matrix.")
@options.trees_argument
@options.output_option
@click.option(
    "-k",
    type=click.IntRange(1),
    default=1,
    show_default=True,
    metavar="N",
    help="List this many nearest trees for each tree.",
)
@options.against_option
@options.digits_option
@options.metric_option
@shared_options
def nearest(
    paths: tuple[str, ...],
    output: str | None,
    k: int,
    against: tuple[str, ...],
    digits: int,
    metric: Metric,
    settings: Settings,
) -> None:
    """Find the trees that are nearest to each of TREES, and write them as pairs, with the nearest first.

    \b
    Examples:
      gtp nearest genes.nwk -k 3
      gtp nearest queries.nwk --against library.nwk -k 5
    """
    with started(settings, settings.inputs(paths, against), output) as task:
        found = nearest_in(*task.read(metric), k, metric, settings.jobs)
        names = found.names, found.column_names
        write_chosen_pairs(task.destination, names, found.indices, found.distances, digits, settings.jobs)
    warn_of(found.cautions)
