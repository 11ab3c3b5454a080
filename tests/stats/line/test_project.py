import random
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import gtp_cli
from tests.samples import EXAMPLES, THREE_TREES, newick, perturbed, random_sample, random_tree, read


@pytest.mark.parametrize("lengths", ["exponential", "equal", "some zeros", "1e-9 to 1e3"])
@pytest.mark.parametrize("options", [{}, {"rooted": True, "leaf_edges": False}])
def test_no_point_of_a_fine_grid_is_nearer(lengths, options):
    rng = random.Random(1)
    ends = [random_tree(rng, 9, lengths, 0.1) for _ in range(2)]
    others = [perturbed(rng, rng.choice(ends), lengths, 0.2) for _ in range(40)]
    trees = read(*map(newick, ends + others), **options)
    path = gtp_cli.geodesic(trees[0], trees[1])
    found = gtp_cli.project(trees, path)
    grid = gtp_cli.read_trees([path.at(at) for at in [*np.linspace(0, 1, 400), *path.boundaries]], **options)
    assert np.all(
        found.distances <= gtp_cli.distance_matrix(trees, grid).values.min(axis=1) + 1e-12 * path.length
    )
    there = [
        gtp_cli.geodesic(tree, path.at(at)).length for tree, at in zip(trees, found.positions, strict=True)
    ]
    assert found.distances == pytest.approx(there, abs=1e-12 * path.length)
    assert found.positions[:2] == pytest.approx([0, 1], abs=1e-11)


def test_within_one_topology_the_fit_is_the_first_principal_component():
    lengths = 10 + np.random.default_rng(1).standard_normal((50, 7)) * np.linspace(0.5, 1, 7)
    found = gtp_cli.project(read(*("((A:{},B:{}):{},(C:{},D:{}):{},E:{});".format(*row) for row in lengths)))
    scores, sizes, _ = np.linalg.svd(lengths - lengths.mean(axis=0), full_matrices=False)
    assert found.sum_of_squares == pytest.approx(np.sum(sizes[1:] ** 2), rel=1e-10)
    assert found.explained == pytest.approx(sizes[0] ** 2 / np.sum(sizes**2))
    assert abs(np.corrcoef(found.positions, scores[:, 0])[0, 1]) == pytest.approx(1)
    assert (found.positions.min(), found.positions.max()) == pytest.approx((0, 1), abs=1e-9)


def along_a_planted_geodesic(seed, taxa=10, count=60, noise=0.15):
    rng = random.Random(seed)
    path = gtp_cli.geodesic(*read(*(newick(random_tree(rng, taxa)) for _ in range(2))))
    trees = [path.at(rng.random()) for _ in range(count)]
    strays = read(random_sample(seed + 1, count, taxa))
    moved = [
        gtp_cli.geodesic(tree, stray).at(noise * rng.random())
        for tree, stray in zip(trees, strays, strict=True)
    ]
    return gtp_cli.read_trees(moved), path


@pytest.mark.parametrize("seed", range(4))
def test_the_fit_is_no_worse_than_a_planted_geodesic(seed):
    trees, planted = along_a_planted_geodesic(seed)
    assert gtp_cli.project(trees).sum_of_squares <= gtp_cli.project(trees, planted).sum_of_squares


def test_the_fit_is_no_worse_than_any_pair_of_the_sample():
    trees = read(random_sample(1, 12, 8))
    best = min(gtp_cli.project(trees, pair).sum_of_squares for pair in combinations(trees, 2))
    assert gtp_cli.project(trees).sum_of_squares <= best


def test_the_ends_give_the_same_table_again(gtp):
    sample = EXAMPLES / "two-histories.nwk"
    fitted = gtp("project", sample, "--ends", "ends.nwk", "--plot", "p.svg", "--digits", 7)
    assert "not proven best" in fitted.err
    assert "explains" in Path("p.svg").read_text()
    assert gtp("project", sample, "--onto", "ends.nwk", "--digits", 7).out == fitted.out
    header, *rows = (line.split("\t") for line in fitted.out.splitlines())
    assert header == ["name", "source", "position", "distance"]
    assert [float(row[2]) > 0.4 for row in rows] == [False, False, True] * 30


ONE = THREE_TREES.split()[0]


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("project same", 1, "all 2 trees are the same"),
        ("logmap same", 1, "all 2 trees are the same"),
        ("logmap same --base one --components 1", 1, "all 2 trees are the same"),
        ("project three.nwk --onto same", 1, "are the same tree"),
        ("project three.nwk --onto one", 1, "one: --onto takes exactly 2 trees"),
        ("logmap one --base three.nwk", 1, "--base takes exactly 1 tree, but this has 3"),
        ("logmap three.nwk --base other", 1, "taxa differ"),
        ("logmap three.nwk --components 4", 1, "Lower --components"),
        ("logmap three.nwk --prune pairwise", 2, "one space"),
        ("project three.nwk --prune pairwise", 2, "one space"),
    ],
)
def test_refusals(gtp, write, three, arguments, code, message):
    for name, text in (("same", ONE * 2), ("one", ONE), ("other", ONE.replace("A", "X"))):
        write(name, text)
    assert message in gtp(*arguments.split(), code=code).err


def test_positions_on_narrow_stretches_are_exact():
    for seed in range(60):
        rng = random.Random(seed)
        path = gtp_cli.geodesic(*read(*(newick(random_tree(rng, 12, "tiny or huge")) for _ in range(2))))
        positions = [*(rng.random() for _ in range(20)), *path.boundaries]
        found = gtp_cli.project(gtp_cli.read_trees(map(path.at, positions)), path)
        assert found.positions == pytest.approx(positions, abs=1e-12, rel=0)
