import random
from pathlib import Path
from statistics import mean

import numpy as np
import pytest

import gtp_cli
from gtp_cli import GtpError
from tests.samples import EXAMPLES, THREE_TREES, newick, random_sample, random_tree, read


def planted(sizes):
    rng = random.Random(1)
    centres = [random_tree(rng, 12, "equal") for _ in sizes]
    labels = rng.sample([label for label, size in enumerate(sizes, 1) for _ in range(size)], sum(sizes))

    def noisy(node):
        return (
            node if isinstance(node, str) else [(noisy(child), rng.uniform(0.08, 0.12)) for child, _ in node]
        )

    return read(*(newick(noisy(centres[label - 1])) for label in labels)), labels


@pytest.mark.parametrize("sizes", [[40], [30, 10], [200, 90, 20, 6, 3]])
def test_planted_groups_are_found_largest_first(sizes):
    trees, labels = planted(sizes)
    assert gtp_cli.cluster(trees).labels.tolist() == labels


@pytest.mark.parametrize("k", [2, 5, 13])
def test_medoids_and_silhouettes_against_their_definitions(k):
    matrix = gtp_cli.distance_matrix(read(random_sample(k, 30, 6)))
    found, d = gtp_cli.cluster(matrix, k), matrix.values
    medoids = list(found.medoids)
    assert np.array_equal(found.labels, d[medoids].argmin(axis=0) + 1)
    exchanged = (
        d[[*medoids[:i], tree, *medoids[i + 1 :]]].min(axis=0).sum() for i in range(k) for tree in range(30)
    )
    assert min(exchanged) == pytest.approx(d[medoids].min(axis=0).sum())
    for tree, own in enumerate(found.labels):
        to = {
            label: [d[tree, j] for j in range(30) if found.labels[j] == label and j != tree]
            for label in range(1, k + 1)
        }
        mates, beside = to.pop(own), min(map(mean, to.values()))
        expected = (beside - mean(mates)) / max(beside, mean(mates)) if mates else 0
        assert found.silhouettes[tree] == pytest.approx(expected)


def test_the_table_the_means_and_the_map(gtp):
    done = gtp("cluster", EXAMPLES / "two-histories.nwk", "--means", "m.nwk", "--plot", "p.svg")
    header, *rows = (line.split("\t") for line in done.out.splitlines())
    assert header == ["name", "source", "cluster", "silhouette", "medoid"]
    assert [row[2] for row in rows] == ["1", "1", "2"] * 30
    assert sorted(row[2] for row in rows if row[4] == "yes") == ["1", "2"]
    second = gtp_cli.mean(gtp_cli.read_trees(EXAMPLES / "two-histories.nwk")[2::3]).tree
    assert gtp_cli.geodesic(gtp_cli.read_trees("m.nwk")[1], second).length < 1e-9
    assert "cluster 2 (30)" in Path("p.svg").read_text()


def test_identical_trees_are_one_cluster(gtp):
    done = gtp("cluster", "-", "--plot", "p.png", stdin="(A:1,B:1,C:1);" * 5)
    assert [line.split("\t")[2:4] for line in done.out.splitlines()[1:]] == [["1", "0"]] * 5
    assert "one cluster" in done.err


@pytest.mark.parametrize(
    ("text", "k", "message"),
    [
        (THREE_TREES, 4, "more than the 3 trees"),
        (THREE_TREES * 2, 4, "more than the 3 distinct trees"),
        ("(A:1,B:1,C:1);" * 2, None, "3 trees or more"),
        (THREE_TREES + "(A:1,X:1,Y:1);", None, "is NA"),
    ],
)
def test_refusals(text, k, message):
    with pytest.raises(GtpError, match=message):
        gtp_cli.cluster(read(text, prune="pairwise"), k)
