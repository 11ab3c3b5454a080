"""Which trees gtp compare takes for a pair."""

import warnings

import pytest

import gtp_cli
from gtp_cli.reading.sources.templates import Template

TREE = "((A:1,B:1):1,C:1,D:1);\n"


@pytest.fixture
def paired(write):
    """Writes the files (a name, or a name and its text), and gives each row's source and reference's file."""

    def paired(files, estimates, references=None, **options):
        for file in files.split() if isinstance(files, str) else files:
            write(*((file, TREE) if isinstance(file, str) else file))
        with warnings.catch_warnings(action="error" if options.get("strict") else "ignore"):
            paired.result = result = gtp_cli.compare(estimates, references, **options)
        files = result.pairs.trees.files
        return [
            f"{source} {files[reference] if is_scored else 'NA'}"
            for source, reference, is_scored in zip(
                result.source, result.pairs.references, result.is_scored, strict=True
            )
        ]

    return paired


@pytest.mark.parametrize(
    ("template", "path", "cuts"),
    [
        ("{a}_{b}.t", "n_10_x.t", ["n_10 x", "n 10_x"]),
        ("{a}/{a}_{b}.t", "n_1/n_1_x_y.t", ["n_1 x_y"]),
        ("r{a}*.t", "r10.t", ["10"]),
        ("r{a}{b}", "r10", ["1 0"]),
        ("**/r{a}.t?", "x/y/r7.tr", ["7"]),
        ("./[xy]{a}//t", "./x2/t", ["2"]),
    ],
)
def test_the_ways_to_cut_a_path(write, template, path, cuts):
    write(path, TREE)
    assert {
        file: [" ".join(cut.values()) for cut in own] for file, own in Template(template).files().items()
    } == {path: cuts}


def test_fields_pair_in_the_order_of_numbers_and_a_failed_replicate_keeps_its_row(paired):
    files = [
        "e/r10_a",
        "e/r1_a",
        "e/r1_b",
        ("e/r2_a", ""),
        ("e/r2_b", "NA\n"),
        "e/r5_a",
        "t/r1",
        "t/r2",
        "t/r10",
    ]
    assert paired(files, "e/r{rep}_{method}", "t/r{rep}") == [
        *("e/r1_a t/r1", "e/r1_b t/r1", "e/r2_a NA", "e/r2_b NA", "e/r5_a NA", "e/r10_a t/r10", "e/r10_b NA")
    ]
    assert paired.result.fields["rep"] == ("1", "1", "2", "2", "5", "10", "10")


def test_the_references_decide_how_a_path_is_cut_or_else_it_is_an_error(paired):
    assert paired("e/n_10_iq_tree t/n_10", "e/{id}_{method}", "t/{id}", strict=True) == [
        "e/n_10_iq_tree t/n_10"
    ]
    assert paired.result.fields == {"id": ("n_10",), "method": ("iq_tree",)}
    with pytest.raises(
        gtp_cli.GtpError, match=r"id = n_10_iq, method = tree .* or as id = n_10, method = iq_tree"
    ):
        paired("t/n_10_iq", "e/{id}_{method}", "t/{id}")


@pytest.mark.parametrize(
    ("files", "estimates", "references", "expected"),
    [
        ("1/a.t 1/true.t", "{rep}/{method}.t", "{rep}/true.t", ["1/a.t 1/true.t"]),
        ("r1.t r1_a.t", "r{rep}_{method}.t", "r{rep}.t", ["r1_a.t r1.t"]),
        ("e/r12.t e/r1.t t/r1.t", "e/r{rep}*.t", "t/r{rep}.t", ["e/r1.t t/r1.t", "e/r12.t NA"]),
        # Within a field's value, names count before places.
        (
            "e/1/g1.t e/1/g3.t t/1/g1 t/1/g2",
            "e/{n}/*",
            "t/{n}/*",
            ["e/1/*  NA", "e/1/g1.t t/1/g1", "e/1/g3.t NA"],
        ),
        ("e/1/g10_a e/1/g2_a t/1/g2 t/1/g10", "e/{n}/*", "t/{n}/*", ["e/1/g2_a t/1/g2", "e/1/g10_a t/1/g10"]),
        (
            "a/g1.x.t a/g2.x.t b/g2.t t/g1.n t/g2.n",
            "[ab]/*",
            "t/*",
            ["a/g1.x.t t/g1.n", "a/g2.x.t t/g2.n", "b/g2.t t/g2.n", "None NA"],
        ),
        ("b a t", ["b", "a", "gone"], "t", ["b t", "a t", "gone NA"]),
    ],
)
def test_layouts(paired, files, estimates, references, expected):
    assert paired(files, estimates, references) == [" ".join(row.split()) for row in expected]


