"""The support, and the trees along the path."""

import math
import random
from itertools import combinations, pairwise

import pytest

import gtp_cli
from gtp_cli.treespace.trace import trace
from tests import reference
from tests.samples import EXAMPLE_A, EXAMPLE_B, LENGTHS, as_reference, newick, perturbed, random_tree, read

every_kind_of_length = pytest.mark.parametrize("lengths", LENGTHS)


def random_geodesics(lengths, sizes, rooted=True):
    rng = random.Random(1)
    for taxa in sizes:
        first = random_tree(rng, taxa, lengths, polytomies=rng.choice([0, 0, 0.3]))
        second = perturbed(rng, first, lengths) if taxa % 3 == 0 else random_tree(rng, taxa, lengths)
        yield gtp_cli.geodesic(*read(newick(first), newick(second), rooted=rooted))


def test_example_2_of_the_paper():
    #        0                0
    #       / \              / \
    #     3/   5            1   \10
    #    4/ \10                4/ \3
    #   1 2 3 4              2 3   4 5
    path = gtp_cli.geodesic(*read(EXAMPLE_A, EXAMPLE_B, rooted=True))
    assert path.length == pytest.approx(15 * math.sqrt(2), rel=1e-15)
    assert path.boundaries == pytest.approx((1 / 3, 2 / 3), rel=1e-15)
    first, second = path.support
    assert first.dropped == {("1", "2"): 4, ("1", "2", "3", "4"): 3}
    assert first.added == {("2", "3", "4", "5"): 10}
    assert second.dropped == {("3", "4"): 10}
    assert second.added == {("2", "3"): 4, ("4", "5"): 3}
    assert path.at(1 / 3).splits() == pytest.approx({("3", "4"): 5})
    assert path.at(1 / 2).splits() == pytest.approx({("3", "4"): 2.5, ("2", "3", "4", "5"): 2.5})
    assert path.at(2 / 3).splits() == pytest.approx({("2", "3", "4", "5"): 5})


def test_a_path_through_the_star_tree():
    path = gtp_cli.geodesic(*read("((A:1,B:1):1,C:1,D:1);", "((A:5,C:1):3,B:1,D:1);"))
    assert path.boundaries == (0.25,)
    assert path.at(0.25).newick() == "(A:2,B:1,C:1,D:1);"
    assert path.squared_parts == {"leaf": 16, "common": 0, "changing": 16}


def test_equal_ratios_are_merged():
    a = "(((A:1,B:1):1,C:1):1,((D:1,E:1):2,F:1):1);"
    b = "(((A:1,C:1):3,B:1):1,((D:1,F:1):6,E:1):1);"
    (pair,) = gtp_cli.geodesic(*read(a, b, rooted=True)).support
    assert pair.dropped == {("A", "B"): 1, ("D", "E"): 2}
    assert pair.swap == pytest.approx(0.25)


@every_kind_of_length
def test_the_support_has_p1_p2_and_p3(lengths):
    for path in random_geodesics(lengths, [*range(4, 36), 65, 67, 68, 130, 131, 160]):
        a, b = as_reference(path.start), as_reference(path.end)
        support = [([*map(frozenset, p.dropped)], [*map(frozenset, p.added)]) for p in path.support]
        assert {e for dropped, _ in support for e in dropped} == set(reference.opposed(a, b))
        assert {f for _, added in support for f in added} == set(reference.opposed(b, a))
        for (_, added), (dropped_later, _) in combinations(support, 2):
            assert all(reference.compatible(e, f) for e in dropped_later for f in added)
        ratios = [reference.norm(a, dropped) / reference.norm(b, added) for dropped, added in support]
        assert all(earlier < later for earlier, later in pairwise(ratios))
        assert all(reference.lightest_cover(a, b, *pair)[0] > 1 - 1e-11 for pair in support)
        assert path.length == pytest.approx(reference.path_length(a, b, support), rel=1e-13)
        assert math.sqrt(sum(path.squared_parts.values())) == pytest.approx(path.length, rel=1e-13)


@every_kind_of_length
@pytest.mark.parametrize("rooted", [False, True])
def test_the_tree_at_a_fraction_lies_that_far_along(lengths, rooted):
    rng = random.Random(2)
    for path in random_geodesics(lengths, [*range(4, 24), 70, 140], rooted):
        for fraction in [0, 1, rng.random(), *rng.sample(path.boundaries, min(3, len(path.boundaries)))]:
            tree = path.at(fraction)
            parts = [gtp_cli.geodesic(path.start, tree).length, gtp_cli.geodesic(tree, path.end).length]
            expected = [fraction * path.length, (1 - fraction) * path.length]
            assert parts == pytest.approx(expected, rel=0, abs=1e-11 * path.length)


@every_kind_of_length
def test_triangles_are_no_fatter_than_flat_ones(lengths):
    rng = random.Random(3)
    for _ in range(25):
        taxa = rng.randint(4, 16)
        a, b, c = read(*(newick(random_tree(rng, taxa, lengths)) for _ in range(3)))
        t, path = rng.random(), gtp_cli.geodesic(a, b)
        from_a, from_b, across = (gtp_cli.geodesic(tree, c).length ** 2 for tree in (a, b, path.at(t)))
        flat = (1 - t) * from_a + t * from_b - t * (1 - t) * path.length**2
        assert across <= flat + 1e-12 * (from_a + from_b)


def test_the_trace_has_the_covers_that_the_reference_finds():
    compared = 0
    for path in random_geodesics("exponential", range(5, 30)):
        found = trace(path)
        a, b = as_reference(path.start), as_reference(path.end)
        if found.subproblems != 1 or not found.iterations:
            continue
        compared += 1
        cone = [(reference.opposed(a, b), reference.opposed(b, a))]
        assert found.cone_length == pytest.approx(reference.path_length(a, b, cone))
        weights = sorted(step.cover_weight for step in found.iterations)
        assert weights == pytest.approx(sorted(reference.refine(a, b)[1]))
        lengths = [found.cone_length, *(step.length for step in found.iterations)]
        assert lengths == sorted(lengths, reverse=True)
        assert lengths[-1] == path.length
    assert compared >= 10


@pytest.mark.parametrize("fraction", [-0.1, 1.1, math.nan])
def test_a_fraction_outside_the_path_is_refused(fraction):
    with pytest.raises(ValueError, match="between 0 and 1"):
        gtp_cli.geodesic(*read(EXAMPLE_A, EXAMPLE_B)).at(fraction)
