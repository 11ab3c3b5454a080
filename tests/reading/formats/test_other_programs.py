"""Rows without a tree, and the notations of ape, TNT, NeXML, bacter, BPP, ms and tskit."""

import dendropy
import pytest

import gtp_cli
from gtp_cli import GtpError, GtpWarning
from tests.reading.test_forms import CLEAN, ONE, THREE, TWO


def lines(*rows):
    return "".join(f"{row}\n" for row in rows)


@pytest.mark.parametrize("separator", ["\t", ","])
@pytest.mark.parametrize("word", ["failed", "too few sites", "-", "no_data"])
@pytest.mark.parametrize("place", range(3))
def test_a_row_with_a_word_for_its_tree_keeps_its_place(write, separator, word, place):
    cells = [word if row == place else tree for row, tree in enumerate([ONE, TWO, THREE])]
    write("t", lines(*(f"w{row}{separator}{cell}" for row, cell in enumerate(cells))))
    with pytest.warns(GtpWarning, match=f"line {place + 1}: the row 'w{place}.{word}' has no tree"):
        trees = gtp_cli.read_trees("t", every=2)
    assert trees.names == tuple(f"w{row}" for row in (0, 2) if row != place)


@pytest.mark.parametrize("header", ["window\ttree", "name\tml", "gene\tnewick", "1\t2"])
def test_a_header_is_no_such_row(write, header):
    assert gtp_cli.read_trees(write("t", lines(header, f"w1\t{ONE}", f"w2\t{TWO}")), every=2).names == ("w1",)


@pytest.mark.parametrize(("after", "is_noted"), [("gene{}", True), ("-10{}.5", False)])
def test_names_after_the_trees_are_not_dropped_in_silence(gtp, write, after, is_noted):
    write("t", lines(*(f"{tree}\t{after.format(row)}" for row, tree in enumerate([ONE, TWO]))))
    assert ("put a column of names first" in gtp("matrix", "t").err) == is_noted


@pytest.mark.parametrize("last", ["E", "E,_Peru"])
def test_commas_in_the_translate_table_of_ape(write, last):
    names = ["A,north", "A,2", "C", "D", last]
    translated = [*names[:4], last.replace(",", "")]
    entries = ",\n".join(f"\t\t{key}\t{name}" for key, name in enumerate(translated, 1))
    taxa = ["BEGIN TAXA;", "\tDIMENSIONS NTAX = 5;", "\tTAXLABELS", *names, "\t;", "END;"]
    tree = "\tTREE * a = (1:1,2:2,(3:3,4:4,5:5):1);"
    write("t", lines("#NEXUS", *taxa, "BEGIN TREES;", "\tTRANSLATE", entries, "\t;", tree, "END;"))
    assert gtp_cli.read_trees("t")[0].leaf_lengths() == dict(zip(names, range(1, 6), strict=True))


def test_several_entries_on_a_line_are_still_several(write):
    write("t", "#NEXUS\nbegin trees;\ntranslate\n1 A, 2 B,\n3 C,\n4 D;\ntree a = (1:1,2:1,3:1,4:1);\nend;\n")
    assert gtp_cli.read_trees("t").taxa == ("A", "B", "C", "D")


@pytest.mark.parametrize(
    "text",
    [
        "tread 'two trees'\n(0 ((1 2 )(3 4 )))*\n(0 ((1 3 )(2 4 )));\nproc-;\n",
        "mxram 100;\ntread\n(out (A (B C )));\n",
        "(0 ((1 2 )(3 4 )))*\n",
    ],
)
def test_tnt_is_named(write, text):
    with pytest.raises(GtpError, match="a file of TNT"):
        gtp_cli.read_trees(write("t", text))


@pytest.mark.parametrize("owner", ["node", "edge"])
@pytest.mark.parametrize(("key", "field"), [("posterior", None), ("confidence", None), ("gcf", "gcf")])
def test_support_in_the_meta_of_nexml(write, owner, key, field):
    tree = dendropy.Tree.get(data="((A:1,B:2):3,C:4,D:5);", schema="newick")
    node = tree.seed_node.child_nodes()[0]
    (node if owner == "node" else node.edge).annotations.add_new(key, 0.4)
    write("t", tree.as_string("nexml"))
    kept = [gtp_cli.read_trees("t", min_support=least, support_field=field)[0] for least in (0.4, 0.5)]
    assert [len(each.splits()) for each in kept] == [1, 0]


