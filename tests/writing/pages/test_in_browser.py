"""The pages in a real browser. Every test also fails on an error in the console, and on any request."""

import json
import random
import re

import pytest

import gtp_cli
from benchmarks.browser import CHROMIUM, OpenPage, chromium
from gtp_cli.api.pictures import Picture
from gtp_cli.writing.output import Outputs
from gtp_cli.writing.pages import drawings
from tests.samples import EXAMPLE_A, EXAMPLE_B, EXAMPLES, ladder, newick, random_tree, read, similar_sample

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on the PATH")


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def open_page(browser, gtp):
    """Runs a command with --plot, if one is given, and opens its page."""
    opened = []

    def open_page(*arguments):
        if arguments:
            gtp(*arguments, "--plot", "page.html")
        opened.append(OpenPage(browser, "page.html"))
        return opened[-1]

    yield open_page
    for each in opened:
        each.page.close()
        assert each.faults == []


def leaves(page, holder="tree", kind="leaf"):
    """From top to bottom."""
    found = page.locator(f"#{holder} .{kind}").evaluate_all(
        "leaves => leaves.map((leaf) => [Number(leaf.getAttribute('y')), leaf.dataset.taxon])"
    )
    return [taxon for _, taxon in sorted(found)]


def marked(page, holder, kind):
    return page.locator(f"#{holder} path.{kind}").get_attribute("d").count("H")


def hover(opened, place):
    opened.page.mouse.move(place[0] - 1, place[1])
    opened.page.mouse.move(*place)
    tooltip = opened.page.locator(".bk-Tooltip:visible .bk-tooltip-content")
    tooltip.get_by_text("").first.wait_for()
    return tooltip.inner_text()


@pytest.mark.parametrize("command", ["embed", "cluster", "outliers", "logmap", "project"])
def test_hover_names_a_tree_and_a_click_draws_it_beside_a_central_one(open_page, command):
    trees = gtp_cli.read_trees(EXAMPLES / "genes.nwk")
    opened = open_page(command, EXAMPLES / "genes.nwk")
    page = opened.page
    assert "genes_88" in hover(opened, opened.place_of("genes_88"))
    for name in ("genes_137", "genes_88"):
        opened.click(name)
    # Gene 88 has two labels swapped, and so differs from any central tree in several edges.
    order = leaves(page)
    assert sorted(order) == sorted(trees.taxa)
    for split in trees[87].splits():
        rows = sorted(
            order.index(taxon) for taxon in (set(trees.taxa) - {*split} if order[0] in split else split)
        )
        assert rows == list(range(rows[0], rows[-1] + 1))
    assert marked(page, "tree", "own") >= 5
    assert f"lacks {marked(page, 'tree', 'own')} of the 13 clades" in page.inner_text("#difference")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize(("rooting", "differing"), [("--unrooted", 1), ("--rooted", 3)])
def test_the_marks_are_on_the_edges_that_differ_among_the_shared_taxa(open_page, write, rooting, differing):
    usual = "(((A:1,B:1):1,(C:1,D:1):1):1,((E:1,F:1):1,(G:1,H:{}):1):1);"
    other = "((((C:1,D:1):1,((E:1,G:1):1,F:1):1):1,B:1):1,A:99);"
    write("t", "".join(usual.format(1 + step / 9) for step in range(8)) + other)
    page = open_page("embed", "t", "--prune", "pairwise", rooting).page
    page.fill("#find", "t_9")
    assert (marked(page, "tree", "own"), leaves(page, "centre", "absent")) == (differing, ["H"])
    assert page.locator("#tree .cut").all_text_contents() == [f"// {99 + (rooting == '--unrooted')} //"]


def test_search_finds_the_whole_name_first_and_then_the_others(open_page):
    page = open_page("embed", EXAMPLES / "genes.nwk").page
    page.fill("#find", "GENES_19")
    assert (page.inner_text("#name"), page.inner_text("#found")[:7]) == ("genes_19", "1 of 11")
    page.press("#find", "Enter")
    assert page.inner_text("#name") == "genes_190"
    page.fill("#find", "nothing")
    assert page.inner_text("#found") == "No such tree."


