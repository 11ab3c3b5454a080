"""gtp compare at the shell, and the warnings that lead to it from the other commands."""

import os
from pathlib import Path

import pytest

from tests.samples import random_sample

S, T = "((A:1,B:2):3,C:4,(D:5,E:6):7);\n", "((A:1,C:4):2,B:2.5,(D:5,E:6):4);\n"


def rows(text):
    return [line.split("\t") for line in text.splitlines()]


def test_one_pair_by_hand(gtp, write):
    done = gtp("compare", write("a", S), "--against", write("b", T), "--edges", "edges", "--digits", 4)
    # The geodesic is the root of 0.5² + 3² for the lengths, and (3 + 2)² for the interchange.
    assert rows(done.out) == [
        [
            "name",
            "source",
            "reference",
            "taxa",
            "pruned",
            "false_positives",
            "false_negatives",
            "fp_rate",
            "fn_rate",
            "rf",
            "nrf",
            "wrf",
            "kf",
            "geodesic",
            "topology_share",
        ],
        ["a", "a", "b", "5", "0", "1", "1", "0.5", "0.5", "2", "0.5", "8.5", "4.717", "5.852", "0.7299"],
    ]
    assert sorted(row[3:] for row in rows(Path("edges").read_text())[1:]) == [
        ["A,B", "estimate", "3", "NA"],
        ["A,C", "reference", "NA", "2"],
        ["D,E", "both", "7", "4"],
    ]


def test_edges_of_length_0_and_with_none_are_listed(gtp, write):
    done = gtp(
        "compare",
        write("a", "((A,B),C,D);"),
        "--against",
        write("b", "((A:1,B:1):0,C:1,D:1);"),
        "--edges",
        "e",
    )
    assert rows(Path("e").read_text())[1][3:] == ["C,D", "both", "NA", "0"]
    assert rows(done.out)[1][-6:] == ["0", "0", "NA", "NA", "NA", "NA"]


def test_counts_are_never_rounded_and_fields_stay_text(gtp, write):
    for value in ("007", "=1+1", "NA"):
        write(f"e/{value}", random_sample(1, 1, 25))
    done = gtp("compare", "e/{x}", "--against", write("t", random_sample(2, 1, 25)), "--digits", 1)
    assert [(row[0], row[4]) for row in rows(done.out)[1:]] == [("007", "25"), ("_=1+1", "25"), ("_NA", "25")]


def test_the_summary_says_when_a_method_has_skipped_the_hard_pairs(gtp, write):
    for path, text in {"t/1": S, "t/2": S, "a/1": S, "a/2": T, "b/1": S}.items():
        write(path, text)
    command = "compare", "{method}/{rep}", "--against", "t/{rep}"
    said = " ".join(gtp(*command).err.split())
    assert "a 0.250 2.926 2 0 b 0.000 0.000 1 1" in said
    assert "No estimate (1): b/2" in said
    assert "the mean nrf is: a 0.000, b 0.000" in said
    gtp(*command, "--strict", code=1)
    write("b/2", S)
    assert "different pairs" not in gtp(*command, "--strict").err


@pytest.mark.parametrize(
    ("text", "words"),
    [(S[:20], "incomplete"), (S.replace("):3", ":3"), "parenthes"), (S.replace("A", "X"), "extra: 'X'")],
)
def test_one_bad_file_among_many_is_named_and_nothing_is_written(gtp, write, text, words):
    for number in range(300):
        write(f"e/{number}", text if number == 211 else S)
        write(f"t/{number}", T)
    said = gtp("compare", "e/*", "--against", "t/*", "-o", "out", "--edges", "edges", code=1).err
    assert "error: e/211" in said
    assert words in said
    assert sorted(os.listdir()) == ["e", "t"]


@pytest.mark.parametrize(
    "options", ["", "--adjacent --against b", "--adjacent --paired", "--against b --fill", "--against b -o b"]
)
def test_bad_usage(gtp, write, options):
    write("b", T)
    gtp("compare", write("a", S * 2), *options.split(), code=2)


@pytest.mark.usefixtures("_eager_workers")
def test_the_table_is_the_same_on_any_number_of_cores(gtp, write):
    files = write("a", random_sample(1, 800, 60)), "--adjacent", "--digits", 17
    assert gtp("compare", *files, "-j", 1).out == gtp("compare", *files, "-j", 2).out


@pytest.mark.parametrize(
    ("first", "second", "is_out_of_step"),
    [
        ("r1_ml r2_ml r10_ml", "r1.t r2.t r10.t", True),
        ("1 2 4 5", "1 2 3 4", True),
        ("ant_ml cat_ml dog_ml", "ant bee cat", True),
        ("r1_x/t r10_x/t", "r1/t r10/t", True),
        ("r1_ml r2_ml r3_ml", "r1.t r2.t r3.t", False),
        ("r01 r02 r03", "r1 r2 r3", False),
        ("1 2 3", "4 5 6", False),
        ("n1_k2 n2_k1", "n1 n2", False),
        ("ant bee", "cat dog", False),
        ("r2 r3 r4 r5", "r1 r2 r3 r4", True),
        ("tree_0 tree_1 tree_2 tree_3", "tree_1 tree_2 tree_3 tree_4", False),
        ("gen2 gen3 gen4 gen5", "rep1 rep2 rep3 rep4", False),
        ("s2 s4 s6 s8", "s1 s2 s3 s4", False),
        ("chr1_w1 chr1_w2 chr2_w1", "rep1 rep2 rep3", False),
    ],
)
def test_paired_warns_just_when_the_names_are_out_of_step(gtp, write, first, second, is_out_of_step):
    for folder, names in (("e", first), ("t", second)):
        for name in names.split():
            write(f"{folder}/{name}", S)
    for command in (["matrix", "e/**", "--against", "t/**"], ["path", "e/**", "t/**"]):
        assert (
            "gtp compare" in gtp(*command, "--paired", "--strict", code=is_out_of_step).err
        ) == is_out_of_step


