"""gtp embed"""

import click

from gtp_cli import api
from gtp_cli.batch.matrix import DistanceMatrix, matrix_in_memory
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.tiles import Job
from gtp_cli.cli import console, options
from gtp_cli.cli.options import Settings
from gtp_cli.errors import GtpError, require_package
from gtp_cli.reading.distances import read_distances
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.sample import Input, file_for
from gtp_cli.stats.embedding import Embedding
from gtp_cli.text import inert
from gtp_cli.treespace.arrays import Metric
from gtp_cli.writing.output import Outputs


@click.command(short_help="A map of the trees, by principal coordinates.")
@click.argument("paths", metavar="[TREES]...", type=options.FILE, nargs=-1)
@options.output_option
@click.option(
    "--distances", type=options.FILE, metavar="FILE", help="Use this TSV or CSV matrix instead of TREES."
)
@click.option(
    "--dimensions", type=click.IntRange(1), default=2, show_default=True, metavar="N", help="Axes to write."
)
@options.plot_option
@options.digits_option
@options.metric_option
@options.shared_options
def embed(
    paths: tuple[str, ...],
    output: str | None,
    distances: str | None,
    dimensions: int,
    plot: str | None,
    digits: int,
    metric: Metric,
    settings: Settings,
) -> None:
    """Write the principal coordinates of TREES as TSV: name, source file, then the axes.

    \b
    Examples:
      gtp embed run1.t run2.t --burnin 25% --plot treespace.png
      gtp embed --distances dist.tsv --dimensions 3
    """
    if bool(paths) == (distances is not None):
        raise click.UsageError("Give either TREES or --distances.")
    if distances and (
        settings.reading != ReadOptions(strict=settings.reading.strict) or metric != "geodesic"
    ):
        raise click.UsageError("--distances takes a finished matrix. Options for trees belong to gtp matrix.")
    if plot and dimensions < 2:
        raise click.UsageError("--plot needs at least 2 --dimensions.")
    require_package("scipy", "gtp embed")
    options.check_paths([distances] if distances else paths, output, plot)
    with Outputs() as outputs:
        destination = outputs.open(output)
        picture = outputs.open(plot) if plot else None
        matrix, files = (
            _read_matrix(distances, settings) if distances else _compute_matrix(paths, metric, settings)
        )
        try:
            embedding = api.embed(matrix, dimensions)
        except GtpError as error:
            raise GtpError(f"{files[0]}: {error}" if len(set(files)) == 1 else str(error)) from None
        if settings.reading.strict and embedding._distortion:
            raise GtpError("the map is distorted, and with --strict that is an error.")
        if plot and picture:
            from gtp_cli.writing.map_plot import draw_map

            picture.write(draw_map(embedding, files, plot))
        destination.write(_table(embedding, files, digits).encode())
    if not settings.quiet:
        for axis, share in enumerate(embedding.shares, 1):
            console.say(f"axis {axis}: {share:.2%} of the variance")


def _read_matrix(path: str, settings: Settings) -> tuple[DistanceMatrix, tuple[str, ...]]:
    file, findings = file_for(Input(path)), Findings()
    matrix = read_distances(file, findings)
    for message in findings.warnings:
        settings.warn_about_data(message)
    return matrix, (file.label,) * len(matrix.names)


def _compute_matrix(
    paths: tuple[str, ...], metric: Metric, settings: Settings
) -> tuple[DistanceMatrix, tuple[str, ...]]:
    trees, _ = settings.for_metric(metric).read(options.inputs_of(paths))
    job = Job(trees._forest, trees._space, metric, Pairing(len(trees)))
    with console.progress("Comparing", job.pairing.count, "pairs", settings.quiet) as advance:
        return DistanceMatrix(
            matrix_in_memory(job, settings.jobs, advance), trees.names, trees.names
        ), trees.files


def _table(embedding: Embedding, files: tuple[str, ...], digits: int) -> str:
    rows = [["name", "source", *(f"axis_{axis}" for axis in range(1, len(embedding.shares) + 1))]]
    for name, file, point in zip(embedding.names, files, embedding.coordinates.tolist(), strict=True):
        rows.append([name, inert(file), *(f"{value:.{digits}g}" for value in point)])
    return "".join("\t".join(row) + "\n" for row in rows)
