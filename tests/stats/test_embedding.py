import io
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import skbio
from skbio.stats.ordination import pcoa

import gtp_cli
from gtp_cli.stats import embedding
from tests.samples import random_sample, read


@pytest.mark.filterwarnings("ignore::RuntimeWarning", "ignore::gtp_cli.GtpWarning")
@pytest.mark.parametrize("count", [20, 400], ids=["dense", "partial"])
def test_coordinates_match_scikit_bio(count):
    matrix = gtp_cli.distance_matrix(read(random_sample(1, count, 7)))
    found = gtp_cli.embed(matrix, 3)
    theirs = pcoa(skbio.DistanceMatrix(matrix.values)).samples.to_numpy()[:, :3]
    signs = np.sign(theirs[np.abs(theirs).argmax(axis=0), range(3)])
    assert found.coordinates == pytest.approx(theirs * signs, abs=1e-9)
    centring = np.eye(count) - 1 / count
    eigenvalues = np.linalg.eigvalsh(-0.5 * centring @ matrix.values**2 @ centring)
    assert found.shares == pytest.approx(eigenvalues[:-4:-1] / eigenvalues.sum())
    assert found.most_negative_eigenvalue == pytest.approx(eigenvalues[0], rel=1e-2)


def test_trees_on_a_line_need_one_axis(gtp):
    done = gtp("embed", "-", stdin="(A:1,B:1,C:1);(A:2,B:1,C:1);(A:6,B:1,C:1);")
    assert done.out.splitlines() == [
        "name\tsource\taxis_1\taxis_2",
        "tree_1\tstandard input\t-2\t0",
        "tree_2\tstandard input\t-1\t0",
        "tree_3\tstandard input\t3\t0",
    ]
    assert done.err == "axis 1: 100.00% of the variance\naxis 2: 0.00% of the variance\n"


def test_a_tripod_gets_the_warning():
    legs = ["((A:1,B:1):{},C:1,D:1);", "((A:1,C:1):{},B:1,D:1);", "((A:1,D:1):{},B:1,C:1);"]
    trees = read(*(leg.format(length) for leg in legs for length in (0, 0, 0, 1)))
    with pytest.warns(gtp_cli.GtpWarning, match="not Euclidean"):
        gtp_cli.embed(gtp_cli.distance_matrix(trees))


@pytest.mark.parametrize("name", ["d.tsv", "d.csv.gz"])
def test_a_saved_matrix_gives_the_same_map(gtp, write, name):
    path = write("a,b", random_sample(1, 12, 7))
    gtp("matrix", path, "-o", name, "--digits", 17)
    direct, saved = (
        pd.read_table(io.StringIO(gtp("embed", *arguments).out)).drop(columns="source")
        for arguments in ([path], ["--distances", name])
    )
    assert direct.equals(saved)


def test_a_matrix_from_a_spreadsheet(gtp):
    done = gtp(
        "embed", "--distances", "-", "--dimensions", 1, stdin="\ufeff;a;b;\r\na;0;2;\r\nb;2;0;\r\n;;;\r\n"
    )
    assert [line.split("\t")[::2] for line in done.out.splitlines()[1:]] == [["a", "1"], ["b", "-1"]]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (",a,b\na,0,NA\nb,NA,0\n", "from 'a' to 'b' is NA"),
        (",a,b\na,0,1\nb,2,0\n", "differs from the way back"),
        (",a,b\na,0,-1\nb,-1,0\n", "negative"),
        (",a,b\na,0,1\n", "found 1 row under 2 names"),
        (",a,b\nb,0,1\na,1,0\n", "line 2: the row 'b' is not the tree of column 1"),
        (",a,b\na,0,x\nb,1,0\n", "line 2: 'x' is not a number"),
        ("tree_a\ttree_b\tdistance\na\tb\t1\n", "Expected the square matrix"),
        (",a\na,0\n", "at least 2 trees"),
    ],
)
def test_bad_matrices_are_refused(gtp, table, message):
    assert message in gtp("embed", "--distances", "-", stdin=table, code=1).err


@pytest.mark.filterwarnings("ignore::gtp_cli.GtpWarning")
def test_a_large_matrix_is_neither_copied_nor_changed(monkeypatch):
    matrix = gtp_cli.distance_matrix(read(random_sample(1, 900, 6)))
    matrix.values.flags.writeable = False
    expected = gtp_cli.embed(matrix)
    monkeypatch.setattr(embedding, "_STORED_UP_TO", 0)
    tracemalloc.start()
    found = gtp_cli.embed(matrix)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < matrix.values.nbytes / 2
    assert found.coordinates == pytest.approx(expected.coordinates, abs=1e-9)


def test_a_saved_matrix_refuses_options_for_trees_unless_they_are_zero(gtp, three):
    gtp("matrix", three, "-o", "d.tsv")
    command = ["embed", "--distances", "d.tsv"]
    assert gtp(*command, "--burnin", "0%", "--min-taxa", "00", "--strict").out == gtp(*command).out
    for options in (["--burnin", "1%"], ["--min-taxa", 4], ["--unrooted"], ["--drop-copies"]):
        assert "takes a finished matrix" in gtp(*command, *options, code=2).err
