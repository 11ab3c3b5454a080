"""Lists of trees in place of `Trees`, and `Trees` picked by several indices."""

import numpy as np
import pytest

import gtp_cli
from tests.samples import EXAMPLES, read, similar_sample

PICKS = [3, 0, 3, 7, 5, 9, 1, 1, 8]


@pytest.fixture(scope="module")
def trees():
    return read(similar_sample(1, 10, 8))


@pytest.mark.parametrize(
    ("index", "places"),
    [
        ([0, 2, 0], [0, 2, 0]),
        (np.array([-1, 4]), [9, 4]),
        (range(2), [0, 1]),
        (np.arange(10) % 4 == 1, [1, 5, 9]),
        ([True] + [False] * 9, [0]),
        ([], []),
    ],
)
def test_trees_are_picked_as_numpy_picks(trees, index, places):
    assert list(trees[index]) == [trees[place] for place in places]


@pytest.mark.parametrize(
    ("index", "error"),
    [([10], IndexError), ([True], IndexError), ([0.5], TypeError), ([[0]], TypeError), ("a", TypeError)],
)
def test_a_bad_index_is_refused(trees, index, error):
    with pytest.raises(error):
        trees[index]


@pytest.mark.parametrize(
    "result_of",
    [
        lambda some: gtp_cli.distance_matrix(some).values,
        lambda some: gtp_cli.distance_matrix(some[:2], some[2:]).values,
        lambda some: gtp_cli.nearest(some, some[:3]).distances,
        lambda some: gtp_cli.mean(some).variance,
        lambda some: gtp_cli.logmap(some).vectors,
        lambda some: gtp_cli.project(some).positions,
        lambda some: gtp_cli.outliers(some).scores,
        lambda some: gtp_cli.cluster(some, 2, with_means=True).silhouettes,
        lambda some: gtp_cli.embed(some, 5).coordinates,
        lambda some: gtp_cli.diagnose(some).ess,
        lambda some: gtp_cli.diagnose([some, some[::-1]]).psrf,
        lambda some: gtp_cli.genes(some).distances,
        lambda some: gtp_cli.compare(some, some[:1]).geodesic,
    ],
)
def test_a_list_serves_wherever_trees_does(trees, result_of):
    np.testing.assert_allclose(
        result_of([trees[place] for place in PICKS]), result_of(trees[PICKS]), atol=1e-12
    )


def test_a_list_of_trees_with_their_own_taxa_is_pruned_pairwise():
    genes = gtp_cli.read_trees(EXAMPLES / "patchy-genes.nwk", prune="pairwise", normalize=True)
    from_list = gtp_cli.distance_matrix([genes[place] for place in PICKS])
    np.testing.assert_array_equal(from_list.values, gtp_cli.distance_matrix(genes[PICKS]).values)


def test_a_list_of_other_things_is_refused(trees):
    with pytest.raises(TypeError, match="not str"):
        gtp_cli.mean([trees[0], "trees.nwk"])
    with pytest.raises(gtp_cli.GtpError, match="no trees"):
        gtp_cli.mean([])
