"""What `gtp genes` does not know: long branches, what moved, and which half of a gene is wrong."""

import math
import random

import numpy as np
import pytest

import gtp_cli
from benchmarks.gene_trees import Species, newick, replaced
from gtp_cli.stats.genes.measures.quartets import Junctions
from tests.samples import analysed, read


def jittered(shapes, seed=0):
    """In random order, with each length changed by up to a tenth."""
    rng = random.Random(seed)
    parts = "".join(rng.sample(shapes, len(shapes))).split(":")
    lengths = [
        part.replace(
            number := part.split(",")[0].split(")")[0], f"{float(number) * rng.uniform(0.9, 1.1):.5f}", 1
        )
        for part in parts[1:]
    ]
    return ":".join([parts[0], *lengths])


def three_ways(counts, a=0.02, b=0.02, c=0.02, d=0.02):
    """Of joining A, B, C and D. The other taxa give the centre its usual edges."""
    arms = {"a": f"A:{a}", "b": f"B:{b}", "c": f"C:{c}", "d": f"(D:0.01,(E:0.01,F:0.01):0.01):{d}"}
    shapes = ["(({a},{b}):0.01,{c},{d});", "(({a},{c}):0.01,{b},{d});", "(({b},{c}):0.01,{a},{d});"]
    return [shape.format(**arms) for shape, count in zip(shapes, counts, strict=True) for _ in range(count)]


@pytest.mark.parametrize(
    ("arms", "long_taxa"),
    [
        ({}, ()),
        ({"a": 0.08, "c": 0.1}, ("C",)),  # the rival joins the long ones
        ({"a": 0.07, "b": 0.07}, ()),  # the commonest way does
        ({"b": 0.6}, ("B",)),  # a distant outgroup
    ],
)
def test_an_uneven_edge_is_marked_if_long_branches_could_have_made_it(gtp, write, arms, long_taxa):
    write("t", jittered(three_ways([180, 100, 20], **arms)))
    first, *others = gtp_cli.genes("t").edges
    assert (first.is_uneven, first.long_branch, first.long_taxa, first.moved) == (
        True,
        bool(long_taxa),
        long_taxa,
        (),
    )
    assert {(edge.long_branch, edge.moved) for edge in others} == {(None, ())}
    said = " ".join(gtp("genes", "t").err.split())
    assert ("A long branch" in said, "again without {" in said, "D statistic" not in said) == (
        bool(long_taxa),
    ) * 3
    assert "One edge cannot tell what moved" in said


def test_without_lengths_nothing_is_known_of_long_branches(write):
    trees = gtp_cli.read_trees(write("t", jittered(three_ways([180, 100, 20]))), ignore_lengths=True)
    first = gtp_cli.genes(trees).edges[0]
    assert (first.is_uneven, first.long_branch) == (True, None)


@pytest.mark.parametrize(("length", "is_long"), [(0.9, True), (0.02, False)])
def test_a_history_is_marked_if_a_long_branch_wanders(gtp, write, length, is_long):
    shape = "((({}:0.02,B:0.02):0.02,C:0.02):0.02,(D:0.02,E:0.02):0.02,(F:0.02,({}:0.02,H:0.02):0.02):0.02);"
    places = [(f"(A:0.02,X:{length})", "G")] * 70 + [("A", f"(G:0.02,X:{length})")] * 50
    write("t", jittered([shape.format(*each) for each in places]))
    assert [history.long_branch for history in gtp_cli.genes("t").histories] == [False, is_long]
    _, histories, *_, advice = (" ".join(part.split()) for part in gtp("genes", "t").err.split("\n\n"))
    assert ("long branch" in histories, "again without {X}" in advice) == (is_long, is_long)
    assert "%" not in histories


# A ladder: ((((((t0, t1), t2), t3), t4), t5), (t6, t7)), where t8 is the sister of t0.
LADDER = [
    (0.05, 0, 8),
    (0.25, 0, 1),
    (0.3, 6, 7),
    (0.4, 0, 2),
    (0.55, 0, 3),
    (0.7, 0, 4),
    (0.85, 0, 5),
    (1, 0, 6),
]