def test_the_table_of_odd_sequences_sorts_and_selects(open_page):
    page = open_page("genes", EXAMPLES / "faulty-genes.tsv").page
    assert "2 histories" in page.inner_text("#report")
    page.click("#odd tr:has-text('gene23')")
    assert (page.inner_text("#name"), leaves(page, kind="odd")) == ("gene23", ["sp09"])
    for is_falling in (False, True):
        page.click("#odd th:has-text('score')")
        scores = list(map(float, page.locator("#odd td:nth-child(3)").all_inner_texts()))
        assert scores == sorted(scores, reverse=is_falling)
    page.fill("#find", "gene4")
    assert page.input_value("#centres") == "centre of history 2"


def test_a_click_on_the_track_draws_that_gene_and_uneven_edges_have_bars(open_page):
    opened = open_page("genes", EXAMPLES / "windows.tsv")
    opened.click_on_track(320)
    opened.page.wait_for_function("() => /^w3(19|20|21)$/.test(document.getElementById('name').textContent)")
    assert "sp04" in opened.page.locator("#edges .caption").first.inner_text()
    shares = opened.page.locator("#edges .bar").first.locator("span").all_inner_texts()
    assert shares == ["64%", "28%", "8%"]


def test_a_click_draws_an_estimate_beside_its_own_reference(open_page, write):
    method = "<b>$$x$$"
    write(f"{method}/1", "((A:1,B:1):0,(C:1,D:1):1,E:1);")
    write(f"{method}/2", "((V,W),(X,Y),Z);")
    write("true/1", "((A:1,C:1):1,(B:1,D:1):1,E:1);")
    write("true/2", "((V:1,W:1):1,X:1,(Y:1,Z:1):1);")
    write("true/3", "(A:1,B:1,C:1);")
    opened = open_page("compare", "{method}/{rep}", "--against", "true/{rep}")
    page = opened.page
    assert (marked(page, "tree", "own"), marked(page, "centre", "other")) == (2, 2)
    opened.click(f"{method}/2", "nrf")
    assert (marked(page, "tree", "own"), sorted(leaves(page, "centre"))) == (1, [*"VWXYZ"])
    assert page.inner_text("#partner") == "its reference, true/2"
    assert page.inner_text("#remark").startswith(f"method: {method}; rep: 2; nrf 0.5")


def test_a_stretch_of_a_trace_shows_on_the_map_and_a_split_names_its_taxa(open_page):
    files = [EXAMPLES / "long1.t", EXAMPLES / "stray.t"]
    opened = open_page("diagnose", *files, "--burnin", 100)
    page, names = opened.page, gtp_cli.read_trees(files[0]).names
    (left, height), (right, _) = (opened.place_of(f"long1_{names[tree]}", "trace") for tree in (150, 199))
    page.mouse.move(left, height)
    page.mouse.down()
    page.mouse.move(right, height + 5, steps=4)
    page.mouse.up()
    page.wait_for_selector("#selected:has-text('trees are selected')")
    selected = page.evaluate(
        """() => {
          const source = Bokeh.documents[0].get_model_by_name("map").renderers[0].data_source;
          return Array.from(source.selected.indices, (row) => source.data.trace_x[row]);
        }"""
    )
    assert 94 <= len(selected) <= 104
    assert 149 <= min(selected) < max(selected) <= 202
    splits = page.evaluate("Bokeh.documents[0].get_model_by_name('split frequencies').data")
    places = list(zip(splits["x"], splits["y"], strict=True))
    alone = next(taxa for taxa, place in zip(splits["taxa"], places, strict=True) if place == (0, 1))
    said = hover(opened, opened.place_of_split(alone))
    assert "by chain: 0%, 100%" in said
    assert any(taxa in said for taxa in splits["taxa"])


def test_the_slider_moves_the_tree_along_the_geodesic(open_page, write):
    page = open_page("path", write("a", EXAMPLE_A), write("b", EXAMPLE_B), "--rooted").page
    order, box = leaves(page), page.locator("#slider").bounding_box()

    def edges():
        assert leaves(page) == order
        return marked(page, "tree", "own"), marked(page, "tree", "other")

    assert edges() == (3, 0)
    page.mouse.move(box["x"] + 5, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=5)
    page.mouse.up()
    assert (edges(), page.inner_text("#place")) == ((1, 1), "after 1 of 2")
    page.click("#forward")
    assert (edges(), page.inner_text("#name"), page.inner_text("#place")) == (
        (0, 1),
        "λ = 0.667",
        "at change 2 of 2",
    )
    page.click("#forward")
    assert edges() == (0, 3)
    assert page.locator("#ticks i").count() == 2


