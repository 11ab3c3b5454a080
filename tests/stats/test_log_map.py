import random
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gtp_cli
from tests.samples import EXAMPLES, LENGTHS, newick, random_tree, read


@pytest.mark.parametrize("lengths", LENGTHS)
@pytest.mark.parametrize("options", [{}, {"rooted": True, "leaf_edges": False}])
def test_a_row_is_the_way_out_of_the_base_scaled_to_the_distance(lengths, options):
    rng = random.Random(1)
    trees = read(*(newick(random_tree(rng, 12, lengths, polytomies=0.3)) for _ in range(12)), **options)
    for base in trees[:3]:
        found = gtp_cli.logmap(trees, base)
        paths = [gtp_cli.geodesic(base, tree) for tree in trees]
        norms = np.hypot(np.linalg.norm(found.vectors, axis=1), found.off_base)
        assert norms == pytest.approx([path.length for path in paths], rel=1e-13)
        for path, vector in zip(paths, found.vectors, strict=True):
            step = min([1, *path.boundaries]) / 2
            moved = path.at(step).splits() | {
                (taxon,): size for taxon, size in path.at(step).leaf_lengths().items()
            }
            assert found.lengths + step * vector == pytest.approx(
                [moved[edge] for edge in found.edges], rel=1e-9, abs=1e-12
            )


def test_at_a_resolved_mean_the_rows_sum_to_0():
    found = gtp_cli.logmap(gtp_cli.read_trees(EXAMPLES / "genes.nwk"))
    assert found.vectors.shape == (200, 29)
    assert np.abs(found.vectors.sum(axis=0)).max() < 1e-9


def test_the_table_and_its_key(gtp, write):
    write("t", "((A:2,B:1):5,C:1,D:1,E:1);((A:1,C:1):3,B:1,(D:1,E:1):4);")
    gtp("logmap", "t", "--base", write("base", "((A:1,B:1):2,C:1,D:1,E:1);"), "-o", "v.tsv")
    assert Path("v.tsv").read_text().splitlines() == [
        "name\tsource\tedge_1\tedge_2\tedge_3\tedge_4\tedge_5\tedge_6\toff_base",
        "t_1\tt\t3\t1\t0\t0\t0\t0\t0",
        "t_2\tt\t-5\t0\t0\t0\t0\t0\t4",
    ]
    assert Path("v.tsv.edges.tsv").read_text().splitlines()[:3] == [
        "column\tkind\tlength\ttaxa",
        "edge_1\tclade\t2\tA,B",
        "edge_2\tleaf\t1\tA",
    ]


def test_components_name_the_edges_that_vary(gtp, write):
    lengths = 10 + np.random.default_rng(1).standard_normal((40, 5)) * [0.1, 2, 0.7, 0.1, 0.1]
    write("t", "".join("((A:{},B:{}):{},C:{},D:{});".format(*row) for row in lengths))
    done = gtp("logmap", "t", "--components", 2, "-o", "v.tsv", "--plot", "p.png")
    scores, sizes, _ = np.linalg.svd(lengths - lengths.mean(axis=0), full_matrices=False)
    assert np.abs(pd.read_table("v.tsv")[["axis_1", "axis_2"]].to_numpy()) == pytest.approx(
        np.abs(scores * sizes)[:, :2]
    )
    lines = done.err.splitlines()
    assert f"axis 1: {sizes[0] ** 2 / np.sum(sizes**2):.2%}" in lines[1]
    assert (lines[2][9:], lines[6][9:]) == ("leaf B", "clade {C, D}")
