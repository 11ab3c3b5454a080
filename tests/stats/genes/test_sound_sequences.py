"""What must not be flagged: missing taxa, few substitutions and minority genealogies. And what must."""

import random

import numpy as np
import pytest

import gtp_cli
from benchmarks import gene_trees
from benchmarks.gene_trees import Species, newick, replaced, thinned
from tests.samples import analysed


@pytest.mark.parametrize("ignore_lengths", [False, True], ids=["lengths", "topologies"])
@pytest.mark.parametrize("taxa", [9, 30])
def test_copies_of_a_tree_that_lack_taxa_are_all_at_distance_0(write, taxa, ignore_lengths):
    rng = random.Random(taxa)
    (tree,) = gene_trees.coalescent_genes(rng, 1, taxa)
    write("t", "".join(newick(thinned(rng, tree)) for _ in range(80)))
    result = gtp_cli.genes(gtp_cli.read_trees("t", prune="pairwise", ignore_lengths=ignore_lengths))
    assert (len(result.histories), result.sequences, result.is_outlier.any()) == (1, (), False)
    assert result.distances == pytest.approx(np.zeros(80), abs=1e-5)


@pytest.mark.parametrize(
    ("population", "substitutions"), [(0.1, 3), (1, 3), (2, 30)], ids=["shallow", "populations", "unsorted"]
)
def test_few_substitutions_and_deep_coalescence_are_no_faults(population, substitutions):
    result = analysed(Species(random.Random(1), 16, population, substitutions).genes(300))
    assert len(result.sequences) <= 0.003 * result.taxon_counts.sum()


def test_genes_with_hardly_a_substitution_are_not_judged():
    genes = Species(random.Random(2), 16, 0.1, 30).genes(40)
    genes += Species(random.Random(2), 16, 0.1, 0.1).genes(10)
    assert analysed(genes).is_scored.tolist() == [True] * 40 + [False] * 10


def test_an_error_that_recurs_is_flagged_every_time():
    genes = Species(random.Random(3), 15, 0.1, 60).genes(400)
    genes[::16] = [replaced(gene, {"t3": [("t3", 1.0)], "t9": [("t9", 1.0)]}) for gene in genes[::16]]
    found = {(odd.gene, odd.taxon) for odd in analysed(genes).sequences if odd.cause == "long edge"}
    assert found >= {(gene, taxon) for gene in range(0, 400, 16) for taxon in ("t3", "t9")}


def test_swaps_are_found_without_lengths(write):
    rng = random.Random(4)
    genes, at_fault = gene_trees.with_faults(rng, gene_trees.coalescent_genes(rng, 300, 30), "swap")
    write("t", "".join(map(newick, genes)))
    result = gtp_cli.genes(gtp_cli.read_trees("t", prune="pairwise", ignore_lengths=True))
    right = [odd for odd in result.sequences if odd.taxon in at_fault.get(odd.gene, ())]
    assert len({odd.gene for odd in right}) >= 0.7 * len(at_fault)
    assert len(result.sequences) - len(right) <= 0.003 * result.taxon_counts.sum()