def test_the_page_of_a_path_marks_the_moves_and_hides_nothing(open_page, write):
    page = open_page("path", write("a", EXAMPLE_A), write("b", EXAMPLE_B), "--rooted").page
    moves = gtp_cli.geodesic(*read(EXAMPLE_A, EXAMPLE_B, rooted=True)).moved
    assert {taxon for move in moves for taxon in move.taxa} == {"1", "2", "3"}
    assert set(page.locator("#end .moved").all_text_contents()) == {"1", "2", "3"}
    assert "what moved" in page.inner_text("#report")
    assert "swap 2 of 2" in page.inner_text("#swaps")
    assert page.evaluate("[...document.querySelectorAll('pre')].every(e => e.scrollHeight <= e.clientHeight)")
    assert page.evaluate("Bokeh.documents[0].roots()[0].y_range.end") > 10


def test_the_caption_of_a_pair_names_what_moved(open_page, write):
    template = "(((((A:1,{}:1):1,B:1):1,C:1):1,{}:1):1,D:1,E:1,F:1);"
    estimate = write("estimate", template.format("X", "Y"))
    page = open_page("compare", estimate, "--against", write("true", template.format("Y", "X"))).page
    assert sorted(page.locator("#tree .moved").all_text_contents()) == ["X", "Y"]
    assert sorted(move[0] for move in page.locator("#moves li").all_inner_texts()) == ["X", "Y"]


def test_adjacent_trees_stand_in_their_order_and_do_not_hang_from_the_taxon_that_moved(open_page, write):
    trees = [
        ladder(*"ABCDEFGH").replace(f"{host}:", f"({host}:1,X:{length}):")
        for host, length in (("A", 3), ("F", 30))
    ]
    page = open_page("compare", write("w", ";".join(trees) + ";"), "--adjacent").page
    assert page.locator("#centre").bounding_box()["x"] < page.locator("#tree").bounding_box()["x"]
    assert (page.inner_text("#partner"), marked(page, "centre", "own")) == ("the tree before it, w_1", 5)
    assert "X" not in (leaves(page)[0], leaves(page, "centre")[0])
    assert "the edge to X grows from 3 to 30. That is the largest" in page.inner_text("#moves")
    assert page.locator("#moves li").all_inner_texts() == ["X moves from beside A to beside F"]


@pytest.mark.parametrize("taxa", [60, 300])
def test_the_tanglegram_fits_a_low_window_and_lights_the_move_under_the_pointer(open_page, write, taxa):
    file = write("t", similar_sample(1, 2, taxa))
    page, moves = open_page("path", file).page, gtp_cli.geodesic(*gtp_cli.read_trees(file)).moved
    page.set_viewport_size({"width": 1366, "height": 650})
    page.wait_for_function(
        "() => document.querySelector('#tanglegram svg').getBoundingClientRect().bottom <= 650"
    )
    assert page.locator("#moves li").count() == len(moves) > 8
    assert page.locator("#tanglegram .lit").count() == 0
    page.locator("#moves li").nth(1).hover()
    lit = ", ".join(page.locator("#tanglegram .lit title").all_text_contents()).split(", ")
    assert set(lit) <= {*moves[1].taxa, "…"}


HOSTILE = [
    "</script><img src=x onerror=alert(1)>",
    "<!--<script>",
    "$$x^2$$ @name &amp; <b>木</b>",
    "__proto__",
]


