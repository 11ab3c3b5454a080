"""The verdicts of `gtp genes`: what it found, in order, and where it did not look."""

import random
from pathlib import Path

import pytest

from benchmarks.gene_trees import Species, newick, replaced, with_faults
from tests.samples import EXAMPLES

EDGES = "history clade share rival rival_share other other_share genes p uneven long_branch moved"
REGIONS = "first last genes clade share share_elsewhere score"


def report(gtp, genes, *options):
    files = ["--edges", "edges.tsv", "--regions", "regions.tsv", "--sequences", "odd.tsv"]
    said = gtp("genes", "-", *files, *options, stdin=genes).err
    assert len(said.splitlines()) <= 32
    return " ".join(said.split())


def simulated(count, taxa=8, population=0.02, substitutions=200):
    return "".join(map(newick, Species(random.Random(3), taxa, population, substitutions).genes(count)))


def table(name):
    return [line.split("\t") for line in Path(name).read_text().splitlines()]


def test_findings_come_strongest_first_and_fill_their_tables(gtp):
    said = report(gtp, (EXAMPLES / "windows.tsv").read_text())
    assert said.index("1 region") < said.index("3 uneven edges") < said.index("Next: ")
    assert "one tree for all" not in said
    (header, region), (edge_header, *edges) = table("regions.tsv"), table("edges.tsv")
    assert (header, edge_header) == (REGIONS.split(), EDGES.split())
    assert region[:4] == ["w301", "w340", "40", "sp02,sp06,sp07"]
    assert [edge[9] for edge in edges] == ["yes", "yes", "yes", "no", "no"]
    assert edges[0][1:6:2] == ["sp03,sp04", "sp04,sp05", "sp03,sp05"]


def test_only_genes_that_agree_get_one_tree_for_all(gtp):
    assert "one tree for all" in report(gtp, simulated(60, population=0.001, substitutions=2000))
    assert [table(name)[1:] for name in ("regions.tsv", "odd.tsv")] == [[], []]
    assert table("regions.tsv")[0] == REGIONS.split()
    said = report(gtp, simulated(200, population=1))
    assert "one tree for all" not in said
    assert "as lineage sorting or weak signal would give" in said


@pytest.mark.parametrize(
    ("genes", "options", "sentence"),
    [
        pytest.param(simulated(8), [], "It did not look for a second history", id="8 genes"),
        pytest.param(simulated(20), [], "It did not look for regions or uneven edges", id="20 genes"),
        pytest.param(simulated(40, 4, 2), [], "second history, which takes 5 taxa", id="4 taxa"),
        pytest.param(simulated(40, 16, 0.1, 0.2), [], "vary too little", id="no variation"),
        pytest.param(simulated(40, population=1), ["--ignore-lengths"], "no lengths", id="no lengths"),
        pytest.param(
            "((A:1,B:1,C:1):1,D:1,(E:1,F:2):1);" * 9, [], "Not tested, for lying at a polytomy", id="polytomy"
        ),
        pytest.param(simulated(60), ["-k", 2], "The genes do not bear them all out", id="forced"),
    ],
)
def test_it_says_where_it_could_not_look(gtp, genes, options, sentence):
    said = report(gtp, genes, *options)
    assert sentence in said
    assert "one tree for all" not in said


def test_what_sound_sets_have_too_is_no_call_to_clean(gtp):
    genes = Species(random.Random(3), 12, 0.3, 60).genes(600)
    said = report(gtp, "".join(map(newick, genes)))
    assert len(table("odd.tsv")) > 1
    assert "within chance for sound sets" in said
    assert "--clean" not in said
    genes[5] = replaced(genes[5], {"t3": [("t3", 9.0)]})
    assert "but those seldom score over 12" in report(gtp, "".join(map(newick, genes)))
    said = report(gtp, "".join(map(newick, with_faults(random.Random(1), genes, "long edge")[0])))
    assert "sound sets" not in said
    assert "--clean FILE writes" in said


@pytest.mark.parametrize(
    ("counts", "is_even"), [((32, 14, 2), False), ((24, 13, 11), False), ((500, 255, 245), True)]
)
def test_rivals_are_called_even_only_if_the_genes_could_show_otherwise(gtp, counts, is_even):
    shapes = [
        f"(({a}:1,{b}:2):1,{c}:1,D:1);"
        for (a, b, c), n in zip(["ABC", "ACB", "BCA"], counts, strict=True)
        for _ in range(n)
    ]
    said = report(
        gtp, "".join(random.Random(2).sample(shapes, len(shapes))).replace("D:1", "(D:1,(E:1,F:1):1):1")
    )
    assert ("even within chance" in said, "gene flow is not excluded" in said) == (is_even, not is_even)


def test_a_gene_that_is_cut_in_two_is_told_with_its_reason(gtp):
    gene = "(((A:1,B:2):1,(C:1,D:1):1):{},(E:1,F:1):1,(G:1,H:1):1);"
    said = report(gtp, gene.format(1) * 20 + gene.format(90), "--clean", "clean.nwk")
    assert "one huge edge cuts in two, as paralogs or a broken alignment would: tree_21." in said
    assert Path("clean.nwk").read_text().splitlines()[-1] == gene.format(90)


@pytest.mark.parametrize("order", ["pattern", "shell", "own"])
def test_windows_in_the_order_of_text_are_scanned_by_their_numbers(gtp, write, order):
    usual, other = "((A:1,B:1):1,(C:1,D:2):1,(E:1,F:1):1);", "((A:1,E:1):1,(C:1,D:2):1,(B:1,F:1):1);"
    files = [write(f"win{number}.tre", other if 40 <= number < 55 else usual) for number in range(1, 301)]
    given = {
        "pattern": sorted(files),
        "shell": sorted(files, key=lambda name: name.replace(".", "")),
        "own": files[::-1],
    }[order]
    done = gtp(
        "genes", *(["win*.tre"] if order == "pattern" else given), "--regions", "regions.tsv", "--clean", "c"
    )
    assert table("regions.tsv")[1][:3] == (
        ["win54", "win40", "15"] if order == "own" else ["win40", "win54", "15"]
    )
    assert ("the order of text" in done.err) == (order != "own")
    assert [line.split("\t")[1] for line in done.out.splitlines()[1:]] == given
    assert Path("c").read_text().split() == [Path(file).read_text() for file in given]
