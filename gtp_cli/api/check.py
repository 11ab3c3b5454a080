"""What would be read, and all that is wrong with it."""

from collections.abc import Sequence
from dataclasses import replace

from gtp_cli.batch.pairing import count_sparse_pairs, na_warning, pairing_of
from gtp_cli.errors import GtpError
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.sample import Sample, read_sample
from gtp_cli.reporting import Findings, listening


def check(
    inputs: Sequence[Input], reading: ReadOptions, paired: bool, is_brief: bool, jobs: int | None
) -> tuple[Sample, Findings]:
    """Read the inputs, and return the sample with all that was found wrong with it.

    Errors do not stop the reading. They are kept in the findings.
    """
    findings = Findings(keeps_going=True)
    with listening(findings):
        sample = read_sample(inputs, replace(reading, is_brief=is_brief), jobs)
    if reading.strict:
        findings.make_warnings_errors()
    _check_pairs(sample, paired, findings)
    if reading.strict:
        findings.make_warnings_errors()
    return sample, findings


def _check_pairs(sample: Sample, paired: bool, findings: Findings) -> None:
    """Add to `findings` what would go wrong in comparing the pairs: unequal sets, or too few shared taxa."""
    if sample.trees is None or findings.errors:
        return
    try:
        pairing = pairing_of(sample.trees, sample.rows, paired)
    except GtpError as error:
        findings.error(str(error))
        return
    if sample.trees.space.pairwise and (sparse := count_sparse_pairs(sample.trees, pairing)):
        findings.warn_at("sparse pairs", "--prune pairwise", na_warning(sparse))