@pytest.mark.parametrize("are_wanted", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "(((A:1)#0:1,B:2):1,((C:1,#0:0):1,D:2):1);",
        "(((A:1)#0[&conv=0]:1,B:2):1,((C:1,#0[&conv=0,region={1,9}]:0):1,D:2):1);",
        "((A:2,(C:1)H[&phi=0.3]:1)S:1,(H[&phi=0.7]:1,B:2)T:1,D:3)R;",
        "((A:1,Y[&phi=0.3]:0)X:1,(X[&phi=0.1]:0,B:1)Y:1,D:2)R;",
    ],
)
def test_networks_are_refused_as_networks(write, text, are_wanted):
    with pytest.raises(GtpError, match="network") as raised:
        gtp_cli.read_trees(write("t", text), sampled_ancestors=are_wanted)
    assert "fossil" not in str(raised.value)


@pytest.mark.parametrize("mark", ["#1", " #1", "$1", "A"])
def test_a_mark_on_a_clade_is_no_network(write, mark):
    marked = ONE.replace("):", f"){mark}:")
    assert gtp_cli.read_trees(write("t", marked), strict=True)[0].newick() == CLEAN[0]


def nexus(*names):
    trees = (f"TREE {name} = {tree}" for name, tree in zip(names, [ONE, TWO, THREE], strict=True))
    return lines("#NEXUS", "BEGIN TREES;", *trees, "END;")


@pytest.mark.parametrize(
    "text",
    [
        lines(f"[970]{ONE}", f"[20]{TWO}", f"[10]{THREE}"),
        nexus("t0^970", "t970^990", "t990^1000"),
        nexus("t0.00^970.00", "t970.00^990.00", "t990.00^1000.00"),
    ],
)
def test_spans_are_weights(write, text):
    trees = gtp_cli.read_trees(write("t", text), strict=True)
    with pytest.warns(GtpWarning, match="unequal weights, from 10 to 970"):
        gtp_cli.mean(trees)


@pytest.mark.parametrize("numbers", [(5, 5, 5), (1, 2, 3), (0, 1000, 2000)])
def test_equal_spans_and_counters_are_not(write, numbers):
    write("t", lines(*(f"[{number}]{tree}" for number, tree in zip(numbers, [ONE, TWO, THREE], strict=True))))
    assert gtp_cli.mean(gtp_cli.read_trees("t")).converged


@pytest.mark.parametrize("first", ["window", "block"])
@pytest.mark.parametrize(
    "heading", ["nj_tree_no_outgroup", "error_corrected", "tree_missing_removed", "not_pruned"]
)
def test_a_heading_that_has_a_word_of_failure_is_no_row(write, first, heading):
    text = lines(f"{first}\t{heading}", f"COX1\t{ONE}", f"ND2\t{TWO}")
    assert gtp_cli.read_trees(write("t", text), burnin=1, strict=True).names == ("ND2",)


@pytest.mark.parametrize("word", ["failed", "no_tree", "too_few_sites", "error: the run crashed"])
def test_a_first_row_that_failed_is_no_heading(write, word):
    with pytest.warns(GtpWarning, match="has no tree"):
        trees = gtp_cli.read_trees(
            write("t", lines(f"ATP6\t{word}", f"COX1\t{ONE}", f"ND2\t{TWO}")), burnin=1
        )
    assert trees.names == ("COX1", "ND2")


@pytest.mark.parametrize("last", ["total\t2", "Total:\t2 trees", "mean\t0.5"])
def test_a_line_of_totals_holds_no_place(gtp, write, last):
    first, second = write("a", lines(f"w1\t{ONE}", f"w2\t{TWO}", last)), write("b", lines(ONE, TWO))
    assert gtp("matrix", first, "--against", second, "--paired").out.count("\t0\n") == 2


@pytest.mark.parametrize("numbers", [(1, 2, 3, 5), (10, 20, 40), (1, 2, 3, 1, 2, 3), (3, 7, 8, 20, 31, 64)])
def test_counters_with_gaps_are_no_spans(write, numbers):
    trees = gtp_cli.read_trees(write("t", lines(*(f"[{number}]{ONE}" for number in numbers))))
    assert set(trees.weights) == {1}


@pytest.mark.parametrize("numbers", [(10, 990), (13, 50, 937), (400, 20, 20, 560)])
def test_spans_that_happen_to_rise_or_repeat_are_spans(write, numbers):
    assert (
        gtp_cli.read_trees(write("t", lines(*(f"[{number}]{ONE}" for number in numbers)))).weights == numbers
    )


def test_labels_of_clades_beside_sampled_ancestors_get_one_note(gtp, write):
    file = write("t", "".join(f"((A:1,B:1)n{number}:1,(C:1)F:1,D:1);\n" for number in range(3)))
    assert gtp("matrix", file, "--sampled-ancestors", "--strict").err.count("labels of clades") == 1