def test_named_trees_pair_by_name_whatever_their_order(paired):
    paired([("e", f"x\t{TREE}y_1\t{TREE}z\tNA\n"), ("t", f"z\t{TREE}y 1\t{TREE}x\t{TREE}")], "e", "t")
    assert paired.result.reference == ("t_x", "y 1", "t_z")


def test_a_line_keeps_its_partner_after_a_burnin_and_after_an_exclusion(paired):
    paired([("e", TREE * 4), ("t", TREE * 4)], "e", "t", burnin=1, exclude=["e_3"], strict=True)
    assert paired.result.reference == ("t_2", "t_3", "t_4")
    assert paired.result.is_scored.tolist() == [True, False, True]


def test_an_empty_list_has_a_row_for_each_reference(paired):
    assert paired([("a", TREE * 2), ("b", ""), ("t", TREE * 2)], ["a", "b"], "t") == [
        "a t",
        "a t",
        "b NA",
        "b NA",
    ]


def test_paired_goes_by_numbers_and_warns_if_they_are_out_of_step(paired):
    assert paired("e/r10_a e/r1_a t/r1 t/r10", "e/*", "t/*", paired=True, strict=True) == [
        "e/r1_a t/r1",
        "e/r10_a t/r10",
    ]
    with pytest.raises(gtp_cli.GtpError, match="out of step: e/r10_a meets t/r2"):
        paired("e/r11_a t/r2", "e/*", "t/*", paired=True, strict=True)


def test_adjacent_files_go_by_their_numbers(paired):
    assert paired("w1 w10 w2", ["w1", "w10", "w2"], adjacent=True) == ["w2 w1", "w10 w2"]


@pytest.mark.parametrize(
    ("files", "estimates", "references", "message"),
    [
        (
            "e/r1_a.t e/r1_b.t e/r2_a.t t/r1.n t/r2.n",
            "e/*",
            "t/*",
            "'e/r{id}_{method}.t' --against 't/r{id}.n'",
        ),
        ("e/r01 e/r02 t/r001 t/r1 t/r2", "e/r{n}", "t/r{n}", "{n} is 01, 02"),
        ("e/a e/b t/1 t/2", "e/{x}", "t/{y}", "--paired"),
        ([("e", TREE * 2), ("t", TREE * 3)], "e", "t", "3 trees in 1 file, without names"),
        ([("e", f"a\t{TREE}b\t{TREE}"), ("t", f"a\t{TREE}a\t{TREE}")], "e", "t", "more than once: a"),
        (
            [("e1", TREE * 2), ("t1", TREE * 3)],
            "e{n}",
            "t{n}",
            "for n = 1 there are 2 estimates and 3 references",
        ),
        ("e/1/g1_a e/1/g3_a e/1/g4_a t/1/g1 t/1/g2 t/1/g3", "e/{n}/*", "t/{n}/*", "out of step"),
        ("t", "t", "t", "this is a reference"),
        ("t", "gone", "t", "cannot be read"),
        ("e1 t1", "e{taxa}", "t{taxa}", "name of a column"),
        ("t", "e{n}", "t", "no file fits"),
        ([("e", "failed\n"), "f", "t"], ["e", "f"], "t", "e: no trees found"),
    ],
)
def test_nothing_is_guessed(paired, files, estimates, references, message):
    with pytest.raises(gtp_cli.GtpError) as error:
        paired(files, estimates, references)
    assert message in str(error.value)
