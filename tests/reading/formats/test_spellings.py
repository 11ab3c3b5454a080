"""What real programs write around and inside their trees."""

import json

import pytest

import gtp_cli
from gtp_cli import GtpError, GtpWarning
from tests.reading.test_forms import CLEAN, ONE, THREE, TWO, commands, newicks, numbered
from tests.samples import THREE_TREES


def nexus(text):
    return f"#NEXUS\nbegin trees;\n{text}\nend;\n"


def rows(header, row):
    return header + "".join(
        row.format(i=i, t=tree, bare=tree[:-1]) + "\n" for i, tree in enumerate([ONE, TWO, THREE])
    )


@pytest.mark.parametrize(
    "name", ["COI (mt)", "k=2", "g(4)", "ITS (1,2)", "a((b))", "k=(2) x", "(gene tree)", "a (b"]
)
@pytest.mark.parametrize("equals", [" = ", "=", " = = ", " [&lnP=-1] = [&U] "])
def test_a_nexus_name_is_all_before_the_last_equals_sign(write, name, equals):
    path = write(
        "t", nexus("".join(f"\tTREE * {name}{i}{equals}{tree}\n" for i, tree in enumerate([ONE, TWO])))
    )
    assert gtp_cli.read_trees(path).names == (f"{name}0", f"{name}1")
    assert newicks(path) == CLEAN[:2]


@pytest.mark.parametrize(
    "broken",
    ["tree a = ", "tree a = ((A:1,B", "tree a = (A,B", "tree a = A:1,B:2):3,(C:1,D:1));", "tree a = \n"],
)
def test_a_broken_command_is_not_taken_for_the_next_name(write, broken):
    with pytest.raises(GtpError, match="tree 1"):
        gtp_cli.read_trees(write("t", nexus(f"{broken}tree b = {TWO}")))


TABLES = [
    (rows("gene,tree,length\n", 'g{i},"{t}",650'), "g0"),
    (rows(",gene,tree,note\n", '{i},x,"{bare}","a, b (c)"'), "0"),
    (rows("gene;tree;model\n", 'g{i};"{t}";GTR'), "g0"),
    (rows("chrom\tstart\tend\ttree\n", "chr1\t{i}1\t5000\t{t}"), "chr1_01_5000"),
    (rows("", "chr1,{i},{t},GTR+G"), "chr1_0"),
    (rows('"gene" "tree" "n"\n', '"{i}" "g" "{t}" x'), "0"),
    (rows("tree\tmodel\n", "{t}\tGTR"), "t_1"),
    (rows(",,\ngene,n,tree\n", ',{i},"{t}"\n,,'), "0"),
    (rows("tree\n", "{t}"), "t_1"),
    (rows("", "gene\ttree\ng{i}\t{t}"), "g0"),
]


@pytest.mark.parametrize(("text", "first_name"), TABLES)
def test_tables(write, text, first_name):
    assert gtp_cli.read_trees(write("t", text), strict=True).names[0] == first_name
    assert newicks("t") == CLEAN


def data_block(matrix):
    data = f"#NEXUS\nbegin data; dimensions ntax=5 nchar=6;\nmatrix\n{matrix};\nend;\n"
    return f"{data}begin trees;\n{commands(numbered(THREE_TREES))}end;"


