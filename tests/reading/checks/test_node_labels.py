"""What stands on interior nodes: sampled ancestors and support values."""

import re

import pytest

import gtp_cli
from tests.samples import read

TRANSLATE = "#NEXUS\nbegin trees;\ntranslate 1 A, 2 B, 3 C, 4 F;\ntree t = {}\nend;"


def tree_in(write, text, **options):
    return gtp_cli.read_trees(write("t", text), **options)[0]


@pytest.mark.parametrize(
    ("text", "as_leaf"),
    [
        ("(((A:1)F[&index=5]:2,B:3):4,C:5);", "(((A:1,F:0):2,B:3):4,C:5);"),
        ("(((A:1,B:3):4,C:5):2)F[&index=4]:1;", "(((A:1,B:3):4,C:5):2,F:0);"),
        ("((((A:1)'F 1':1)G:2,B:3):4,C:5);", "((((A:1,'F 1':0):1,G:0):2,B:3):4,C:5);"),
        ("(((A:1)F/Texas/9:2,B:3):4,C:5);", "(((A:1,F/Texas/9:0):2,B:3):4,C:5);"),
        (TRANSLATE.format("(((1:1)4:2,2:3):4,3:5);"), "(((A:1,F:0):2,B:3):4,C:5);"),
    ],
)
def test_sampled_ancestors_are_leaves_of_length_0(write, text, as_leaf):
    found = tree_in(write, text, rooted=True, sampled_ancestors=True)
    assert found.newick() == tree_in(write, as_leaf, rooted=True).newick()
    with pytest.warns(gtp_cli.GtpWarning, match="dropped: 'G?.*F.*--sampled-ancestors"):
        assert tree_in(write, text).taxa == ("A", "B", "C")


def test_a_name_on_a_fork_is_noted_if_ancestors_are_asked_for(gtp, write):
    text = "((A:1,B:1)cell_x:2,(C:1,D:1)95:3,E:1);"
    said = gtp("matrix", "-", "--sampled-ancestors", "--strict", stdin=text * 2).err
    assert re.search(r"dropped: 'cell_x'\. .*one more child with length 0", said)
    found = tree_in(write, text, sampled_ancestors=True, strict=True)
    assert found.newick() == tree_in(write, text, strict=True).newick()


def test_sampled_ancestors_of_dendropy_trees():
    assert read("(((A:1)F:2,B:3):4,C:5);", sampled_ancestors=True).taxa == ("A", "B", "C", "F")


@pytest.mark.parametrize("are_wanted", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "(((A:1)95:2,B:3)Clade:4,C:5)Root;",
        "(((A:1)0.9/80:2,B:3):4,C:5);",
        TRANSLATE.format("(((1:1)2:2,2:3):4,3:5);"),
        TRANSLATE.format("(((1:1)95:2,2:3):4,3:5);"),
    ],
)
def test_support_values_and_names_of_clades_are_no_ancestors(write, text, are_wanted):
    assert tree_in(write, text, sampled_ancestors=are_wanted).taxa == ("A", "B", "C")


@pytest.mark.parametrize(
    ("written", "field", "support"),
    [
        ("40/80/75:3", None, 75),
        ("40/80/75:3", 1, 40),
        ("40/80/75:3", "2", 80),
        ("'40/80/75':3", 1, 40),
        (":3[40/80]", 1, 40),
        (':3[&label="40/80"]', 1, 40),
        ("90[&posterior=0.5]:3", 1, 90),
        ("[&boot=40,sh=90]:3", "boot", 40),
        ('90[&gCF="40",gCF_N="7"]:3', "gCF", 40),
        ("'[q1=0.4;pp1=0.9]':3", "q1", 0.4),
        (":3[&&NHX:B=90:S=40]", "S", 40),
        (':3[&prob=1,prob(percent)="40"]', "prob(percent)", 40),
        ('[&"Consensus support(%)"=40]:3', None, 40),
        ('[&"Consensus support(%)"=40]:3', "Consensus support(%)", 40),
        ('[&"FastTree support value"=0.4]:3', None, 0.4),
    ],
)
def test_the_support_that_counts(write, written, field, support):
    text = f"((A:1,B:2){written},C:4,D:5);"
    kept = [
        tree_in(write, text, min_support=least, support_field=field) for least in (support, support * 1.01)
    ]
    assert [len(tree.splits()) for tree in kept] == [1, 0]


@pytest.mark.parametrize("field", [4, "boot"])
def test_a_field_that_no_edge_has_is_warned_of(write, field):
    with pytest.warns(
        gtp_cli.GtpWarning, match=f"no edge has a support value under --support-field '{field}'"
    ):
        tree_in(write, "((A:1,B:2)40/80/75:3,C:4,D:5);", min_support=50, support_field=field)


@pytest.mark.parametrize(("least", "tree"), [(70, 2), (0.7, 1)])
def test_the_scale_of_support_is_checked_tree_by_tree(write, least, tree):
    text = "".join(f"((A:1,B:2){support}:3,C:4,D:5);\n" for support in (95, 0.99, 0))
    with pytest.warns(gtp_cli.GtpWarning, match=f"tree {tree} .*unlike those of other trees.*one scale.$"):
        tree_in(write, text, min_support=least)
