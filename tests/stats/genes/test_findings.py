"""Each finding both ways: what was planted is found, and nothing where nothing was."""

import random
from pathlib import Path

import numpy as np
import pytest

import gtp_cli
from benchmarks import gene_trees
from benchmarks.gene_trees import coalescent_genes, exchange, newick, replaced, taxa_of, thinned
from tests.samples import analysed


def patchy(seed, count, taxa=30):
    rng = random.Random(seed)
    return rng, [thinned(rng, gene) for gene in coalescent_genes(rng, count, taxa)]


@pytest.mark.parametrize(("seed", "count", "taxa"), [(1, 200, 30), (2, 340, 20), (3, 25, 40), (4, 120, 10)])
def test_sound_genes_are_one_history_with_next_to_no_flags(seed, count, taxa):
    result = analysed(patchy(seed, count, taxa)[1])
    assert len(result.histories) == 1
    assert len(result.sequences) <= 0.005 * result.taxon_counts.sum()
    assert result.is_outlier.sum() <= 1


@pytest.mark.parametrize("kind", gene_trees.FAULTS)
def test_planted_faults_are_found_with_their_cause(kind):
    rng, genes = patchy(5, 400)
    genes, at_fault = gene_trees.with_faults(rng, genes, kind)
    result = analysed(genes)
    right = [odd for odd in result.sequences if odd.taxon in at_fault.get(odd.gene, ())]
    assert len({odd.gene for odd in right}) >= 0.9 * len(at_fault)
    assert len(result.sequences) - len(right) <= 0.002 * result.taxon_counts.sum()
    assert np.mean([(odd.cause == "long edge") == (kind == "long edge") for odd in right]) >= 0.9
    assert not result.is_outlier[list(at_fault)].any()


@pytest.mark.parametrize(("count", "pattern"), [(120, "112"), (350, "1112"), (150, "111223"), (150, "12345")])
def test_planted_histories_are_found(count, pattern):
    rng, genes = patchy(6, count)
    moves = {label: exchange(rng, [f"t{n}" for n in range(30)], 6) for label in sorted(set(pattern))}
    truth = (pattern * count)[:count]
    result = analysed([replaced(gene, moves[label]) for gene, label in zip(genes, truth, strict=True)])
    assert len(result.histories) == len(moves)
    _, sizes = np.unique([f"{a}{b}" for a, b in zip(truth, result.labels, strict=True)], return_counts=True)
    assert np.sort(sizes)[-len(moves) :].sum() >= 0.95 * count
    assert [history.size for history in result.histories] == sorted(
        np.bincount(result.labels)[1:], reverse=True
    )


def test_six_histories_that_only_the_start_from_whole_trees_finds():
    rng, genes = patchy(0, 150)
    moves = [exchange(rng, [f"t{n}" for n in range(30)]) for _ in range(6)]
    assert len(analysed([replaced(gene, moves[n % 6]) for n, gene in enumerate(genes)]).histories) == 6


def test_two_rates_and_two_sets_of_taxa_are_one_history():
    genes = coalescent_genes(random.Random(7), 120, 30)
    genes = [gene_trees.without(gene, {f"t{n}" for n in range(i % 2, 20, 2)}) for i, gene in enumerate(genes)]

    def faster(node):
        return node if isinstance(node, str) else [(faster(child), 10 * length) for child, length in node]

    plain, fast = analysed(genes), analysed([faster(gene) if i % 2 else gene for i, gene in enumerate(genes)])
    assert len(plain.histories) == len(fast.histories) == 1
    gain = fast.rates / plain.rates
    assert gain[1::2] / gain[::2] == pytest.approx(10)
    assert fast.distances == pytest.approx(plain.distances)


def test_one_contested_edge_is_no_second_history(write):
    rng = random.Random(8)
    shape = "(((({}:#,{}:#):3,{}:#):#,(D:#,E:#):#):#,(F:#,G:#):#,((H:#,I:#):#,(J:#,K:#):#):#);"
    texts = [shape.format(*("ABC" if gene % 5 < 3 else "ACB")) for gene in range(60)]
    write("t", "".join(c if c != "#" else f"{rng.uniform(0.9, 1.1):.3f}" for c in "".join(texts)))
    (history,) = gtp_cli.genes("t").histories
    assert history.contested == (gtp_cli.ContestedEdge(("A", "B"), 0.6, ("A", "C"), 0.4),)
    assert not gtp_cli.genes("t", 2).is_distinct


def test_scrambled_genes_are_outliers_with_at_most_a_third_flagged():
    rng, genes = patchy(9, 100)
    for index in (3, 40, 77):
        genes[index] = replaced(
            genes[index], exchange(rng, taxa_of(genes[index]), len(taxa_of(genes[index])))
        )
    result = analysed(genes)
    assert np.flatnonzero(result.is_outlier).tolist() == [3, 40, 77]
    assert np.all(result.odd_taxa <= result.taxon_counts // 3)


def test_sparse_and_full_genes_have_like_distances():
    result = analysed(patchy(10, 300, 60)[1])
    is_sparse = result.taxon_counts < np.median(result.taxon_counts)
    assert result.distances[is_sparse].mean() == pytest.approx(result.distances[~is_sparse].mean(), rel=0.15)


@pytest.mark.parametrize("lengths", [True, False], ids=["lengths", "topologies"])
def test_the_order_of_genes_and_the_names_of_taxa_change_nothing(lengths):
    rng, genes = patchy(11, 330, 16)
    moves = exchange(rng, [f"t{n}" for n in range(16)])
    genes = gene_trees.with_faults(
        rng, [replaced(g, moves if i % 3 else {}) for i, g in enumerate(genes)], "swap"
    )[0]
    order, names = rng.sample(range(330), 330), exchange(rng, [f"t{n}" for n in range(16)], 16)
    results = []
    for sample in (genes, [replaced(genes[index], names) for index in order]):
        Path("t").write_text("".join(map(newick, sample)))
        results.append(gtp_cli.genes(gtp_cli.read_trees("t", prune="pairwise", ignore_lengths=not lengths)))
    first, second = results
    assert np.array_equal(first.labels[order], second.labels)
    assert np.array_equal(first.is_outlier[order], second.is_outlier)
    assert first.distances[order] == pytest.approx(second.distances, rel=1e-9)
    assert {(odd.gene, names[odd.taxon]) for odd in first.sequences} == {
        (order[odd.gene], odd.taxon) for odd in second.sequences
    }
    assert first.sequences


def test_the_labels_of_a_centre_are_concordance_factors(write):
    # {A, B} against {C} and {D, E}: the last two genes lack a subtree at one end, and do not count.
    genes = ["((A:1,B:1):2,C:1,(D:1,E:1):3);"] * 6 + [
        "((A:1,C:1):2,B:1,(D:1,E:1):3);",
        "((A:1,C:1):2,B:1,D:4);",
    ]
    write("t", "".join([*genes, "((A:1,B:1):5,D:1,E:1);", "((A:1,D:1):5,B:1,E:1);"]))
    (history,) = gtp_cli.genes("t").histories
    assert history.centre.newick() == "(A:1,B:1,(C:1,(D:1,E:1)1:3)0.75:2);"
