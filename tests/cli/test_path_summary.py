"""What the text of `gtp path` says of why two trees are far apart."""

import os
import pty
import subprocess
from contextlib import suppress

import pytest

from tests.conftest import GTP
from tests.samples import EXAMPLES, ladder, random_sample

TREE = "((A:{}):3,C:4,(D:5,E:6):7);"


def paragraphs(gtp, trees, *options):
    return gtp("path", "-", "--format", "summary", *options, stdin=trees).out.split("\n\n")


def test_the_largest_differences_follow_the_squared_distance(gtp):
    text = gtp("path", EXAMPLES / "apes-1.nwk", EXAMPLES / "apes-2.nwk").out.split("\n\n")
    assert text[2].splitlines() == [
        "largest differences, as shares of the squared distance",
        "  76%  the edge to Macaque grows from 0.013 to 0.062",
        "  19%  Gorilla moves",
        "   3%  the edge to {Bonobo, Chimpanzee, Human} grows from 0.009 to 0.018",
        "   2%  the edge to {Gibbon, Siamang} shrinks from 0.022 to 0.014",
        "   1%  everything else",
    ]


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        (4963, 123456, "grows from 4960 to 123000"),
        (999.7, 0.00012345, "shrinks from 1000 to 0.000123"),
        (2, 2.0004, "grows from 2 to 2.0004"),
        (50000, 50001, "grows from 50000 to 50001"),
        (0, 1e-9, "grows from 0 to 1e-09"),
    ],
)
def test_lengths_have_three_digits_unless_they_would_look_alike(gtp, before, after, words):
    trees = TREE.format(f"{before},B:1") + TREE.format(f"{after},B:1")
    assert paragraphs(gtp, trees)[2].splitlines()[1:] == [f" 100%  the edge to A {words}"]


def test_an_edge_that_one_tree_lacks_and_equal_trees(gtp):
    tree, unresolved = TREE.format("1,B:1"), "(A:1,B:1,C:4,(D:5,E:6):7);"
    assert "{A, B} grows from 0 to 3 (the first tree lacks it)" in paragraphs(gtp, unresolved + tree)[2]
    assert "largest" not in gtp("path", "-", stdin=tree + tree).out


def test_the_rate_is_told_only_where_it_matters(gtp):
    tree, tripled = TREE.format("1,B:2"), "((A:3,B:6):9,C:12,(D:15,E:18):21);"
    said = " ".join(paragraphs(gtp, tripled + tree)[2].split())
    assert said.startswith(
        "Edges are typically 0.333 times as long in the second tree. That alone makes 100%"
    )
    assert "typically" not in paragraphs(gtp, tree + TREE.format("90,B:2"))[2]
    assert "typically" not in paragraphs(gtp, TREE.format("90,B:2") + tripled, "--normalize")[2]


def test_the_heights_are_ages_only_with_the_lengths_of_the_files(gtp):
    trees = "((A:2,B:2):11.5,(C:9,D:9):4.5);((A:1,B:1):6.25,(C:3,D:3):4.25);"
    assert "in dated trees) is 13.5 in the first tree and 7.25 in" in paragraphs(gtp, trees, "--rooted")[2]
    assert "as compared, is 11.5 in the first" in paragraphs(gtp, trees, "--rooted", "--no-leaf-edges")[2]
    assert "height" not in paragraphs(gtp, trees)[2]


@pytest.mark.parametrize(
    ("rooting", "words"),
    [
        ("--unrooted", "{A, B, C and 3 more} is rerooted, from beside A to beside F"),
        ("--rooted", "the clade of all but {A, B, C and 3 more} moves from beside A to beside F"),
    ],
)
def test_a_subtree_with_most_of_the_taxa_is_named_by_the_rest(gtp, rooting, words):
    many = ladder(*(f"x{number}" for number in range(12)))
    trees = f"{ladder(ladder('A', many), *'BCDEF')};{ladder(*'ABCDE', ladder('F', many))};"
    assert paragraphs(gtp, trees, rooting)[-1].splitlines()[1].endswith(f"%  {words}")


def test_a_name_that_is_a_number_keeps_its_braces(gtp):
    assert "{0} moves from beside {5}" in gtp("path", EXAMPLES / "a.nwk", EXAMPLES / "b.nwk").out


@pytest.mark.parametrize("taxa", [6, 40, 2000])
def test_the_summary_is_the_text_without_its_lists_of_edges(gtp, write, taxa):
    file = write("t", random_sample(2, 2, taxa))
    text, summary = (gtp("path", file, "--rooted", "--format", name).out for name in ("text", "summary"))
    assert summary.split("\n\n") == [part for part in text.split("\n\n") if not part.startswith("swap")]
    assert len(summary.splitlines()) <= 38


def on_a_terminal(*arguments):
    reader, terminal = pty.openpty()
    with subprocess.Popen([GTP, "path", *arguments], stdout=terminal, stderr=subprocess.DEVNULL):
        os.close(terminal)
        shown = b""
        with suppress(OSError):
            while part := os.read(reader, 4096):
                shown += part
    os.close(reader)
    return shown.decode().replace("\r", "")


def test_a_terminal_gets_the_summary_of_a_long_text_unless_a_format_is_named(gtp, write):
    short = f"{ladder('X', *'ABCDEFGH')};{ladder(*'ABCDEF', 'X', *'GH')};"
    long = write("long", random_sample(2, 2, 20))
    assert on_a_terminal(write("short", short)) == gtp("path", "short").out
    assert "5 dropped, 5 added" in gtp("path", "short").out
    *summary, _, last = on_a_terminal(long).splitlines()
    assert summary == gtp("path", long, "--format", "summary").out.splitlines()
    assert "--format text lists the" in last
    assert on_a_terminal(long, "--format", "text") == gtp("path", long).out


@pytest.mark.parametrize(
    ("support", "second", "options", "is_named"),
    [
        ("60", "((A:1,C:1):1,B:1,D:1);", [], True),
        ("[&posterior=0.6,x={1,2}]", "((A:1,C:1):1,B:1,D:1);", ["--format", "json"], True),
        ("60", "((A:1,C:1):1,B:1,D:1);", ["--min-support", "50%"], False),
        ("60", "((A:1,B:1):5,C:1,D:1);", [], False),
        ("60", "((A:1,C:1):1,B:1,D:1);\n" * 2, [], False),
        ("Apes[&height=3]", "((A:1,C:1):1,B:1,D:1);", [], False),
    ],
)
def test_a_note_names_min_support_for_one_pair_with_conflicts_and_support(
    gtp, support, second, options, is_named
):
    first = f"((A:1,B:1){support}:1,C:1,D:1);\n"
    for trees in (first + second + "\n", second + "\n" + first):
        assert ("--min-support" in gtp("path", "-", *options, stdin=trees).err) == is_named
