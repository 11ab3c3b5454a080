"""gtp check"""

import click
import numpy as np

from gtp_cli.cli import options
from gtp_cli.cli.options import Settings
from gtp_cli.errors import GtpError
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.sample import Sample, read_sample
from gtp_cli.text import counted
from gtp_cli.treespace.arrays import FEWEST_TAXA, Metric
from gtp_cli.treespace.trees import Trees
from gtp_cli.writing.census import describe_files
from gtp_cli.writing.output import Outputs

_MOST_ERRORS = 200


@click.command(short_help="What would be read, and what is wrong with it.")
@click.argument("paths", metavar="TREES...", type=options.FILE, nargs=-1, required=True)
@options.output_option
@options.metric_option
@options.against_option
@options.paired_option
@options.shared_options
def check(
    paths: tuple[str, ...],
    output: str | None,
    metric: Metric,
    against: tuple[str, ...],
    paired: bool,
    settings: Settings,
) -> int:
    """Report what each of TREES holds, and all its problems. Exits with 1 if gtp matrix would refuse.

    \b
    Example:
      gtp check run1.t run2.t --burnin 25%
    """
    if paired and not against:
        raise click.UsageError("--paired needs --against.")
    options.check_paths([*paths, *against], output)
    reading = settings.for_metric(metric).reading
    findings = Findings(keep_going=True)
    with Outputs() as outputs:
        destination = outputs.open(output)
        sample = read_sample(options.inputs_of(paths, against), reading, findings, settings.jobs)
        _check_pairs(sample, paired, findings)
        if reading.strict:
            findings.make_warnings_errors()
        errors, warnings = findings.errors, findings.warnings
        lines = list(describe_files(sample, bool(reading.rooted)))
        lines += [f"error: {message}" for message in errors[:_MOST_ERRORS]]
        if len(errors) > _MOST_ERRORS:
            lines.append(f"... and {counted(len(errors) - _MOST_ERRORS, 'more error')}")
        lines += [f"warning: {message}" for message in warnings]
        lines += [f"note: {message}" for message in findings.notes if not settings.quiet]
        verdict = (
            "would refuse these trees" if errors else f"would compare {counted(len(sample.parsed), 'tree')}"
        )
        lines.append(
            f"{counted(len(errors), 'error')}, {counted(len(warnings), 'warning')}: gtp matrix {verdict}."
        )
        destination.write("\n".join([*lines, ""]).encode())
    return 1 if errors else 0


def _check_pairs(sample: Sample, paired: bool, findings: Findings) -> None:
    if sample.trees is None:
        return
    try:
        options.pairing_of(sample.trees, sample.rows, paired)
    except GtpError as error:
        findings.error(str(error))
        return
    if sample.trees._space.pairwise and (
        sparse := _pairs_without_distance(sample.trees, sample.rows, paired)
    ):
        findings.warn("sparse pairs", "--prune pairwise", options.na_warning(sparse))


def _pairs_without_distance(trees: Trees, rows: int, paired: bool) -> int:
    present = (trees._forest.leaf_parent >= 0).astype(np.float32)
    sparse = 0
    for row in range(rows):
        columns = present[row + 1 :] if rows == len(trees) else present[rows:]
        sparse += int(np.sum((columns[row : row + 1] if paired else columns) @ present[row] < FEWEST_TAXA))
    return sparse
