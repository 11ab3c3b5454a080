"""gtp matrix"""

from collections.abc import Generator
from contextlib import ExitStack, closing
from pathlib import Path

import click
import numpy as np

from gtp_cli.batch.checkpoint import bytes_still_needed, open_checkpoint
from gtp_cli.batch.room import fits_in_memory, require_disk
from gtp_cli.batch.storage import bands, open_store
from gtp_cli.batch.tiles import Job, Tile, compute_tiles
from gtp_cli.cli import console, options
from gtp_cli.cli.options import Settings
from gtp_cli.errors import require_package
from gtp_cli.text import in_bytes
from gtp_cli.treespace.arrays import Metric
from gtp_cli.writing import matrices
from gtp_cli.writing.output import Output, Outputs

_FORMATS = ["tsv", "csv", "phylip", "phylip-strict", "pairs", "npy"]


@click.command(short_help="Distances between all pairs of trees.")
@click.argument("paths", metavar="TREES...", type=options.FILE, nargs=-1, required=True)
@options.output_option
@click.option(
    "--format", "format_name", type=click.Choice(_FORMATS), help="[default: by the suffix of -o, else tsv]"
)
@options.digits_option
@options.metric_option
@options.against_option
@options.paired_option
@options.shared_options
@click.option(
    "--checkpoint",
    type=click.Path(path_type=Path, readable=False),
    metavar="DIR",
    help="Keep finished work here, and go on from it when run again.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Compute on the Dask cluster with this scheduler.")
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
    options.check_paths([*paths, *against], output)
    if scheduler is not None:
        require_package("distributed", "--scheduler")
    with Outputs() as outputs, ExitStack() as stack:
        destination = outputs.open(output)
        if format_name == "npy" and destination.is_terminal:
            raise click.UsageError("npy is binary. Name a file with -o, or redirect standard output.")
        trees, rows = settings.for_metric(metric).read(options.inputs_of(paths, against))
        pairing = options.pairing_of(trees, rows, paired)
        row_names, column_names = trees.names[:rows], trees.names[rows:]
        render = matrices.PairLines(trees.names, digits) if format_name == "pairs" else None
        job = Job(trees._forest, trees._space, metric, pairing, render)
        size = matrices.estimated_size(format_name, pairing, trees.names, 1 if metric == "rf" else digits)
        spill_folder = _make_room(job, destination, size, checkpoint, settings)
        tiles = stack.enter_context(closing(_tiles(job, settings, scheduler, checkpoint, destination)))
        if render:
            header = matrices.PAIRS_HEADER  # held back, so that an early error comes with no result
            for tile in tiles:
                destination.write(header + tile.text)
                header = b""
            destination.write(header)
            return
        store = stack.enter_context(open_store(pairing, spill_folder))
        for tile in tiles:
            store.put(tile.start, tile.values)
        _tell_names(format_name, row_names, column_names, outputs, output, destination, settings)
        with console.progress("Writing", rows, "rows", settings.quiet or destination.is_terminal) as advance:
            names = (row_names, column_names or row_names)
            matrices.write_matrix(
                destination, format_name, bands(store), names, digits, settings.jobs, advance
            )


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


def _make_room(
    job: Job, destination: Output, size: int, checkpoint: Path | None, settings: Settings
) -> Path | None:
    """Refuse a run that the disk cannot hold. Returns the folder for a matrix that memory cannot."""
    needs = []
    if destination.target:
        needs.append((destination.target.parent, size // 3 if destination.is_compressed else size))
    if checkpoint:
        needs.append((checkpoint, bytes_still_needed(checkpoint, job)))
    held, folder = 8 * job.pairing.count, None
    if job.render is None and not fits_in_memory(held):
        import tempfile

        folder = destination.target.parent if destination.target else Path(tempfile.gettempdir())
        needs.append((folder, held))
    require_disk(needs)
    if folder:
        console.note(
            f"the matrix is too large for memory, so {in_bytes(held)} is held in {folder}.", settings.quiet
        )
    return folder


def _tiles(
    job: Job, settings: Settings, scheduler: str | None, folder: Path | None, destination: Output
) -> Generator[Tile, None, None]:
    total, missing = job.pairing.count, 0
    with ExitStack() as stack:
        checkpoint = stack.enter_context(open_checkpoint(folder, job)) if folder else None
        if checkpoint and checkpoint.pairs_held:
            console.note(
                f"resuming: {folder} holds {checkpoint.pairs_held:,} of {total:,} pairs.", settings.quiet
            )
        hidden = settings.quiet or (job.render is not None and destination.is_terminal)
        advance = stack.enter_context(console.progress("Comparing", total, "pairs", hidden))
        for tile in stack.enter_context(closing(compute_tiles(job, settings.jobs, scheduler, checkpoint))):
            missing += int(np.isnan(tile.values).sum()) if job.space.pairwise else 0
            if missing and settings.reading.strict:
                settings.warn_about_data("some pairs of trees share fewer than 3 taxa, and have no distance.")
            advance(len(tile.values))
            yield tile
    if missing:
        settings.warn_about_data(options.na_warning(missing))


def _tell_names(
    format_name: str,
    rows: tuple[str, ...],
    columns: tuple[str, ...],
    outputs: Outputs,
    path: str | None,
    destination: Output,
    settings: Settings,
) -> None:
    """For the formats that cannot hold every name as it is."""
    if format_name in ("npy", "phylip-strict"):
        table = matrices.name_table(format_name, rows, columns or None)
        if destination.target:
            outputs.open(f"{path}.names.tsv").write(table.encode())
            console.note(f"the trees' names are in {path}.names.tsv.", settings.quiet)
        else:
            console.say(table.removesuffix("\n"))
    elif format_name == "phylip":
        written = matrices.written_names(rows, format_name)
        if any(len(name.encode()) > matrices.PHYLIP_WIDTH for name in written):
            message = (
                "names over 10 characters are kept whole. PHYLIP's own programs need --format phylip-strict."
            )
            console.note(message, settings.quiet)
