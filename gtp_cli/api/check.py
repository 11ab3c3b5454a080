"""What would be read, and all that is wrong with it."""

from collections.abc import Sequence

import numpy as np

from gtp_cli.batch.pairing import na_warning, pairing_of
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import FEWEST_TAXA
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.sample import Input, Sample, read_sample
from gtp_cli.treespace.trees import Trees


def check(
    inputs: Sequence[Input], reading: ReadOptions, paired: bool, jobs: int | None
) -> tuple[Sample, Findings]:
    """Reads on past errors, and keeps them in the findings."""
    findings = Findings(keep_going=True)
    sample = read_sample(inputs, reading, findings, jobs)
    _check_pairs(sample, paired, findings)
    if reading.strict:
        findings.make_warnings_errors()
    return sample, findings


def _check_pairs(sample: Sample, paired: bool, findings: Findings) -> None:
    if sample.trees is None:
        return
    try:
        pairing_of(sample.trees, sample.rows, paired)
    except GtpError as error:
        findings.error(str(error))
        return
    if sample.trees.space.pairwise and (sparse := _pairs_without_distance(sample.trees, sample.rows, paired)):
        findings.warn("sparse pairs", "--prune pairwise", na_warning(sparse))


def _pairs_without_distance(trees: Trees, rows: int, paired: bool) -> int:
    present = (trees.forest.leaf_parent >= 0).astype(np.float32)
    sparse = 0
    for row in sorted(set(range(rows)) - {gap % rows for gap in trees.gaps}):
        columns = present[row + 1 :] if rows == len(trees) else present[rows:]
        sparse += int(np.sum((columns[row : row + 1] if paired else columns) @ present[row] < FEWEST_TAXA))
    return sparse
