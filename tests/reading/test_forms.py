"""Each form, and each fault, by itself."""

import gzip
import random

import dendropy
import numpy as np
import pytest

import gtp_cli
from gtp_cli import GtpError, GtpWarning
from tests.reading.forms import COMPRESSORS
from tests.samples import THREE_TREES, random_sample

ONE, TWO, THREE = THREE_TREES.split()
CLEAN = [
    "(A:1,B:2,((C:1,D:1):4,E:2):3);",
    "(A:1,((B:1,D:1):2,E:2):1,C:2);",
    "(A:2,B:2,((C:1,E:1):5,D:0.5):1);",
]


def newicks(path, **options):
    return [tree.newick() for tree in gtp_cli.read_trees(path, **options)]


def numbered(text):
    return text.translate(str.maketrans("ABCDE", "12345"))


def commands(text):
    return "".join(f"tree t{number} = {line}\n" for number, line in enumerate(text.split()))


SILENT = {
    "plain": THREE_TREES,
    "wrapped anywhere": "\n".join(THREE_TREES.replace("\n", "")[i : i + 7] for i in range(0, 98, 7)),
    "PHYLIP weights": THREE_TREES.replace(";", "[0.3333];"),
    "count header": "5 3\n" + THREE_TREES,
    "DOS end mark": THREE_TREES + "\x1a",
    "two files with marks": f"\ufeff{ONE}\n\ufeff{TWO}\n{THREE}",
    "spreadsheet cells": "".join(f'"{line}"\n' for line in (ONE, TWO, THREE)),
    "edge marks": THREE_TREES.replace("):4", ") #1:4")
    .replace("E:2", "E:2{3}")
    .replace("B:2", "B:2<color = 3 >"),
    "RevBayes": "Iteration\tPosterior\tpsi\tx\n"
    + "".join(
        f"{i}\t-1.5\t{line.replace(':', '[&index=1]:')}\t7\n" for i, line in enumerate([ONE, TWO, THREE])
    ),
    "NEXUS without a header": f"begin trees;\n{commands(THREE_TREES)}end;",
    "resumed after END": f"#NEXUS\nbegin trees;\n{commands(ONE)}end;\n{commands(TWO + ' ' + THREE)}",
    "tips numbered by a DATA block": "#NEXUS\nbegin data; dimensions ntax=5 nchar=2;\nmatrix\n"
    f"A ac\nB ac\nC a(ct)\nD ac\nE ac\n;\nend;\nbegin trees;\n{commands(numbered(THREE_TREES))}end;",
    "two documents": f"#NEXUS\nbegin trees; translate 1 A, 2 B, 3 C, 4 D, 5 E;\n{commands(numbered(ONE))}"
    f"#NEXUS\nbegin trees; translate 5 A, 4 B, 3 C, 2 D, 1 E;\n"
    + commands(f"{TWO} {THREE}".translate(str.maketrans("ABCDE", "54321"))),
    "NeXML": dendropy.TreeList.get(data=THREE_TREES, schema="newick").as_string("nexml"),
}


@pytest.mark.parametrize("form", SILENT)
def test_forms_that_need_no_word(write, form):
    assert newicks(write("trees", SILENT[form])) == CLEAN


WARNED = [
    ("My trees (run 2), final\n" + THREE_TREES, 3, "line 1: skipped text"),
    (f"ms 5 3 -T\n1 2 3\n\n//\n{ONE}\nsegsites: 0\n\n//\n{TWO}\n//\n{THREE}\n", 3, "2 places in all"),
    (f"{ONE}\n{TWO}\n{THREE[:20]}", 2, r"tree 3 \(line 3\): the last tree is incomplete"),
    (f"#NEXUS\nbegin trees;\n{commands(ONE)}tree gen.2 = [&", 1, "last tree is incomplete"),
    (f"{ONE}\n{TWO.lower()}\n{THREE}", 3, "differs in case alone"),
    (SILENT["NeXML"].rpartition("<edge")[0], 2, "XML is incomplete"),
]


@pytest.mark.parametrize(("text", "kept", "message"), WARNED)
def test_forms_that_get_one_warning_which_strict_makes_an_error(write, text, kept, message):
    with pytest.warns(GtpWarning, match=message) as caught:
        assert newicks(write("trees", text)) == CLEAN[:kept]
    assert len(caught) == 1
    with pytest.raises(GtpError, match=f"{message}.*--strict"):
        newicks("trees", strict=True)


