import io
from pathlib import Path

import numpy as np
import pytest

import gtp_cli
from gtp_cli import GtpError
from gtp_cli.api.trees import read_matrix
from tests.samples import random_sample

SQUARE = [[0, 1.5, 2], [1.5, 0, 3], [2, 3, 0]]


@pytest.mark.parametrize("format_name", ["tsv", "csv", "phylip", "phylip-strict", "pairs", "npy"])
@pytest.mark.parametrize("name", ["d", "d.gz"])
def test_every_format_reads_back(gtp, write, format_name, name):
    gtp(
        "matrix",
        write("long_file_name", random_sample(1, 12, 6)),
        "--format",
        format_name,
        "-o",
        name,
        "--digits",
        17,
    )
    expected, (found, _) = gtp_cli.distance_matrix(gtp_cli.read_trees("long_file_name")), read_matrix(name)
    assert found.names == expected.names
    assert np.array_equal(found.values, expected.values)


@pytest.mark.parametrize(
    "text",
    [
        '"a" "b" "c"\n"a" 0 1.5 2\n"b" 1.5 0 3\n"c" 2 3 0\n',
        "a\tb\tc\na\t0\t1.5\t2\nb\t1.5\t0\t3\nc\t2\t3\t0",
        "My distances, 2020;;;\n;;;\n;a;b;c\na;0;1,5;2\nb;1,5;0;3\nc;2;3;0\n",
        "3\na 0 1.5\n 2\nb 1.5 0\n 3\nc 2 3\n 0\n",
        "tree_a,tree_b,distance\na,b,1.5\nc,b,3\na,c,2\n",
    ],
)
def test_matrices_from_other_programs(write, text):
    found, _ = read_matrix(write("d", text))
    assert (found.names, found.values.tolist()) == (("a", "b", "c"), SQUARE)


COLUMNS = {
    "square": lambda row, count: range(count),
    "lower": lambda row, count: range(row),
    "lower with diagonal": lambda row, count: range(row + 1),
    "upper": lambda row, count: range(row + 1, count),
    "upper with diagonal": lambda row, count: range(row, count),
}


def symmetric(count):
    half = np.tril(np.random.default_rng(count).integers(1, 99, (count, count)), -1)
    return tuple(f"n{row}" for row in range(count)), (half + half.T).tolist()


@pytest.mark.parametrize("shape", COLUMNS)
@pytest.mark.parametrize("count", [3, 4, 9])
@pytest.mark.parametrize(("top", "per_line"), [("{0}", 99), ("\t{0}", 3), ("{0} {0}", 99)])
def test_triangles_and_counts_in_the_form_of_phylip(write, shape, count, top, per_line):
    names, values = symmetric(count)
    text = top.format(count)
    for row, name in enumerate(names):
        text += f"\n{name}"
        for place, column in enumerate(COLUMNS[shape](row, count)):
            text += "\n" * (place > 0 and place % per_line == 0) + f" {values[row][column]}"
    found, _ = read_matrix(write("d", text))
    assert (found.names, found.values.tolist()) == (names, values)


@pytest.mark.parametrize("shape", COLUMNS)
@pytest.mark.parametrize("blank", ["", "NA", "0"])
def test_triangles_in_a_table(write, shape, blank):
    names, values = symmetric(4)
    rows = [
        [name, *(str(values[row][each]) if each in COLUMNS[shape](row, 4) else blank for each in range(4))]
        for row, name in enumerate(names)
    ]
    found, _ = read_matrix(write("d", "".join(",".join(row) + "\n" for row in [["", *names], *rows])))
    assert (found.names, found.values.tolist()) == (names, values)


@pytest.mark.parametrize("text", ["a\nb 1.5\nc 2 3\n", "a 0\nb 1.5 0\nc 2 3 0\n", "0\n1.5 0\n2 3 0\n"])
def test_triangles_without_a_header(write, text):
    assert read_matrix(write("d", text))[0].values.tolist() == SQUARE


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


