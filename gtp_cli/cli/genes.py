"""gtp genes"""

from dataclasses import replace

import click

from gtp_cli import reporting
from gtp_cli.api import genes as api
from gtp_cli.cli import options
from gtp_cli.cli.help import IGNORED, command, option_under
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.cli.task import started
from gtp_cli.errors import blamed_on
from gtp_cli.stats.genes.constants import THRESHOLD
from gtp_cli.writing.reports.genes import tables
from gtp_cli.writing.reports.genes.advice import Saved
from gtp_cli.writing.reports.genes.summary import summary

_PRUNE = {"help": "With common, keep only the taxa that all genes share.  [default: pairwise]"}


@command(
    short_help="What is in these gene trees, and what should go?",
    amended=dict.fromkeys(api.NEEDLESS, IGNORED) | {"prune": _PRUNE},
)
@options.trees_argument
@options.output_option
@click.option(
    "-k",
    type=click.IntRange(1),
    metavar="N",
    help="The number of histories.  [default: as many as are found]",
)
@click.option(
    "--threshold",
    type=float,
    default=THRESHOLD,
    show_default=True,
    metavar="X",
    callback=options.parsed_by(options.positive),
    help="Call a sequence odd from this score on.",
)
@options.extra_output("--sequences", "Write the odd sequences, as a table.")
@options.extra_output("--clean", "Write the genes without their odd sequences, as Newick.")
@option_under(
    "Output",
    "--collapse",
    is_flag=True,
    help="In --clean, collapse the edges under --min-support or --min-length.",
)
@options.extra_output("--centres", "Write each history's typical tree.")
@options.extra_output("--edges", "Write how the genes divide at each edge.")
@options.extra_output("--regions", "Write the stretches of neighbouring genes that stand apart.")
@options.plot_option
@options.colour_by_option
@options.digits_option
@shared_options
def genes(
    paths: tuple[str, ...],
    output: str | None,
    k: int | None,
    threshold: float,
    sequences: str | None,
    clean: str | None,
    collapse: bool,
    centres: str | None,
    edges: str | None,
    regions: str | None,
    plot: str | None,
    digits: int,
    settings: Settings,
) -> None:
    """Find the histories in the gene trees TREES, regions, signs of gene flow, and what is at fault.

    Missing taxa, unequal rates and wild edges need no option.

    \b
    Examples:
      gtp genes 'loci/*.treefile' -o genes.tsv
      gtp genes genes.nwk --sequences odd.tsv --clean clean.nwk --plot genes.png
      gtp genes genes.nwk --drop-copies --min-support 10 --collapse --clean astral.nwk
      gtp genes windows.nwk --edges edges.tsv --regions regions.tsv --plot windows.html
    """
    has_weak_edges = bool(clean) and settings.reading.collapses_edges
    if collapse and not has_weak_edges:
        raise click.UsageError("--collapse needs --clean and --min-support, or --clean and --min-length.")
    if has_weak_edges and not collapse:
        reporting.note("--clean writes the weak edges too. Add --collapse to write the trees without them.")
    inputs = settings.inputs(paths)
    with started(settings, inputs, output, plot) as task:
        clean_file, centres_file, *table_files = map(
            task.outputs.open_if_named, (clean, centres, sequences, edges, regions)
        )
        trees = api.read_genes(inputs, replace(settings.reading, keep_written=bool(clean)), settings.jobs)
        task.expect(trees.names)
        with blamed_on(trees.files):
            result = api.genes(trees, k, threshold=threshold, with_map=bool(plot), jobs=settings.jobs)
        makers = tables.sequence_table, tables.edge_table, tables.region_table
        for file, table in zip(table_files, makers, strict=True):
            if file:
                file.write(table(result, digits))
        if clean_file:
            clean_file.write_lines(result.cleaned(collapse=collapse))
        if centres_file:
            centres_file.write_lines(history.centre.newick() for history in result.histories)
        report = summary(result, Saved(sequences, clean, centres), k is not None)
        task.deliver(tables.gene_table(result, digits), report, draw=lambda each: each.genes(result, report))
