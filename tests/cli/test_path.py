import json
import math
import random
import re
from dataclasses import asdict
from itertools import combinations

import pytest

import gtp_cli
from tests import reference
from tests.samples import EXAMPLE_A, EXAMPLE_B, newick, random_sample, random_tree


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
        "leaves": [{"taxon": taxon, "length_a": 1, "length_b": 1 + (taxon == "B")} for taxon in "ABCDEFG"],
        "largest": [
            {"kind": "move", "share": 0.64, "taxa": ["A"], "length_a": None, "length_b": None},
            {"kind": "edge", "share": 0.16, "taxa": ["A", "B", "C"], "length_a": 2, "length_b": 4},
            {"kind": "edge", "share": 0.16, "taxa": ["F", "G"], "length_a": 2, "length_b": 0},
            {"kind": "leaf", "share": 0.04, "taxa": ["B"], "length_a": 1, "length_b": 2},
        ],
        "rate": 1,
        "rate_share": 0,
        "moved": [
            {"taxa": ["A"], "beside_a": ["B"], "beside_b": ["C"], "share": 0.64, "lands_beside": ["C"]}
        ],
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


def patchy_sample(seed):
    rng = random.Random(seed)
    taxa = [f"t{number}" for number in range(11)] + ["'with blank'", "é"]
    trees = [random_tree(rng, rng.sample(taxa, rng.randint(9, 13)), polytomies=0.2) for _ in range(7)]
    return "".join(newick(tree) + "\n" for tree in trees)


@pytest.mark.parametrize(
    "options",
    [
        {"prune": "common"},
        {"prune": "pairwise", "rooted": True},
        {"prune": "pairwise", "normalize": True},
        {"prune": "pairwise", "ignore_lengths": True},
    ],
    ids=str,
)
def test_every_format_says_what_python_says_of_each_pair(gtp, write, options):
    file = write("t.nwk", patchy_sample(3) if options["prune"] == "pairwise" else random_sample(3, 7, 12))
    flags = [f"--{key.replace('_', '-')}" + ("" if on is True else f"={on}") for key, on in options.items()]
    paths = [gtp_cli.geodesic(*pair) for pair in combinations(gtp_cli.read_trees(file, **options), 2)]
    lines = gtp("path", file, *flags, "--format", "json").out.splitlines()
    header, *rows = gtp("path", file, *flags, "--format", "tsv", "--digits", 17).out.splitlines()
    for path, line, row in zip(paths, lines, rows, strict=True):
        record = json.loads(line)
        assert line == json.dumps(record, ensure_ascii=False)
        for key, in_python in (("moved", path.moved), ("largest", path.largest)):
            assert record[key] == json.loads(json.dumps(list(map(asdict, in_python))))
        assert (record["rate"], record["rate_share"]) == (path.rate, path.rate_share)
        assert {leaf["taxon"]: leaf["length_b"] for leaf in record["leaves"]} == path.end.leaf_lengths()
        assert [{tuple(e["taxa"]): e["length"] for e in pair["added"]} for pair in record["support"]] == [
            pair.added for pair in path.support
        ]
        cells = dict(zip(header.split("\t"), row.split("\t"), strict=True))
        assert (cells.pop("tree_a"), cells.pop("tree_b")) == (path.start.name, path.end.name)
        assert {column: float(cell) for column, cell in cells.items()} == {
            "distance": path.length,
            **{f"squared_{kind}": part for kind, part in path.squared_parts.items()},
            "common_edges": len(path.start.splits().keys() & path.end.splits().keys()),
            "dropped_edges": sum(len(pair.dropped) for pair in path.support),
            "added_edges": sum(len(pair.added) for pair in path.support),
            "swaps": len(path.support),
            "first_swap": path.support[0].swap,
            "last_swap": path.support[-1].swap,
        }
    expected = [path.at(at).newick() for path in paths for at in sorted({0.5, *path.boundaries})]
    assert gtp("path", file, *flags, "--at", 0.5, "--boundaries").out.splitlines() == expected


def test_the_table_has_na_for_what_does_not_exist(gtp, write):
    tree = "((A:1,B:1):1,C:1,D:1);\n"
    first, second = write("a", f"{tree}NA\n{tree}"), write("b", f"{tree}{tree}(A:1,B:1,E:1);\n")
    rows = gtp("path", first, second, "--paired", "--prune", "pairwise", "--format", "tsv").out.splitlines()
    assert [row.split("\t")[2:] for row in rows[1:]] == [[*"00001000", "NA", "NA"], ["NA"] * 10, ["NA"] * 10]
    assert "no room" in gtp("path", first, "--format", "tsv", "--trace", code=2).err


@pytest.mark.usefixtures("_eager_workers")
@pytest.mark.parametrize("work", ["--format tsv", "--format text", "--trace", "--steps 2"])
def test_tiles_join_up_for_any_jobs(gtp, write, work):
    trees = 150 if work == "--format tsv" else 40
    path = write("t", random_sample(1, trees, 30))
    one, two = (gtp("path", path, *work.split(), "-j", jobs).out for jobs in (1, 2))
    assert one == two
    if work in ("--format text", "--trace"):
        assert len(re.findall(r"(?:\A|[^\n]\n\n)t_\d+ -> ", one)) == math.comb(trees, 2)
    else:
        assert one.count("\n") == (math.comb(trees, 2) + 1 if trees == 150 else 3 * math.comb(trees, 2))


def test_two_edges_of_a_swap_that_begin_alike_show_where_they_differ(gtp):
    many, rest = (",".join(f"{letter}{n}:1" for n in range(count)) for letter, count in (("a", 9), ("z", 12)))
    trees = f"((({many}):1,x:1):1,y:1,({rest}):1);((({many}):1,y:1):1,x:1,({rest}):1);"
    text = gtp("path", "-", stdin=trees).out
    assert "  drop  1  {a0, a1, a2, a3, a4, a5, a6, x and 2 more}\n" in text
    assert "  add   1  {a0, a1, a2, a3, a4, a5, a6, y and 2 more}\n" in text


def test_the_text_ends_with_ten_moves_and_counts_the_rest(gtp, write):
    file = write("t", random_sample(2, 2, 30))
    moves = gtp_cli.geodesic(*gtp_cli.read_trees(file)).moved
    heading, *lines, rest = gtp("path", file).out.split("\n\n")[-1].splitlines()
    assert heading.endswith(f"in {len(moves)} moves")
    assert rest.startswith(f"  and {len(moves) - 10} more")
    assert [re.search(r"t\d+", line)[0] for line in lines] == [move.taxa[0] for move in moves[:10]]


def test_without_a_list_of_moves_the_text_and_the_json_say_so(gtp, write):
    file = write("t", random_sample(2, 2, 2000))
    assert gtp("path", file).out.endswith("the trees differ too much for a list of moves to help\n")
    assert gtp("path", file, "--format", "json").out.endswith('"moved": null}\n')
