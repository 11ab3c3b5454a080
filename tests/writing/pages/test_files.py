"""What holds of a page as a file, and the colours of --colour-by."""

import os
from pathlib import Path

import pytest

import gtp_cli
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.tables.tree_values import read_tree_values
from gtp_cli.reporting import Findings, listening
from gtp_cli.writing.colours import COLOURS, by_value
from tests.samples import EXAMPLES


def test_a_page_repeats_exactly_and_records_its_making(gtp_process):
    pages = []
    for jobs in ("1", "2"):
        arguments = ["diagnose", EXAMPLES / "run1.t", EXAMPLES / "run2.t", "--plot", "p.html", "-j", jobs]
        gtp_process(*arguments, env=os.environ | {"PYTHONHASHSEED": jobs})
        pages.append(Path("p.html").read_text())
    assert pages[0] == pages[1]
    assert f"gtp {gtp_cli.__version__}: <code>gtp diagnose " in pages[0]
    assert "run2.t --plot p.html</code>" in pages[0]


def test_a_page_needs_bokeh_and_a_picture_does_not(gtp_process, write, three):
    write("site/sitecustomize.py", "import sys; sys.modules['bokeh'] = None")
    without = os.environ | {"PYTHONPATH": "site"}
    assert (
        "pip install '.[plot]'" in gtp_process("embed", "absent", "--plot", "p.html", code=1, env=without).err
    )
    gtp_process("embed", three, "--plot", "p.svg", env=without)


def values_of(write, text, names=("a", "b", "c d"), column=None):
    with listening(findings := Findings()):
        return *read_tree_values(TreeFile.named(write("c", text)), column).of(names), findings.warnings


@pytest.mark.parametrize("separator", ["\t", ",", ";"])
def test_the_table_of_values(write, separator):
    text = "tree|GC\nc_d|NA\nb|\nz|1\na|0.4\n".replace("|", separator)
    assert values_of(write, text) == ("GC", ["0.4", "", ""], [])
    assert values_of(write, "z\t7\na\t1\nb\t2\n") == (
        "",
        ["1", "2", ""],
        ["c: there is no row for 1 tree, drawn in grey: c d."],
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x\t1\n", "none of its names"),
        ("", "none of its names"),
        ("a\t1\na\t2\n", "has both"),
        ("a\t1\t2\n", "cut -f"),
    ],
)
def test_bad_tables_of_values(write, text, message):
    with pytest.raises(gtp_cli.GtpError, match=message):
        values_of(write, text)


@pytest.mark.parametrize("column", ["chr", "CHR", "3"])
@pytest.mark.parametrize(
    "text",
    [
        "name\tsites\tchr\tremark\na\t1\tX\tshort, odd\nb\t2\tY\t\nc d\t3\tNA\tx,y\n",
        "name;GC;chr\na;0,5;X\nb;0,4;Y\nc d;0,3;\n",
        '"","name","chr"\n"1","a","X"\n"2","b","Y"\n"3","c d",NA\n',
        '"sites" "chr"\n"a" 1 "X"\n"b" 2 "Y"\n"c d" 3 NA\n',
    ],
    ids=["tabs", "decimal commas", "write.csv", "write.table"],
)
def test_a_column_of_a_wider_table(write, text, column):
    assert values_of(write, text, column=column) == ("chr", ["X", "Y", ""], [])
    with pytest.raises(gtp_cli.GtpError, match=r"--colour-column.* 3 'chr'"):
        values_of(write, text)


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("name,x,y\na,1,2\n", "z", "no column is 'z'.* 1 'name', 2 'x', 3 'y'"),
        ("name,x,y\na,1,2\n", "4", "no column is '4'"),
        ("name,x,x\na,1,2\n", "x", "more than one column"),
        ("name,x,y\na,1,2\nb,1,5,2\n", "y", "line 3: found 4 cells under 3 headings"),
    ],
)
def test_a_column_that_is_unclear_is_refused(write, text, column, message):
    with pytest.raises(gtp_cli.GtpError, match=message):
        values_of(write, text, column=column)


def test_numbers_get_a_scale_and_other_values_a_colour_each():
    assert by_value("", ["0,5", "", "2e1"]).values[[0, 2]].tolist() == [0.5, 20]
    assert by_value("", ["10", "2", "10", ""]).labels == ["2 (1)", "10 (2)", "no value (1)"]
    assert by_value("", ["999.5", "1,234"]).values.tolist() == [999.5, 1234]
    assert by_value("", [*map(str, range(20)), "#DIV/0!"]).labels == ["", "no number (1)"]
    many = by_value("", [f"v{number}" for number in [*range(25), 24]])
    assert (len(many.labels), many.labels[-1], many.of_tree[-1] < 20) == (21, "other values (5)", True)


@pytest.mark.parametrize(
    ("command", "kind"),
    [
        *((command, "words") for command in ("embed", "cluster", "project", "genes")),
        *((command, "numbers") for command in ("outliers", "logmap", "diagnose")),
    ],
)
def test_every_map_takes_colours(gtp, write, command, kind):
    is_text = kind == "words"
    write(
        "c",
        "name,origin\n"
        + "".join(f"two-histories_{n},{'xyz'[n % 3] if is_text else n}\n" for n in range(1, 91)),
    )
    gtp(command, EXAMPLES / "two-histories.nwk", "--colour-by", "c", "--plot", "p.svg")
    picture = Path("p.svg").read_text()
    assert "<!-- origin -->" in picture
    assert (COLOURS[2].lower() if is_text else "#fde725") in picture


def test_colours_need_a_plot(gtp, three):
    assert "needs --plot" in gtp("embed", three, "--colour-by", "c", code=2).err
    assert "needs --colour-by" in gtp("embed", three, "--colour-column", 2, "--plot", "p.svg", code=2).err
