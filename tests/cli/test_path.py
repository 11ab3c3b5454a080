import json
import math
from itertools import combinations

import pytest

from tests import reference
from tests.samples import EXAMPLE_A, EXAMPLE_B, random_sample


@pytest.fixture
def example(write):
    return ["path", write("a.nwk", EXAMPLE_A), write("b.nwk", EXAMPLE_B), "--rooted"]


def test_the_text_says_which_clades_give_way_and_when(gtp, example):
    text = gtp(*example, "--digits", 4, "--trace").out
    assert "distance  21.21" in text
    assert (
        "swap 1 of 2 at λ = 0.3333: norm 5 gives way to norm 10\n"
        "  drop  4   {1, 2}\n"
        "  drop  3   {1, 2, 3, 4}\n"
        "  add   10  {2, 3, 4, 5}\n"
    ) in text
    assert "cone path: length 22.36\niteration 1, in subproblem 1: cover weight 0.4, length 21.21" in text


def test_json_in_full(gtp):
    trees = "(((A:1,B:1):3,C:1):2,D:1,E:1,(F:1,G:1):2);(((A:1,C:1):1,B:2):4,D:1,E:1,F:1,G:1);"
    assert json.loads(gtp("path", "-", "--format", "json", stdin=trees).out) == {
        "schema_version": 1,
        "tree_a": "tree_1",
        "tree_b": "tree_2",
        "distance": 5,
        "rooted": False,
        "leaf_edges": True,
        "taxa": list("ABCDEFG"),
        "squared_parts": {"leaf": 1, "common": 8, "changing": 16},
        "support": [
            {
                "lambda": 0.75,
                "dropped_norm": 3,
                "added_norm": 1,
                "dropped": [{"taxa": ["A", "B"], "length": 3}],
                "added": [{"taxa": ["A", "C"], "length": 1}],
            }
        ],
        "common": [{"taxa": ["A", "B", "C"], "length_a": 2, "length_b": 4}],
        "unopposed": {"dropped": [{"taxa": ["F", "G"], "length": 2}], "added": []},
    }


@pytest.mark.parametrize(
    ("arguments", "fractions"),
    [
        ("--steps 4", [0, 0.25, 0.5, 0.75, 1]),
        ("--at 0.9 --at 1/3", [0.9, 1 / 3]),
        ("--boundaries", [1 / 3, 2 / 3]),
        ("--boundaries --steps 1", [0, 1 / 3, 2 / 3, 1]),
    ],
)
def test_trees_along_the_path(gtp, example, arguments, fractions):
    trees = [
        reference.parse(line, rooted=True) for line in gtp(*example, *arguments.split()).out.splitlines()
    ]
    start = reference.parse(EXAMPLE_A, rooted=True)
    assert [reference.distance(start, tree) / (15 * math.sqrt(2)) for tree in trees] == pytest.approx(
        fractions
    )


def test_many_pairs_stream_in_order_for_any_jobs(gtp, write):
    path = write("t", random_sample(1, 70, 14))
    one, two = (gtp("path", path, "--format", "json", "-j", jobs).out for jobs in (1, 2))
    assert one == two
    records = list(map(json.loads, one.splitlines()))
    assert [(r["tree_a"], r["tree_b"]) for r in records] == list(
        combinations([f"t_{i + 1}" for i in range(70)], 2)
    )


def test_two_sets_crossed_and_paired(gtp, three):
    assert gtp("path", three, three).out.count(" -> ") == 9
    assert gtp("path", three, three, "--paired").out.count("distance  0  (") == 3


def test_a_pair_with_too_few_shared_taxa(gtp):
    trees = "(A:1,B:1,C:1,D:1);(A:1,B:1,E:1);"
    assert (
        json.loads(gtp("path", "-", "--prune", "pairwise", "--format", "json", stdin=trees).out)["distance"]
        is None
    )
    assert "no geodesic" in gtp("path", "-", "--prune", "pairwise", "--at", 0.5, stdin=trees, code=1).err


@pytest.mark.parametrize("arguments", ["--at 1.5", "--at nan", "--steps 0", "--at 0 --trace", "--plot p.gif"])
def test_bad_usage_exits_with_2(gtp, example, arguments):
    assert gtp(*example, *arguments.split(), code=2).out == ""


def test_one_tree_is_no_path(gtp):
    assert "needs two trees" in gtp("path", "-", stdin=EXAMPLE_A, code=1).err
