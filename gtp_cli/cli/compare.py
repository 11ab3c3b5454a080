"""gtp compare"""

import click

from gtp_cli.api import compare as api
from gtp_cli.cli import options
from gtp_cli.cli.help import IGNORED, command
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.cli.task import started
from gtp_cli.kernel.metrics import METRICS, Metric
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.matching.sources import find_sources
from gtp_cli.writing.reports import comparison as report


@command(
    short_help="How close is each estimate to its true tree?",
    amended={
        "fill": IGNORED,
        "against": {
            "help": "Read the references from a file, a pattern, or a path with {fields}. "
            "It can be given several times."
        },
        "prune": {"help": "Prune each pair to the taxa that it shares. Both values do the same."},
    },
)
@click.argument("paths", metavar="ESTIMATES...", type=options.FILE, nargs=-1)
@options.output_option
@options.against_option
@options.paired_option
@click.option(
    "--adjacent", is_flag=True, help="Compare each tree with the tree before it, in place of --against."
)
@click.option(
    "--metric",
    type=click.Choice(list(METRICS)),
    help="The score to sum up and to plot first. quartet and triplet also add a column.  [default: nrf]",
)
@options.extra_output("--edges", "Write each edge, and which tree has it.")
@options.plot_option
@options.colour_by_option
@options.digits_option
@shared_options
def compare(
    paths: tuple[str, ...],
    output: str | None,
    against: tuple[str, ...],
    paired: bool,
    adjacent: bool,
    metric: Metric | None,
    edges: str | None,
    plot: str | None,
    digits: int,
    settings: Settings,
) -> None:
    """Score each of ESTIMATES against its own reference: false and missed edges, Robinson-Foulds, geodesic.

    Trees are paired by what they share: the {fields} in their paths, or their names.
    Plain lists are paired line by line.

    \b
    Examples:
      gtp compare 'est/rep{rep}_{method}.tre' --against 'true/rep{rep}.nwk' --plot scores.html
      gtp compare 'ml/*.treefile' 'nj/*.tre' --against 'true/*.nwk' -o scores.tsv
      gtp compare genes.nwk --against species.nwk --prune pairwise
      gtp compare 'windows/*.treefile' --adjacent
    """
    api.check_request(bool(against), adjacent, paired, settings.reading)
    estimates, references = find_sources(settings.arguments(paths, "ESTIMATES"), against)
    inputs = [Input(source.given) for source in (*estimates, *references)]
    with started(settings, inputs, output, plot) as task:
        edges_file = task.outputs.open_if_named(edges)
        result = api.compare_sources(estimates, references, paired, metric, settings.reading, settings.jobs)
        if edges_file:
            for part in report.edge_table(result, digits):
                edges_file.write(part)
        scores, summary = report.as_table(result, digits), report.summary(result)
        task.deliver(
            scores, summary, result.cautions, draw=lambda picture: picture.comparison(result, summary)
        )
