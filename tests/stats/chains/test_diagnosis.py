import json
import random
import statistics
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

import gtp_cli
from gtp_cli.stats.chains import mixing
from tests.samples import EXAMPLES, newick, perturbed, random_sample, random_tree, read


def spread(d, trees):
    return sum(d[i, j] ** 2 for i, j in permutations(trees, 2)) / (2 * len(trees) * (len(trees) - 1))


def plain_ess(d):
    n = len(d)
    rho = [1]
    for t in range(1, n - 5):
        first, last = spread(d, range(n - t)), spread(d, range(t, n))
        apart = statistics.mean(d[i, i + t] ** 2 for i in range(n - t))
        rho.append((first + last - apart) / (2 * (first * last) ** 0.5) if first and last else 1)
    total, least = 0, 2
    for pair in map(sum, zip(rho[::2], rho[1::2], strict=False)):
        if pair < 0:
            break
        least = min(least, pair)
        total += least
    return n / (2 * total - 1)


def wandering(seed, count):
    rng, tree = random.Random(seed), random_tree(random.Random(0), 7)
    return [newick(tree := perturbed(rng, tree, share=0.05)) for _ in range(count)]


@pytest.mark.parametrize("seed", range(3))
def test_each_statistic_against_its_definition(seed):
    texts = [wandering(3 * seed + chain, count) for chain, count in enumerate([21, 30, 26])]
    chains = [read(*text) for text in texts]
    found = gtp_cli.diagnose(chains)
    for chain, trees in zip(found.chains, chains, strict=True):
        assert chain.ess == pytest.approx(plain_ess(gtp_cli.distance_matrix(trees).values))
        assert chain.topology_ess == pytest.approx(
            plain_ess(gtp_cli.distance_matrix(trees, metric="rf").values)
        )
    d = gtp_cli.distance_matrix(read(*texts[0], *texts[1], *texts[2])).values
    halves = [range(10), range(11, 21), range(21, 36), range(36, 51), range(51, 64), range(64, 77)]
    within = statistics.mean(spread(d, half) for half in halves)
    assert found.psrf == pytest.approx((spread(d, [i for half in halves for i in half]) / within) ** 0.5)
    frequencies = {
        split: [statistics.mean(split in tree.splits() for tree in trees) for trees in chains]
        for split in {split for trees in chains for tree in trees for split in tree.splits()}
    }
    deviations = [statistics.stdev(values) for values in frequencies.values() if max(values) >= 0.1]
    assert (found.asdsf, found.max_sdsf) == pytest.approx((statistics.mean(deviations), max(deviations)))
    assert statistics.stdev(found.disputed[0].frequencies) == pytest.approx(max(deviations))
    assert all(split.frequencies == pytest.approx(frequencies[split.taxa]) for split in found.disputed)


@pytest.mark.parametrize("correlation", [0, 0.5, 0.9])
def test_the_ess_of_chains_with_known_autocorrelation(correlation):
    sizes = []
    for seed in range(12):
        lengths = np.random.default_rng(seed).standard_normal((600, 8))
        for step in range(1, 600):
            lengths[step] = correlation * lengths[step - 1] + (1 - correlation**2) ** 0.5 * lengths[step]
        squares = ((lengths[:, None] - lengths) ** 2).sum(axis=2)  # within one topology, tree space is flat
        sizes.append(mixing.effective_size(mixing.autocorrelation(squares)))
    assert np.mean(sizes) == pytest.approx(600 * (1 - correlation) / (1 + correlation), rel=0.15)


@pytest.mark.parametrize(
    ("chains", "burnin", "passed", "words"),
    [
        ("long1 long2", "25%", True, "no sign of trouble"),
        ("long1 stray", "25%", False, "disagree about splits"),
        ("run1 run2", "25%", False, "too short"),
        ("run1 run2", "0", False, "Drop more burn-in"),
    ],
)
def test_verdicts(gtp, chains, burnin, passed, words):
    arguments = ["diagnose", *(EXAMPLES / f"{name}.t" for name in chains.split()), "--burnin", burnin]
    report = " ".join(gtp(*arguments).out.split())
    assert words in report
    assert ("disagree" in report) == ("stray" in chains)
    record = json.loads(gtp(*arguments, "--format", "json").out)
    assert record["passed"] is passed
    assert all(chain["suggested_burnin"] > 3 for chain in record["chains"])


def test_chains_that_differ_in_lengths_alone(gtp, write):
    rng = random.Random(1)
    for name, rate in (("a", 1), ("b", 2)):
        write(name, "".join(f"((A:{rate + rng.random() / 9},B:1):1,C:1,D:1);" for _ in range(150)))
    assert "disagree about branch lengths" in gtp("diagnose", "a", "b").out
    assert gtp_cli.diagnose(gtp_cli.read_trees(["a", "a"])).topology_ess is None
    assert not gtp_cli.diagnose(gtp_cli.read_trees("a")).checks["topology_ess"]


@pytest.mark.parametrize("other", ["stuck", "moving"])
def test_a_stuck_chain_never_passes(gtp, write, other):
    write("stuck", wandering(0, 1)[0] * 300)
    write("moving", "".join(wandering(0, 40)))
    assert "stuck never change" in gtp("diagnose", "stuck", other, "--plot", "p.svg").out
    assert "moving" in Path("p.svg").read_text() or other == "stuck"
    record = json.loads(gtp("diagnose", "stuck", other, "--format", "json").out, parse_constant=pytest.fail)
    assert (record["passed"], record["chains"][0]["topology_ess"], len(record["chains"])) == (False, None, 2)


def test_long_chains_are_thinned_unless_every_is_given(gtp, write):
    rng = random.Random(1)
    write("t", "(A:50,B:1,C:1);" * 700 + "".join(f"(A:{rng.random()},B:1,C:1);" for _ in range(2300)))
    done = gtp("diagnose", "t", "--format", "json")
    (chain,) = json.loads(done.out)["chains"]
    assert "thinned" in done.err
    assert chain["trees"] == gtp_cli.diagnose(gtp_cli.read_trees("t")).chains[0].trees == 1000
    assert 700 <= chain["suggested_burnin"] < 730
    assert "  1,500  " in gtp("diagnose", "t", "--every", 2).out


@pytest.mark.usefixtures("_eager_workers")
def test_long_chains_are_read_alike_by_several_processes(gtp, write):
    chains = [write(f"run{seed}", random_sample(seed, 30, 12) * 70) for seed in (1, 2)]
    one, two = (json.loads(gtp("diagnose", *chains, "--format", "json", "-j", jobs).out) for jobs in (1, 2))
    assert [(chain["trees"], chain["counted"]) for chain in two["chains"]] == [(1050, 2100)] * 2
    assert (one["asdsf"], one["chains"]) == (two["asdsf"], two["chains"])


def test_refusals(gtp, three):
    assert "three.nwk: a chain of 3 trees is too short" in gtp("diagnose", three, code=1).err
    assert "one space" in gtp("diagnose", three, "--prune", "pairwise", code=2).err
