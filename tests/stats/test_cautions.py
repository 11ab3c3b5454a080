"""Each warning both ways."""

import random
import re

import pytest

import gtp_cli
from benchmarks import gene_trees
from tests.samples import EXAMPLES, newick, random_sample, random_tree, read, similar_sample

COMMANDS = [gtp_cli.outliers, gtp_cli.cluster, gtp_cli.nearest]


def sample(change=lambda number, tree: newick(tree)):
    rng = random.Random(1)

    def noisy(node):
        return (
            node if isinstance(node, str) else [(noisy(child), rng.uniform(0.08, 0.12)) for child, _ in node]
        )

    centre = random_tree(rng, 14)
    return [change(number, noisy(centre)) for number in range(40)]


def lengthened(every, length):
    return lambda number, tree: newick(
        gene_trees.replaced(tree, {"t3": [("t3", length * (number % every == 0))]})
    )


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("change", "words", "remedy"),
    [
        (lambda number, tree: newick(tree, 1 + 2 * (number % 2)), "rate", "temper"),
        (lengthened(2, 3.0), "edge", None),
        (lengthened(40, 30.0), "edge", None),
        (
            lambda n, tree: newick(gene_trees.without(tree, {f"t{i}" for i in range(10 * (n == 0))})),
            "sparse",
            "fill",
        ),
    ],
)
def test_what_drives_a_result_is_named_with_its_remedy(command, change, words, remedy):
    texts = sample(change)
    caution = command(read(*texts, prune="pairwise")).cautions[0]
    assert words in caution.partition(". ")[0]
    assert f"--{remedy or 'temper'}" in caution
    if remedy:
        assert not any(f"--{remedy}" in other for other in command(read(*texts, **{remedy: True})).cautions)


@pytest.mark.parametrize("command", [*COMMANDS, gtp_cli.mean, gtp_cli.embed, gtp_cli.logmap, gtp_cli.project])
def test_an_even_sample_gets_none(command):
    assert command(read(*sample())).cautions == ()


@pytest.mark.parametrize("command", ["mean", "embed", "logmap", "project"])
def test_the_tree_that_holds_the_variance_is_named(gtp, write, command):
    done = gtp(command, write("t", "".join(sample(lengthened(40, 30.0)))), "--strict")
    assert re.search(r"warning: one tree, t_1, holds 9\d% of the variance", done.err)
    assert "warning" not in gtp("mean", "t", "--median").err


def test_a_huge_edge_is_the_cause_under_normalize_too(gtp, write):
    done = gtp("outliers", write("t", "".join(sample(lengthened(40, 30.0)))), "--normalize")
    assert done.out.splitlines()[1].split("\t")[3:5] == ["yes", "leaf t3"]
    assert "--normalize" not in done.err + gtp("cluster", "t", "--normalize").err


def test_the_table_of_outliers_leaves_them_out(gtp):
    gtp("outliers", EXAMPLES / "genes.nwk", "-o", "odd.tsv")
    assert "mean of 196 trees" in gtp("mean", EXAMPLES / "genes.nwk", "--exclude", "odd.tsv").err


@pytest.mark.parametrize("command", ["embed", "logmap", "project", "matrix"])
def test_maps_and_matrices_tell_of_rates_only_where_there_are_such(gtp, write, command):
    rng = random.Random(1)
    tree = random_tree(rng, 10)
    fast_and_slow = write("rates", "".join(newick(tree, rng.uniform(0.3, 3)) + "\n" for _ in range(20)))
    kind = "note" if command == "matrix" else "warning"
    assert f"gtp: {kind}: rates drive" in gtp(command, fast_and_slow, "--strict").err
    for sound in (similar_sample(1, 20, 10, "few values"), random_sample(1, 20, 20)):
        assert "rates" not in gtp(command, write("sound", sound)).err
