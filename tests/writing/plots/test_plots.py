import os
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

import gtp_cli
from gtp_cli.writing.colours import BLUE, COLOURS, MOVE_COLOURS, VERMILION, by_file
from gtp_cli.writing.scenes import outliers
from tests.samples import EXAMPLE_A, EXAMPLE_B, EXAMPLES, THREE_TREES, random_sample


def test_both_colours_show_on_a_geodesic(gtp, write):
    gtp("path", write("a", EXAMPLE_A), write("b", EXAMPLE_B), "--rooted", "--steps", 4, "--plot", "p.png")
    upper_half = np.array_split(imread("p.png")[:, :, :3], 2)[0]
    for colour in (BLUE, VERMILION):
        assert np.all(np.abs(upper_half - to_rgb(colour)) < 0.01, axis=2).sum() > 200


@pytest.mark.parametrize("trees", ["(A:0,B:0,C:0);" * 2, random_sample(1, 2, 80)], ids=["origin", "80 taxa"])
def test_geodesics_at_the_extremes_are_drawn_without_a_word(gtp, write, trees):
    assert gtp("path", write("trees", trees), "--plot", "p.pdf", "--steps", 20, "-q").err == ""
    assert Path("p.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("trees", ["(A:0,B:0,C:0);" * 2, random_sample(1, 2, 80)], ids=["origin", "80 taxa"])
def test_tanglegrams_at_the_extremes_are_drawn_without_a_word(gtp, write, trees):
    assert gtp("path", write("trees", trees), "--plot", "p.pdf", "-q").err == ""
    assert Path("p.pdf").read_bytes().startswith(b"%PDF")


def test_the_tanglegram_has_each_name_twice_and_the_words_of_the_text(gtp):
    gtp("path", EXAMPLES / "apes-1.nwk", EXAMPLES / "apes-2.nwk", "--plot", "p.svg")
    picture = Path("p.svg").read_text()
    assert [picture.count(f"<!-- {words} -->") for words in ("Orangutan", "76%", "Gorilla moves")] == [
        2,
        3,
        1,
    ]
    assert [colour.lower() in picture for colour in MOVE_COLOURS[:2]] == [True, False]


def test_a_map_has_a_colour_for_each_file_and_repeats_exactly(gtp, write):
    files = [write(f"_run{seed}", random_sample(seed, 20, 6)) for seed in range(3)]
    for name in ("1.svg", "2.svg"):
        gtp("embed", *files, "--plot", name)
    picture = Path("1.svg").read_text()
    assert [colour.lower() in picture for colour in COLOURS[:4]] == [True, True, True, False]
    assert all(file in picture for file in files)
    assert picture == Path("2.svg").read_text()


@pytest.mark.parametrize("command", ["path", "embed"])
def test_names_are_not_markup(gtp, write, command):
    lines = THREE_TREES.replace("A", r"'$\bad{$<b>木'").splitlines(keepends=True)
    gtp(command, write(r"$\x$.nwk", "".join(lines[:2])), "--plot", "p.svg")
    assert r"$\x$_1" in Path("p.svg").read_text()


def test_outliers_are_the_far_points():
    points = np.random.default_rng(1).uniform(-1, 1, (100, 2))
    points[[7, 40]] = [(5, 0), (0, -9)]
    assert outliers(points) == [40, 7]


@pytest.mark.parametrize(
    ("arguments", "package", "extra"),
    [
        (["path", "--plot", "p.png"], "matplotlib", "plot"),
        (["embed"], "scipy", "plot"),
        (["matrix", "--scheduler", "tcp://127.0.0.1:1"], "distributed", "cluster"),
    ],
)
def test_a_missing_extra_is_named_before_any_work(gtp_process, write, arguments, package, extra):
    write("site/sitecustomize.py", f"import sys; sys.modules['{package}'] = None")
    done = gtp_process(*arguments, "absent.nwk", code=1, env=os.environ | {"PYTHONPATH": "site"})
    assert f"pip install '.[{extra}]'" in done.err


def test_files_are_named_as_briefly_as_tells_them_apart():
    assert by_file(["/data/runs/a.t", "/data/runs/b.t"]).labels == ["a.t", "b.t"]
    assert by_file(["x/1/out.t", "x/2/out.t", "x/2/out.t"]).labels == ["1/out.t", "2/out.t"]


def test_a_notebook_s_back_end_is_ignored(gtp_process, three):
    gtp_process(
        "embed",
        three,
        "--plot",
        "p.png",
        env=os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"},
    )
    assert imread("p.png").ndim == 3


def test_an_svg_is_valid_xml_whatever_the_names(gtp, write):
    gtp(
        "path",
        write("a\ufffe--", THREE_TREES.replace("A", "A\uffff\x01-->")),
        "--every",
        2,
        "--plot",
        "p.svg",
    )
    assert ElementTree.parse("p.svg").getroot().tag.endswith("svg")


def test_letters_that_the_usual_font_lacks(monkeypatch):
    """Matplotlib brings a font of mathematical letters, which stands in for one of Chinese."""
    from matplotlib import font_manager
    from matplotlib.figure import Figure

    from gtp_cli.writing.plots.style import picture_style, rendered

    def drawn(fonts, name="p.png", text="\U0001d49c"):
        monkeypatch.setattr(font_manager, "findSystemFonts", lambda: fonts)
        with picture_style():
            figure = Figure()
            for height in (0.3, 0.6):
                figure.text(0.5, height, text)
            return rendered(figure, name)

    drawn([], text="A")  # the oldest Matplotlib has warnings of its own, the first time
    with pytest.warns(gtp_cli.GtpWarning, match="no font here has the letters") as warnings:
        boxes = drawn([])
    assert len(warnings) == 1
    fonts = [__file__, font_manager.findfont("STIXGeneral:italic")]
    assert drawn(fonts) != boxes
    assert drawn(fonts, "p.pdf").startswith(b"%PDF")


def test_names_on_a_map_cover_no_point():
    from gtp_cli.writing.plots.points import draw_map
    from gtp_cli.writing.scenes import Scene

    points = np.vstack([np.random.default_rng(1).uniform(-1, 1, (3000, 2)), [(0, 0), (4, 0)]])
    names = [f"a_rather_long_name_{number}" for number in range(len(points))]
    scene = Scene("", names, points, "", "", by_file([""] * len(points)), [3001, 3000], is_map=True)
    assert [text.get_text() for text in draw_map(scene).axes[0].texts if text.get_text()] == [names[3001]]
