"""Input that looks like something else: each doubt is raised where it is due, and nowhere else."""

from pathlib import Path

import numpy as np
import pytest

import gtp_cli
from gtp_cli.writing import scenes
from gtp_cli.writing.colours import by_label
from tests.samples import random_sample

LABELLED = "(((A:1,B:1){}:2,C:3){}:3,((D:1,E:1){}:2,(F:1,G:1){}:2){}:3,H:6);"
NUMBERED = "((({}:1,{}:2):3,{}:4):1,({}:5,{}:6):7,({}:1,({}:2,{}:3):4):5);"


@pytest.mark.parametrize(
    "labels",
    [["'14'", "'13'", "'25'", "'120'", "'137'"], [1, 2, 3, 4, 5], [0, 1, 2, 4, 5], [10, 9, 12, 13, 11]],
)
def test_numbers_of_nodes_are_not_taken_for_support_in_silence(gtp, write, labels):
    done = gtp("mean", write("a", LABELLED.format(*labels)), "--min-support", 70, "--strict", code=1)
    assert "look like the numbers of nodes" in done.err


@pytest.mark.parametrize(
    ("labels", "limit"),
    [
        ([96, 97, 98, 99, 100], 70),
        ([14, 13, 25, 100, 61], 70),
        ([3, 9, 14, 6, 11], 70),
        ([998, 1000, 640, 873, 412], 700),
        ([0, 1, "", "", ""], 0.5),
    ],
)
def test_real_support_raises_nothing(gtp, write, labels, limit):
    done = gtp("mean", write("a", LABELLED.format(*labels)), "--min-support", limit, "--strict")
    assert "warning" not in done.err


@pytest.mark.parametrize(("label", "shown"), [("35_40", "labels such as '35_40'"), ("[&boot=0.4]", "'boot'")])
def test_support_that_was_not_understood_is_shown(gtp, write, label, shown):
    assert shown in gtp("mean", write("a", LABELLED.format(*[label] * 5)), "--min-support", 70).err


def test_tips_that_count_from_0_and_from_1(gtp, write):
    write("a", NUMBERED.format(*range(8)) + NUMBERED.format(*range(1, 9)))
    assert "shifted by one" in gtp("matrix", "a", code=1).err
    assert "--rename" in gtp("matrix", "a", "--prune", "common", "--strict").err
    write("b", NUMBERED.format(*range(8)) + NUMBERED.format(*range(7), 8))
    assert "shifted" not in gtp("matrix", "b", "--prune", "common").err


@pytest.mark.parametrize(("fork", "code"), [("n2", 0), ("", 1), ("95", 1)])
def test_a_name_on_a_node_with_one_child_is_a_label_if_the_forks_have_names(gtp, write, fork, code):
    done = gtp("check", write("a", f"(((A:1,B:2):1)n3:2,C:4,(D:5,E:6){fork}:7)root;"), "--strict", code=code)
    assert "one child" in done.out + done.err


def test_a_semicolon_in_a_name_is_named(gtp, write):
    assert "semicolon" in gtp("mean", write("a", "((Otu1;size=11;:1,B:2):3,C:4,D:5);"), code=1).err


@pytest.mark.parametrize("every", [1, 3])
def test_burn_in_spares_a_summary_tree_only_beside_a_run(write, every):
    files = [write("chain", random_sample(1, 40, 6)), write("mcc", random_sample(2, 1, 6))]
    trees = gtp_cli.read_trees(files, burnin=10, every=every)
    assert (len(trees), trees.names[-1]) == (30 // every + 1, "mcc")
    with pytest.raises(gtp_cli.GtpError, match="no trees are left of 1 tree"):
        gtp_cli.read_trees([files[1], write("other", random_sample(3, 1, 6))], burnin=10)


def test_a_tree_that_is_alone_in_its_group_is_named_on_a_map(write):
    trees = gtp_cli.read_trees(write("chain", random_sample(1, 40, 6)))
    groups = by_label(np.array([1] * 39 + [2]), "file", "others")
    assert scenes.of_map(gtp_cli.embed(trees), groups).flagged[0] == 39


@pytest.mark.parametrize(
    "name", ["Salix_×_rubens", "A+B", "a=b", "x{1}", "iso#1", "a*", "a\\b", "50%", "a&b"]
)
@pytest.mark.parametrize("quote", ["", "'"])
def test_a_name_is_written_with_quotes_only_if_it_came_with_them(gtp, write, name, quote):
    label = f"{quote}{name}{quote}"
    write("a", f"(({label}:1,B:2):3,C:4,(D:5,E:6):7);(({label}:2,C:2):3,B:4,(D:5,E:6):7);")
    for command in (["mean"], ["path", "--at", 0.5]):
        gtp(*command, "a", "-o", "out")
        text = Path("out").read_text()
        assert (f"{label}:" in text, text.count("'")) == (True, 2 * len(quote))
        assert gtp_cli.read_trees("out").taxa == gtp_cli.read_trees("a").taxa
