"""The way through the table, against the reference and against the way pair by pair."""

import os
import random

import numpy as np
import pytest

import gtp_cli
from gtp_cli.batch.pairing import Pairing
from gtp_cli.kernel.calls import distances, opposing_weights
from gtp_cli.kernel.split_table import split_table
from gtp_cli.kernel.splits.numbering import number_splits
from tests import reference
from tests.samples import (
    LENGTHS,
    as_reference,
    newick,
    perturbed,
    random_sample,
    random_tree,
    read_as_file,
    similar_sample,
)


def check_both_ways(trees, compared=6):
    table, strips = (
        split_table(trees.forest, trees.space),
        Pairing(len(trees)).strips(0, Pairing(len(trees)).count),
    )
    assert table is not None
    for metric in ("rf", "nrf", "wrf", "kf", "geodesic"):
        found, expected = (distances(trees.forest, way, strips, trees.space, metric) for way in (table, None))
        np.testing.assert_allclose(found, expected, rtol=1e-14, atol=0)
    for other in range(1, compared):
        expected = reference.distance(as_reference(trees[0]), as_reference(trees[other]))
        assert found[other - 1] == pytest.approx(expected, rel=1e-13, abs=0)
    return table


@pytest.mark.parametrize("lengths", LENGTHS)
@pytest.mark.parametrize(
    ("taxa", "rooted"), [(3, False), (9, True), (67, False), (67, True), (130, True), (140, False)]
)
def test_similar_trees(lengths, taxa, rooted):
    check_both_ways(
        read_as_file(similar_sample(taxa, 70, taxa, lengths), rooted=rooted, leaf_edges=taxa % 2 == 0)
    )


def test_rare_splits_that_some_trees_share():
    """Near copies, where taking off the overlap would lose digits, and subproblems of over 64 edges."""
    rng = random.Random(1)
    far = [random_tree(rng, 100) for _ in range(9)]
    texts = [newick(tree, scale) for scale in (1, 1, 1 + 1e-9) for tree in far] + [
        newick(perturbed(rng, far[0], share=0.05))
    ]
    table = check_both_ways(read_as_file(*texts, similar_sample(2, 100, 100)), compared=3)
    assert table.splits > 64 * table.bits.shape[1]


def test_unrelated_trees_get_no_table():
    trees = read_as_file(random_sample(1, 70, 60))
    assert split_table(trees.forest, trees.space) is None


@pytest.mark.parametrize("metric", ["geodesic", "rf", "wrf"])
def test_older_processors_give_the_same_digits(gtp_process, write, metric):
    arguments = ["matrix", write("t", similar_sample(1, 80, 90)), "--digits", 17, "--metric", metric]
    assert (
        gtp_process(*arguments).out == gtp_process(*arguments, "-j1", env=os.environ | {"GTP_PLAIN": "1"}).out
    )


@pytest.mark.parametrize("taxa", [8, 90])
def test_opposing_weights_against_their_definition(taxa):
    trees = read_as_file(random_sample(1, 4, taxa), rooted=True)
    expected = [
        [
            sum(
                length**2
                for other, length in tree.splits().items()
                if {*other} & {*split} not in (set(), {*other}, {*split})
            )
            for split in trees[0].splits()
        ]
        for tree in trees
    ]
    assert opposing_weights(trees[0].arrays, trees.forest)[:, 1:] == pytest.approx(np.array(expected))


def test_a_rectangle_has_the_digits_of_the_square():
    trees = read_as_file(similar_sample(1, 80, 30))
    square = gtp_cli.distance_matrix(trees).values
    assert np.array_equal(gtp_cli.distance_matrix(trees[:9], trees[9:]).values, square[:9, 9:])


@pytest.mark.parametrize(
    ("lengths", "taxa", "rooted"),
    [(lengths, 131 + 30 * step, step % 2 == 0) for step, lengths in enumerate(LENGTHS)],
)
def test_large_similar_trees(lengths, taxa, rooted):
    rng = random.Random(taxa)
    centre = random_tree(rng, taxa, lengths, polytomies=0.05)
    texts = [newick(perturbed(rng, centre, lengths, 0.2 if tree < 6 else 0.01)) for tree in range(60)]
    table = check_both_ways(read_as_file(*texts, rooted=rooted), compared=2)
    assert table.masks is None


def test_large_trees_with_taxa_that_wander_far():
    """On a ladder, so that some subproblems have over 64 edges a side, and the lists run full."""
    rng = random.Random(1)

    def ladder(reach):
        names = [f"t{number}" for number in range(400)]
        for start in (0, 130, 260) if reach else ():
            names.insert(start + rng.randrange(reach), names.pop(start + rng.randrange(reach)))
        rungs = "".join(f",{name}:1):{rng.uniform(0.5, 1.5)}" for name in names[1:])
        return f"{'(' * 399}{names[0]}:1{rungs};"

    check_both_ways(read_as_file(*(ladder(130 * (tree % 5 == 0)) for tree in range(150))), compared=1)


def test_colliding_hashes_change_no_number():
    trees = read_as_file(similar_sample(1, 30, 40), random_sample(1, 5, 40))
    usual, colliding = (number_splits(trees.forest, 9999, keys) for keys in (None, np.ones(40, np.uint64)))
    assert np.array_equal(usual.of_node, colliding.of_node)
    splits = [split for tree in trees for split in [(), *tree.splits()]]
    assert usual.total == len(set(splits)) == len(set(zip(splits, usual.of_node.tolist(), strict=True)))


@pytest.mark.parametrize("normalize", [False, True])
def test_pairwise_pruning_with_nothing_to_prune(normalize):
    text = similar_sample(1, 70, 20)
    found, expected = (
        gtp_cli.distance_matrix(read_as_file(text, prune=prune, normalize=normalize)).values
        for prune in ("pairwise", None)
    )
    np.testing.assert_allclose(found, expected, rtol=1e-14)


@pytest.mark.parametrize("rooted", [False, True])
@pytest.mark.parametrize("metric", ["geodesic", "rf"])
def test_pruning_in_one_pass_against_pruning_to_the_normal_form(rooted, metric):
    rng = random.Random(1)
    names = [f"t{number}" for number in range(25)]
    texts = [
        newick(random_tree(rng, ["x", "y", "z", *rng.sample(names, rng.randrange(26))], polytomies=0.2))
        for _ in range(25)
    ]
    trees = read_as_file(*texts, prune="pairwise", rooted=rooted)
    paths = [[gtp_cli.geodesic(a, b) for b in trees] for a in trees]
    expected = [
        [
            len(path.start.splits().keys() ^ path.end.splits().keys()) if metric == "rf" else path.length
            for path in row
        ]
        for row in paths
    ]
    np.testing.assert_allclose(gtp_cli.distance_matrix(trees, metric=metric).values, expected, rtol=1e-14)