def test_the_names_of_the_trees_count_too(gtp, write):
    first = write("a", f"x\t{S}y\t{T}")
    assert (
        "a (x) meets b (y)" in gtp("matrix", first, "--against", write("b", f"y\t{S}x\t{T}"), "--paired").err
    )


def test_replicates_with_their_own_taxa_are_not_told_to_fill_or_to_prune_all_alike(gtp, write):
    both = S + T.replace("E", "F")
    said = gtp("matrix", write("a", both), "--against", write("b", both), "--paired", code=1).err
    assert ("gtp compare" in said, "--fill" in said, "--prune common" in said) == (True, False, False)
    assert "--prune common" in gtp("matrix", "a", "--against", write("c", S * 2), "--paired", code=1).err


@pytest.mark.parametrize(
    ("arguments", "is_expanded"),
    [
        ("e/1.n --against t/1.n t/2.n t/x.n", True),
        ("--against t/1.n t/2.n e/1.n", True),
        ("e/1.n t/2.n --against t/1.n", False),
        ("--against t/x.n t/1.n e/1.n", False),
        ("--against t/1.n t/2.n", False),
        ("e/1.n --against t/1.n --against t/2.n", False),
    ],
)
def test_a_pattern_that_the_shell_expanded_after_against(gtp, write, arguments, is_expanded):
    for path in ("e/1.n", "t/1.n", "t/2.n", "t/x.n"):
        write(path, S)
    assert ("quote it: --against 't/*.n'" in gtp("matrix", *arguments.split()).err) == is_expanded


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ("compare --against t/COX1 t/ND2 e/COX1 e/ND2", 1),
        ("compare --files-from list --against t/COX1 t/ND2", 1),
        ("matrix --against t/COX1 t/ND2 e/COX1", 0),
        ("matrix t/COX1 --against t/ND2 x1", 0),
        ("matrix x1 --against x2 x3", 0),
    ],
)
def test_strict_stops_only_what_a_shell_must_have_expanded(gtp, write, arguments, code):
    for path in ("e/COX1", "e/ND2", "t/COX1", "t/ND2", "x1", "x2", "x3"):
        write(path, S)
    write("list", "e/COX1\ne/ND2\n")
    said = gtp(*arguments.split(), "--strict", code=code).err
    assert "quote it" in said or not code


def test_notes_on_options_that_do_less_than_they_seem_to(gtp, write):
    many, one = write("many", S + T), write("one", T)
    assert "--metric nrf" in gtp("matrix", many, "--metric", "rf", "--normalize").err
    assert "2 trees of --against" in gtp("matrix", many, "--against", many, "--every", 2).err
    assert not gtp("matrix", many, "--against", one, "--burnin", 1, "--metric", "nrf").err
    assert "--against" not in gtp("project", write("more", (S + T) * 3), "--onto", many, "--burnin", 1).err


def test_a_chosen_metric_leads_the_summary_and_quartets_add_a_column(gtp, write):
    command = "compare", write("a", S + T + T.replace("):2", "):0")), "--against", write("b", S)
    done = gtp(*command, "--metric", "quartet")
    # Of the five quartets, the two with A, B and C differ, also where that edge has length 0.
    assert [row[-1] for row in rows(done.out)] == ["quartet", "0", "0.4", "0.4"]
    assert (
        "method mean quartet sd quartet mean nrf mean geodesic pairs missing a 0.2667 0.2309 0.333"
        in " ".join(done.err.split())
    )
    assert gtp(*command, "--metric", "kf").out == gtp(*command).out
    assert "--rooted" in gtp(*command, "--metric", "triplet", code=2).err


def test_the_report_on_adjacent_trees_lists_the_largest_changes(gtp, write):
    ladder = "(((((A:1,{}:1):1,B:1):1,{}:1):1,C:1):1,D:1,E:1);\n"
    usual, moved = ladder.format("X", "Y"), "(((((A:1,B:1):1,Y:1):1,C:1):1,X:1):1,D:1,E:1);\n"
    said = gtp("compare", write("w", usual * 2 + moved * 2), "--adjacent").err
    assert "changes in 1 of 3 steps" in said
    assert "  w_2 to w_3 (nrf 0.75, geodesic 3.46): X\n" in said
    assert "gtp genes" in said
    assert "No tree has another topology" in gtp("compare", write("w", usual * 2), "--adjacent").err


def test_a_table_named_csv_gets_a_note_and_a_matrix_does_not(gtp, write):
    file = write("a", S + T)
    assert "out.csv.gz has tabs" in gtp("compare", file, "--adjacent", "-o", "out.csv.gz", "--strict").err
    assert gtp("matrix", file, "-o", "out.csv").err == ""
