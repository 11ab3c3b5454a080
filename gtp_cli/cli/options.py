"""Options that several commands have, and that mean the same in each."""

import math
from collections.abc import Callable
from typing import Any

import click

from gtp_cli.cli.help import option_under
from gtp_cli.errors import require_package
from gtp_cli.kernel.metrics import METRICS
from gtp_cli.text.file_names import is_page

# Opening a file is left to the readers and writers, so that a missing one is exit 1 and not bad usage.
FILE = click.Path(allow_dash=True, readable=False)
PLOT_SUFFIXES = (".png", ".svg", ".pdf", ".html")


def parsed_by(parse: Callable[[Any], Any]) -> Callable[[click.Context, click.Parameter, Any], Any]:
    """Return a click callback that applies `parse`, and turns its ValueError into a usage error."""

    def callback(_: click.Context, parameter: click.Parameter, value: Any) -> Any:
        try:
            if parameter.multiple:
                return tuple(map(parse, value))
            return None if value is None else parse(value)
        except ValueError as error:
            raise click.BadParameter(f"{error}.") from None

    return callback


def positive(value: float) -> float:
    if not 0 < value < math.inf:
        raise ValueError(f"{value} is not a positive number")
    return value


trees_argument = click.argument("paths", metavar="TREES...", type=FILE, nargs=-1)
output_option = option_under(
    "Output",
    "-o",
    "--output",
    type=FILE,
    metavar="FILE",
    help="Write to this file. A name that ends in .gz compresses it.",
)
digits_option = option_under(
    "Output",
    "--digits",
    type=click.IntRange(1, 17),
    default=10,
    show_default=True,
    metavar="N",
    help="The number of significant digits. With 17, nothing is lost.",
)
metric_option = click.option(
    "--metric",
    type=click.Choice(list(METRICS)),
    default="geodesic",
    show_default=True,
    help="The distance. "
    + "; ".join(f"{name} is {traits.meaning}" for name, traits in METRICS.items() if name != "geodesic")
    + ".",
)
against_option = click.option(
    "--against",
    type=FILE,
    multiple=True,
    metavar="FILE",
    help="Compare TREES with the trees of this file. It can be given several times.",
)
paired_option = click.option(
    "--paired", is_flag=True, help="Compare only the i-th tree of one set with the i-th tree of the other."
)


def format_option(*names: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Return the option --format of a command that writes text by default, or else one of these formats."""
    choices = click.Choice(["text", *names])
    return option_under("Output", "--format", "format_name", type=choices, help="[default: text]")


def _plot_option(*packages: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    def checked(path: str) -> str:
        if not path.lower().endswith(PLOT_SUFFIXES):
            raise ValueError(f"the name must end in {', '.join(PLOT_SUFFIXES[:-1])} or {PLOT_SUFFIXES[-1]}")
        for package in ("bokeh" if is_page(path) else "matplotlib", *packages):
            require_package(package, "--plot")
        return path

    return option_under(
        "Output",
        "--plot",
        type=FILE,
        metavar="FILE",
        callback=parsed_by(checked),
        help="Draw the result as an HTML page to explore, or as PNG, SVG or PDF.",
    )


plot_option = _plot_option()
map_plot_option = _plot_option("scipy")


def colour_by_option(command: Callable[..., Any]) -> Callable[..., Any]:
    column = "Take the colours from this column: a heading, or a number from 1."
    table = "Colour the plot by a table of tree names and values."
    command = option_under("Output", "--colour-column", metavar="NAME", help=column)(command)
    return option_under("Output", "--colour-by", type=FILE, metavar="FILE", help=table)(command)


distances_option = click.option(
    "--distances", type=FILE, metavar="FILE", help="Use a matrix that gtp matrix wrote, instead of TREES."
)


def seed_option(purpose: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    return click.option(
        "--seed", type=click.IntRange(0), default=0, show_default=True, metavar="N", help=purpose
    )


def extra_output(name: str, text: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    return option_under("Output", name, type=FILE, metavar="FILE", help=text)
