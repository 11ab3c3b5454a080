"""The quartet and triplet distances, held against their definition."""

import math
import random
import threading
from itertools import combinations

import numpy as np
import pytest

import gtp_cli
from benchmarks.simulate import ladders
from gtp_cli.kernel.arrays import Forest, RawTree, Space
from gtp_cli.kernel.calls import distances
from gtp_cli.kernel.metrics import METRICS
from gtp_cli.treespace.clades import normal_form
from tests import reference
from tests.samples import newick, perturbed, random_tree, read, similar_sample


def shape(clades, group):
    """Which two of three or four taxa an edge parts from the rest, or None if no edge does."""
    for clade in clades:
        if len(two := clade.intersection(group)) == 2:
            return two if len(group) == 3 or group[0] in two else frozenset(group) - two
    return None


def differing(first, second, size):
    """The sets of `size` shared taxa on which two trees in Newick differ, and how many sets there are."""
    one, other = (reference.parse(text, rooted=True) for text in (first, second))
    groups = list(combinations(sorted(reference.taxa_of(one) & reference.taxa_of(other)), size))
    return [group for group in groups if shape(one, group) != shape(other, group)], len(groups)


@pytest.mark.parametrize("polytomies", [0, 0.3, 0.7])
@pytest.mark.parametrize(("metric", "rooted"), [("quartet", False), ("quartet", True), ("triplet", True)])
def test_the_share_that_differs_is_that_of_the_definition(metric, rooted, polytomies):
    rng, lengths = random.Random(1), "some zeros" if polytomies else "exponential"
    for taxa in (3, 4, 5, 8, 12):
        names = [f"t{number}" for number in range(taxa)]
        first = random_tree(rng, names, lengths, polytomies)
        trees = [first, perturbed(rng, first, lengths), perturbed(rng, first, lengths, 0.15)]
        trees += [
            random_tree(rng, rng.sample(names, taxa - lost), lengths, polytomies)
            for lost in (0, 0, taxa // 5)
        ]
        texts = list(map(newick, trees))
        found = gtp_cli.distance_matrix(read(*texts, rooted=rooted, prune="pairwise"), metric=metric).values
        for i, j in combinations(range(len(texts)), 2):
            groups, total = differing(texts[i], texts[j], 4 if metric == "quartet" else 3)
            assert found[i, j] == (len(groups) / total if total else 0), (texts[i], texts[j])


def blown_up(tree, sizes):
    """The tree with a star of so many taxa in place of each leaf."""
    nodes, leaf_parent = len(tree.parent), np.repeat(np.arange(len(sizes)), sizes)
    parent = np.append(tree.parent, tree.leaf_parent)
    raw = RawTree(parent, np.ones(len(parent)), np.int32(nodes + leaf_parent), np.ones(len(leaf_parent)))
    return normal_form(raw, False)


@pytest.mark.parametrize("polytomies", [0, 0.4])
@pytest.mark.parametrize("scale", [1_000, 40_000], ids=["the most for doubles", "past 64 bits"])
def test_huge_counts_are_exact(scale, polytomies):
    rng = random.Random(2)
    texts = [newick(random_tree(rng, 10, polytomies=polytomies)) for _ in range(2)]
    sizes = {f"t{number}": scale + rng.randrange(scale // 2) for number in range(10)}
    expected = sum(math.prod(map(sizes.get, group)) for group in differing(*texts, 4)[0])
    assert scale < 40_000 or expected > 2**64
    forest = Forest.of([blown_up(tree.arrays, list(sizes.values())) for tree in read(*texts)])
    (found,) = distances(forest, None, np.array([[0, 1, 2]]), Space(), "quartet")
    assert found == float(expected) / float(math.comb(sum(sizes.values()), 4))


def test_a_star_differs_from_a_binary_tree_in_every_quartet():
    rng = random.Random(3)
    trees = read(newick(random_tree(rng, 150, polytomies=1)), newick(random_tree(rng, 150)))
    assert gtp_cli.distance_matrix(trees, metric="quartet").values[0, 1] == 1


def test_a_sample_gives_the_same_through_a_checkpoint_and_in_nearest(gtp, write):
    file = write("t", similar_sample(1, 70, 12))
    expected = gtp_cli.distance_matrix(gtp_cli.read_trees(file), metric="quartet").values
    for _ in range(2):
        gtp("matrix", file, "--metric", "quartet", "--checkpoint", "kept", "-o", "d.npy")
        np.testing.assert_array_equal(np.load("d.npy"), expected)
    assert "another job" in gtp("matrix", file, "--metric", "nrf", "--checkpoint", "kept", code=1).err
    nearest = gtp_cli.nearest(gtp_cli.read_trees(file), metric="quartet").distances[:, 0]
    np.testing.assert_array_equal(nearest, (expected + np.eye(70)).min(axis=1))


@pytest.mark.parametrize("taxa", [6_000, 16_000], ids=["binary", "general"])
def test_one_huge_pair_can_be_stopped(write, taxa):
    trees, stop = gtp_cli.read_trees(write("t", ladders(2, taxa))), threading.Event()
    stop.set()
    with pytest.raises(InterruptedError):
        distances(trees.forest, None, np.array([[0, 1, 2]]), trees.space, "quartet", stop)


@pytest.mark.parametrize("metric", METRICS)
def test_each_metric_has_the_traits_that_its_row_gives_it(metric):
    first, second = "(((A:1,B:1):1,C:1):1,(D:1,E:1):1);", "(((A:1,C:1):2,B:1):1,(D:3,E:1):1);"
    trees, traits = read(first, first.replace(":1", ":2"), second, rooted=True), METRICS[metric]
    values = gtp_cli.distance_matrix(trees, metric=metric).values
    assert (values[0, 1] > 0, values[0, 2] > 0) == (traits.needs_lengths, True)
    assert values[0, 2].is_integer() or not traits.is_count
    assert (gtp_cli.distance_matrix(trees, metric=traits.lower_bound or metric).values <= values).all()
    if traits.needs_root:
        with pytest.raises(gtp_cli.GtpError, match="--rooted"):
            gtp_cli.distance_matrix(read(first, second), metric=metric)


def test_an_unknown_metric_is_an_error_at_every_level():
    trees = read(similar_sample(1, 5, 6))
    with pytest.raises(ValueError, match="no metric"):
        distances(trees.forest, None, np.array([[0, 1, 2]]), trees.space, "spr")
    for function in (gtp_cli.distance_matrix, gtp_cli.nearest, gtp_cli.outliers, gtp_cli.cluster):
        with pytest.raises(ValueError, match="must be one of"):
            function(trees, metric="spr")
    with pytest.raises(ValueError, match="must be one of"):
        gtp_cli.compare(trees, trees[0], metric="spr")
