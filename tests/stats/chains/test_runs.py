"""What makes a chain: runs in one table, restarts, copies, and splits counted on every tree."""

import json
import random
import statistics
import tracemalloc
from dataclasses import replace

import pytest

import gtp_cli
from gtp_cli.api.diagnose import diagnose_files
from gtp_cli.reading import sample, thinning
from gtp_cli.reading.options import ReadOptions
from gtp_cli.stats.chains import split_counts
from gtp_cli.writing.reports.diagnosis import as_text
from tests.samples import EXAMPLES, random_sample


def draws(seed, count, rival=0.2, spread=0.05):
    """Independent trees of four taxa. A share of them has AC|BD in place of AB|CD."""
    rng = random.Random(seed)
    return [
        "((A:{},{}:{}):{},{}:{},D:{});".format(lengths[0], pair[0], *lengths[1:3], pair[1], *lengths[3:])
        for _ in range(count)
        for pair in ["CB" if rng.random() < rival else "BC"]
        for lengths in [[round(rng.gauss(1, spread), 5) for _ in range(5)]]
    ]


def lines(trees):
    return "".join(f"{tree}\n" for tree in trees)


def nexus(trees, states, name="STATE_{}"):
    body = lines(f"tree {name.format(state)} = {tree}" for state, tree in zip(states, trees, strict=True))
    return f"#NEXUS\nbegin trees;\n{body}end;\n"


def diagnosed(*files, **options):
    return diagnose_files([sample.Input(file) for file in files], ReadOptions(**options), True, False, 1)[0]


@pytest.mark.parametrize("held", [100, 10**7], ids=["read twice", "held"])
@pytest.mark.parametrize("layout", ["interleaved", "blocks"])
@pytest.mark.parametrize("separator", ["\t", ","])
def test_each_replicate_has_its_own_burnin_and_thinning(write, monkeypatch, held, layout, separator):
    monkeypatch.setattr(thinning, "_HELD_BYTES", held)
    rows = [(step, run) for run, size in enumerate([40, 80]) for step in range(size)]
    rows = sorted(rows) if layout == "interleaved" else rows
    cells = [(step, run, -9.5, f'"(A:{100 * run + step},B:1,C:1);"') for step, run in rows]
    write(
        "t",
        lines(
            separator.join(map(str, row)) for row in [("Iteration", "Replicate_ID", "Prior", "psi"), *cells]
        ),
    )
    trees = gtp_cli.read_trees("t", burnin="25%", every=3)
    assert sorted(tree.leaf_lengths()["A"] for tree in trees) == [*range(10, 40, 3), *range(120, 180, 3)]
    for given in (trees, [trees]):
        chains = gtp_cli.diagnose(given).chains
        assert [(chain.run, chain.trees, chain.burnin) for chain in chains] == [("0", 10, 10), ("1", 20, 20)]
    with pytest.raises(gtp_cli.GtpError, match="t run 0: no trees are left of 40"):
        gtp_cli.read_trees("t", burnin=50)


@pytest.mark.parametrize("options", [{}, {"prune": "common"}], ids=["streamed", "held"])
def test_splits_are_counted_on_the_trees_that_are_thinned_out(write, monkeypatch, options):
    monkeypatch.setattr(thinning, "_HELD_BYTES", 1000)
    monkeypatch.setattr(sample, "_BATCH_BYTES", 20_000)
    # Thinning keeps every third tree, and so never meets the rival split.
    runs = [[draws(step + 9000 * run, 1, rival=step % 3 > run)[0] for step in range(3300)] for run in (0, 1)]
    files = [write(name, lines(run)) for name, run in zip("ab", runs, strict=True)]
    found = diagnosed(*files, burnin=300, **options)
    assert [(chain.trees, chain.counted) for chain in found.chains] == [(1000, 3000)] * 2
    assert found.asdsf == pytest.approx(statistics.stdev([2 / 3, 1 / 3]))
    assert gtp_cli.diagnose(gtp_cli.read_trees(files, burnin=300)).asdsf == found.asdsf


