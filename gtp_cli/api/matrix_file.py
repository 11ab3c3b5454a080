"""A distance matrix written to a file, whatever its size."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gtp_cli import reporting
from gtp_cli.api.trees import read_inputs
from gtp_cli.batch.checkpoint import bytes_still_needed, checkpoint_folder
from gtp_cli.batch.pairing import Pairing, na_warning, pairing_of
from gtp_cli.batch.resource_limits import fits_in_memory, require_disk
from gtp_cli.batch.run import compute_tiles
from gtp_cli.batch.storage import Store, bands, open_store
from gtp_cli.batch.tiles import Job, Tile
from gtp_cli.errors import BadUsageError, require_package
from gtp_cli.kernel.arrays import Floats
from gtp_cli.kernel.metrics import METRICS, Metric
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.options import ReadOptions
from gtp_cli.stats.cautions import do_rates_drive_distances
from gtp_cli.text.paths import names_file_of
from gtp_cli.text.phrases import in_bytes
from gtp_cli.writing import matrices
from gtp_cli.writing.output import Output, Outputs


@dataclass(frozen=True)
class MatrixRequest:
    """The options of `gtp matrix` that are not about reading."""

    format_name: str
    digits: int
    metric: Metric
    paired: bool
    checkpoint: Path | None
    scheduler: str | None


def save_with_names(
    inputs: Sequence[Input],
    reading: ReadOptions,
    request: MatrixRequest,
    outputs: Outputs,
    path: str | None,
    jobs: int | None,
) -> str | None:
    """Write the matrix to `path`, and beside it a file of the trees' names if the format cannot hold them.

    If the matrix goes to a stream, so that there is no place for that file, its text is returned.
    """
    if request.scheduler is not None:
        require_package("distributed", "--scheduler")
    with checkpoint_folder(request.checkpoint) as kept_files, outputs:
        for file in kept_files:
            outputs.reserve(file)
        output = outputs.open(path)
        if request.format_name == "npy" and output.is_terminal:
            raise BadUsageError("npy is binary. Name a file with -o, or redirect standard output.")
        needs_names = request.format_name in matrices.NAMELESS_FORMATS and output.target
        names_file = outputs.open(names_file_of(output.path)) if needs_names else None
        names = save_matrix(inputs, reading, request, output, jobs)
        if not (names and names_file):
            return names
        names_file.write(names.encode())
        reporting.note(f"the trees' names are in {names_file.path}.")
    return None


def save_matrix(
    inputs: Sequence[Input], reading: ReadOptions, request: MatrixRequest, output: Output, jobs: int | None
) -> str | None:
    """Read the trees, compute their distances and write them to `output`.

    For a format that cannot hold the trees' names, a table of them is returned.
    """
    format_name, digits = request.format_name, request.digits

    def refuse_early(names: Sequence[str], rows: int) -> None:
        require_disk(
            _disk_needs(Pairing(rows, len(names) - rows or None, request.paired), names, request, output)[0]
        )

    reading = replace(reading.for_metric(request.metric), keeps_joined_lengths=request.metric == "rf")
    trees, rows = read_inputs(inputs, reading, jobs, refuse_early)
    pairing = pairing_of(trees, rows, request.paired)
    if do_rates_drive_distances(trees, request.metric):
        reporting.note(
            "rates drive these distances: many trees differ mainly in their overall length. To take out "
            "the rates, add --normalize or --temper."
        )
    render = matrices.PairLines(trees.names, digits) if format_name == "pairs" else None
    job = Job(trees.forest, trees.space, request.metric, pairing, render)
    spill_folder = _check_disk(pairing, trees.names, request, output)
    hide_progress = render is not None and output.is_terminal
    tiles = compute_tiles(job, jobs, request.scheduler, request.checkpoint, hide_progress)
    with closing(_warning_of_sparse_pairs(tiles, pairing) if trees.space.pairwise else tiles) as tiles:
        if render:
            _stream_pairs(tiles, output)
            return None
        row_names, column_names = trees.names[:rows], trees.names[rows:]
        with open_store(pairing, spill_folder) as store:
            for tile in tiles:
                store.put(tile.start, tile.values)
            if format_name == "phylip" and not matrices.fits_strict_phylip(row_names):
                reporting.note(
                    "names over 10 characters are kept whole. "
                    "PHYLIP's own programs need --format phylip-strict."
                )
            with closing(_bands_with_progress(store, output.is_terminal)) as rows_in_bands:
                names = (row_names, column_names or row_names)
                matrices.write_matrix(output, format_name, rows_in_bands, names, digits, jobs)
    if format_name not in matrices.NAMELESS_FORMATS:
        return None
    return matrices.name_table(format_name, row_names, column_names)


def _disk_needs(
    pairing: Pairing, names: Sequence[str], request: MatrixRequest, output: Output
) -> tuple[list[tuple[Path, int]], Path | None]:
    """Estimate the bytes needed in each folder, and choose the folder for a matrix too large for memory."""
    needs, folder = [], None
    if output.target:
        digits = 1 if METRICS[request.metric].is_count else request.digits
        size = matrices.estimated_size(request.format_name, pairing, names, digits)
        needs.append((output.target.parent, size // 3 if output.is_compressed else size))
    if request.format_name != "pairs" and not fits_in_memory(8 * pairing.count):
        import tempfile

        folder = output.target.parent if output.target else Path(tempfile.gettempdir())
        needs.append((folder, 8 * pairing.count))
    if request.checkpoint:
        needs.append((request.checkpoint, bytes_still_needed(request.checkpoint, pairing.count)))
    return needs, folder


def _check_disk(
    pairing: Pairing, names: Sequence[str], request: MatrixRequest, output: Output
) -> Path | None:
    """Check that the disk has space, and return the folder that must hold the matrix if memory cannot."""
    needs, folder = _disk_needs(pairing, names, request, output)
    require_disk(needs)
    if folder:
        reporting.note(
            f"the matrix is too large for memory, so {in_bytes(8 * pairing.count)} is held in {folder}."
        )
    return folder


def _warning_of_sparse_pairs(
    tiles: Generator[Tile, None, None], pairing: Pairing
) -> Generator[Tile, None, None]:
    """Pass the tiles on, and then warn if pairwise pruning left some pairs without a distance."""
    missing = 0
    with closing(tiles):
        for tile in tiles:
            gaps = pairing.gaps_in(range(tile.start, tile.start + len(tile.values)))
            missing += int(np.isnan(tile.values).sum()) - len(gaps)
            if missing:
                reporting.refuse_if_strict(
                    "some pairs of trees share fewer than 3 taxa, and have no distance. "
                    "With --strict this is an error."
                )
            yield tile
    if missing:
        reporting.warn(na_warning(missing))


def _stream_pairs(tiles: Iterator[Tile], output: Output) -> None:
    # The header is held back, so that an early error comes with no output at all.
    header = matrices.PAIRS_HEADER
    for tile in tiles:
        output.write(header + tile.text)
        header = b""
        if output.is_closed:
            return
    output.write(header)


def _bands_with_progress(store: Store, hidden: bool) -> Generator[tuple[int, Floats], None, None]:
    with reporting.progress("Writing", store.pairing.rows, "rows", hidden) as advance:
        for first, band in bands(store):
            yield first, band
            advance(len(band))