def test_npy_without_names(write):
    found, _ = read_matrix(write("d", npy(np.array(SQUARE, ">f4"))))
    assert (found.names, found.values.tolist()) == (("tree_1", "tree_2", "tree_3"), SQUARE)
    assert not Path("d.names.tsv").exists()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (npy(np.zeros((2, 3))), "shape"),
        (npy(np.zeros((3, 3)))[:-5], "ends after 8 of 9"),
        (npy(np.zeros((3, 3)))[:30], "header is damaged"),
        ("3\na 0 1 2\nb 1 0 3\n", "2 rows for 3 trees"),
        ("2 3\na 0 1 2\nb 1 0 3\n", "rows and columns are different trees"),
        ("4\na\nb 1\nc 2\nd 4 5 6\n", "the row 'c' does not fit"),
        ("999999999\na 0 1\n", "memory"),
        ("tree_a\ttree_b\tdistance\na\tc\t1\nb\tc\t1\n", "2 pairs of 3 trees"),
        ("\ta\tb\na\t0\t1,234\nb\t0.5\t0\n", "group thousands"),
    ],
)
def test_faults(write, content, message):
    with pytest.raises(GtpError, match=f"^d.*{message}"):
        read_matrix(write("d", content))


@pytest.mark.parametrize("count", [3, 4, 9])
@pytest.mark.parametrize("shape", ["square", "lower", "upper", "upper with diagonal"])
@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("", "{}\t{}\t{}\n\n"),
        ("tree1 tree2 RF\n", "{} {} {:e}\n"),
        ("# Distances, by pair\n#    ID1: the first\nID1,ID2,Dist\n", "{},{},{}\n"),
        ("Tree distance program, version 3.697\n\n", "Trees {} and {}:    {}\n"),
    ],
)
def test_lists_of_pairs_from_other_programs(write, count, shape, top, row):
    _, values = symmetric(count)
    rows = [row.format(i, j, values[i][j]) for i in range(count) for j in COLUMNS[shape](i, count)]
    found, _ = read_matrix(write("d", top + "".join(rows)))
    order = list(map(int, found.names))
    assert found.values.tolist() == np.array(values)[np.ix_(order, order)].tolist()
    assert sorted(order) == list(range(count))


@pytest.mark.parametrize("text", ["0 1 2\n1 0 3\n2 3 0\n", "0,1,2\n0,1,2\n1,0,3\n2,3,0\n"])
def test_a_square_of_three_is_no_list_of_pairs(write, text):
    assert read_matrix(write("d", text))[0].values.tolist() == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]


@pytest.mark.parametrize("shape", COLUMNS)
@pytest.mark.parametrize(
    "names",
    [("Tree 1", "Tree 2", "Tree 3"), ("Tree 0", "Tree 1", "Tree 2"), ("Human", "Mus musc", "Tencharact")],
)
def test_strict_phylip_names_have_ten_columns(write, shape, names):
    rows = [
        f"{name:10}" + " ".join(str(SQUARE[i][j]) for j in COLUMNS[shape](i, 3))
        for i, name in enumerate(names)
    ]
    found, _ = read_matrix(write("d", "\n".join(["    3", *rows])))
    assert (found.names, found.values.tolist()) == (names, SQUARE)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 1: 4 0.5\n0 2: 2 0.25\n1 2: 6 0.75\n", "one of these forms"),
        (
            "#mega\n!Title: t;\n[1] #a\n[2] #b\n[3] #c\n[ 1 2 3 ]\n[1]\n[2] 1.5\n[3] 2 3\n",
            "one of these forms",
        ),
        ("a b 1\na c 2\nb c 3\na b 4\nb c 3\n", "two different distances from 'a' to 'b'"),
    ],
    ids=["RAxML", "MEGA", "twice"],
)
def test_forms_that_are_not_read(write, text, message):
    with pytest.raises(GtpError, match=message):
        read_matrix(write("d", text))
