"""gtp matrix"""

from pathlib import Path

import click

from gtp_cli import reporting
from gtp_cli.api.matrix_file import MatrixRequest, save_matrix
from gtp_cli.batch.checkpoint import checkpoint_folder
from gtp_cli.cli import console, options
from gtp_cli.cli.help import command, option_under
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.errors import require_package
from gtp_cli.kernel.arrays import Metric
from gtp_cli.text import names_file_of
from gtp_cli.writing import matrices


@command(short_help="Distances between all pairs of trees.")
@options.trees_argument
@options.output_option
@option_under(
    "Output",
    "--format",
    "format_name",
    type=click.Choice(matrices.FORMATS),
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
    help="Keep finished work here, and go on from it when run again.",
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
    format_name = _chosen_format(format_name, output, bool(against), paired)
    if scheduler is not None:
        require_package("distributed", "--scheduler")
    request = MatrixRequest(format_name, digits, metric, paired, checkpoint, scheduler)
    inputs = settings.inputs(paths, against, paired)
    with checkpoint_folder(checkpoint) as kept_files, settings.outputs(inputs) as outputs:
        for file in kept_files:
            outputs.reserve(file)
        destination = outputs.open(output)
        if format_name == "npy" and destination.is_terminal:
            raise click.UsageError("npy is binary. Name a file with -o, or redirect standard output.")
        needs_names = format_name in matrices.NAMELESS_FORMATS and destination.target
        names_file = outputs.open(names_file_of(destination.path)) if needs_names else None
        names = save_matrix(inputs, settings.reading, request, destination, settings.jobs)
        if names and names_file:
            names_file.write(names.encode())
            reporting.note(f"the trees' names are in {names_file.path}.")
        elif names:
            console.say(names.removesuffix("\n"))


def _chosen_format(asked: str | None, output: str | None, has_columns: bool, paired: bool) -> str:
    implied = matrices.format_of(output)
    if paired:
        if not has_columns:
            raise click.UsageError("--paired needs --against.")
        if (asked or ("pairs" if implied == "tsv" else implied)) != "pairs":
            raise click.UsageError(f"--paired writes the pairs format, not {asked or implied}.")
        return "pairs"
    if has_columns and (asked or implied).startswith("phylip"):
        raise click.UsageError("A PHYLIP matrix is square, so --against needs another --format.")
    return asked or implied