@pytest.mark.parametrize("command", ["embed", "genes", "diagnose"])
def test_names_stay_text(open_page, write, command):
    rng = random.Random(1)
    shape = newick(random_tree(rng, [*(f"'{name}'" for name in HOSTILE), "A", "B", "C"], "equal"))
    texts = [
        shape.replace("0.1", "{:.3f}").format(*(rng.uniform(1, 1.2) for _ in range(12))) for _ in range(20)
    ]
    texts[0] = texts[0].replace(f"'{HOSTILE[0]}':", f"'{HOSTILE[0]}':9")
    names = [*HOSTILE, *(f"g{number}" for number in range(16))]
    file = write("<i>$$t$$", "".join(f"{name}\t{text}\n" for name, text in zip(names, texts, strict=True)))
    write(
        "colours", "name\t<u>$$y$$\n" + "".join(f"{name}\t{HOSTILE[n % 3]}\n" for n, name in enumerate(names))
    )
    opened = open_page(command, file, "--colour-by", "colours")
    assert HOSTILE[0] in hover(opened, opened.place_of(HOSTILE[0]))
    opened.page.fill("#find", HOSTILE[2])
    assert opened.page.inner_text("#name") == HOSTILE[2]
    assert set(HOSTILE) < set(leaves(opened.page))
    assert opened.page.locator("img, u, i, .key b b").count() == 0


def test_a_large_sample_keeps_every_point_and_every_flagged_tree(open_page, write, monkeypatch):
    monkeypatch.setattr(drawings, "MOST_LEAVES", 200)
    text = similar_sample(1, 100, 10) + newick(random_tree(random.Random(1), 10), 50)
    trees = gtp_cli.read_trees(write("t", text))
    with Outputs() as outputs:
        Picture(outputs.open("page.html"), None, "gtp", 1).outliers(
            gtp_cli.outliers(trees), trees, "geodesic", 0, ""
        )
    page = open_page().page
    assert "20 of the 101 trees can be drawn" in page.inner_text("#points")
    assert (page.inner_text("#name"), len(leaves(page))) == ("t_101", 10)
    drawn = json.loads(page.text_content("#data"))["trees"]
    page.fill("#find", next(name for tree, name in enumerate(trees.names) if str(tree) not in drawn))
    assert "not among those" in page.inner_text("#tree")


def test_a_saved_matrix_has_points_but_no_trees(gtp, open_page):
    gtp("matrix", EXAMPLES / "genes.nwk", "-o", "d.tsv")
    opened = open_page("cluster", "--distances", "d.tsv")
    opened.click("genes_88")
    assert "holds no trees" in opened.page.inner_text("#points")


@pytest.mark.parametrize("command", ["path", "embed"])
def test_trees_with_no_edge_and_no_length(open_page, write, command):
    assert leaves(open_page(command, write("t", "(A:0,B:0,C:0);" * 2)).page) == ["A", "B", "C"]


def test_the_track_names_and_marks_genes_and_stays_on_the_data(open_page):
    opened = open_page("genes", EXAMPLES / "windows.tsv")
    page, part = opened.page, "Bokeh.documents[0].get_model_by_name"
    x, y = opened.place_on_track(320)
    assert re.fullmatch("w3(19|20|21)", hover(opened, (x, y)).split()[0])
    page.fill("#find", "w77")
    assert page.evaluate(f"{part}('chosen on track').location") == 77
    page.mouse.down()
    page.mouse.move(x - 200, y, steps=4)
    page.mouse.up()
    shown = page.evaluate(f"[{part}('track').x_range.start, {part}('track').x_range.end]")
    assert shown == pytest.approx([0.5, 500.5])
    page.click("#edges summary:has-text('more')")
    assert re.search(r"\{sp\d+, sp\d+, sp\d+\}", page.inner_text("#edges"))


def test_the_table_stays_in_place_and_tells_a_long_leaf_from_a_long_stem(open_page, write):
    rng = random.Random(1)
    shape = newick(random_tree(rng, [f"t{number}" for number in range(120)], "equal"))
    shape = shape.replace("t7:", "(A:0.1,B:0.1):{}+").replace("t70:", "C:{}+").replace("+0.1", "")
    own, stem = ((0.1, 9), (9, 0.1))[:: 1 if shape.index("A") < shape.index("C") else -1]
    write("t", shape.format(0.1, 0.2) * 20 + shape.format(*own) + shape.format(*stem))
    page = open_page("genes", "t").page
    for taxon, mark in (("C", "long edge"), ("A", "below a long edge")):
        row = page.locator(f"#odd tr[data-taxon='{taxon}']")
        row.scroll_into_view_if_needed()
        before = row.bounding_box()
        row.click()
        leaf = page.locator(f"#tree .odd[data-taxon='{taxon}']")
        assert (row.bounding_box(), leaf.text_content()) == (before, f"{taxon} ◀ {mark}")
        assert 0 < leaf.bounding_box()["y"] < 768