def test_a_thinned_out_tree_is_held_to_the_same_taxa(write):
    trees = draws(1, 2000)
    trees[5] = trees[5].replace("D", "X")
    with pytest.raises(gtp_cli.GtpError, match="tree 6"):
        diagnosed(write("t", lines(trees)))


def test_counting_forgets_rare_splits_and_no_others(write, monkeypatch):
    monkeypatch.setattr(split_counts, "_MOST_BYTES", 20_000)
    trees = gtp_cli.read_trees(write("t", random_sample(1, 600, 30)))
    counts = split_counts.SplitCounts(trees[:5].forest, range(5), 1)
    first = dict(counts.counts)
    for start in range(5, 600, 50):
        counts.add(trees[start : start + 50].forest, range(start, min(start + 50, 600)))
    exact = split_counts.SplitCounts(trees.forest, range(600), 1).counts
    assert len(counts.counts) <= len(first) + 200 < len(exact) / 10
    assert all(counts.counts[split] == exact[split] for split in first)


def test_memory_does_not_follow_the_trees_that_are_thinned_out(write, monkeypatch):
    monkeypatch.setattr(thinning, "_HELD_BYTES", 1000)
    monkeypatch.setattr(sample, "_BATCH_BYTES", 500_000)
    monkeypatch.setattr("gtp_cli.api.diagnose.USUAL_LENGTH", 20)
    write("t", lines(tree.replace("A", "A" * 20_000) for tree in draws(1, 1500)))
    diagnosed(write("warm", lines(draws(1, 10))))
    tracemalloc.start()
    assert diagnosed("t").chains[0].counted == 1500
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10e6  # of 30 MB


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (nexus(draws(1, 40), [*range(20)] * 2), "tree 21 (line 23): the state goes back from 19 to 0"),
        (nexus(draws(1, 40), [*range(30), *range(20, 30)], "gen.{}"), "goes back from 29 to 20"),
        *(
            (nexus(draws(1, 40), [*range(20)] * 2, name), "goes back from 19 to 0")
            for name in ("gen.{}.{{0,1}}", "t_{}", "tree.{}.883.39", "TREE_{}")
        ),
        (nexus(draws(1, 20), range(20)) + nexus(draws(2, 20), range(20, 40)), "line 24: a second #NEXUS"),
        (
            "Iteration\tpsi\n" + lines(f"{step % 20}\t{tree}" for step, tree in enumerate(draws(1, 40))),
            "tree 21",
        ),
    ],
    ids=["BEAST", "MrBayes", "ExaBayes", "p4", "BayesPhylogenies", "RevBayes NEXUS", "cat", "RevBayes"],
)
def test_a_restart_is_warned_of_where_the_file_is_taken_as_a_chain(gtp, write, text, words):
    write("t", text)
    for arguments in (["diagnose"], ["diagnose", "--burnin", 2], ["mean", "--burnin", "10%"]):
        assert gtp(*arguments, "t").err.count(words) == 1
    assert "Not one run" in as_text(diagnosed_quietly("t"))
    assert len(gtp_cli.read_trees("t")) == 40  # with no warning


def diagnosed_quietly(file):
    with pytest.warns(gtp_cli.GtpWarning):
        return diagnosed(file)


RUN = draws(1, 400)


@pytest.mark.parametrize(
    ("other", "burnin"),
    [(RUN, 0), (RUN[:250], 0), (RUN[:60], "25%"), (RUN[101::3], 0)],
    ids=["copy", "earlier copy", "earlier than the burn-in", "resampled"],
)
def test_a_copy_adds_nothing_and_fails(write, other, burnin):
    found = diagnosed(write("a", lines(other)), write("b", lines(RUN)), burnin=burnin)
    assert found.ess == pytest.approx(diagnosed("b", burnin=burnin).ess)
    assert not found.passed
    assert "has the same trees as chain" in found.cautions[0]


def test_a_file_joined_to_itself_counts_once(write):
    found = diagnosed(write("a", lines(RUN[:150] * 2)))
    assert found.ess < 200
    assert "50% of the trees of a repeat" in found.cautions[0]


