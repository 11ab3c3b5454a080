import random

import numpy as np
import pytest

import gtp_cli
from benchmarks import gene_trees
from gtp_cli.kernel.calls import restrict
from gtp_cli.treespace.patchy.typical_paths import completed, rates_against, tree_of_paths, typical_paths
from tests.samples import LENGTHS, newick, random_tree, read


@pytest.mark.filterwarnings("ignore:--fill")
@pytest.mark.parametrize("lengths", LENGTHS)
@pytest.mark.parametrize("rooted", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_pruning_a_filled_tree_gives_back_the_tree_that_was_read(lengths, rooted, seed):
    rng = random.Random(seed)
    taxa = [f"t{number}" for number in range(rng.randrange(5, 25))]
    sets = [taxa, *(rng.sample(taxa, rng.randrange(3, len(taxa))) for _ in range(12))]
    texts = [newick(random_tree(rng, own, lengths, polytomies=0.1)) for own in sets]
    options = {"rooted": rooted, "leaf_edges": seed > 0}
    for whole, tree in zip(
        read(*texts, fill=True, **options), read(*texts, prune="pairwise", **options), strict=True
    ):
        assert whole.taxa == tuple(taxa)
        kept = np.array([taxa.index(taxon) for taxon in tree.taxa], np.int32)
        pruned = restrict(whole.arrays, kept, rooted, leaf_edges=seed > 0)
        assert all(map(np.array_equal, pruned, tree.arrays))


@pytest.mark.parametrize("rooted", [False, True])
def test_genes_that_differ_in_rate_alone_get_back_what_they_lost(write, rooted):
    rng = random.Random(1)
    tree = random_tree(rng, 20)
    # Rooted, a gene that lacks one side of the root has lost the length above its own.
    whole = [[(tree, 0.1), ("out", 1.0)]] * 40
    rates = [rng.uniform(0.5, 2) for _ in whole]
    lost = [set(rng.sample(gene_trees.taxa_of(tree), 6)) for _ in whole]
    write("whole", "".join(map(newick, whole, rates)))
    write("patchy", "".join(map(newick, map(gene_trees.without, whole, lost), rates)))
    filled, expected = (gtp_cli.read_trees(name, fill=True, rooted=rooted) for name in ("patchy", "whole"))
    for found, tree in zip(filled, expected, strict=True):
        assert found.splits().keys() == tree.splits().keys()
        assert gtp_cli.geodesic(found, tree).length < 0.1 * np.linalg.norm(tree.arrays.leaf_length)


def test_path_lengths_rates_and_neighbour_joining_against_their_definitions():
    tree = random_tree(random.Random(2), 12)
    trees = read(*(newick(tree, scale) for scale in (1, 2, 4)))
    paths = [[gene_trees.paths_from(tree, a)[b] for b in trees.taxa] for a in trees.taxa]
    typical = typical_paths(trees.forest)
    assert typical == pytest.approx(2 * np.array(paths))
    for found, expected in zip(tree_of_paths(typical), trees[1].arrays, strict=True):
        assert found == pytest.approx(expected)
    rates, _ = rates_against(trees.forest, typical)
    assert rates / rates[0] == pytest.approx([1, 2, 4])


def test_taxa_that_are_never_together_get_the_shortest_way():
    chain = np.array([[0, 1, np.nan, np.nan], [1, 0, 2, np.nan], [np.nan, 2, 0, 4], [np.nan, np.nan, 4, 0]])
    assert completed(chain)[0].tolist() == [0, 1, 3, 7]


def test_filling_is_noted_and_has_its_refusals(gtp):
    patchy = "((A:1,B:1):1,C:1,D:1);" * 2 + "(A:1,B:1,C:1);" * 2
    assert "estimates 12.5% of the leaves" in gtp("mean", "-", "--fill", stdin=patchy).err
    assert "one tree alone has 'Dd'" in gtp("mean", "-", "--fill", stdin=patchy + "(A:1,B:1,Dd:1);").err
    assert (
        "does not go with --prune"
        in gtp("mean", "-", "--fill", "--prune", "common", stdin=patchy, code=2).err
    )
    assert "no tree connects" in gtp("mean", "-", "--fill", stdin=patchy + "(X:1,Y:1,Z:1);", code=1).err


def test_tempering_comes_before_pruning_and_normalizing():
    # The median interior length is 2.
    texts = ["((A:2,B:6):1,(C:2,X:2):2,(D:18,E:0):3);", "((A:1,B:1):1,C:1,(D:1,E:1):1);"]
    tree = read(*texts, temper=True, prune="common")[0]
    assert tree.leaf_lengths() == pytest.approx({"A": 0.5, "B": 0.75, "C": 1, "D": 0.9, "E": 0})
    assert list(tree.splits().values()) == pytest.approx([1 / 3, 0.6])
    scaled = read(*texts, temper=True, prune="common", normalize=True)[0]
    assert np.linalg.norm([*scaled.splits().values(), *scaled.leaf_lengths().values()]) == pytest.approx(1)
    assert read("(A:1,B:2,C:6);", temper=True)[0].leaf_lengths() == pytest.approx(
        {"A": 1 / 3, "B": 0.5, "C": 0.75}
    )
    with pytest.raises(gtp_cli.GtpError, match="different options"):
        gtp_cli.geodesic(read(texts[1])[0], read(texts[1], temper=True)[0])
