"""A distance matrix written to a file, whatever its size."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from pathlib import Path

from gtp_cli import reporting
from gtp_cli.api.trees import read_inputs
from gtp_cli.batch.checkpoint import bytes_still_needed, checkpoint_folder
from gtp_cli.batch.pairing import Pairing, count_sparse_pairs, na_warning, pairing_of
from gtp_cli.batch.resource_limits import fits_in_memory, require_disk
from gtp_cli.batch.run import compute_tiles
from gtp_cli.batch.storage import open_store
from gtp_cli.batch.tiles import Job
from gtp_cli.errors import BadUsageError, require_package
from gtp_cli.kernel.metrics import METRICS, Metric
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.options import ReadOptions
from gtp_cli.stats.cautions import do_rates_drive_distances
from gtp_cli.text.file_names import names_file_of
from gtp_cli.text.phrases import in_bytes
from gtp_cli.writing.matrices.formats import FORMATS, MatrixFormat
from gtp_cli.writing.matrices.writers import MatrixWriter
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

    @property
    def form(self) -> MatrixFormat:
        return FORMATS[self.format_name]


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
        if request.form.is_binary and output.is_terminal:
            raise BadUsageError(
                f"{request.format_name} is binary. Name a file with -o, or redirect standard output."
            )
        needs_names = request.form.name_table and output.target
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
    form = request.form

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
    spill_folder = _check_disk(pairing, trees.names, request, output)
    # Rows leave before all distances are known, so under --strict this cannot wait until the end.
    if trees.space.pairwise and reporting.listener().strict and count_sparse_pairs(trees, pairing):
        reporting.warn_about_data("some pairs of trees share fewer than 3 taxa, and have no distance.")
    if note := form.note_on_names(trees.names):
        reporting.note(note)
    job = Job(trees.forest, trees.space, request.metric, pairing)
    with open_store(pairing, spill_folder) if form.spell_rows else nullcontext() as store:
        writer = MatrixWriter(output, form, pairing, trees.names, request.digits, store)
        output.write_all(
            compute_tiles(job, writer, jobs, request.scheduler, request.checkpoint, output.is_terminal)
        )
    if trees.space.pairwise and writer.missing and not output.is_closed:
        reporting.warn(na_warning(writer.missing))
    return form.name_table(trees.names[:rows], trees.names[rows:]) if form.name_table else None


def _disk_needs(
    pairing: Pairing, names: Sequence[str], request: MatrixRequest, output: Output
) -> tuple[list[tuple[Path, int]], Path | None]:
    """Estimate the bytes needed in each folder, and choose the folder for a matrix too large for memory."""
    needs, folder = [], None
    if output.target:
        digits = 1 if METRICS[request.metric].is_count else request.digits
        size = request.form.estimated_size(pairing, names, digits)
        needs.append((output.target.parent, size // 3 if output.is_compressed else size))
    if request.form.spell_rows and not fits_in_memory(8 * pairing.count):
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
