import re

import pytest

import gtp_cli
from gtp_cli import GtpError, GtpWarning
from tests.samples import EXAMPLES, THREE_TREES


@pytest.mark.parametrize(
    "text",
    [
        "three_2\n",
        '# odd ones\r\n"three_2"\r\n',
        "name\nthree_2\n",
        "My list\nscore;Name\n3,5;three_2\n;\n",
        "name\toutlier\nthree_1\tno\nthree_2\tyes\n",
        '"name" "taxon"\n"1" "three_2" NA\n',
    ],
)
def test_ways_to_name_a_tree(write, three, text):
    assert gtp_cli.read_trees(three, exclude=write("x", text)).names == ("three_1", "three_3")


def test_leaves_go_from_one_tree_or_from_all(write, three):
    table = write("x", "name,source,taxon\nthree_1,s,A\n,s,E\n")
    for exclude in (table, [("three_1", "A"), (None, "E")]):
        trees = gtp_cli.read_trees(three, exclude=exclude, prune="pairwise")
        assert trees.taxa == ("A", "B", "C", "D")
        assert [tree.newick() for tree in trees[:2]] == ["(B:9,C:1,D:1);", "(A:1,(B:1,D:1):3,C:2);"]
    assert gtp_cli.read_trees(three, exclude=write("y", "taxon\nE\n")).taxa == ("A", "B", "C", "D")


@pytest.mark.parametrize(
    ("entry", "what"), [("nine", "tree 'nine'"), (("three_1", "Z"), "leaf 'Z' in a tree")]
)
def test_an_entry_that_matches_nothing_is_warned_of(three, entry, what):
    with pytest.warns(GtpWarning, match=f"finds no {what}"):
        assert len(gtp_cli.read_trees(three, exclude=[entry])) == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("three_1\tA\n", "header"),
        ("name\ttaxon\nthree_1\n", "1 cell under 2"),
        ("three_1\nthree_2\nthree_3", "no trees are left"),
    ],
)
def test_refusals(write, three, text, message):
    with pytest.raises(GtpError, match=message):
        gtp_cli.read_trees(three, exclude=write("x", text))


@pytest.mark.parametrize("option", ["--exclude x", "--min-taxa 5", "--min-taxa 81%"])
def test_trees_that_are_left_out_keep_their_place(gtp, write, option):
    write("x", "a_1\n")
    write("a", "((A:1,B:1):1,C:1,D:1);" + THREE_TREES)
    done = gtp(
        "matrix",
        "a",
        "--against",
        write("b", THREE_TREES.split()[2] + THREE_TREES),
        "--paired",
        *option.split(),
    )
    assert done.out.splitlines()[1:] == ["a_1\tb_1\tNA", "a_2\tb_2\t0", "a_3\tb_3\t0", "a_4\tb_4\t0"]
    assert "leaves out 1 tree" in done.err
    assert "3 kept, 1 dropped (1 by --exclude or --min-taxa)" in gtp("check", "a", *option.split()).out


def test_min_taxa_above_every_tree(gtp, three):
    assert "the fullest has 5" in gtp("matrix", three, "--min-taxa", 6, code=1).err
    gtp("matrix", three, "--min-taxa", "101%", code=2)


@pytest.mark.parametrize("command", ["matrix", "mean", "cluster", "cluster --means m", "embed", "project"])
@pytest.mark.parametrize(
    "extra", ["", "(sp01:1,sp02:1,sp03:1);(sp04:1,sp05:1,sp01:1);"], ids=["patchy", "sparse"]
)
def test_every_remedy_for_differing_taxa_works(gtp, write, command, extra):
    write("t", (EXAMPLES / "patchy-genes.nwk").read_text() + extra)
    remedies = re.findall("--fill|--prune [a-z]+", gtp(*command.split(), "t", code=1).err)
    assert "--fill" in remedies
    for remedy in remedies:
        gtp(*command.split(), "t", *remedy.split())


def test_check_fits_a_screen_unless_all_is_asked_for(gtp, write):
    for number, line in enumerate((EXAMPLES / "faulty-genes.tsv").read_text().splitlines()):
        write(f"loci/{number}", line)
    assert len(gtp("check", "loci/*", code=1).out.splitlines()) < 24
    assert gtp("check", "loci/*", "--all", code=1).out.count("  format ") == 120
