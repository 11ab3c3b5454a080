"""Distances against the reference, the brute force and DendroPy, and the laws that they must obey."""

import math
import random

import dendropy
import numpy as np
import pytest
from dendropy.calculate import treecompare

import gtp_cli
from tests import reference
from tests.samples import LENGTHS, newick, perturbed, random_tree, read, rerooted, shuffled

every_kind_of_length = pytest.mark.parametrize("lengths", LENGTHS)
both_rootings = pytest.mark.parametrize("rooted", [False, True])


def close(value):
    return pytest.approx(value, rel=1e-13, abs=0)


def both_ways(a, b, **options):
    trees = read(a, b, **options)
    values = gtp_cli.distance_matrix(trees, trees).values
    assert values[0, 0] == values[1, 1] == 0
    return [values[0, 1], values[1, 0]]


@every_kind_of_length
@both_rootings
def test_small_trees_match_the_brute_force(lengths, rooted):
    rng = random.Random(1)
    for _ in range(25):
        taxa = rng.randint(3, 7 - rooted)
        texts = [newick(random_tree(rng, taxa, lengths, polytomies=0.15)) for _ in range(2)]
        a, b = (reference.parse(text, rooted) for text in texts)
        expected = reference.brute_force_distance(a, b)
        assert reference.distance(a, b) == close(expected)
        assert both_ways(*texts, rooted=rooted) == close([expected] * 2)


@every_kind_of_length
@both_rootings
def test_near_and_far_trees_match_the_reference(lengths, rooted):
    rng = random.Random(2)
    for _ in range(20):
        taxa = rng.randint(8, 40)
        first = random_tree(rng, taxa, lengths, polytomies=rng.choice([0, 0.3]))
        second = perturbed(rng, first, lengths) if rng.random() < 0.5 else random_tree(rng, taxa, lengths)
        texts = newick(first), newick(second)
        a, b = (reference.interior(reference.parse(text, rooted)) for text in texts)
        assert both_ways(*texts, rooted=rooted, leaf_edges=False) == close([reference.distance(a, b)] * 2)


@every_kind_of_length
@pytest.mark.parametrize("edges", [6, 7, 8])
def test_subproblems_that_are_solved_by_their_closed_subsets(lengths, edges):
    rng = random.Random(edges)
    for _ in range(20):
        texts = [newick(random_tree(rng, edges + 3, lengths, polytomies=share)) for share in (0, 0.2)]
        a, b = (reference.interior(reference.parse(text)) for text in texts)
        assert both_ways(*texts, leaf_edges=False) == close([reference.distance(a, b)] * 2)


@pytest.mark.parametrize("lengths", [kind for kind in LENGTHS if kind != "some zeros"])
@pytest.mark.parametrize("edges", [63, 64, 65, 127, 128, 129, 200])
def test_sizes_around_a_machine_word(lengths, edges):
    rng = random.Random(edges)
    while True:
        texts = [newick(random_tree(rng, edges + 3, lengths)) for _ in range(2)]
        a, b = (reference.interior(reference.parse(text)) for text in texts)
        if not a.keys() & b.keys():
            break
    assert len(a) == len(b) == edges
    assert both_ways(*texts, leaf_edges=False) == close([reference.distance(a, b)] * 2)


def test_large_subproblems_with_polytomies_and_under_a_common_edge():
    rng = random.Random(3)
    left, right = [f"l{i}" for i in range(190)], [f"r{i}" for i in range(110)]
    texts = [
        newick([(random_tree(rng, side, polytomies=share), 1.0) for side in (left, right)])
        for share in (0, 0.6)
    ]
    assert both_ways(*texts) == close([reference.distance(*map(reference.parse, texts))] * 2)


@every_kind_of_length
def test_the_triangle_inequality_and_the_bounds(lengths):
    rng = random.Random(4)
    centre = random_tree(rng, 20, lengths)
    texts = [newick(perturbed(rng, centre, lengths, rng.random())) for _ in range(20)]
    d = gtp_cli.distance_matrix(read(*texts)).values
    assert np.all(d[:, None, :] <= (d[:, :, None] + d[None, :, :]) * (1 + 1e-13))
    trees = list(map(reference.parse, texts))
    for i, j in zip(*np.triu_indices(len(trees), 1), strict=True):
        assert reference.kuhner_felsenstein(trees[i], trees[j]) <= d[i, j] * (1 + 1e-13)
        assert reference.cone_path_length(trees[i], trees[j]) >= d[i, j] * (1 - 1e-13)


