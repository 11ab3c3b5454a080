"""--outgroup, held against trees that are rooted by hand."""

import json
import random

import pytest

import gtp_cli
from tests.samples import EXAMPLES, newick, perturbed, random_tree, read, read_as_file, rerooted, shuffled


def edges_of(tree):
    return tree.splits() | tree.leaf_lengths()


def assert_same_edges(tree, expected):
    assert (tree.rooted, edges_of(tree)) == (True, pytest.approx(edges_of(expected)))


def with_root_on_an_edge(rng, root):
    (child, length), *others = root
    return [(child, 0.25 * length), (others, 0.75 * length)] if rng.random() < 0.5 else root


@pytest.mark.parametrize(
    "options", [{}, {"leaf_edges": False}, {"normalize": True}, {"temper": True}], ids=str
)
@pytest.mark.parametrize("size", [1, 2, 5])
def test_the_result_is_the_same_however_the_input_was_rooted(size, options):
    rng = random.Random(size)
    names = [f"out{number}" for number in range(size)]
    ingroup, outgroup = random_tree(rng, 12, polytomies=0.2), random_tree(rng, names)
    true = [(ingroup, 0.3), (outgroup, 0.3)]
    texts = [newick(with_root_on_an_edge(rng, shuffled(rng, rerooted(rng, true)))) + "\n" for _ in range(30)]
    (expected,) = read(newick(true), rooted=True, **options)
    for tree in read_as_file(*texts, outgroup=",".join(names), strict=True, **options):
        assert_same_edges(tree, expected)


def test_trees_of_gtp_are_rooted_anew_and_the_outgroup_never_moves():
    rng = random.Random(1)
    centre = random_tree(rng, 15)
    trees = gtp_cli.read_trees(read(*(newick(perturbed(rng, centre)) for _ in range(6))), outgroup=["t3"])
    moves = [move for tree in trees[1:] for move in gtp_cli.geodesic(trees[0], tree).moved]
    assert len(moves) > 10
    assert not any("t3" in move.taxa for move in moves)


def test_a_tree_uses_the_taxa_that_it_has_and_is_pruned_afterwards():
    texts = "((X:1,Y:1):4,A:1,(B:1,C:1):1);", "(A:1,Y:2,(B:1,C:1):1);", "(X:6,B:1,(A:1,C:1):1);"
    trees = read(*texts, outgroup="X, y", prune="common", strict=True)
    assert [tree.splits() for tree in trees] == [{("B", "C"): 1}, {("B", "C"): 1}, {("A", "C"): 1}]


def test_excluded_leaves_and_weak_edges_go_first(write):
    file = write("t", "(((X:1,Z:1):1,Y:1)50:4,A:1,(B:1,C:1)99:1);")
    (tree,) = gtp_cli.read_trees(file, outgroup="Y,X", exclude=[(None, "Z")], strict=True)
    assert tree.splits() == {("X", "Y"): 2, ("A", "B", "C"): 2, ("B", "C"): 1}
    with pytest.warns(gtp_cli.GtpWarning, match="tree 1 .*rooted on 'Y' alone"):
        (tree,) = gtp_cli.read_trees(file, outgroup="Y,X", exclude=[(None, "Z")], min_support=70)
    assert_same_edges(tree, read("(Y:0.5,(X:2,A:1,(B:1,C:1):1):0.5);", rooted=True)[0])


def test_edges_without_lengths():
    (tree,) = read("((X,A):3,B,(C,D):1);", outgroup="X", leaf_edges=False)
    assert tree.splits() == {("B", "C", "D"): 3, ("C", "D"): 1}
    (tree,) = read("(X,(A,(B,C)));", outgroup="X", ignore_lengths=True)
    assert set(edges_of(tree).values()) == {1}
    assert len(tree.splits()) == 2


def test_a_name_with_a_comma():
    (tree,) = read("(('X, 1':2,A:1):1,B:1,C:1);", outgroup="X, 1")
    assert tree.splits()["A", "B", "C"] == 1


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ("--outgroup Zebra", 1, "no tree has 'Zebra'. The taxa are 'A', "),
        ("--outgroup A,Chiken", 1, "Is 'Chicken' meant?"),
        ("--outgroup Chicken --prune common", 1, "tree 2 (line 2): it has no taxon of --outgroup"),
        ("--outgroup A,,B", 2, "an outgroup is one name"),
        ("--outgroup A --unrooted", 2, "does not go with --unrooted"),
    ],
)
def test_what_cannot_be_rooted_is_refused(gtp, write, arguments, code, words):
    file = write("t", "((A:1,B:1):1,C:1,Chicken:1);\n(A:1,B:1,C:1);\n")
    assert words in gtp("matrix", file, *arguments.split(), code=code).err
    done = gtp("check", file, *arguments.split(), code=code)
    assert words in " ".join((done.out + done.err).split())


def test_trees_that_diagnose_thins_out_are_rooted_too(gtp, write, monkeypatch):
    monkeypatch.setattr("gtp_cli.api.diagnose.USUAL_LENGTH", 20)
    rng = random.Random(3)
    centre = random_tree(rng, 7)
    for name in "ab":
        write(name, "".join(newick(rerooted(rng, perturbed(rng, centre))) + "\n" for _ in range(90)))
    thinned, whole = (
        gtp("diagnose", "a", "b", "--outgroup", "t0", "--format", "json", *every).out
        for every in ([], ["--every", 1])
    )
    assert json.loads(thinned)["chains"][0]["trees"] < 30
    assert json.loads(thinned)["asdsf"] == json.loads(whole)["asdsf"]


def test_genes_ignores_it(gtp):
    file = EXAMPLES / "patchy-genes.nwk"
    done = gtp("genes", file, "--outgroup", "Zebra")
    assert ("ignores --outgroup." in done.err, done.out) == (True, gtp("genes", file).out)
