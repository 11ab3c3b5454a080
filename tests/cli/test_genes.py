import os
import re
from pathlib import Path

import pytest

from tests.samples import EXAMPLES

FAULTY = EXAMPLES / "faulty-genes.tsv"
GENE = "(((A:1,B:1)90:1,C:1)80:1,(D:1,E:1)70/95:1,(F:1,G:1):1[60]);\n"


def rows(text):
    return [line.split("\t") for line in text.splitlines()]


def test_the_example_from_end_to_end(gtp_process, write):
    write("site/sitecustomize.py", "import sys; sys.modules['scipy'] = None")
    files = ["--sequences", "odd.tsv", "--clean", "clean.nwk", "--centres", "c.nwk", "--plot", "p.svg"]
    done = gtp_process("genes", FAULTY, *files, env=os.environ | {"PYTHONPATH": "site"})
    header, *genes = rows(done.out)
    assert header == ["name", "source", "taxa", "rate", "history", "distance", "outlier", "odd_taxa"]
    assert [row[0] for row in genes if row[6] == "yes"] == ["gene90"]
    assert "2 histories" in done.err
    assert "where it puts sp04, sp11" in done.err
    header, *odd = rows(Path("odd.tsv").read_text())
    assert header == ["name", "source", "taxon", "score", "cause"]
    planted = [
        "gene7 sp02 misplaced",
        "gene7 sp15 misplaced",
        "gene23 sp09 misplaced",
        "gene50 sp13 long edge",
    ]
    assert set(planted) <= {" ".join(row[::2]) for row in odd}
    assert len(Path("c.nwk").read_text().splitlines()) == 2
    assert "Centre of history 2" in Path("p.svg").read_text()
    cleaned, excluded = (
        [
            float(row[2])
            for row in rows(gtp_process("matrix", *source, "--prune", "pairwise", "--format", "pairs").out)[
                1:
            ]
        ]
        for source in (["clean.nwk"], [FAULTY, "--exclude", "odd.tsv"])
    )
    assert cleaned == pytest.approx(excluded, rel=1e-9)


def test_jobs_change_no_byte(gtp):
    one, two = (gtp("genes", FAULTY, "-j", jobs, "--digits", 17, "--centres", "-") for jobs in (1, 2))
    assert (one.out, one.err) == (two.out, two.err)


@pytest.mark.parametrize(
    ("odd", "clean"),
    [
        (GENE.replace("A:1", "A:50"), "((B:2,C:1)80:1,(D:1,E:1)70/95:1,(F:1,G:1)60:1);"),
        (GENE.replace("C:1", "C:50"), "((A:1,B:1)90:2,(D:1,E:1)70/95:1,(F:1,G:1)60:1);"),
        (
            "(G:50,(F:1,(((A:1,B:1)90:1,C:1)80:1,(D:1,E:1):1)60:1):0.5);",
            "(F:1,(((A:1,B:1)90:1,C:1)80:1,(D:1,E:1):1)60:1);",
        ),
    ],
)
def test_clean_genes_keep_their_roots_labels_and_paths(gtp, odd, clean):
    gtp("genes", "-", "--clean", "clean.nwk", "--min-support", 65, stdin=GENE * 9 + odd)
    assert Path("clean.nwk").read_text().splitlines() == [GENE.strip().replace("):1[60]", ")60:1")] * 9 + [
        clean
    ]


def test_identical_genes(gtp):
    done = gtp("genes", "-", "--plot", "p.png", stdin=GENE * 12)
    assert {tuple(row[2:5] + row[6:]) for row in rows(done.out)[1:]} == {("7", "1", "1", "no", "0")}
    assert "No sequence scores 4 or more" in done.err
    assert "do not fall into 2 groups" in gtp("genes", "-", "-k", 2, stdin=GENE * 12, code=1).err


def test_genes_and_taxa_that_cannot_be_judged_are_named(gtp):
    others = "(A:1,B:1,C:1);" + GENE.replace(":1", ":0") + GENE.replace("G:1", "Lone:30") + "(X:1,Y:1);"
    done = gtp("genes", "-", "--plot", "p.png", "--clean", "clean.nwk", stdin=GENE * 8 + others)
    assert [row[4] for row in rows(done.out)[9:]] == ["NA", "NA", "1", "NA"]
    said = " ".join(done.err.split())
    assert "no interior edge longer than 0: tree_9, tree_10, tree_12." in said
    assert "under 5 genes: Lone, X, Y." in said
    assert len(Path("clean.nwk").read_text().splitlines()) == 12


@pytest.mark.parametrize(
    ("genes", "message", "remedy"),
    [
        (GENE * 4, "5 genes or more, not 4", []),
        ("(A:1,B:1,C:1);" * 9, "That takes 4 taxa", []),
        (GENE.replace(":1", "") * 9, "no length is given", ["--missing-length", 1]),
        (GENE.replace(":1", ":0") * 9, "An edge of length 0 is no edge", ["--ignore-lengths"]),
        (GENE * 9 + GENE.replace("B", "A"), "more than one leaf is named 'A'", ["--exclude", "tenth"]),
        (
            GENE * 5 + "((P:1,Q:1):1,R:1,S:1);" * 5,
            "2 groups that no tree connects: {A, B, C and 4 more}, {P,",
            [],
        ),
    ],
)
def test_refusals_give_the_cause_and_write_nothing(gtp, write, genes, message, remedy):
    write("tenth", "tree_10\n")
    done = gtp("genes", "-", "--clean", "clean.nwk", "-o", "out", stdin=genes, code=1)
    assert message in done.err
    assert os.listdir() == ["tenth"]
    if remedy:
        assert remedy[0] in done.err
        gtp("genes", "-", *remedy, stdin=genes)


def test_options_that_it_has_no_use_for_change_nothing(gtp):
    done = gtp("genes", FAULTY, "--fill", "--temper", "--normalize", "--rooted")
    assert "ignores --fill, --temper, --normalize, --rooted" in done.err
    assert done.out == gtp("genes", FAULTY).out


def test_a_name_with_a_comma_is_quoted_in_a_list_of_taxa(gtp, write):
    gtp("genes", write("t", "((A:1,'x,y':1):1,C:1,(D:1,E:1):1);\n" * 40), "--edges", "edges.tsv")
    assert "\tA,'x,y'\t" in Path("edges.tsv").read_text()


def test_help_leaves_out_what_a_command_ignores_or_refuses(gtp):
    assert not re.search("--(fill|temper|normalize|rooted)", gtp("genes", "--help").out)
    for command in ("diagnose", "mean", "logmap", "project"):
        assert "pairwise" not in gtp(command, "--help").out
    assert "pairwise" in gtp("matrix", "--help").out


@pytest.mark.parametrize("command", ["genes", "matrix --fill", "check --fill"])
def test_names_that_carry_their_gene_are_refused_at_once(gtp, write, command):
    write("t", "".join(re.sub("([B-G]):", rf"\1_{gene}:", GENE) for gene in range(400)))
    done = gtp(*command.split(), "t", code=1)
    assert re.search(
        "2,401 taxa in all, and 7 in a tree .* limit of 2,000 .* --taxon-pattern", done.err + done.out
    )
    gtp(*command.split(), "t", "--taxon-pattern", ".")
