"""gtp path"""

from fractions import Fraction

import click

from gtp_cli.api.path_file import PathRequest, save_paths
from gtp_cli.cli import options
from gtp_cli.cli.help import command
from gtp_cli.cli.settings import Settings, files_of, shared_options
from gtp_cli.cli.task import started
from gtp_cli.reading.inputs import Input

_MOST_STEPS = 1_000_000


def _fraction(text: str) -> float:
    try:
        value = float(Fraction(text)) if "/" in text else float(text)
    except (ValueError, ArithmeticError):
        value = -1
    if not 0 <= value <= 1:
        raise ValueError(f"{text!r} is not a number from 0 to 1, like 0.5 or 1/3")
    return value


@command(short_help="The geodesic between two trees.")
@click.argument("first", metavar="A", type=options.FILE, required=False)
@click.argument("second", metavar="[B]", type=options.FILE, required=False)
@options.output_option
@options.format_option("summary", "json", "tsv")
@options.digits_option
@click.option("--trace", is_flag=True, help="Add the iterations of the algorithm, from the cone path on.")
@click.option(
    "--at",
    multiple=True,
    metavar="λ",
    callback=options.parsed_by(_fraction),
    help="Write the tree at λ, from 0 to 1, as Newick. It can be given several times.",
)
@click.option(
    "--steps",
    type=click.IntRange(1, _MOST_STEPS),
    metavar="N",
    help="Write N+1 evenly spaced trees, ends included.",
)
@click.option("--boundaries", is_flag=True, help="Write the trees at which the topology changes.")
@options.plot_option
@options.paired_option
@shared_options
def path(
    first: str | None,
    second: str | None,
    output: str | None,
    format_name: str | None,
    digits: int,
    trace: bool,
    at: tuple[float, ...],
    steps: int | None,
    boundaries: bool,
    plot: str | None,
    paired: bool,
    settings: Settings,
) -> None:
    """Describe the geodesic from each tree of A to each tree of B, or between all pairs within A.

    The text says what makes the distance, and what moved. On a terminal, a long text is cut to its summary.

    \b
    Examples:
      gtp path a.nwk b.nwk
      gtp path a.nwk b.nwk --outgroup Chicken --min-support 70% --plot pair.png
      gtp path a.nwk b.nwk --steps 10 -o between.nwk
      gtp path trees.nwk --format tsv -o geodesics.tsv
    """
    request = PathRequest.of(format_name, digits, trace, at, steps, boundaries)
    with started(settings, _inputs(first, second, paired, settings), output, plot) as task:
        save_paths(task.inputs, settings.reading, request, task.destination, task.picture, settings.jobs)


def _inputs(first: str | None, second: str | None, paired: bool, settings: Settings) -> list[Input]:
    """Return the inputs: the files of A as rows, and those of B as columns.

    The files of --files-from come last. They are A if that is not given, and otherwise they belong to B.
    """
    last = files_of([*filter(None, [second]), *settings.listed_files()])
    rows, columns = (last, []) if first is None else (files_of([first]), last)
    if not rows:
        raise click.UsageError("Missing argument 'A'.")
    if paired and not columns:
        raise click.UsageError("--paired needs both A and B.")
    return [Input(file, keeps_gaps=paired) for file in rows] + [
        Input(file, is_column=True, keeps_gaps=paired) for file in columns
    ]
