"""Cells and names that are easily lost: empty ones, and those with a separator or a quote in them."""

import numpy as np
import pytest

import gtp_cli
from gtp_cli.api.trees import read_matrix
from gtp_cli.reading.sources.compression import zstd_module

TREE = "(A:1,B:2,C:3);"
SQUARE = [[0, 3, 4], [3, 0, 5], [4, 5, 0]]
NUMBERED = ("tree_1", "tree_2", "tree_3")


@pytest.mark.parametrize(
    ("written", "name"),
    [
        (r"'O\'Hara'", "O'Hara"),
        (r"'5\' UTR'", "5' UTR"),
        (r"'end 3\''", "end 3'"),
        (r"'a\\b\'c (d)'", "a\\b'c (d)"),
        # In standard Newick a backslash is a letter like any other.
        (r"'C:\'", "C:\\"),
        (r"'a\''b'", "a\\'b"),
    ],
)
def test_backslashes_in_quoted_names(write, written, name):
    assert name in gtp_cli.read_trees(write("t", TREE.replace("A", written))).taxa
    nexus = f"#NEXUS\nbegin trees;\ntranslate 1 {written}, 2 B, 3 C;\ntree t = (1:1,2:1,3:1);\nend;"
    assert name in gtp_cli.read_trees(write("t", nexus)).taxa


@pytest.mark.parametrize("header", ["", "gene|tree|sites\n"])
@pytest.mark.parametrize("separator", ["\t", ",", ";"])
@pytest.mark.parametrize("gap", ["NA", ""])
def test_first_rows_without_a_tree_keep_their_places(write, header, separator, gap):
    rows = f'{header}g1|{gap}|100\ng2|{gap}|200\ng3|"{TREE}"|300\ng4|"{TREE}"|400\n'
    assert gtp_cli.read_trees(write("t", rows.replace("|", separator)), burnin=3).names == ("g4",)


@pytest.mark.parametrize("separator", ["\t", ",", " "])
@pytest.mark.parametrize("form", ["%g", "%.18e"])
@pytest.mark.parametrize(
    ("header", "comments", "names"),
    [
        ("", "", NUMBERED),
        ("a|b|c", "", "abc"),
        ("a|b|c", "# ", "abc"),
        ("0|1|2", "", "012"),
        ("made by me today", "# ", NUMBERED),
    ],
)
def test_matrices_without_names_of_rows(separator, form, header, comments, names):
    np.savetxt("m", SQUARE, form, separator, header=header.replace("|", separator), comments=comments)
    matrix, _ = read_matrix("m")
    assert (matrix.values.tolist(), matrix.names) == (SQUARE, tuple(names))


def test_a_bare_matrix_whose_first_trees_are_the_same(write):
    assert read_matrix(write("m", "0\t0\t4\n0\t0\t4\n4\t4\t0\n"))[0].names == NUMBERED


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,3,\nb,3,0,5\nc,,5,0\n",
        "0\t3\t\n3\t0\t5\n\t5\t0\n",
        "tree_a,tree_b,distance\na,b,3\na,c,\nb,c,5\n",
    ],
)
def test_an_empty_last_cell_is_na(write, text):
    values = read_matrix(write("m", text))[0].values
    assert np.array_equal(values, [[0, 3, np.nan], [3, 0, 5], [np.nan, 5, 0]], equal_nan=True)


def test_a_comma_may_end_a_name(write):
    assert read_matrix(write("m", "\ta\tb,\na\t0\t1\nb,\t1\t0\n"))[0].names == ("a", "b,")
    assert "Smith," in gtp_cli.read_trees(write("t", TREE), rename=write("r", "A\tSmith,\nB\tb;\n")).taxa


def test_zstd_with_the_largest_window(write):
    zstd = zstd_module()
    packer = zstd.ZstdCompressor(options={zstd.CompressionParameter.window_log: 31})
    assert len(gtp_cli.read_trees(write("t", packer.compress(TREE.encode() * 9) + packer.flush()))) == 9


def test_a_title_is_no_row_without_a_tree(write):
    rows = f"g2\t{TREE}\ng3\t{TREE}\n"
    assert gtp_cli.read_trees(write("t", f"g1\t\n{rows}"), burnin=1).names == ("g2", "g3")
    assert gtp_cli.read_trees(write("t", f"My genes\t\n{rows}"), burnin=1).names == ("g3",)


def test_a_bare_matrix_with_na_on_its_diagonal_keeps_its_first_row(write):
    assert read_matrix(write("m", "NA 3 4\n3 NA 5\n4 5 NA\n"))[0].names == NUMBERED
