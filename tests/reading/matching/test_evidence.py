"""No estimate is scored against another's reference. Each is a copy of its own, so any distance is wrong."""

import random
from pathlib import Path

import pytest

import gtp_cli
from gtp_cli.text.names import sorted_by_numbers
from tests.reading.matching.layouts import random_layout, tree_of
from tests.samples import newick, perturbed, random_tree, read, similar_sample

pytestmark = pytest.mark.filterwarnings("ignore:.*the scores are NA")


def lines(*names, before=""):
    return "".join(f"{before.format(name)}{tree_of('', name)}\n" for name in names)


@pytest.fixture
def files(write):
    """Writes a file for each id, with so many copies of its tree."""
    return lambda path, ids, copies=1: [write(path.format(name), lines(*[name] * copies)) for name in ids]


def scored(*arguments, **options):
    result = gtp_cli.compare(*arguments, **options)
    assert not result.kf[result.is_scored].any()
    return int(result.is_scored.sum())


def test_random_layouts_are_paired_rightly_or_refused(monkeypatch, tmp_path):
    refused = 0
    for seed in range(150):
        (tmp_path / str(seed)).mkdir()
        monkeypatch.chdir(tmp_path / str(seed))
        layout = random_layout(seed)
        try:
            assert scored(layout.estimates, layout.references, **layout.options) == layout.scorable, seed
        except gtp_cli.GtpError:
            refused += 1
    assert refused <= 3


def test_a_sample_as_long_as_the_references_meets_the_one_of_its_name(files):
    estimates, _ = files("e/rep{}.boot", range(1, 5), copies=3), files("t/rep{}.nwk", range(1, 4))
    assert scored("e/*", "t/*") == scored(estimates, "t/*") == 9


def test_samples_whose_numbers_are_those_of_the_references_are_not_taken_for_lists(files):
    files("e/rep{}_ml.boot", range(1, 4), copies=3), files("t/rep{}.nwk", range(1, 4))
    with pytest.raises(gtp_cli.GtpError, match="out of step"):
        gtp_cli.compare("e/*", "t/*")


def test_a_few_numbered_lists_are_not_taken_for_samples(files, write):
    files("t/g{}.nwk", range(1, 9)), [write(f"e/run{run}.nwk", lines(*range(1, 9))) for run in (1, 2)]
    assert scored("e/run*.nwk", "t/g*.nwk", strict=True) == 16


def test_two_columns_of_names_that_disagree_are_an_error(write):
    write("t", lines("x", before="a\tx\t") + lines("y", before="b\ty\t"))
    write("e", lines("x", before="b\tx\t") + lines("y", before="a\ty\t"))
    with pytest.raises(gtp_cli.GtpError, match="by column 2 it belongs to another"):
        gtp_cli.compare("e", "t")


def test_a_row_index_pairs_only_where_no_column_speaks_against_it(write):
    def table(names):
        return ",gene,tree\n" + "".join(
            f'{row},{name},"{tree_of("", name[0])}"\n' for row, name in enumerate(names)
        )

    assert scored(write("e", table(["a_ml", "b_ml", "c_ml"])), write("t", table("abc")), strict=True) == 3
    for shuffled, true in ((["b_ml", "a_ml", "c_ml"], "abc"), ("abab", "aabb")):
        with pytest.raises(gtp_cli.GtpError, match="meets"):
            gtp_cli.compare(write("e", table(shuffled)), write("t", table(true)))


def test_windows_pair_by_their_starts_and_not_a_start_with_an_end(write):
    rows = [f"chr1\t{start}\t{start + 10}\t{tree_of('', start)}\n" for start in range(0, 60, 10)]
    assert scored(write("e", "".join(rows[4:0:-1])), write("t", "".join(rows))) == 4


