import gzip
import os
import pty
import subprocess

import pytest

import gtp_cli
from tests import reference
from tests.conftest import GTP
from tests.samples import THREE_TREES, random_sample

PATCHY = "(A:1,B:1,C:1,D:1);\n(A:2,B:1,C:1);\n(A:1,B:1,E:1);\n"


def cells(done):
    return [line.split("\t") for line in done.out.splitlines()]


def test_all_pairs_from_compressed_standard_input(gtp):
    done = gtp("matrix", "-", "--digits", 4, stdin=gzip.compress(THREE_TREES.encode()))
    trees = list(map(reference.parse, THREE_TREES.split()))
    assert cells(done) == [
        ["", "tree_1", "tree_2", "tree_3"],
        *([f"tree_{i}", *(f"{reference.distance(a, b):.4g}" for b in trees)] for i, a in enumerate(trees, 1)),
    ]
    assert done.err == ""


def test_against_is_a_rectangle_and_escapes_burnin(gtp, write):
    write("rows", "(A:9,B:1,C:1);(A:1,B:1,C:1);(A:2,B:1,C:1);")
    write("x", "(A:4,B:1,C:1);")
    write("y", "(A:8,B:1,C:1);")
    arguments = ["matrix", "rows", "--burnin", 1, "--against", "x", "--against", "y"]
    assert cells(gtp(*arguments)) == [["", "x", "y"], ["rows_2", "3", "7"], ["rows_3", "2", "6"]]
    assert cells(gtp(*arguments, "--paired"))[1:] == [["rows_2", "x", "3"], ["rows_3", "y", "6"]]
    assert "same size" in gtp("matrix", "rows", "--against", "x", "--paired", code=1).err


def test_one_tree(gtp):
    assert gtp("matrix", "-", stdin="(A:1,B:1,C:1);").out == "\ttree_1\ntree_1\t0\n"
    assert gtp("matrix", "-", "--format", "pairs", stdin="(A:1,B:1,C:1);").out == "tree_a\ttree_b\tdistance\n"


def test_pairwise_pruning_gives_na_and_says_it_is_no_metric(gtp):
    done = gtp("matrix", "-", "--prune", "pairwise", "--format", "pairs", stdin=PATCHY)
    assert [row[2] for row in cells(done)[1:]] == ["1", "NA", "NA"]
    assert "not a metric" in done.err
    assert "NA for 2 pairs" in done.err
    assert gtp("matrix", "-", "--prune", "pairwise", "--strict", stdin=PATCHY, code=1).out == ""


def test_rf_needs_no_lengths(gtp):
    assert cells(gtp("matrix", "-", "--metric", "rf", stdin="((A,B),C,D);((A,C),B,D);"))[1][2] == "2"


def test_quiet_hides_notes_but_not_warnings(gtp):
    trees = "((A:1,B:1):1,C:-1);"
    assert "--rooted" in gtp("matrix", "-", stdin=trees).err
    for flag in ("-q", "--unrooted"):
        (line,) = gtp("matrix", "-", flag, stdin=trees).err.splitlines()
        assert "negative" in line


@pytest.mark.parametrize("format_name", ["tsv", "pairs"])
def test_any_number_of_jobs_gives_the_same_bytes(gtp, write, format_name):
    path = write("trees", random_sample(1, 1100, 12))
    runs = {gtp("matrix", path, "--format", format_name, "--digits", 17, "-j", n).stdout for n in (1, 2, 5)}
    assert len(runs) == 1


def test_progress_shows_on_a_terminal(write):
    path = write("trees", random_sample(1, 700, 100))
    terminal, its_end = pty.openpty()
    command = [GTP, "matrix", path, "-o", "out", "-j", "1", "--unrooted"]
    with subprocess.Popen(command, stderr=its_end, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(its_end)
        shown = b""
        while b"left" not in shown:
            shown += os.read(terminal, 1000)
        process.kill()
    os.close(terminal)
    assert b"244,650 pairs" in shown


@pytest.mark.parametrize(
    "arguments",
    [
        "--burnin 100%",
        "--burnin 0.25",
        "--every 0",
        "--jobs 0",
        "--digits 18",
        "--missing-length nan",
        "--missing-length -1",
        "--paired",
        "--against three.nwk --format phylip",
        "- -",
    ],
)
def test_bad_usage_exits_with_2(gtp, three, arguments):
    assert gtp("matrix", three, *arguments.split(), code=2).out == ""


def test_unreadable_paths_exit_with_1(gtp, gtp_process):
    assert "absent\\x1b.nwk: cannot be read" in gtp("matrix", "absent\x1b.nwk", code=1).err
    assert "this is a folder" in gtp_process("matrix", ".", code=1).err


def test_version_and_help(gtp, gtp_process):
    assert gtp_process("--version").out == f"gtp {gtp_cli.__version__}\n"
    for command in ("matrix", "path", "check", "mean", "embed"):
        assert f"  gtp {command} " in gtp(command, "--help").out.partition("Example")[2]
