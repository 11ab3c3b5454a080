import dendropy
import pytest

import gtp_cli
from gtp_cli import GtpError, GtpWarning
from tests.reading.test_forms import newicks


@pytest.mark.parametrize(
    "table",
    [
        "a 1\tHomo sapiens\nb\tPan\n",
        "\ufeffold;new\r\na_1;Homo sapiens;\r\n\r\nb;Pan;\r\n;;\r\n",
        'sep=,\n"a 1","Homo sapiens"\n# a remark\nb, Pan\nb,Pan',
        'a_1   "Homo sapiens"\nb Pan\n',
        "a_1\tHomo sapiens\nb\tPan\n".encode("utf-16"),
    ],
)
def test_rename_tables(write, table):
    trees = gtp_cli.read_trees(write("t", "(a_1:1,b:1,C:1);"), rename=write("names", table))
    assert trees.taxa == ("C", "Homo sapiens", "Pan")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("x\ty\n", "none of its old names"),
        ("Homo\tA\n", "Swap its columns"),
        ("A\tx\nB\nC\ty\n", "line 2: found 1 column"),
        ("A,x,y\nB,y,z\n", "line 1: found 3 columns"),
        ("A\tx\nA\ty\n", "both 'x' and 'y'"),
        ("A\tB\n", "'A', 'B' become one taxon"),
    ],
)
def test_bad_rename_tables(write, table, message):
    with pytest.raises(GtpError, match=message):
        gtp_cli.read_trees(write("t", "(A:1,B:1,C:1);"), rename=write("names", table))


def test_the_pattern_comes_before_renaming_and_names_are_renamed_once(write):
    write("t", "(A_g1:1,B_g2:2,C_g3:3);")
    for pattern in ("^([^_]+)_", "[A-Z]"):
        assert newicks("t", taxon_pattern=pattern, rename={"A": "B", "B": "A"}) == ["(A:2,B:1,C:3);"]
    with pytest.raises(GtpError, match="no taxon in the leaf 'C_g3'"):
        newicks("t", taxon_pattern="[AB]")
    with pytest.raises(GtpError, match="'A_g1', 'B_g2', 'C_g3' become one taxon"):
        newicks("t", taxon_pattern="g")


@pytest.mark.parametrize("option", ["--taxon-pattern=(", "--min-support=nan", "--min-support=-1"])
def test_bad_values_are_usage_errors(gtp, three, option):
    assert "Invalid value" in gtp("matrix", three, option, code=2).err


@pytest.mark.parametrize(
    "edge",
    [
        "{}:3",
        "99/{}:3",
        "'{}':3",
        "Node7/{}:3",
        ":3[{}]",
        "[{}]:3",
        "7[&height={{1,2}},posterior={}]:3",
        "[&prob_stddev=0,prob={}]:3[&length_mean=1]",
        ":3[&&NHX:B={}]",
        ":3:{}",
        "'{}:g__Pan':3",
    ],
)
def test_each_way_to_write_support(write, edge):
    write("t", f"(('A)':1,B[5]:1){edge.format(69.9)},(C:1,D:1){edge.format(70)},(E:1,F:1)Clade:3);")
    (tree,) = gtp_cli.read_trees("t", min_support=70)
    assert set(tree.splits()) == {("C", "D"), ("E", "F")}


@pytest.mark.parametrize(
    ("text", "rooted", "expected"),
    [
        ("((A:1,B:1)30:1,(C:1,(D:1,E:1)90:1):2);", False, "(A:1,B:1,C:1,(D:1,E:1):1);"),
        ("((A:1,B:1)30:1,(C:1,D:1)90:2);", True, "(A:1,B:1,(C:1,D:1):2);"),
        ("(A:1,(B:1,(C:1,D:1)90:1)30:2);", False, "(A:3,B:1,(C:1,D:1):1);"),
        ("((((A:1,B:1)30:1):1,C:1)90:1,D:1,E:1);", False, "(A:1,B:1,C:1,(D:1,E:1):1);"),
    ],
)
def test_an_edge_in_several_parts_collapses_whole_and_a_leaf_edge_never(write, text, rooted, expected):
    assert newicks(write("t", text), min_support=50, rooted=rooted) == [expected]
    assert newicks(dendropy.Tree.get(data=text, schema="newick"), min_support=50, rooted=rooted) == [expected]


@pytest.mark.parametrize(
    ("label", "least", "message"),
    [("", 70, "no edge has"), ("0.9", 70, "0.7 meant"), ("90", 0.7, "70 meant")],
)
def test_support_that_is_absent_or_on_another_scale(write, label, least, message):
    with pytest.warns(GtpWarning, match=message):
        gtp_cli.read_trees(write("t", f"((A:1,B:1){label}:1,C:1,D:1);"), min_support=least)


def test_ignored_lengths_are_1(write):
    assert newicks(write("t", "((A:5,B):0,(C:-1,D:0):2);"), ignore_lengths=True) == ["(A:1,B:1,(C:1,D:1):1);"]


def test_a_rename_table_in_a_legacy_code_page_gets_a_warning(write):
    with pytest.warns(GtpWarning, match="names, line 1.*Windows-1252"):
        trees = gtp_cli.read_trees(
            write("t", "(A:1,B:1,C:1);"), rename=write("names", "A,café".encode("cp1252"))
        )
    assert "café" in trees.taxa


def test_a_percentage_is_read_on_the_scale_of_each_tree(write):
    template = "((A:1,B:1){}:1,(C:1,D:1){}:1,(E:1,F:1){}:1);\n"
    scales = (69.9, 70, 100), (0.699, 0.7, 1), (1, 70, 71)
    file = write("t", "".join(template.format(*values) for values in scales))
    trees = gtp_cli.read_trees(file, min_support="70%", strict=True)
    assert [len(tree.splits()) for tree in trees] == [2, 2, 2]
    with pytest.warns(gtp_cli.GtpWarning, match="--min-support 70% reads each tree on its own scale"):
        gtp_cli.read_trees(file, min_support=70)


def test_a_percentage_of_counts_out_of_1000_gets_a_warning(gtp, write):
    file = write("t", "((A:1,B:1)300:1,(C:1,D:1)990:1,E:1);")
    assert "a support value is 990" in gtp("matrix", file, "--min-support", "70%").err
    assert gtp("matrix", file, "--min-support", 700, "--strict").err == ""


@pytest.mark.parametrize("limit", ["101%", "-1", "nan", "high", "%"])
def test_a_limit_of_support_that_cannot_be_meant(gtp, three, limit):
    assert "a support value is a number" in gtp("matrix", three, "--min-support", limit, code=2).err