@pytest.mark.parametrize("paths", [("e/{n}/*", "t/{n}/*"), ("e/*/g{k}", "t/*/g{k}"), ("e/**", "t/**")])
@pytest.mark.parametrize("true", [["A/g1", "A/g2", "B/g1"], ["A/g1", "B/g1"], ["A/g1", "B/g2"]])
def test_an_estimate_does_not_get_the_reference_that_is_left(files, paths, true):
    files("e/{}", ["A/g1", "A/g2", "B/g1", "B/g2"]), files("t/{}", true)
    assert scored(*paths) == len(true)


def test_one_reference_that_is_named_meets_all_and_one_that_a_pattern_found_its_own(files):
    files("e/g{}", (1, 2, 3)), files("t/g{}", [1])
    assert scored("e/*", "t/*") == 1
    assert gtp_cli.compare("e/*", "t/g1").is_scored.all()


def test_a_name_ends_at_its_first_dot_only_where_nothing_speaks_against_that(files, write):
    files("t/{}.nwk", ["g1", "g2"]), [write(f"e/{name}.100.tre", lines(name)) for name in ("g1", "g2")]
    assert scored("e/*", "t/*", strict=True) == 2
    files("a/{}.tre", ["s0.5", "s1.25"]), files("b/{}.nwk", ["s0.1", "s1.0"])
    with pytest.raises(gtp_cli.GtpError, match="not clear"):
        gtp_cli.compare("a/*", "b/*")


@pytest.mark.parametrize(
    "names",
    [
        ["w2", "w10", "x1"],
        ["s0.05", "s0.1", "s0.25", "s0.5", "s1", "s1.5", "s10"],
        ["chr1.1", "chr1.2", "chr1.10", "chr2.1"],
    ],
)
def test_files_are_sorted_by_their_numbers(names):
    assert sorted_by_numbers(sorted(names, reverse=True)) == names


def test_only_files_in_the_order_of_text_are_sorted_and_a_note_says_so(gtp, files, write):
    own_order, in_text_order = files("g{}", [30, 4, 100]), ["g100", "g30", "g4"]
    assert scored(own_order, write("t", lines(30, 4, 100)), paired=True, strict=True) == 3
    assert scored(in_text_order, write("t", lines(4, 30, 100)), paired=True, strict=True) == 3
    assert "order of text" in gtp("compare", *in_text_order, "--adjacent").err
    assert "order of text" not in gtp("compare", *own_order, "--adjacent").err


@pytest.mark.parametrize(
    ("estimates", "references", "options", "count"),
    [
        ([(1, 2, 3, 4), (1, 2, 3, 4)], (1, 2, 3, 4), {}, 8),
        ([(1, 2, 3, 4), (1, 2, 3, 4)], (1, 2, 3, 4), {"every": 2}, 4),
        ([(1, 2, 3), (4, 5, 6)], (1, 2, 3, 4, 5, 6), {"burnin": 1}, 4),
        ([(9, 1, 2), (9, 3, 4)], (1, 2, 3, 4), {"burnin": 1}, 4),
    ],
    ids=["each method", "each, thinned", "together, with their places", "together, after the burn-in"],
)
def test_paired_lists_keep_their_places(write, estimates, references, options, count):
    paths = [write(f"m{number}", lines(*names)) for number, names in enumerate(estimates)]
    assert scored(paths, write("t", lines(*references)), paired=True, strict=True, **options) == count


def test_thinned_trees_have_no_rows(write):
    table = lines("a", "b", "c", "d", before="{}\t")
    assert gtp_cli.compare(write("e", table), write("t", table), every=2, strict=True).name == ("e_a", "e_c")


def test_a_seed_is_no_method(files):
    for path in files("e/r{}_ml", range(8)) + files("e/r{}_nj", range(7)):
        Path(path).rename(f"{path}_{random.Random(path).randrange(10**6)}")
    files("t/r{}", range(8))
    result = gtp_cli.compare("e/r{r}_{method}_{seed}", "t/r{r}")
    assert (len(result), set(result.method), result.source[-1]) == (16, {"ml", "nj"}, "e/r7_nj_{seed}")