@pytest.mark.parametrize("seed", range(3))
def test_a_hybrid_is_named_once_for_all_its_edges(gtp, write, seed):
    rng = random.Random(seed)
    species = Species(rng, LADDER, 0.15, 200)
    genes = [
        species.estimated(species.genealogy(("t1", "t5") if rng.random() < 0.2 else None)) for _ in range(900)
    ]
    uneven = [edge for edge in analysed(genes, 1).edges if edge.is_uneven]
    assert len(uneven) > 1
    assert {edge.moved for edge in uneven} == {("t1",)}
    _, finding, *_ = gtp("genes", write("t", "".join(map(newick, genes))), "-k", 1).err.split("\n\n")
    assert finding.startswith("t1 seems to have two origins")
    assert finding.count("two origins") == 1


def test_two_uneven_edges_far_apart_name_no_hybrid(write):
    ways = ["(({}:1,{}:1):1,{}:1)".format(*order) for order in ["ABC"] * 9 + ["ACB"] * 5 + ["BCA"]]
    shapes = [f"(({one}:1,X:1):1,{other.lower()}:1,Y:1);" for one in ways for other in ways]
    uneven = [edge for edge in gtp_cli.genes(write("t", jittered(shapes)), 1).edges if edge.is_uneven]
    assert [edge.moved for edge in uneven] == [(), ()]


def test_p_is_corrected_for_the_number_of_edges(write):
    # The rival leads by 45 - 15 = 30 votes, with a standard deviation of √60. The centre has 3 edges.
    first = gtp_cli.genes(write("t", jittered(three_ways([140, 45, 15])))).edges[0]
    assert first.p == pytest.approx(3 * math.erfc(30 / math.sqrt(2 * 60)))


@pytest.mark.parametrize(("run", "widening"), [(1, 1), (4, 4)])
def test_an_edge_is_judged_by_its_own_linkage(run, widening):
    """In runs of four alike, the variance is four times as large."""
    ways, rng = three_ways([1, 1, 1]), random.Random(1)
    trees = read(*(shape for shape in rng.choices(ways, [5, 2, 2], k=1200 // run) for _ in range(run)))
    junctions = Junctions(read(ways[0])[0].arrays)
    plain, linked = (
        junctions.votes(trees.forest, linkage=linkage).variances[:, 0].max() for linkage in (0, 0.75)
    )
    assert widening <= linked / plain <= 1.1 * widening + run - 1


def cut_gene(edge, small_side, substitutions=300):
    """The last of 60 genes on 24 taxa has `edge` between so many taxa and the rest."""
    rng = random.Random(5)
    sides = Species(rng, small_side, 0.02, substitutions), Species(rng, 24 - small_side, 0.02, substitutions)
    names = {taxon: f"other_{taxon}" for taxon in sides[1].taxa}
    pairs = [(sides[0].genealogy(), replaced(sides[1].genealogy(), names)) for _ in range(60)]
    return analysed(
        [
            sides[0].estimated([(a, edge if gene == 59 else 0.3), (b, 0.3)])
            for gene, (a, b) in enumerate(pairs)
        ]
    )


@pytest.mark.parametrize("edge", [40, 40_000])
def test_a_gene_that_one_edge_cuts_in_two_is_an_outlier_and_keeps_its_sequences(edge):
    result = cut_gene(edge, 10)
    assert np.flatnonzero(result.is_cut_in_two).tolist() == [59]
    assert (result.is_outlier[59], result.odd_taxa[59]) == (True, 0)
    assert result.rates[59] == pytest.approx(cut_gene(0.3, 10).rates[59], rel=0.4)


def test_a_few_taxa_behind_such_an_edge_are_odd_sequences_and_a_modest_edge_is_nothing():
    result = cut_gene(40, 3)
    assert not result.is_cut_in_two.any()
    assert sorted(odd.taxon for odd in result.sequences if odd.gene == 59) == ["t0", "t1", "t2"]
    assert not cut_gene(3, 10).is_cut_in_two.any()
