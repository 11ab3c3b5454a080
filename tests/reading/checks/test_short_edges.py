"""--min-length, and the note that names it."""

import random
import re
from pathlib import Path

import pytest

from tests.samples import newick, perturbed, random_tree, read, similar_sample


@pytest.mark.parametrize(
    ("text", "options", "splits"),
    [
        ("((A:0.1,B:1):0.4,C:1,(D:1,E:1):0.5);", {}, {("D", "E"): 0.5}),
        ("((A:1,B:1):0.4,C:1,(D:1,E:1):7);", {"ignore_lengths": True}, {("D", "E"): 1}),
        ("((A:1,B:1),C:1,(D:1,E:1):0.1);", {"missing_length": 0.1}, {("A", "B"): 0.1}),
        ("((A:1,B:1):0.25,(C:1,D:1):0.25);", {}, {("C", "D"): 0.5}),
        ("((A:1,B:1):0.25,(C:1,D:1):0.75);", {"rooted": True}, {("C", "D"): 0.75}),
        ("(((A:1,B:1):0.25):0.25,C:1,D:1);", {}, {("C", "D"): 0.5}),
        ("((A:1,B:1)99:0.1,(C:1,D:1)10:1,(E:1,F:1)99:1);", {"min_support": 50}, {("E", "F"): 1}),
    ],
)
def test_interior_edges_under_the_limit_are_collapsed(text, options, splits):
    (tree,) = read(text, min_length=0.5, **options)
    assert tree.splits() == splits


def test_leaf_edges_stay_also_beside_the_root():
    (tree,) = read("(A:0.1,(B:0.1,C:1,D:1):0.1);", min_length=0.5)
    assert tree.leaf_lengths() == {"A": 0.2, "B": 0.1, "C": 1, "D": 1}


def test_clean_genes_can_be_written_without_them(gtp, write):
    genes = write("genes", "((A:1,B:1):1e-06,(C:1,D:1):1,(E:1,F:1):1);\n" * 6)
    gtp("genes", genes, "--min-length", "1e-5", "--collapse", "--clean", "clean")
    assert Path("clean").read_text().splitlines()[0] == "(A:1,B:1,(C:1,D:1):1,(E:1,F:1):1);"


def with_random_resolutions(seed, placeholder, unit):
    """Trees that agree on their real edges, and resolve each polytomy in a way of their own."""
    rng = random.Random(seed)
    backbone = newick(random_tree(rng, [f"g{group}" for group in range(5)], "equal"), 10 * unit)

    def resolved(group):
        clade = newick(random_tree(rng, [f"{group[0]}_{n}" for n in range(6)], "equal"))[:-1]
        return clade.replace(":0.1", f":{placeholder}")

    return "".join(re.sub(r"g\d", resolved, backbone) + "\n" for _ in range(6))


@pytest.mark.parametrize(("placeholder", "unit"), [(1e-6, 0.01), (1e-6, 3.3e-5), (0, 0.01)])
def test_a_note_names_the_option_where_random_resolutions_make_the_differences(gtp, write, placeholder, unit):
    file = write("t", with_random_resolutions(1, placeholder, unit))
    for command in (
        ["compare", file, "--adjacent"],
        ["matrix", file, "--metric", "quartet", "--ignore-lengths"],
    ):
        assert "add --min-length" in gtp(*command, "--strict").err
        assert "add --min-length" not in gtp(*command, "--min-length", "1e-5").err
    assert ("add --min-length" in gtp("matrix", file, "--metric", "nrf").err) == bool(placeholder)
    assert "--min-length" not in gtp("matrix", file).err


@pytest.mark.parametrize("scale", [1, 1e-3, 1e-4, 1e-5, 1e-7])
def test_trees_that_are_just_small_get_no_note(gtp, write, scale):
    rng = random.Random(1)
    first = random_tree(rng, 40)
    file = write("t", "".join(newick(perturbed(rng, first), scale) + "\n" for _ in range(10)))
    assert "--min-length" not in gtp("compare", file, "--adjacent").err


def test_placeholders_on_which_the_trees_agree_get_no_note(gtp, write):
    twins = similar_sample(1, 6, 12).replace("t0:", "((x:1e-6,y:1e-6):1e-6,z:1e-6):")
    assert "--min-length" not in gtp("matrix", write("t", twins), "--metric", "rf").err