def test_leading_zeros_do_not_count_unless_they_tell_files_apart(files):
    files("e/g{:03}", [7, 12]), files("t/g{}", [7, 12])
    assert scored("e/g{n}", "t/g{n}", strict=True) == scored("e/*", "t/*", strict=True) == 2
    files("t/g{:02}", [7])
    with pytest.raises(gtp_cli.GtpError, match="not clear"):
        gtp_cli.compare("e/g{n}", "t/g{n}")


def test_a_field_may_be_narrowed_as_in_snakemake_and_a_number_stays_as_it_is(files):
    files("e/r{}", [-2, 3, "x"]), files("t/r{}", [-2, 3])
    assert gtp_cli.compare(r"e/r{r,-?\d{1,2}}", "t/r{r}", strict=True).fields == {"r": ("3", "-2")}
    with pytest.raises(gtp_cli.GtpError, match="not a regular expression"):
        gtp_cli.compare("e/r{r,[0-}", "t/r{r}")


def test_a_field_that_stands_twice_has_one_value(files):
    files("e/{0}/{0}.tre", "ab"), files("e/a/{}.tre", "b"), files("t/{}", "ab")
    assert gtp_cli.compare("e/{n}/{n}.tre", "t/{n}").source == ("e/a/a.tre", "e/b/b.tre")


def test_a_command_is_suggested_only_if_it_would_pair_the_files(write):
    with pytest.raises(gtp_cli.GtpError) as error:
        gtp_cli.compare(write("a.nex", lines(1, 2)), write("b.nex", lines(1, 2, 3)))
    assert "gtp compare" not in str(error.value)


def test_local_trees_must_span_the_same_sites(write):
    def local_trees(name, *spans):
        return write(name, "".join(lines(place, before=f"[{span}]") for place, span in enumerate(spans)))

    true = local_trees("t", 900, 70, 30)
    with pytest.raises(gtp_cli.GtpError, match="spans the sites from 0 to 100"):
        gtp_cli.compare(local_trees("e", 100, 500, 400), true)
    with pytest.warns(gtp_cli.GtpWarning, match="unequal weights"):
        assert scored("e", true, paired=True) == 3
    assert scored(local_trees("e", 50, 50, 50), local_trees("t", 50, 50, 50), strict=True) == 3


@pytest.mark.parametrize("seed", range(3))
def test_the_trees_show_a_shifted_list_and_nothing_in_a_sound_one(write, seed):
    rng = random.Random(seed)
    true = [random_tree(rng, 25) for _ in range(8)]
    estimates = [newick(perturbed(rng, tree, share=0.15)) + "\n" for tree in true]
    references = write("t", "".join(newick(tree) + "\n" for tree in true))
    (caution,) = gtp_cli.compare(
        write("e", "".join(estimates[1:] + estimates[:1])), references, strict=True
    ).cautions
    assert "far closer to other references" in caution
    assert not gtp_cli.compare(write("e", "".join(estimates)), references).cautions
    alike = similar_sample(seed, 80, 40).splitlines(keepends=True)
    assert not gtp_cli.compare(write("e", "".join(alike[:40])), write("t", "".join(alike[40:]))).cautions


def test_a_reference_without_lengths_gives_no_geodesic(write):
    result = gtp_cli.compare(write("e", "((A:1,B:1):1,C:1,D:1);"), write("t", "((A,B),C,D);"))
    assert (result.rf[0], str(result.geodesic[0])) == (0, "nan")


@pytest.mark.parametrize(
    "options",
    [
        {"rooted": True},
        {"temper": True},
        {"normalize": True, "leaf_edges": False},
        {"temper": True, "ignore_lengths": True},
    ],
    ids=str,
)
def test_trees_in_python_keep_the_options_that_they_were_read_with(options):
    trees = read(similar_sample(1, 4, 9), **options)
    expected = gtp_cli.distance_matrix(trees[1:], trees[:1]).values[:, 0]
    assert gtp_cli.compare(trees[1:], trees[:1]).geodesic == pytest.approx(expected)
    with pytest.raises(gtp_cli.GtpError, match="different options"):
        gtp_cli.compare(trees, read(similar_sample(1, 1, 9)))
