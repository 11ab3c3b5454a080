"""A page with a point for each tree. A click on one draws it beside a central tree."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

from gtp_cli.kernel.arrays import Space
from gtp_cli.treespace.trees import Tree, Trees
from gtp_cli.writing.pages.charts import Points, key_to
from gtp_cli.writing.pages.document import Preamble, page, paragraphs
from gtp_cli.writing.pages.drawings import Drawer, chosen_to_draw
from gtp_cli.writing.scenes import Scene

_HOW = "Hover on a point for its name, and click it to draw the tree."
_MARKS = """<p class="key">
<span><b class="own">━</b> only in the left tree</span>
<span><b class="other">━</b> only in the right tree</span>
<span class="absent">grey name: not in the other tree</span>
<span>// 5 // a long edge that is cut, and its length</span>
</p>"""


@dataclass(frozen=True, eq=False)
class Gallery:
    """The trees behind the points, and those to hold them against."""

    trees: Trees
    centres: Mapping[str, Tree]  # by their captions. The first sets the order of the leaves.
    centre_of: Sequence[int] = ()  # by tree; else the first
    odd: Mapping[int, Mapping[str, str]] = field(default_factory=dict)  # by tree and taxon, a remark


def _one_chart(points: Points, scene: Scene) -> Any:
    return points.chart(scene, "map", 430)


def points_page(
    title: str,
    preamble: Preamble,
    scene: Scene,
    gallery: Gallery | None,
    charts: Callable[[Points, Scene], Any] = _one_chart,
    above: str = "",
    below: str = "",
) -> bytes:
    """`above` and `below` are HTML to go with the charts."""
    needed = list(dict.fromkeys([*(gallery.odd if gallery else ()), *scene.flagged]))
    drawn = chosen_to_draw(gallery.trees, needed) if gallery else None
    options = "".join(
        f"<option>{escape(caption)}</option>" for caption in (gallery.centres if gallery else ())
    )
    key = "" if key_to(scene.groups) in above else key_to(scene.groups)
    hints = [
        scene.fidelity,
        "Points with a black rim stand out from the rest." * bool(scene.flagged),
        *_limits(gallery, drawn),
    ]
    body = f"""<main>
<section id="points">{above}<div id="chart"></div>{key}{paragraphs(hints)}{below}</section>
<section id="trees">
<p><label>Find a tree <input id="find" type="search" placeholder="name, or part of it"></label>
<span id="found" class="hint" role="status"></span></p>
{_MARKS * bool(gallery)}
<div class="panels">
<figure><figcaption><b id="name"></b> <span id="remark"></span></figcaption><div id="tree"></div></figure>
<figure{" hidden" * (not gallery)}><figcaption>
<select id="centres" aria-label="Compare with">{options}</select>
<span id="difference"></span></figcaption><div id="centre"></div></figure>
</div>
</section>
</main>"""
    data = {"first": [*needed, 0][0]} | (_drawings(gallery, drawn) if gallery and drawn else {})
    return page(title, preamble, body, charts(Points(scene, drawn), scene), data, "points.js")


def _drawings(gallery: Gallery, drawn: list[int]) -> dict[str, Any]:
    trees, centres = gallery.trees, list(gallery.centres.values())
    drawer = Drawer(centres[0], trees.taxa)
    return {
        "taxa": trees.taxa,
        "rooted": trees.space.rooted,
        "trees": {tree: drawer.record(trees[tree], gallery.odd.get(tree, {})) for tree in drawn},
        "centres": [drawer.record(centre, {}) for centre in centres],
        "centreOf": list(gallery.centre_of),
    }


def _limits(gallery: Gallery | None, drawn: list[int] | None) -> list[str]:
    if gallery is None or drawn is None:
        return ["A saved matrix holds no trees. To see them here, give the trees in place of --distances."]
    hints = [_HOW, *how_drawn(gallery.trees.space)]
    if len(drawn) < len(gallery.trees):
        hints.append(
            f"To keep this file small, {len(drawn):,} of the {len(gallery.trees):,} trees can be drawn: all "
            "that are flagged, and an even sample of the rest. The others have pale points."
        )
    return hints


def how_drawn(space: Space) -> list[str]:
    changes = {
        "filled": space.filled,
        "tempered": space.tempered,
        "normalized": space.normalize and not space.pairwise,
        "without leaf edges": not space.leaf_edges,
    }
    hints = [] if space.rooted else ["The trees are unrooted: the left end of a drawing is no root."]
    if made := [name for name, is_made in changes.items() if is_made]:
        hints.append(f"They are drawn as they were compared: {', '.join(made)}.")
    return hints
