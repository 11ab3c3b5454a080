"""gtp path"""

from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction

import click

from gtp_cli.api import geodesic
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.tiles import spans
from gtp_cli.cli import console, options
from gtp_cli.cli.options import Settings
from gtp_cli.errors import GtpError
from gtp_cli.reading.sample import Input
from gtp_cli.text import counted
from gtp_cli.treespace.geodesics import Geodesic, TooFewTaxaError
from gtp_cli.treespace.trees import Tree, Trees
from gtp_cli.workers import map_in_processes
from gtp_cli.writing import path_json, path_text
from gtp_cli.writing.output import Output, Outputs

_MOST_STEPS = 1_000_000
# Describing takes about a microsecond or ten for each taxon of each pair.
_TAXA_PER_TASK = 2_000
_PARALLEL_TAXA = 30_000


@dataclass(frozen=True)
class _Request:
    """What is to be written for each pair."""

    format_name: str  # text, json or newick
    digits: int
    trace: bool
    fractions: tuple[float, ...]
    boundaries: bool

    def fractions_on(self, path: Geodesic) -> list[float]:
        return sorted({*self.fractions, *path.boundaries}) if self.boundaries else list(self.fractions)

    def __call__(self, pairs: list[tuple[Tree, Tree]]) -> list[tuple[bytes, bool]]:
        """Each pair's text, and whether it has a geodesic."""
        return [(text.encode(), exists) for text, exists in map(self._describe, pairs)]

    def _describe(self, pair: tuple[Tree, Tree]) -> tuple[str, bool]:
        try:
            path = geodesic(*pair)
        except TooFewTaxaError:
            writer = {"text": path_text, "json": path_json}.get(self.format_name)
            return writer.describe_missing(pair[0].name, pair[1].name) if writer else "", False
        if self.format_name == "newick":
            return "".join(path.at(fraction).newick() + "\n" for fraction in self.fractions_on(path)), True
        if self.format_name == "json":
            return path_json.describe(path, self.trace), True
        return path_text.describe(path, self.digits, self.trace), True


def _fraction(text: str) -> float:
    try:
        value = float(Fraction(text)) if "/" in text else float(text)
    except (ValueError, ArithmeticError):
        value = -1
    if not 0 <= value <= 1:
        raise ValueError(f"{text!r} is not a number from 0 to 1, like 0.5 or 1/3")
    return value


@click.command(short_help="The geodesic between two trees.")
@click.argument("first", metavar="A", type=options.FILE)
@click.argument("second", metavar="[B]", type=options.FILE, required=False)
@options.output_option
@click.option("--format", "format_name", type=click.Choice(["text", "json"]), help="[default: text]")
@options.digits_option
@click.option("--trace", is_flag=True, help="Add the iterations of the algorithm, from the cone path on.")
@click.option(
    "--at",
    multiple=True,
    metavar="λ",
    callback=options.parsed_by(_fraction),
    help="Write the tree at λ, from 0 to 1, as Newick. Repeatable.",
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
@options.shared_options
def path(
    first: str,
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

    \b
    Examples:
      gtp path a.nwk b.nwk
      gtp path a.nwk b.nwk --steps 10 -o between.nwk
      gtp path trees.nwk --format json
    """
    wants_trees = bool(at or steps or boundaries)
    if wants_trees and (format_name or trace):
        raise click.UsageError(
            "--at, --steps and --boundaries write Newick alone, so not with --format or --trace."
        )
    if paired and second is None:
        raise click.UsageError("--paired needs both A and B.")
    options.check_paths([first, second] if second else [first], output, plot)
    fractions = tuple(sorted({*at, *(step / steps for step in range(steps + 1))})) if steps else at
    request = _Request(
        "newick" if wants_trees else format_name or "text", digits, trace, fractions, boundaries
    )

    with Outputs() as outputs:
        destination = outputs.open(output)
        picture = outputs.open(plot) if plot else None
        trees, rows = settings.read(
            [Input(first), Input(second, is_column=True)] if second else [Input(first)]
        )
        pairing = options.pairing_of(trees, rows, paired)
        if not pairing.count:
            raise GtpError(
                f"{trees.files[0]}: a path needs two trees, and this gives one. Name a second file."
            )
        if plot and picture:
            if pairing.count > 1:
                raise GtpError(
                    f"--plot draws one geodesic, not {pairing.count:,}. Give it exactly two trees."
                )
            from gtp_cli.writing.path_plot import draw_geodesic

            drawn = geodesic(trees[0], trees[1])
            picture.write(draw_geodesic(drawn, request.fractions_on(drawn), plot))
        _write_all(trees, pairing, request, destination, settings)


def _write_all(
    trees: Trees, pairing: Pairing, request: _Request, destination: Output, settings: Settings
) -> None:
    each = list(trees)
    cost = len(trees.taxa) * max(1, len(request.fractions))
    tasks = (
        [(each[a], each[b]) for a, b in pairing.pairs(span.start, span.stop)]
        for span in spans(pairing.count, max(1, _TAXA_PER_TASK // cost))
    )
    jobs = settings.jobs if pairing.count * cost > _PARALLEL_TAXA else 1
    gap, missing = b"", 0
    with (
        console.progress(
            "Describing", pairing.count, "pairs", settings.quiet or destination.is_terminal
        ) as advance,
        closing(map_in_processes(request, tasks, jobs)) as results,
    ):
        for described in results:
            missing += sum(not exists for _, exists in described)
            if missing and (
                settings.reading.strict or (missing == pairing.count and request.format_name == "newick")
            ):
                raise GtpError("a pair of trees shares fewer than 3 taxa, so it has no geodesic.")
            separator = b"\n" if request.format_name == "text" else b""
            destination.write(gap + separator.join(text for text, _ in described))
            gap = separator
            advance(len(described))
    if missing:
        console.warning(f"there is no geodesic for {counted(missing, 'pair')} with fewer than 3 shared taxa.")
