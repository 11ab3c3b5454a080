"""gtp diagnose"""

import click
from click.core import ParameterSource

from gtp_cli.api import diagnose as api
from gtp_cli.api.samples import require_one_space
from gtp_cli.cli import options
from gtp_cli.cli.help import IN_ONE_SPACE, command
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.cli.task import started
from gtp_cli.writing.reports import diagnosis


@command(short_help="Did the chains mix? ESS, PSRF and ASDSF of trees.", amended=IN_ONE_SPACE)
@click.argument("paths", metavar="CHAINS...", type=options.FILE, nargs=-1)
@options.output_option
@options.format_option("json")
@options.map_plot_option
@options.colour_by_option
@options.digits_option
@shared_options
def diagnose(
    paths: tuple[str, ...],
    output: str | None,
    format_name: str | None,
    plot: str | None,
    digits: int,
    settings: Settings,
) -> None:
    """Check the trees of a Bayesian analysis, and say what to do if they cannot be trusted.

    Each file is one chain, as is each Replicate_ID of RevBayes. Without --every, long chains are thinned
    to about 1,000 trees, but splits are counted on all.

    \b
    Example:
      gtp diagnose run1.t run2.t --burnin 25% --plot chains.png
    """
    require_one_space(settings.reading.space, "a diagnosis")
    thin = click.get_current_context().get_parameter_source("every") is ParameterSource.DEFAULT
    inputs = settings.inputs(paths)
    with started(settings, inputs, output, plot) as task:
        result, trees = api.diagnose_files(inputs, settings.reading, thin, bool(plot), settings.jobs)
        report = diagnosis.as_text(result)
        text = diagnosis.as_json(result, digits) if format_name == "json" else report
        task.deliver(
            text.encode(), "", result.cautions, lambda picture: picture.chains(result, trees, report)
        )
