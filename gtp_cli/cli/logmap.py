"""gtp logmap"""

import click

from gtp_cli import reporting
from gtp_cli.api import logmap as api
from gtp_cli.api.samples import require_one_space
from gtp_cli.cli import options
from gtp_cli.cli.help import IN_ONE_SPACE, command
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.cli.task import started
from gtp_cli.errors import blamed_on
from gtp_cli.writing.reports import log_map as report


@command(short_help="Trees as vectors, and their principal components.", amended=IN_ONE_SPACE)
@options.trees_argument
@options.output_option
@click.option(
    "--base", type=options.FILE, metavar="FILE", help="Measure from this tree.  [default: the mean]"
)
@click.option(
    "--components", type=click.IntRange(1), metavar="N", help="Write N principal axes in place of the edges."
)
@options.plot_option
@options.colour_by_option
@options.digits_option
@options.seed_option("Seed the search for the mean.")
@shared_options
def logmap(
    paths: tuple[str, ...],
    output: str | None,
    base: str | None,
    components: int | None,
    plot: str | None,
    digits: int,
    seed: int,
    settings: Settings,
) -> None:
    """Write each of TREES as a vector: how each edge of a base tree changes on the way to it.

    The edges of the columns are listed in OUTPUT.edges.tsv.

    \b
    Examples:
      gtp logmap genes.nwk --base species.nwk -o vectors.tsv
      gtp logmap genes.nwk --components 3 --plot axes.png
    """
    require_one_space(settings.reading.space, "a log map")
    inputs = settings.inputs(paths, [base] if base else [])
    with started(settings, inputs, output, plot) as task:
        edges_file = task.outputs.open(f"{output}.edges.tsv") if task.destination.target else None
        trees, given = task.read_with("--base", 1)
        axes = max(components or 2, 2) if plot else components
        with blamed_on(trees.files):
            result = api.logmap(trees, *given, components=axes, seed=seed)
        task.deliver(
            report.as_table(result, trees.files, components, digits),
            summary := report.summary(result),
            result.cautions,
            lambda picture: picture.log_map(result, trees, summary),
        )
        if edges_file:
            edges_file.write(report.edge_table(result, components, digits))
            reporting.note(f"the base's edges are listed in {edges_file.path}.")
        elif not components:
            settings.summarise(report.edge_table(result, None, digits).decode().rstrip())
