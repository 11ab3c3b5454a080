"""Hybrids, gene flow and regions, which change few clades: found when planted, and not in sorting alone."""

import random

import numpy as np
import pytest

import gtp_cli
from benchmarks.gene_trees import Species, replaced, sorting_alone, thinned, without
from tests.samples import analysed, shuffled

# A ladder, so that the comments can say who is whose sister: (((((A, B), C), D), E), ((F, G), H))
LADDER = [(0.2, 0, 1), (0.3, 5, 6), (0.4, 0, 2), (0.6, 0, 3), (0.6, 5, 7), (0.8, 0, 4), (1.0, 0, 5)]
A, B, C, D, E, F, G, H = (f"t{number}" for number in range(8))


def ladder(seed, population=0.1, substitutions=60):
    return Species(random.Random(seed), LADDER, population, substitutions)


def with_flow(species, hybrid, has_flowed):
    return [species.estimated(species.genealogy(hybrid if each else None)) for each in has_flowed]


def draws(seed, count, share):
    return np.random.default_rng(seed).random(count) < share


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 5, 6, 7, 9, 12])
def test_lineage_sorting_alone_gives_no_finding(seed):
    result = analysed(sorting_alone(seed))
    assert (len(result.histories), result.regions) == (1, ())
    assert not any(edge.is_uneven for edge in result.edges)
    assert len(result.sequences) <= 0.01 * result.taxon_counts.sum()


@pytest.mark.parametrize("seed", range(3))
def test_a_hybrid_is_a_second_history_and_is_named(seed):
    has_flowed = draws(seed, 200, 0.3)
    result = analysed(with_flow(ladder(seed), (B, G), has_flowed))
    assert len(result.histories) == 2
    assert np.mean((result.labels == 2) == has_flowed) >= 0.95
    assert result.histories[1].moved == (B,)
    telling = {clade.taxa: clade for clade in result.histories[1].telling}[B, G]
    assert telling.shares[0] < 0.1 < 0.8 < telling.shares[1]
    assert np.mean((telling.track == 1) == has_flowed) >= 0.9
    assert not result.regions


@pytest.mark.parametrize("seed", [1, 13, 15])
def test_a_small_clade_among_many_noisy_taxa_is_a_second_history(seed):
    """As in a supergene: whole trees differ more within a history than between the two."""
    rng = random.Random(seed)
    crowds = {taxon: Species(rng, 10, 3) for taxon in (A, C, D, E, F, H)}

    def crowded(genealogy):
        names = {taxon: {t: taxon + t for t in crowd.taxa} for taxon, crowd in crowds.items()}
        return replaced(genealogy, {t: replaced(crowds[t].genealogy(), names[t]) for t in crowds})

    species, has_flowed = ladder(seed, 0.02, 30), draws(seed, 120, 0.25)
    result = analysed(
        [species.estimated(crowded(species.genealogy((B, G) if each else None))) for each in has_flowed]
    )
    assert np.mean((result.labels == 2) == has_flowed) >= 0.95


@pytest.mark.parametrize("seed", range(3))
def test_gene_flow_between_cousins_is_an_uneven_edge(seed):
    result = analysed(with_flow(ladder(seed, 0.2), (B, C), draws(seed, 500, 0.2)))
    first = result.edges[0]
    assert [edge.is_uneven for edge in result.edges] == [True, False, False, False, False]
    assert (first.clade, first.rival, first.other) == ((A, B), (B, C), (A, C))
    assert first.share > first.rival_share > first.other_share + 0.1
    assert first.share + first.rival_share + first.other_share == pytest.approx(1)
    assert len(result.histories) == 1


@pytest.mark.parametrize("is_patchy", [False, True], ids=["complete", "patchy"])
def test_a_run_of_neighbours_is_a_region_with_no_odd_sequence(is_patchy):
    rng, has_flowed = random.Random(4), [600 <= gene < 660 for gene in range(1000)]
    genes = with_flow(ladder(4), (B, E), has_flowed)
    genes = [thinned(rng, gene) for gene in genes] if is_patchy else genes
    result = analysed(genes)
    (region,) = result.regions
    assert (region.first, region.last) == (pytest.approx(600, abs=4), pytest.approx(659, abs=4))
    assert region.share_elsewhere < 0.1 < 0.7 < region.share
    assert result.odd_taxa[has_flowed].sum() <= 1
    assert not analysed(rng.sample(genes, len(genes))).regions


def test_a_run_of_genes_that_lack_the_same_taxa_is_no_region():
    genes = ladder(5, 0.5).genes(400)
    genes[100:180] = [without(gene, {B, C, G}) for gene in genes[100:180]]
    assert not analysed(genes).regions


def test_the_order_of_children_changes_no_finding_and_that_of_genes_only_the_regions():
    """With so few substitutions, many edges and paths are exactly alike."""
    rng = random.Random(6)
    genes = with_flow(ladder(6, 0.15, 8), (B, G), [gene < 70 for gene in range(240)])
    genes[200] = replaced(genes[200], {D: [(D, 0.2)]})

    def findings(result, order):
        return (
            [history.centre.newick() for history in result.histories],
            [(edge.history, edge.clade, edge.rival, round(edge.share, 9)) for edge in result.edges],
            result.labels[np.argsort(order)].tolist(),
            {(order[odd.gene], odd.taxon, round(odd.score, 6)) for odd in result.sequences},
        )

    plain, turned = analysed(genes), analysed([shuffled(rng, gene) for gene in genes])
    order = rng.sample(range(240), 240)
    mixed = analysed([genes[gene] for gene in order])
    assert findings(plain, range(240)) == findings(turned, range(240)) == findings(mixed, order)
    assert (plain.regions, plain.edges) == (turned.regions, turned.edges)
    assert (len(plain.histories), len(plain.regions), len(mixed.regions)) == (2, 1, 0)
    assert plain.sequences


def test_a_centre_follows_the_quartets_where_paths_mislead(write):
    # Six genes in ten join A with B, by a short edge. The others join A with C, by a long one.
    rng = random.Random(7)
    shapes = ["((A:#,B:#):0.1,C:#,(D:#,E:#):1);"] * 24 + ["((A:#,C:#):3,B:#,(D:#,E:#):1);"] * 16
    text = "".join(rng.sample(shapes, 40))
    write("t", "".join(c if c != "#" else f"{rng.uniform(0.2, 3):.3f}" for c in text))
    assert set(gtp_cli.genes("t", 1).histories[0].centre.splits()) == {("A", "B"), ("D", "E")}