REFUSED = [
    ("", "no trees found"),
    (">a\nACGT\n>b\nACGT\n", "FASTA"),
    ("2 8\nalpha     ACGTACGT\nbeta      ACGTACGT\n", "PHYLIP alignment"),
    (b"PK\x03\x04" + bytes(30), "zip archive"),
    ("<?xml version='1.0'?><phyloxml/>", "not NeXML"),
    ("#NEXUS\nbegin taxa; dimensions ntax=5; taxlabels A B", "no trees found"),
    (f"{ONE}\n{TWO[:20]}\n{THREE}\n", r"tree 2 \(line 2\)"),
    (f"{ONE}\n{TWO[12:]}\n{THREE}\n", r"tree 2 \(line 2\).*part of a tree"),
    (f"{ONE}\n{TWO[1:]}\n{THREE}\n", r"tree 2 \(line 2\).*goes on after"),
    (f"{ONE}\n[{TWO}\n{THREE}\n", "comment opens here and is never closed"),
    (f"{ONE}\n{TWO.replace('A', chr(39) + 'A')}\n{THREE}\n", r"tree 2 \(line 2\).*quote"),
    (f"{ONE}\n{TWO.replace('B', chr(0))}\n{THREE}\n", "zero bytes"),
    ("((A:0,5,B:1,25):0,1,C:1,5,D:2,5);", "decimal commas"),
    ("(A:nan,B:1,C:1);", "'A' is 'nan', not a finite number"),
    ("((A:1,B:1):-inf,C:1,D:1);", "not a finite number"),
    ("(A:1e999,B:1,C:1);", "past the limit"),
    ("(A:1x,B:1,C:1);", "'1x', which is not a number"),
    ("(A:1:95,B:1,C:1);", "unclear which part"),
    ("(A:1,:1,C:1,D:1);", "a leaf has no name"),
    ("(A_a:1,'A a':1,C:1);", "more than one leaf is named"),
    ("(A:1,B:1);", "only 2 taxa"),
    ("((A:1,#H1:1):1,(B:1)#H1:1,C:1);", "network"),
    ("((A,B),C,D);", "no length is given.*--missing-length"),
    ("((A,B):1,C,D);", "--no-leaf-edges"),
    ("#NEXUS\nbegin trees; translate 1 A, 2 B; tree t = (1:1,2:1,3:1); end;", "which taxon the tip 3 is"),
    ("#NEXUS\nbegin trees; translate 1 A, 1 B, 3 C; tree t = (1:1,2:1,3:1); end;", "TRANSLATE table"),
    (f"#NEXUS\nbegin trees;\ntitle x\n{commands(THREE_TREES)}end;", "lacks a semicolon"),
    (f"Iteration\ta\tb\n0\t{ONE}\t{TWO}\n", "more than one column of trees"),
    (gzip.compress(THREE_TREES.encode())[:-8] + bytes(8), "gzip data is damaged"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_faults_are_named_and_placed(write, content, message):
    with pytest.raises(GtpError, match=rf"^bad\.nwk.*{message}"):
        gtp_cli.read_trees(write("bad.nwk", content))


@pytest.mark.parametrize("name", COMPRESSORS)
def test_a_cut_compressed_stream_keeps_its_complete_trees(write, name):
    # bzip2 can give back whole blocks only, so there are two streams, and the second is cut.
    first, second = (random_sample(seed, 40, 10) for seed in (1, 2))
    data = COMPRESSORS[name](first.encode()) + COMPRESSORS[name](second.encode())[:-300]
    with pytest.warns(GtpWarning) as caught:
        kept = newicks(write("cut", data))
    assert f"{name} stream is incomplete" in str(caught[0].message)
    assert (70 if name in ("gzip", "xz") else 40) <= len(kept) < 80
    assert kept == newicks(write("whole", first + second))[: len(kept)]


def test_negative_lengths_get_one_warning(write):
    with pytest.warns(GtpWarning, match=r"tree 2.*3 negative lengths in 2 trees.*-0\.5") as caught:
        trees = newicks(write("trees", "((A:-0.1,B:1):1,C:1,D:1);((A:1,B:-0.2):-0.5,C:1,D:1);"))
    assert len(caught) == 1
    assert trees == ["(A:0,B:1,(C:1,D:1):1);", "(A:1,B:0,C:1,D:1);"]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("((A,B),(C,D:5));", {"missing_length": 2}, "(A:2,B:2,(C:2,D:5):2);"),
        ("((A,B),(C,D:5));", {"missing_length": 2, "rooted": True}, "((A:2,B:2):2,(C:2,D:5):2);"),
        ("((A,B)0.9:1.5,C,D);", {"leaf_edges": False}, "(A:0,B:0,(C:0,D:0):1.5);"),
        ("(((A:1,B:1):1,C:1,D:1):7):3;", {"rooted": True}, "((A:1,B:1):1,C:1,D:1);"),
        ("(A:3,B:0,C:4);", {"normalize": True}, "(A:0.6,B:0,C:0.8);"),
        ("(a:1,A:2,B:1);", {}, "(A:2,a:1,B:1);"),
    ],
)
def test_lengths_under_the_options(write, text, options, expected):
    assert newicks(write("tree", text), **options) == [expected]


