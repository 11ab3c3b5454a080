"""The mean and the median, against closed forms and against what a minimum must satisfy."""

import json
import math
import random
from pathlib import Path

import numpy as np
import pytest

import gtp_cli
from tests import reference
from tests.samples import LENGTHS, as_reference, newick, perturbed, random_sample, random_tree, read


def quartets(*lengths):
    shapes = ["((A:1,B:1):{},C:1,D:1);", "((A:1,C:1):{},B:1,D:1);", "((A:1,D:1):{},B:1,C:1);"]
    return read(*(shape.format(length) for shape, length in zip(shapes, lengths, strict=True)))


def test_one_topology_gives_the_average_lengths():
    found = gtp_cli.mean(read("((A:1,B:2):3,C:1,D:0);", "((A:2,B:2):1,C:4,D:0);", "((A:6,B:2):2,C:1,D:3);"))
    assert found.tree.splits() == pytest.approx({("C", "D"): 2}, abs=1e-12)
    assert found.tree.leaf_lengths() == pytest.approx({"A": 3, "B": 2, "C": 2, "D": 1}, abs=1e-12)
    assert found.variance == pytest.approx(28 / 3)
    assert (found.converged, found.bound_scope) == (True, "global")


@pytest.mark.parametrize("lengths", LENGTHS)
@pytest.mark.parametrize("median", [False, True])
def test_two_trees_give_the_midpoint(lengths, median):
    rng = random.Random(1)
    for taxa in [*range(4, 24), 40, 80]:
        trees = read(*(newick(random_tree(rng, taxa, lengths)) for _ in range(2)), rooted=taxa % 2 == 0)
        path, found = gtp_cli.geodesic(*trees), gtp_cli.mean(trees, median=median)
        assert gtp_cli.geodesic(found.tree, path.at(0.5)).length <= 1e-9 * path.length


@pytest.mark.parametrize(
    ("lengths", "splits"),
    [
        ((1, 1, 1), {}),
        ((3, 2, 1.5), {}),
        ((3, 2, 1), {}),
        ((3.00003, 2, 1), {("C", "D"): 1e-5}),
        ((1, 9, 2), {("B", "D"): 2}),
    ],
)
def test_three_topologies_stick_at_the_star_unless_one_outweighs_the_rest(lengths, splits):
    assert gtp_cli.mean(quartets(*lengths)).tree.splits() == pytest.approx(splits, abs=1e-10)


def test_the_median_resists_an_outlier():
    assert gtp_cli.mean(quartets(1, 900, 2), median=True).tree.splits() == {}
    stars = read(*(f"(A:{length},B:1,C:1);" for length in (1, 2, 4, 8, 1000)))
    assert gtp_cli.mean(stars, median=True).tree.newick() == "(A:4,B:1,C:1);"


def test_the_median_of_a_triangle_is_its_fermat_point():
    found = gtp_cli.mean(read("(A:1,B:1,C:1);", "(A:3,B:1,C:1);", "(A:2,B:6,C:1);"), median=True)
    assert found.tree.leaf_lengths() == pytest.approx({"A": 2, "B": 1 + 1 / math.sqrt(3), "C": 1}, abs=1e-8)


@pytest.mark.parametrize("median", [False, True])
def test_no_step_towards_any_tree_improves_the_result(median):
    rng = random.Random(2)
    for _ in range(30):
        centre = random_tree(rng, rng.randint(5, 9))
        share = rng.choice([0.1, 0.3, 0.6])
        trees = read(*(newick(perturbed(rng, centre, share=share)) for _ in range(rng.randint(3, 7))))
        found = gtp_cli.mean(trees, median=median)
        sample = list(map(as_reference, trees))
        distances = np.array([reference.distance(as_reference(found.tree), tree) for tree in sample])
        assert found.variance == pytest.approx(np.mean(distances**2))
        assert min(found.tree.splits().values(), default=1) > 1e-9
        targets = [*trees, *read(*(newick(perturbed(rng, centre)) for _ in range(10)))]
        steps = [gtp_cli.geodesic(found.tree, target).at(t) for target in targets for t in (1e-4, 0.02)]
        nearby = gtp_cli.distance_matrix(gtp_cli.read_trees(steps), trees).values
        power = 1 if median else 2
        assert np.mean(nearby**power, axis=1).min() >= np.mean(distances**power) * (1 - 1e-12)


def test_the_bound_holds_for_an_unfinished_search():
    rng = random.Random(3)
    centre = random_tree(rng, 12)
    trees = read(*(newick(perturbed(rng, centre, share=0.15)) for _ in range(60)))
    with pytest.warns(gtp_cli.GtpWarning, match="did not converge"):
        rough = gtp_cli.mean(trees, max_iterations=1)
    assert not rough.converged
    assert 0 < gtp_cli.geodesic(rough.tree, gtp_cli.mean(trees).tree).length <= rough.bound


def test_the_command_reports_and_repeats_itself(gtp, write):
    path = write("trees", random_sample(1, 9, 6))
    done = gtp("mean", path, "--report", "report.json")
    report = json.loads(Path("report.json").read_text())
    assert done.out == report["newick"] + "\n" == gtp("mean", path).out
    assert f"variance       {report['variance']:.12g}" in done.err
    assert report["converged"]
    assert report["bound"] < report["tolerance"]


def test_pairwise_pruning_is_refused_with_the_reason(gtp, three):
    assert "one space" in gtp("mean", three, "--prune", "pairwise", code=2).err


def test_support_labels_are_shares_of_the_sample(gtp):
    trees = "((A:1,B:1):2,C:1,(D:1,E:1):1);" * 3 + "((A:1,C:1):2,B:1,(D:1,E:1):1);"
    assert gtp("mean", "-", "--support", stdin=trees).out == "(A:1,B:1,(C:1,(D:1,E:1)1:1)0.75:1);\n"
    assert gtp_cli.mean(read(trees)).support == {("A", "B"): 0.75, ("D", "E"): 1}