@pytest.mark.parametrize("spread", [0, 1e-5, 0.05], ids=["no lengths", "few lengths", "real lengths"])
def test_runs_of_their_own_are_no_copies(write, spread):
    files = [write(str(seed), lines(draws(seed, 300, spread=spread))) for seed in range(6)]
    assert diagnosed(*files).cautions == ()


def test_two_halves_of_one_run_are_no_copies(write):
    trees = gtp_cli.read_trees(write("t", lines(RUN)))
    assert gtp_cli.diagnose([trees[:200], trees[200:]]).cautions == ()


def test_one_split_in_dispute_among_many_fails_on_a_line_of_its_own(gtp, write):
    def with_many_taxa(tree):
        for taxon in range(150):
            tree = tree.replace("D:", f"(t{taxon}:1,D:1):")
        return tree

    rng = random.Random(1)
    for name, pair in (("a", "(x:1,y:1):0.001,z:1"), ("b", "(x:1,z:1):0.001,y:1")):
        write(
            name, lines(with_many_taxa(tree).replace("A:", f"({pair}):") for tree in draws(rng.random(), 200))
        )
    record = json.loads(gtp("diagnose", "a", "b", "--format", "json").out)
    assert [check for check, passes in record["checks"].items() if not passes] == ["split_gap"]
    assert (record["split_gap"], record["passed"]) == (pytest.approx(20, rel=0.15), False)
    assert "4.5 or less   FAILS" in gtp("diagnose", "a", "b").out


@pytest.mark.parametrize("taxa", [3, 40])
def test_there_is_no_asdsf_over_no_splits(write, taxa):
    found = diagnosed(*(write(str(seed), random_sample(seed, 200, taxa)) for seed in (1, 2)))
    assert (found.asdsf, found.max_sdsf, found.checks["asdsf"]) == (None, None, False)
    assert "There is no ASDSF" in as_text(found)


def test_a_figure_that_fails_never_looks_like_its_threshold():
    found = diagnosed(EXAMPLES / "long1.t", EXAMPLES / "long2.t", burnin=100)
    report = as_text(replace(found, asdsf=0.010004, psrf=1.01001))
    assert "0.0101  0.01 or less  FAILS" in report
    assert "1.0101  1.01 or less  FAILS" in report


def test_burnin_past_a_file_that_is_read_twice(write, monkeypatch):
    monkeypatch.setattr(thinning, "_HELD_BYTES", 100)
    with pytest.raises(gtp_cli.GtpError, match="no trees are left of 400 trees"):
        diagnosed(write("t", lines(RUN)), burnin=500)


@pytest.mark.parametrize("place", [1500, 1501, 1502])
def test_a_fault_is_warned_of_whether_or_not_thinning_keeps_its_tree(write, place):
    run = draws(1, 3000)
    run[place] = run[place].replace("D:", "D:-")
    with pytest.warns(gtp_cli.GtpWarning, match="negative") as caught:
        diagnosed(write("t", lines(run)))
    assert len(caught) == 1


def test_a_shuffled_sample_is_no_restarted_run(write):
    write("t", nexus(draws(1, 200), random.Random(1).sample(range(0, 200_000, 1000), 200)))
    with pytest.warns(gtp_cli.GtpWarning, match="the states are out of order"):
        report = as_text(diagnosed("t"))
    assert "Out of order" in report
    assert "start again" not in report
    assert "no sign of trouble" not in report


@pytest.mark.parametrize(("name", "is_posterior"), [("STATE_{}", True), ("gene{}", False)])
def test_outliers_of_a_posterior_are_not_blamed_on_their_alignment(gtp, write, name, is_posterior):
    trees = ["((A:9,B:1):1,C:1,D:1);", *draws(1, 39, rival=0)]
    said = " ".join(gtp("outliers", write("t", nexus(trees, range(0, 40_000, 1000), name))).err.split())
    assert ("These trees come from a sampler" in said) == is_posterior
    assert ("Check" in said) != is_posterior
