import random

import numpy as np
import pytest

import gtp_cli
from gtp_cli.batch.neighbours import NeighbourSearch
from gtp_cli.batch.pairing import Pairing
from tests.samples import newick, random_sample, random_tree, read_as_file, similar_sample


def patchy():
    rng, names = random.Random(1), [f"t{number}" for number in range(16)]
    return "".join(newick(random_tree(rng, rng.sample(names, rng.randint(3, 9)))) for _ in range(40))


SAMPLES = {
    "similar": (lambda: similar_sample(1, 150, 20), {}),
    "wide": (lambda: similar_sample(1, 70, 100), {}),
    "unrelated": (lambda: random_sample(1, 40, 30), {}),
    "ties": (lambda: similar_sample(1, 70, 9, "equal") * 2, {"normalize": True}),
    "pairwise": (patchy, {"prune": "pairwise"}),
}


@pytest.mark.filterwarnings("ignore:the list is short")
@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("metric", ["geodesic", "kf", "rf", "nrf"])
def test_exactly_what_the_matrix_gives(sample, metric):
    trees = read_as_file(SAMPLES[sample][0](), **SAMPLES[sample][1])
    for sets, k in (((trees, None), 1), ((trees, None), 7), ((trees[:9], trees[9:]), 4)):
        matrix = gtp_cli.distance_matrix(*sets, metric=metric).values
        if sets[1] is None:
            np.fill_diagonal(matrix, np.nan)
        order = np.argsort(matrix, kind="stable")[:, :k]
        expected = np.take_along_axis(matrix, order, axis=1)
        found = gtp_cli.nearest(*sets, k=k, metric=metric)
        assert np.array_equal(found.distances, expected, equal_nan=True)
        assert np.array_equal(found.indices, np.where(np.isnan(expected), -1, order))


def test_outliers_get_the_same_scores_from_a_search_that_rules_out_most_pairs():
    trees = read_as_file(similar_sample(1, 600, 20))
    assert NeighbourSearch(trees, Pairing(600), 10, "geodesic").share_of_geodesics() < 0.1
    searched, from_matrix = (
        gtp_cli.outliers(sample, neighbors=10) for sample in (trees, gtp_cli.distance_matrix(trees))
    )
    assert searched.scores == pytest.approx(from_matrix.scores, rel=1e-13)


def test_the_command(gtp, write):
    write("q", "(A:1,B:1,C:1);(X:1,Y:1,Z:1);")
    write("l", "(A:4,B:1,C:1);(A:1,B:2,C:1);(A:1,B:1,C:2);")
    done = gtp("nearest", "q", "--against", "l", "-k", 5, "--prune", "pairwise")
    assert done.out == "tree_a\ttree_b\tdistance\nq_1\tl_2\t1\nq_1\tl_3\t1\nq_1\tl_1\t3\n"
    assert "short or empty for 1 tree" in done.err
    assert "no nearest other" in gtp("nearest", "-", stdin="(A:1,B:1,C:1);", code=1).err


def test_jobs_change_nothing(gtp, write):
    write("t", similar_sample(1, 600, 60))
    assert len({gtp("nearest", "t", "-k", 3, "--digits", 17, "-j", jobs).out for jobs in (1, 2)}) == 1


@pytest.mark.parametrize("k", [25, 79])
@pytest.mark.parametrize("lengths", ["exponential", "equal"])
def test_long_lists_are_the_sorted_rows_of_the_matrix(k, lengths):
    trees = read_as_file(similar_sample(1, 80, 12, lengths))
    matrix = gtp_cli.distance_matrix(trees).values
    np.fill_diagonal(matrix, np.inf)
    found = gtp_cli.nearest(trees, k=k)
    assert np.array_equal(found.indices, np.argsort(matrix, kind="stable")[:, :k])
    assert np.array_equal(found.distances, np.sort(matrix)[:, :k])
