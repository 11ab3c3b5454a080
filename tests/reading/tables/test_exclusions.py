"""The headings and the verdicts of --exclude, as people, R and other programs write them."""

import re

import pytest

import gtp_cli
from gtp_cli.reporting import Listener, listening

TREE = "((A:1,B:1):1,C:1,(D:1,E:1):1);"


class Kept(Listener):
    def __init__(self):
        self.warnings, self.notes = [], []
        self.warn, self.note = self.warnings.append, self.notes.append


@pytest.fixture
def excluded(write):
    """What is gone from the genes g1 to g4, and what was said. A | stands for a tab."""

    def excluded(text, names=("g1", "g2", "g3", "g4")):
        write("genes", "".join(f"{name}\t{TREE}\n" for name in names))
        with listening(said := Kept()):
            trees = gtp_cli.read_trees("genes", exclude=write("x", text.replace("|", "\t")), prune="pairwise")
        left = {tree.name: set(tree.taxa) for tree in trees}
        gone = {name: "".join(sorted({*"ABCDE"} - left.get(name, set()))) for name in names}
        return {name: taxa for name, taxa in gone.items() if taxa}, said

    return excluded


@pytest.mark.parametrize(
    "text",
    [
        "gene|taxon\ng2|B\ng3|D\n",
        "name|species\ng2|B\ng3|D\n",
        "Taxa,Loci\nB,g2\nD,g3\n",
        "GENE_ID;tip.label;reason\ng2;B;too long\ng3;D;\n",
        "geneName  Sample\ng2  B\ng3  D\n",
        "Gene name|Species name\ng2|B\ng3|D\n",
        '"","Genes","Species"\n"1","g2","B"\n"2","g3","D"\n',
        '"locus" "leaf"\n"1" "g2" "B"\n"2" "g3" "D"\n',
        '"species"\t"score"\n"g2"\t"B"\t9\n"g3"\t"D"\t8\n',
        "X..Genes|Species\ng2|B\ng3|D\n",
        "Genes to exclude\ngene|species\ng2|B\ngene|species\ng3|D\n",
        "# \n# -- Phylter v. 0.9 --\n# Outlier species detected: \n# \n# Genes|Species\ng2|B\ng3|D\n",
        "# Genes|Species\n2|B\n3|D\n",
        "tree|otu|keep\ng1|A|TRUE\ng2|B|FALSE\ng3|D|FALSE\ng4|A|NA\n",
        "gene species outlier\ng1 A no\ng2 B yes\ng3 D yes\n",
    ],
)
def test_a_gene_and_a_taxon_on_a_row_drop_that_leaf(excluded, text):
    gone, said = excluded(text)
    assert (gone, said.warnings) == ({"g2": "B", "g3": "D"}, [])
    assert "--exclude leaves out 0 trees and 2 leaves." in said.notes


@pytest.mark.parametrize(
    "text",
    [
        "gene\ng2\n",
        "Outlier genes\ng2\n",
        "# bad species\ng2\n",
        "name|exclude\ng1|no\ng2|yes\n",
        "locus,To_Remove\ng1,F\ng2,T\ng3,\n",
        "keep;gene\n1;g1\n0;g2\n",
        "gene is.outlier\ng1 FALSE\ng2 TRUE\n",
        "gene|status\ng1|keep\ng2|drop\n",
        "gene|remove_gene\ng1|n\ng2|y\n",
        '"outlier"\n"g1" FALSE\n"g2" TRUE\n',
        "name|flag|sites\ng2|paralog|300\n",
        "gene family|sequences\ng2|5\n",
        "name|taxa|outlier\ng1|5|no\ng2|5|yes\n",
        "name|source|cluster|silhouette|medoid\ng2|g2|1|0|yes\n",
    ],
)
def test_verdicts_are_obeyed_and_remarks_do_no_harm(excluded, text):
    gone, said = excluded(text)
    assert (gone, said.warnings) == ({"g2": "ABCDE"}, [])
    assert "--exclude leaves out 1 tree and 0 leaves." in said.notes


@pytest.mark.parametrize("text", ["Species\nB\n", "# taxon\nB\n", "taxa to drop\nB\n", "tip|use\nA|y\nB|n\n"])
def test_a_taxon_alone_goes_from_all_trees(excluded, text):
    gone, said = excluded(text)
    assert (gone, said.warnings) == (dict.fromkeys(["g1", "g2", "g3", "g4"], "B"), [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("msa|taxon\ng2|B\n", "'msa' holds names of trees, .* heading like gene"),
        ("gene|beast\ng2|B\n", "'beast' holds taxa, .* heading like taxon"),
        ("gene|checked\ng1|no\ng2|yes\n", "'checked' holds verdicts, .* exclude or keep"),
        ("gene|not_outlier\ng1|0\ng2|1\n", "'not_outlier' holds verdicts"),
        ("gene|outlier|keep\ng1|yes|yes\ng2|no|no\n", "holds verdicts"),
        ("gene|taxa to keep\ng2|B\n", "'taxa to keep' holds taxa"),
        ("B\nD\n", "a taxon of that name. .* heading taxon"),
    ],
)
def test_what_could_change_the_meaning_is_warned_of(excluded, text, words):
    (warning,) = excluded(text)[1].warnings
    assert re.search(words, warning)


def test_a_tree_may_be_named_like_a_heading(excluded):
    for text in ("species\ng2\n", "g2\nspecies\n"):
        assert excluded(text, ["g1", "g2", "species"])[0].keys() == {"g2", "species"}


def test_an_empty_table_drops_nothing_and_says_so(excluded):
    for text in ("", "# Genes|Species\n", "gene,taxon\n"):
        gone, said = excluded(text)
        assert (gone, said.warnings, said.notes[0]) == ({}, [], "--exclude leaves out 0 trees and 0 leaves.")


def test_a_verdict_that_is_unclear_is_refused(excluded):
    with pytest.raises(gtp_cli.GtpError, match="line 3: the column exclude has 'maybe'"):
        excluded("gene|exclude\ng1|yes\ng2|maybe\n")
