"""gtp check"""

import click

from gtp_cli.api import check as api
from gtp_cli.cli import options
from gtp_cli.cli.help import command
from gtp_cli.cli.settings import Settings, shared_options
from gtp_cli.cli.task import started
from gtp_cli.kernel.metrics import Metric
from gtp_cli.writing.reports.check import report


@command(short_help="What would be read, and what is wrong with it.")
@options.trees_argument
@options.output_option
@options.metric_option
@options.against_option
@options.paired_option
@click.option(
    "--all", "in_full", is_flag=True, help="List every file and every error, however many there are."
)
@shared_options
def check(
    paths: tuple[str, ...],
    output: str | None,
    metric: Metric,
    against: tuple[str, ...],
    paired: bool,
    in_full: bool,
    settings: Settings,
) -> int:
    """Report what each of TREES holds, and its problems. The exit code is 1 if gtp matrix would refuse them.

    \b
    Example:
      gtp check run1.t run2.t --burnin 25%
    """
    if paired and not against:
        raise click.UsageError("--paired needs --against.")
    inputs = settings.inputs(paths, against, paired)
    with started(settings, inputs, output) as task:
        sample, findings = api.check(
            inputs, settings.reading.for_metric(metric), paired, not in_full, settings.jobs
        )
        task.destination.write(
            report(
                sample, findings, settings.reading.keeps_written_root, not in_full, not settings.quiet
            ).encode()
        )
    return 1 if findings.errors else 0
