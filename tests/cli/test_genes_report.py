"""The verdicts of `gtp genes`: what it found, in order, and where it did not look."""

import random
from pathlib import Path

import pytest

from benchmarks.gene_trees import Species, newick
from tests.samples import EXAMPLES

EDGES = "history clade share rival rival_share other other_share genes p uneven"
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