def test_a_legacy_code_page_is_named_and_its_names_match_utf8(write):
    text = "(café:1,B:1,C:1);"
    with pytest.warns(GtpWarning, match="Windows-1252.*café"):
        trees = gtp_cli.read_trees([write("old", text.encode("cp1252")), write("new", text)])
    assert trees.taxa == ("B", "C", "café")


def test_a_mismatch_lists_the_taxa_and_near_misses(write):
    text = "(Gorilla:1,Homo:1,Pan:1,Pongo:1);\n" * 2 + "(Gorila:1,Homo:1,Pan:1);\n"
    with pytest.raises(GtpError) as caught:
        gtp_cli.read_trees(write("apes", text))
    for part in ("apes, tree 3", "missing: 'Gorilla', 'Pongo'", "extra: 'Gorila'", "meant to be 'Gorilla'"):
        assert part in str(caught.value)


def test_pruning_to_common_taxa_joins_edges(write):
    path = write("trees", f"{ONE}((A:1,B:1):1,C:1,(D:1,F:1):1);")
    assert newicks(path, prune="common") == ["(A:1,B:2,(C:1,D:1):7);", "(A:1,B:1,(C:1,D:2):1);"]


def test_burnin_and_thinning_are_by_file_and_drop_trees_unparsed(write):
    text = "(A:nan,B:1,C:1);\n" * 2 + "(A:1,B:1,C:1);\n" * 7
    trees = gtp_cli.read_trees([write("a", text), write("b", text)], burnin="25%", every=3)
    assert trees.names == ("a_3", "a_6", "a_9", "b_3", "b_6", "b_9")
    with pytest.raises(GtpError, match="no trees are left of 9 trees"):
        gtp_cli.read_trees("a", burnin=9)


@pytest.mark.parametrize(
    ("files", "names"),
    [
        ({"a.nwk": ONE, "b.tre.gz": ONE + TWO}, ("a", "b_1", "b_2")),
        ({"a.t": commands(ONE), "b.t": commands(ONE)}, ("a_t0", "b_t0")),
        ({"x/1/g.nwk": ONE, "x/2/g.nwk": ONE}, ("1/g", "2/g")),
        ({"a.nwk": f"same {ONE}\nsame {TWO}\nother\t{TWO}"}, ("same_1", "same_2", "other")),
        ({"a.nwk": f"'=cmd' {ONE}\n'a\tb\x1b[2J' {TWO}"}, ("_=cmd", "a\\tb\\x1b[2J")),
    ],
)
def test_tree_names(write, files, names):
    assert gtp_cli.read_trees([write(*file) for file in files.items()]).names == names


def test_a_ladder_of_50_000_taxa(write):
    def ladder(length):
        return "(" * 49_999 + "t0:1" + "".join(f",t{i}:1):{length}" for i in range(1, 50_000)) + ";\n"

    trees = gtp_cli.read_trees(write("ladder", ladder(1) + ladder(3)), rooted=True)
    path = gtp_cli.geodesic(*trees)
    assert path.length == pytest.approx(2 * 49_998**0.5)
    assert newicks(write("again", trees[0].newick()), rooted=True) == [trees[0].newick()]


@pytest.mark.usefixtures("_eager_workers")
def test_large_input_is_parsed_alike_by_several_processes(write, gtp):
    lines = random_sample(1, 300, 80).splitlines()
    path = write("many", "\n".join(lines))
    runs = [gtp("matrix", path, "--metric", "kf", "--digits", 17, "-j", jobs).out for jobs in (1, 2)]
    assert runs[0] == runs[1]
    lines[250] = lines[250].replace(":", ":x", 1)
    assert "tree 251 (line 251)" in gtp("matrix", write("many", "\n".join(lines)), "-j", 2, code=1).err


def test_numbered_tips_belong_to_their_own_file(write):
    paths = []
    for seed in range(3):
        order = random.Random(seed).sample("ABCDE", 5)
        tree = ONE.translate(str.maketrans("".join(order), "12345"))
        header = f"#NEXUS\nbegin taxa; taxlabels {' '.join(order)}; end;\n"
        paths.append(write(f"{seed}.nex", f"{header}begin trees; tree t = {tree} end;"))
    assert not np.any(gtp_cli.distance_matrix(gtp_cli.read_trees(paths)).values)
