import os
import random

import numpy as np
import pytest

import gtp_cli
from gtp_cli import GtpError, GtpWarning
from tests.processes import CAN_LIMIT_MEMORY, limit_memory
from tests.samples import EXAMPLES, random_sample, read

SHAPE = "((A:{},B:{}):{},(C:{},D:{}):{},((E:{},F:{}):{},G:{}):{});"


def usual(count=40):
    rng = random.Random(1)
    return [SHAPE.format(*(rng.uniform(0.95, 1.05) for _ in range(11))) for _ in range(count)]


@pytest.mark.parametrize(("count", "neighbors"), [(12, 3), (59, 5)])
def test_scores_against_their_definition(count, neighbors):
    trees = read(random_sample(1, count, 7))
    matrix = gtp_cli.distance_matrix(trees)
    means = np.array([np.mean(sorted(row)[1 : neighbors + 1]) for row in matrix.values])
    lower, upper = np.quantile(means / np.median(means), [0.25, 0.75])
    for found in (gtp_cli.outliers(trees), gtp_cli.outliers(matrix)):
        assert found.scores == pytest.approx(means / np.median(means))
        assert found.fence == pytest.approx(upper + 3 * (upper - lower))


ONES = SHAPE.format(*[1] * 11)


@pytest.mark.parametrize(
    ("odd", "cause", "share"),
    [
        (ONES.replace("C:1", "C:9"), "leaf C", 1),
        (ONES.replace("C:1", "C:9").replace("A:1", "A:5"), "leaf C", 0.8),
        (ONES.replace("F:1):1", "F:1):9"), "clade {E, F}", 1),
        (ONES.replace("1", "3"), "all edges longer", 1),
        (ONES.replace("1", "0.2"), "all edges shorter", 1),
        # Its edge of 3 against one of 1: three quarters of (3 + 1)².
        (ONES.replace("(E:1,F:1):1,G", "(E:1,G:1):3,F"), "clade {E, G}", 0.75),
        (ONES.replace("(E:1,F:1):1", "E:1,F:1"), "clade {E, F}", 1),
    ],
)
@pytest.mark.parametrize("prune", [None, "pairwise"])
def test_causes(odd, cause, share, prune):
    others = usual()
    if prune:
        others += ["(A:1,B:1,D:3);"]
    found = gtp_cli.outliers(read(odd, *others, prune=prune))
    assert found.ranking[0] == 0
    assert str(found.causes[0]) == cause
    assert found.causes[0].share == pytest.approx(share, abs=0.04)


def test_the_planted_genes(gtp):
    done = gtp("outliers", EXAMPLES / "genes.nwk", "--plot", "p.svg")
    header, *rows = (line.split("\t") for line in done.out.splitlines())
    assert header == ["name", "source", "score", "outlier", "cause", "cause_share"]
    assert [row[0] for row in rows[:3]] == ["genes_41", "genes_88", "genes_137"]
    assert rows[0][3:5] == rows[2][3:5] == ["yes", "all edges longer"]
    assert rows[-1][3:] == ["no", "NA", "NA"]
    assert "where it puts sp02, sp15." in done.err


def test_identical_trees():
    found = gtp_cli.outliers(read(ONES * 9))
    assert found.scores.tolist() == [1] * 9
    assert not found.is_outlier.any()
    with pytest.warns(GtpWarning, match="identical"):
        found = gtp_cli.outliers(read(ONES * 9, ONES.replace("C:1", "C:2")))
    assert (list(found.causes), found.scores[9]) == ([9], 10)


def test_a_tree_with_no_distances_comes_last(gtp):
    done = gtp(
        "outliers", "-", "--prune", "pairwise", "--plot", "p.png", stdin="(X:1,Y:1,A:1);" + "".join(usual(9))
    )
    assert done.out.splitlines()[-1] == "tree_1\tstandard input\tNA\tno\tNA\tNA"
    assert "1 tree (tree_1) can be compared with fewer" in done.err


@pytest.mark.parametrize(
    ("count", "neighbors", "message"), [(3, None, "4 trees or more"), (5, 5, "Lower --neighbors")]
)
def test_too_few_trees(count, neighbors, message):
    with pytest.raises(GtpError, match=message):
        gtp_cli.outliers(read(*usual(count)), neighbors=neighbors)


@pytest.mark.parametrize("command", ["diagnose", "outliers", "cluster"])
def test_no_extra_is_needed_and_jobs_change_nothing(gtp_process, write, command):
    write("site/sitecustomize.py", "import sys; sys.modules['scipy'] = sys.modules['matplotlib'] = None")
    write("t", random_sample(1, 250, 70))
    one, two = (
        gtp_process(command, "t", "-j", jobs, "--digits", 17, env=os.environ | {"PYTHONPATH": "site"})
        for jobs in (1, 2)
    )
    assert (one.out, one.err) == (two.out, two.err)


@pytest.mark.skipif(not CAN_LIMIT_MEMORY, reason="the job would fit without the limit")
@pytest.mark.parametrize("command", ["embed", "cluster", "diagnose --every 1", "outliers --metric kf"])
def test_a_job_too_large_for_memory_is_refused(gtp_process, write, command):
    write("t", "(A:1,B:1,C:1);" * 16_000)
    done = gtp_process(
        *command.split(),
        "t",
        code=1,
        preexec_fn=limit_memory,
    )
    assert "16,000 trees need about 2.36 GB" in done.err
    assert "--every" in done.err