FORMS = {
    "BPP": THREE_TREES.replace("A:", "A #0.0013: ").replace("B:", "'B' #1e-03:").replace("):", ") #0.004: "),
    "Fortran": THREE_TREES.replace(":2", ":0.2D+01").replace(":1", ":10d-1"),
    "support after the length": THREE_TREES.replace("):3", "):3:95").replace("):5", "):5:100"),
    "TreeMix": f"{ONE}\n0.21 NA NA NA (A:1,B:2):3 E:6\n0.1 0.1 0.01 <2.2e-308 A:1 E:6\n{TWO}\n{THREE}",
    "ARGweaver": "NAMES\tE\tD\tC\tB\tA\nREGION\tchr1\t1\t9\n"
    + rows("", "TREE\t{i}\t9\t{t}\nSPR\t9\t1\t0.5\t2\t0.7")
    .replace(ONE, "{}")
    .replace(TWO, "{}")
    .replace(THREE, "{}")
    .format(*THREE_TREES.translate(str.maketrans("ABCDE", "43210")).split()),
    "keys in another case": nexus(
        "translate ta A, tb B, tc C, td D, te E;\n"
        + commands(THREE_TREES.translate({ord(c): f"T{c}" for c in "ABCDE"}))
    ),
    "wrapped rows": data_block("".join(f"{name} ac(gt)\n[site 4] a c\ng\n" for name in "ABCDE")),
    "names above rows": data_block("".join(f"{name}\nacgtac\n" for name in "ABCDE")),
    "interleaved": data_block("".join(f"{name} acg\n" for name in "ABCDE") * 2),
    "long rows": data_block("".join(f"{name} " + ("acgt" * 25 + "\n") * 2000 for name in "ABCDE")).replace(
        "=6", "=200000"
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_that_need_no_word(write, form):
    assert newicks(write("t", FORMS[form])) == CLEAN


@pytest.mark.parametrize(
    ("label", "taxon"),
    [
        *[
            (name, name)
            for name in (
                "[Clostridium]_scindens",
                "GCF_1_[Eubacterium]_x",
                "[Clostridium] leptum",
                "Isolate #1",
            )
        ],
        *[(label, "Z") for label in ("[&x=1]Z", "[note]Z", "Z[Note]", "[Outgroup] Z")],
        ("'Z\nz'", "Z\\nz"),
    ],
)
def test_brackets_and_breaks_in_names(write, label, taxon):
    assert taxon in gtp_cli.read_trees(write("t", f"({label}:1,B:1,C:1);")).taxa
    translated = nexus(f"translate 1 {label}, 2 B, 3 C;\ntree 'a\nb' = (1:1,2:1,3:1);")
    trees = gtp_cli.read_trees(write("t", translated))
    assert taxon in trees.taxa
    assert trees.names == ("a\\nb",)


def test_a_quoted_name_that_is_wrapped_in_one_tree_is_the_same_taxon(write):
    assert "Pan x" in gtp_cli.read_trees(write("t", "('Pa\nn x':1,B:1,C:1);('Pan x':1,B:1,C:1);")).taxa


@pytest.mark.parametrize("edge", ["95:0.3", "0.98:0.02", "88.5:1e-3", "100:60", "30:2"])
def test_a_first_number_that_could_be_support_gets_a_warning(write, edge):
    with pytest.warns(GtpWarning, match="could be the support"):
        (tree,) = gtp_cli.read_trees(write("t", f"((A:1,B:1):{edge},C:1,D:1);"))
    assert list(tree.splits().values()) == [float(edge.split(":")[0])]


@pytest.mark.parametrize(
    "text", [f"{ONE}\n\0\0\0\0{THREE}\n", f"{ONE}\n[\0]{THREE}", nexus("\0\0" + commands(ONE))[7:]]
)
def test_zero_bytes_before_more_text_are_an_error(write, text):
    with pytest.raises(GtpError, match="line 2: found zero bytes"):
        gtp_cli.read_trees(write("t", text))


def test_zero_bytes_at_the_end_are_an_unfinished_file(write):
    with pytest.warns(GtpWarning, match="line 4: .*unfinished"):
        assert newicks(write("t", THREE_TREES + "\0" * 300_000)) == CLEAN


def test_a_nexus_alignment_gets_the_hint(write):
    with pytest.raises(GtpError, match="NEXUS alignment"):
        gtp_cli.read_trees(write("t", FORMS["interleaved"].partition("begin trees")[0]))


def test_na_holds_its_place(gtp, write):
    write("a", f"NA\n{ONE}\n{ONE}\n")
    write("b", f"window\ttree\tsites\nw1\t{ONE}\t5\nw2\t{ONE}\t5\nw3\tNA\t0\n")
    assert gtp_cli.read_trees("a").names == ("a_2", "a_3")
    assert gtp_cli.read_trees("a", burnin=2).names == ("a_3",)
    for options in ([], ["--prune", "pairwise", "--checkpoint", "kept"]):
        done = gtp("matrix", "a", "--against", "b", "--paired", "--strict", *options)
        assert done.out.splitlines()[1:] == ["a_1\tw1\tNA", "a_2\tw2\t0", "a_3\tw3\tNA"]
    paths = gtp("path", "a", "b", "--paired", "--format", "json").out.splitlines()
    assert [json.loads(line)["distance"] for line in paths] == [None, 0, None]
    assert "1 as NA" in gtp("check", "a", "--against", "b", "--paired").out


@pytest.mark.parametrize("command", ["mean", "embed"])
def test_unequal_weights_get_a_warning(gtp, write, command):
    weighted = nexus(f"tree a = [&U] [&W 0.75] {ONE}\ntree b [p = 0.25] = [&W 1/4] {TWO}")
    assert "weights, from 0.25 to 0.75" in gtp(command, write("t", weighted)).err
    assert "weights" in gtp(command, "t", "--strict", code=1).err
    assert "weights" not in gtp(command, write("t", weighted.replace("0.75", "0.25"))).err


def test_notes_on_zero_lengths_and_doubtful_roots(gtp, three):
    rounded = "((A:1,B:1):0.000,C:1,D:1);((A:1,C:1):0.000,B:1,D:1);"
    assert "2 interior edges of length 0" in gtp("matrix", "-", "--metric", "rf", stdin=rounded).err
    done = gtp("matrix", "-", "--metric", "rf", "--ignore-lengths", stdin=rounded)
    assert (done.out.split()[-2], done.err) == ("2", "")
    assert "length 0" not in gtp("check", "-", "--metric", "rf", stdin="((A,B),(C,D));").out
    assert "in 3 trees, as in unrooted trees" in gtp("matrix", three, "--rooted").err


def test_check_gives_the_remedy_once(gtp):
    trees = "".join(f"(A:1,B:1,{name}:1);" for name in "CCDEF")
    assert gtp("check", "-", stdin=trees, code=1).out.count("--prune common") == 1
