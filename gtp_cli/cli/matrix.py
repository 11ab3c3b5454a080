"""gtp matrix"""

from pathlib import Path

import click

from gtp_cli.api.matrix_file import MatrixRequest, save_with_names
from gtp_cli.cli import console, options
from gtp_cli.cli.help import command, option_under
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.kernel.metrics import Metric
from gtp_cli.writing.matrices.formats import FORMATS, chosen_format


@command(short_help="Distances between all pairs of trees.")
@options.trees_argument
@options.output_option
@option_under(
    "Output",
    "--format",
    "format_name",
    type=click.Choice(list(FORMATS)),
    help="[default: by the suffix of -o, else tsv]",
)
@options.digits_option
@options.metric_option
@options.against_option
@options.paired_option
@shared_options
@option_under(
    "Running",
    "--checkpoint",
    type=click.Path(path_type=Path, readable=False),
    metavar="DIR",
    help="Keep finished work in this folder, so that a stopped run can go on.",
)
@option_under(
    "Running", "--scheduler", metavar="ADDRESS", help="Compute on the Dask cluster with this scheduler."
)
def matrix(
    paths: tuple[str, ...],
    output: str | None,
    format_name: str | None,
    digits: int,
    metric: Metric,
    against: tuple[str, ...],
    paired: bool,
    settings: Settings,
    checkpoint: Path | None,
    scheduler: str | None,
) -> None:
    """Write the distances between all pairs of TREES: Newick, NEXUS or NeXML files, or - for standard input.

    \b
    Examples:
      gtp matrix trees.nwk -o dist.tsv
      gtp matrix run1.t run2.t --burnin 25% --every 10 -o dist.phy
      gtp matrix genes.nwk --against species.nwk --prune pairwise --format pairs
    """
    format_name = chosen_format(format_name, output, bool(against), paired)
    request = MatrixRequest(format_name, digits, metric, paired, checkpoint, scheduler)
    inputs = settings.inputs(paths, against, paired)
    unsaved_names = save_with_names(
        inputs, settings.reading, request, settings.outputs(inputs), output, settings.jobs
    )
    if unsaved_names:
        console.say(unsaved_names.removesuffix("\n"))
