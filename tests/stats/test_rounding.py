"""No verdict rests on rounding, or on too few trees."""

import random

import numpy as np
import pytest

import gtp_cli
from tests.samples import newick, random_sample, random_tree, read


def rescaled(count, nudge=0.0):
    """One tree at many rates. Normalized, they differ by rounding alone, but for a `nudge` to every third."""
    rng = random.Random(1)
    text = "((A:{},B:{}):{},C:{},(D:{},E:{}):{});"
    rows = (
        [(1 + nudge * (tree % 3 == 0)) * rate, *(rate * length for length in range(2, 8))]
        for tree in range(count)
        for rate in [rng.lognormvariate(0, 1)]
    )
    return read(*(text.format(*row) for row in rows), normalize=True)


@pytest.mark.parametrize("count", [60, 600])
def test_rounding_makes_no_clusters_outliers_or_axes(count):
    trees = rescaled(count)
    assert gtp_cli.distance_matrix(trees).values.any()
    assert gtp_cli.cluster(trees).k == 1
    assert not gtp_cli.outliers(trees).is_outlier.any()
    assert not gtp_cli.embed(trees).coordinates.any()
    assert gtp_cli.diagnose(trees).chains[0].is_stuck
    with pytest.raises(gtp_cli.GtpError, match="are the same"):
        gtp_cli.project(trees)


def test_nor_in_a_saved_matrix_which_stays_as_it_is():
    matrix = gtp_cli.distance_matrix(rescaled(60))
    with pytest.warns(gtp_cli.GtpWarning, match="taken for rounding"):
        assert gtp_cli.cluster(matrix).k == 1
    assert matrix.values.any()


def test_a_small_real_difference_is_found():
    assert gtp_cli.cluster(rescaled(60, nudge=1e-8)).sizes == [40, 20]


@pytest.mark.parametrize("count", [4, 5])
def test_too_few_trees_to_flag_any(count):
    found = gtp_cli.outliers(
        read(random_sample(1, count - 1, 6), newick(random_tree(random.Random(2), 6), 900))
    )
    assert found.is_outlier.any() == (count == 5)
    assert any("none can be flagged" in caution for caution in found.cautions) == (count == 4)


def test_a_map_tells_its_stress_where_shares_would_mislead(gtp, write):
    values = np.array([[0, 1, 1, 9], [1, 0, 9, 1], [1, 9, 0, 1], [9, 1, 1, 0]], float)  # far from Euclidean
    np.savetxt("m", values)
    said = gtp("embed", "--distances", "m").err
    assert "of the variance" not in said
    with pytest.warns(gtp_cli.GtpWarning):
        found = gtp_cli.embed(gtp_cli.DistanceMatrix(values, tuple("abcd"), tuple("abcd")))
    pairs = np.triu_indices(4, 1)
    on_map = np.linalg.norm(found.coordinates[:, None] - found.coordinates, axis=2)[pairs]
    assert found.stress == pytest.approx(
        np.linalg.norm(on_map - values[pairs]) / np.linalg.norm(values[pairs])
    )
    assert found.correlation == pytest.approx(np.corrcoef(on_map, values[pairs])[0, 1])
    assert f"stress {found.stress:.2f}" in said


def test_a_map_with_few_directions_repeats_exactly():
    points = np.arange(400.0) % 2
    names = tuple(map(str, range(400)))
    matrix = gtp_cli.DistanceMatrix(np.abs(points[:, None] - points), names, names)
    assert len({gtp_cli.embed(matrix, 3).coordinates.tobytes() for _ in range(4)}) == 1
