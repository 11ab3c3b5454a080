"""gtp logmap"""

import click

from gtp_cli import reporting
from gtp_cli.api import logmap as api
from gtp_cli.api.trees import require_one_space
from gtp_cli.cli import options
from gtp_cli.cli.help import IN_ONE_SPACE, command
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.errors import blamed_on
from gtp_cli.writing.reports import log_map as report


@command(short_help="Trees as vectors, and their principal components.", amended=IN_ONE_SPACE)
@options.trees_argument
@options.output_option
@click.option(
    "--base", type=options.FILE, metavar="FILE", help="The tree to measure from.  [default: the mean]"
)
@click.option(
    "--components", type=click.IntRange(1), metavar="N", help="Write N principal axes in place of the edges."
)
@options.plot_option
@options.colour_by_option
@options.digits_option
@options.seed_option("For the search for the mean.")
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
    with settings.outputs(inputs) as outputs:
        destination, picture = outputs.open(output), settings.picture(outputs, plot)
        edges_file = outputs.open(f"{output}.edges.tsv") if destination.target else None
        trees, given = settings.read_with(inputs, "--base", 1)
        if picture:
            picture.expect(trees.names)
        with blamed_on(trees.files):
            result = api.logmap(
                trees, *given, components=max(components or 2, 2) if picture else components, seed=seed
            )
        settings.warn_of(result.cautions)
        if picture:
            picture.log_map(result, trees, report.summary(result))
        destination.write(report.as_table(result, trees.files, components, digits))
        if edges_file:
            edges_file.write(report.edge_table(result, components, digits))
            reporting.note(f"the base's edges are listed in {edges_file.path}.")
        elif not components:
            settings.summarise(report.edge_table(result, None, digits).decode().rstrip())
    settings.summarise(report.summary(result))
