"""The size of a page, and how long it keeps its reader waiting."""

from functools import partial
from statistics import median

from benchmarks import simulate
from benchmarks.browser import CHROMIUM, OpenPage, chromium
from benchmarks.measure import GTP, figure, row, run_once, seconds_for, table
from benchmarks.sample import Bench

# The trees that lie farthest right on the map, where no other point hides them.
_OUTERMOST = """() => {
  const { data } = Bokeh.documents[0].get_model_by_name("trees");
  const rows = [...data.name.keys()].filter((row) => data.alpha[row] > 0.5);
  return rows.sort((a, b) => data.map_x[b] - data.map_x[a]).slice(0, 5).map((row) => data.name[row]);
}"""


def pages(bench: Bench) -> None:
    if CHROMIUM is None:
        return
    table("gtp logmap --plot FILE.html", "Trees", "MB", "Seconds to write", "To open", "To answer a click")
    file = bench.folder / "page.html"
    with chromium() as browser:
        for count, taxa in ((1000, 100), (10_000, 100), (100, 3000)):
            trees = bench.written("page.nwk", simulate.similar(count, taxa))
            command = [GTP, "logmap", trees, "--components", 2]
            extra = run_once(*command, "--plot", file).seconds - run_once(*command).seconds
            opening = min(seconds_for(lambda: OpenPage(browser, file).page.close()) for _ in range(3))
            opened = OpenPage(browser, file)
            click = median(
                seconds_for(partial(opened.click, name)) for name in opened.page.evaluate(_OUTERMOST)
            )
            if opened.faults:
                raise SystemExit(opened.faults[0])
            opened.page.close()
            row(f"{count:,} x {taxa:,}", *map(figure, [file.stat().st_size / 1e6, extra, opening, click]))
