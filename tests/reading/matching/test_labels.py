"""No estimate is scored against another's reference. Each is a copy of its own, so any distance is wrong."""

import random
import re
from itertools import product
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


def test_the_names_count_and_a_column_that_pairs_the_rows_otherwise_gets_a_note(gtp, write):
    write("t", lines("a", before="a\tx\t") + lines("b", before="b\ty\t"))
    write("e", lines("b", before="b\tx\t") + lines("a", before="a\ty\t"))
    assert scored("e", "t", strict=True) == 2
    assert "by column 2 it belongs to another" in gtp("compare", "e", "--against", "t").err
    write("e", lines("b", before="b\ty\t") + lines("a", before="a\ty\t"))
    assert "another" not in gtp("compare", "e", "--against", "t").err


def table(headings, *columns):
    """The text of a table, whose rows have the trees that the last of the `columns` names."""
    rows = ["\t".join([*map(str, row[:-1]), tree_of("", row[-1])]) for row in zip(*columns, strict=True)]
    return "".join(f"{line}\n" for line in [headings.replace(" ", "\t"), *rows])


def test_a_measurement_neither_outvotes_nor_vetoes_the_names(write):
    reps = range(1, 21)
    write("t", table("rep tree", reps, reps))
    assert scored(write("e", table("rep ntaxa tree", reps, [20] * 20, reps)), "t", strict=True) == 20
    write("t", table("gene model tree", "abc", ["GTR", "HKY", "JC"], "abc"))
    write("e", table("gene model tree", "abc", ["HKY", "HKY", "JC"], "abc"))
    assert scored("e", "t", strict=True) == scored("e", "t", paired=True, strict=True) == 3


def test_another_column_counts_only_if_it_tells_the_references_apart_and_reaches_most(write):
    genes = range(1, 7)
    write("t", table("gene tree", genes, genes))
    assert scored(write("e", table("job gene tree", "uvwxyz", genes[::-1], genes[::-1])), "t") == 6
    with pytest.raises(gtp_cli.GtpError, match="not clear"):
        gtp_cli.compare(write("e", table("job seconds tree", "uvwxyz", [2, 2, 3, 3, 3, 9], genes)), "t")


def test_columns_with_the_same_headings_pair_where_one_is_not_enough(write):
    reps, genes = zip(*product((1, 2, 3), repeat=2), strict=True)
    trees = list(zip(reps, genes, strict=True))
    write("t", table("rep gene tree", reps, genes, trees))
    assert scored(write("e", table("gene seconds rep tree", genes, range(9), reps, trees)), "t") == 9
    with pytest.raises(gtp_cli.GtpError, match="fit two references"):
        gtp_cli.compare(write("e", table("a seconds b tree", genes, range(9), reps, trees)), "t")


def test_an_estimate_within_the_folder_of_a_reference_belongs_to_it(files):
    ids = ["high/1", "high/2", "low/1", "low/2"]
    files("sim/{}/t.nwk", ids[:3]), files("sim/{}/k/1/nj.nwk", ids), files("sim/{}/k/2/nj.nwk", ids)
    assert scored("sim/*/*/k/*/nj.nwk", "sim/*/*/t.nwk") == 6


@pytest.mark.parametrize("is_listed", [False, True])
def test_two_readings_are_refused_with_the_fields_of_each(files, is_listed):
    files("t/{}.nwk", (1, 2))
    paths = files("e/1/{}/nj.nwk", (1, 2)) + files("e/2/{}/nj.nwk", (1, 2))
    with pytest.raises(gtp_cli.GtpError, match="fit two references") as error:
        gtp_cli.compare(paths if is_listed else "e/*/*/nj.nwk", "t/*.nwk")
    commands = re.findall(r"gtp compare '(.*)' --against '(.*)'", str(error.value))
    assert sorted(commands) == [("e/*/{id1}/nj.nwk", "t/{id1}.nwk"), ("e/{id1}/*/nj.nwk", "t/{id1}.nwk")]
    assert scored(*min(commands), strict=True) == 4


def test_a_reading_that_reaches_clearly_more_references_or_has_the_same_zeros_wins(files):
    for ids in (["1", "2", "3"], ["01", "02"]):
        files(f"t{len(ids)}/{{}}.nwk", ids), [files(f"e{len(ids)}/{run}/{{}}/nj", ids) for run in (1, 2)]
        assert scored(f"e{len(ids)}/*/*/nj", f"t{len(ids)}/*.nwk", strict=True) == 2 * len(ids)


def test_files_are_different_methods_only_if_they_compete(files, write):
    samples, _ = files("boot/g{}.ufboot", range(20), copies=3), files("t/g{}.nwk", range(20))
    result = gtp_cli.compare(samples, "t/*", strict=True)
    assert (len(result), set(result.method)) == (60, {"boot/g*.ufboot"})
    result = gtp_cli.compare(samples + files("other/g{}.ufboot", range(20), copies=2), "t/*", strict=True)
    assert (len(result), set(result.method)) == (100, {"boot/g*.ufboot", "other/g*.ufboot"})
    for rep in "ab":
        write(f"true/{rep}", lines(*range(5))), files(f"e/{rep}/tree_{{}}", range(5))
    result = gtp_cli.compare("e/{rep}/tree_{line}", "true/{rep}", strict=True)
    assert (len(result), len(set(result.method)), result.kf.any()) == (10, 1, False)


def test_columns_of_start_and_end_are_a_span_but_no_weight(write):
    starts, ends = (0, 125, 131), (125, 131, 400)
    write("t", table("chrom start end tree", "111", starts, ends, starts))
    relate = "#chrom chromStart chromEnd MCMC_sample tree"
    write("e", table(relate, "111", starts[::-1], ends[::-1], "000", starts[::-1]))
    assert scored("e", "t", strict=True) == 3
    with pytest.raises(gtp_cli.GtpError, match="spans the sites from 125 to 300"):
        gtp_cli.compare(write("e", table(relate, "111", starts, (125, 300, 390), "000", starts)), "t")
    with pytest.raises(gtp_cli.GtpError, match="not clear"):
        gtp_cli.compare(write("e", table(relate, "111", (3, 120, 140), (120, 140, 390), "000", starts)), "t")


def test_samples_that_are_named_after_the_references_are_not_taken_for_lists(files):
    samples, _ = files("ml/RAxML_bestTree.gene.{}", (1, 2, 3), copies=3), files("t/gene.{}.tree", (1, 2, 3))
    with pytest.raises(gtp_cli.GtpError, match=r"'ml/RAxML_bestTree.gene.\{id\}' --against"):
        gtp_cli.compare(samples, "t/*")
    assert scored("ml/RAxML_bestTree.*", "t/*", strict=True) == 9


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