@pytest.mark.parametrize("scale", [1e-80, 1e-7, 3.0, 1e80])
def test_distances_scale_with_the_lengths(scale):
    rng = random.Random(5)
    trees = [random_tree(rng, 30) for _ in range(6)]
    plain = gtp_cli.distance_matrix(read(*map(newick, trees))).values
    scaled = gtp_cli.distance_matrix(read(*(newick(tree, scale) for tree in trees))).values
    assert scaled == close(plain * scale)


@both_rootings
def test_child_order_changes_no_digit(rooted):
    rng = random.Random(6)
    trees = [random_tree(rng, 25, polytomies=0.2) for _ in range(8)]
    plain = gtp_cli.distance_matrix(read(*map(newick, trees), rooted=rooted))
    mixed = gtp_cli.distance_matrix(read(*(newick(shuffled(rng, tree)) for tree in trees), rooted=rooted))
    assert np.array_equal(plain.values, mixed.values)


def test_rerooting_matters_only_when_rooted():
    rng = random.Random(7)
    trees = [random_tree(rng, 25) for _ in range(8)]
    texts, moved = list(map(newick, trees)), [newick(rerooted(rng, tree)) for tree in trees]
    assert gtp_cli.distance_matrix(read(*moved)).values == close(gtp_cli.distance_matrix(read(*texts)).values)
    assert gtp_cli.distance_matrix(read(*texts, rooted=True), read(*moved, rooted=True)).values.trace() > 0.1


@pytest.mark.parametrize(
    ("a", "b", "rooted", "expected"),
    [
        ("(A:1,B:2,C:3);", "(A:4,B:6,C:3);", False, 5),
        ("((A:1,B:1):2,C:1);", "((A:1,C:1):3,B:1);", True, 5),
        ("((A:1,B:1):2,C:1);", "((A:1,C:1):3,B:1);", False, math.hypot(2, 3)),
        ("(A:1,B:1,C:1,D:1);", "(D:1,C:1,B:1,A:1);", False, 0),
        ("(A:1,B:1,C:1,D:1,E:1);", "((A:1,B:1):3,(C:1,D:1):4,E:1);", False, 5),
        ("((A:1,B:1):0,C:1,D:1);", "((A:1,C:1):2,B:1,D:1);", False, 2),
        ("((A:1,B:1):1,(C:1,D:1):2):9;", "((A:1,B:1):3,C:1,D:1);", False, 0),
        ("((A:0,B:0):0,C:0,D:0);", "((A:0,C:0):0,B:0,D:0);", False, 0),
    ],
)
def test_degenerate_trees(a, b, rooted, expected):
    assert both_ways(a, b, rooted=rooted) == close([expected] * 2)


@both_rootings
@pytest.mark.parametrize("normalize", [False, True])
def test_pairwise_pruning_matches_trees_pruned_by_the_reference(rooted, normalize):
    rng = random.Random(8)
    names = [f"t{number}" for number in range(12)]
    texts = [
        newick(random_tree(rng, rng.sample(names, rng.randint(3, 12)), polytomies=0.1)) for _ in range(14)
    ]
    trees = read(*texts, rooted=rooted, normalize=normalize, prune="pairwise")
    found = gtp_cli.distance_matrix(trees).values
    whole = [reference.parse(text, rooted=True) for text in texts]
    for i, j in zip(*np.triu_indices(len(texts), 1), strict=True):
        shared = reference.taxa_of(whole[i]) & reference.taxa_of(whole[j])
        if len(shared) < 3:
            assert np.isnan(found[i, j])
            continue
        pair = [reference.restricted(whole[k].items(), shared, rooted) for k in (i, j)]
        if normalize:
            pair = [{edge: tree[edge] / reference.norm(tree, tree) for edge in tree} for tree in pair]
        assert found[i, j] == close(reference.distance(*pair))
        assert gtp_cli.geodesic(trees[i], trees[j]).length == close(found[i, j])
    assert np.isnan(found).any()


@both_rootings
@pytest.mark.parametrize(
    ("metric", "theirs"),
    [
        ("kf", treecompare.euclidean_distance),
        ("rf", treecompare.symmetric_difference),
        ("wrf", treecompare.weighted_robinson_foulds_distance),
    ],
)
def test_other_metrics_match_dendropy(metric, theirs, rooted):
    rng = random.Random(9)
    centre = random_tree(rng, 18, polytomies=0.2)
    text = "".join(newick(perturbed(rng, centre)) for _ in range(6))
    trees = dendropy.TreeList.get(data=text, schema="newick", rooting=f"force-{'' if rooted else 'un'}rooted")
    found = gtp_cli.distance_matrix(gtp_cli.read_trees(trees, rooted=rooted), metric=metric).values
    assert found == close(np.array([[theirs(a, b) for b in trees] for a in trees]))