def test_after_back_the_drawing_is_that_of_the_controls(open_page):
    opened = open_page("genes", EXAMPLES / "faulty-genes.tsv")
    page, drawings = opened.page, {}
    for centre in ("centre of history 1", "centre of history 2"):
        page.select_option("#centres", centre)
        drawings[centre] = leaves(page, "centre")
    page.goto("about:blank")
    page.go_back()
    page.wait_for_selector("#centre .leaf")
    page.wait_for_timeout(200)
    assert leaves(page, "centre") == drawings[page.input_value("#centres")]


PART = "Bokeh.documents[0].get_model_by_name"


def range_of(page, chart, axis):
    return page.evaluate(f"[{PART}('{chart}').{axis}_range.start, {PART}('{chart}').{axis}_range.end]")


def test_a_long_track_draws_its_largest_changes_and_every_click_draws_a_pair(open_page, write, monkeypatch):
    monkeypatch.setattr(drawings, "MOST_LEAVES", 1600)
    shapes = "((A:1,B:{}):1,C:1,(D:1,E:1):1);\n", "((A:1,C:{}):1,B:1,(D:1,E:1):1);\n"
    write("w", "".join(shapes[place // 4 % 2].format(90 if place == 77 else 1) for place in range(400)))
    opened = open_page("compare", "w", "--adjacent")
    page = opened.page
    drawn = json.loads(page.text_content("#data"))["trees"]
    assert [int(row) for row in drawn if int(row) % 4 != 3] == [76, 77]
    opened.click("w_78", "geodesic")
    for name in ("w_30", "w_203", "w_391"):
        page.mouse.click(*opened.place_of(name, "nrf"))
        page.wait_for_function("old => document.getElementById('name').textContent !== old", arg="w_78")
        assert len(leaves(page)) == 5
        assert abs(int(page.inner_text("#name")[2:]) - int(name[2:])) < 20
        page.fill("#find", "w_78")


def test_zooming_keeps_the_scores_in_view_and_the_wheel_scrolls_the_page(open_page):
    opened = open_page("compare", EXAMPLES / "windows.tsv", "--adjacent")
    page = opened.page
    x, y = opened.place_of("w250", "nrf")
    page.mouse.click(x, y)
    whole, scores, top = range_of(page, "nrf", "x"), range_of(page, "nrf", "y"), page.evaluate("scrollY")
    page.keyboard.down("Control")
    page.mouse.wheel(0, -400)
    page.keyboard.up("Control")
    page.wait_for_function(f"start => {PART}('nrf').x_range.start > start", arg=whole[0])
    zoomed = range_of(page, "nrf", "x")
    assert range_of(page, "nrf", "y") == pytest.approx(scores)
    page.mouse.wheel(0, -100 if top else 100)
    page.wait_for_function("top => scrollY !== top", arg=top)
    assert range_of(page, "nrf", "x") == zoomed


def test_the_caption_has_the_false_and_the_missed_and_a_search_tells_of_a_missing_estimate(open_page, write):
    for rep in (1, 2):
        write(f"true/{rep}", "((A:1,B:1):1,C:1,(D:1,E:1):1);")
    write("est/1", "(A:1,B:1,C:1,D:1,E:1);")
    page = open_page("compare", "est/{rep}", "--against", "true/{rep}").page
    assert page.inner_text("#difference").startswith(
        "False: none, as the estimate has no clade. Missed: 2 of the reference's 2."
    )
    page.fill("#find", "est/2")
    assert page.inner_text("#tree") == "This estimate is missing."


def test_the_key_to_the_track_opens_and_a_search_brings_its_point_into_view(open_page):
    page = open_page("genes", EXAMPLES / "faulty-genes.tsv").page
    entry = page.locator("#lanes details:has-text('more')").first
    entry.locator("summary").click()
    hidden = int(re.search(r"and (\d+) more", entry.locator("summary").inner_text())[1])
    assert entry.locator("p").inner_text().count("sp") == 3 + hidden
    page.evaluate(f"{PART}('map').x_range.setv({{start: 50, end: 51}})")
    page.evaluate(f"{PART}('track').x_range.setv({{start: 1, end: 11}})")
    page.fill("#find", "gene77")
    data = page.evaluate(f"{PART}('trees').data")
    (start, end), (first, last) = range_of(page, "map", "x"), range_of(page, "track", "x")
    assert start < data["map_x"][data["name"].index("gene77")] < end
    assert first < 77 < last


def test_in_a_low_window_a_click_on_an_odd_sequence_shows_its_tree(open_page):
    page = open_page("genes", EXAMPLES / "faulty-genes.tsv").page
    page.set_viewport_size({"width": 1366, "height": 650})
    row = page.locator("#odd tr:has-text('gene23')")
    row.scroll_into_view_if_needed()
    before = row.bounding_box()
    row.click()
    assert row.bounding_box() == before
    assert 650 - page.locator(".panels").bounding_box()["y"] >= 300
    assert 0 < page.locator("#tree .odd").bounding_box()["y"] < 640


def place_in(page, key, x, y):
    """Return where the point (x, y) of a chart lies in the window."""
    script = f"""([x, y]) => {{
      const view = Bokeh.index.get_one({PART}('{key}'));
      view.el.scrollIntoView({{ block: "nearest" }});
      const box = view.canvas_view.el.getBoundingClientRect();
      return [box.x + view.frame.x_scale.compute(x), box.y + view.frame.y_scale.compute(y)];
    }}"""
    return page.evaluate(script, [x, y])


def zoom_in(page, place, key):
    start, end = range_of(page, key, "x")
    page.mouse.move(*place)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -400)
    page.keyboard.up("Control")
    width = f"{PART}('{key}').x_range.end - {PART}('{key}').x_range.start"
    page.wait_for_function(f"before => {width} < before", arg=end - start, timeout=5000)


@pytest.fixture
def track(open_page, write):
    """The page of 600 windows, of which w_200 differs a little from its neighbours and w_400 a lot."""
    orders = {199: "ACBDEFGH", 399: "AHCFEDGB", 400: "AHCFEDBG"}
    lines = [ladder(*orders.get(window, "ABCDEFGH")) + ";\n" for window in range(600)]
    return open_page("compare", write("w", "".join(lines)), "--adjacent").page


def test_a_click_anywhere_on_a_track_draws_the_largest_change_near_it(track):
    for window, expected in ((198, "w_200"), (397, "w_400"), (30, "w_30")):
        track.mouse.click(*place_in(track, "nrf", window, 0.55))
        track.wait_for_function("name => document.getElementById('name').textContent === name", arg=expected)


def test_the_wheel_still_zooms_after_a_click_inside_and_one_outside(track):
    track.mouse.click(*place_in(track, "nrf", 300, 0.5))
    track.click("#find")
    zoom_in(track, place_in(track, "nrf", 300, 0.5), "nrf")
    assert range_of(track, "nrf", "x")[0] > 1


def test_a_drag_cannot_leave_the_track(track):
    x, y = place_in(track, "nrf", 5, 0.5)
    zoom_in(track, (x, y), "nrf")
    track.mouse.down()
    track.mouse.move(x + 600, y, steps=5)
    track.mouse.up()
    start, end = range_of(track, "nrf", "x")
    assert start == pytest.approx(1)
    assert end > 5


def test_a_search_for_the_first_window_does_not_find_the_tenth(track):
    track.fill("#find", "w_1")
    assert track.inner_text("#partner") == "the tree before it, w_1"


def test_the_chart_of_a_path_zooms_sideways_and_shows_reset(open_page):
    page = open_page("path", EXAMPLES / "a.nwk", EXAMPLES / "b.nwk").page
    lengths = range_of(page, "lengths", "y")
    page.locator(".bk-tool-icon-zoom-in").click()
    page.wait_for_function(f"() => {PART}('lengths').x_range.start > 0")
    assert range_of(page, "lengths", "y") == lengths
    page.locator(".bk-tool-icon-reset").click()
    page.wait_for_function(f"() => {PART}('lengths').x_range.start === 0")
