"""A page with a point for each tree. A click on one draws it beside a central tree."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Space
from gtp_cli.treespace.trees import Tree, Trees
from gtp_cli.writing.pages.charts import Points, key_to
from gtp_cli.writing.pages.document import Preamble, page, paragraphs, report_section
from gtp_cli.writing.pages.drawings import Drawer, chosen_to_draw
from gtp_cli.writing.scenes import Scene

_HOW = "Hover on a point for its name, and click it to draw the tree. The wheel zooms while you hold Ctrl."
_MARKS = """<p class="key">
<span><b class="own">━</b> only in the left tree</span>
<span><b class="other">━</b> only in the right tree</span>
<span class="absent">grey name: not in the other tree</span>
<span>// 5 // a long edge that is cut, and its length</span>
</p>"""


class Gallery(NamedTuple):
    """The trees that a page draws for its points, and the central trees that they can be compared with."""

    drawn: list[int]  # the points that have one
    first: int  # which is shown at the start
    captions: Sequence[str]  # of the trees that the reader may choose to hold them against
    space: Space
    data: dict[str, Any]  # for points.js
    choice: str = "all that stand out, and an even sample of the rest"  # which are drawn, if not all

    @classmethod
    def around(
        cls,
        centres: Mapping[str, Tree],
        trees: Trees,
        flagged: Sequence[int],
        odd: Mapping[int, Mapping[str, str]] = {},
        centre_of: Sequence[int] = (),
    ) -> "Gallery":
        """Draw the trees and the `centres`, which are given by their captions.

        The first centre sets the order of the leaves. `odd` has remarks on taxa, by tree.
        """
        needed = list(dict.fromkeys([*odd, *flagged]))
        drawn = chosen_to_draw(trees.forest.taxon_counts, needed)
        drawer = Drawer(next(iter(centres.values())), {name: at for at, name in enumerate(trees.taxa)})
        data = {
            "taxa": trees.taxa,
            "trees": {tree: drawer.record(trees[tree], odd.get(tree, {})) for tree in drawn},
            "centres": [drawer.record(centre, {}) for centre in centres.values()],
            "centreOf": list(centre_of),
        }
        return cls(drawn, [*needed, 0][0], list(centres), trees.space, data)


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
    """Return a page of points and drawn trees. `above` and `below` are HTML to go with the charts."""
    options = "".join(
        f"<option>{escape(caption)}</option>" for caption in (gallery.captions if gallery else ())
    )
    key = "" if key_to(scene.groups) in above else key_to(scene.groups)
    hints = [
        scene.fidelity,
        "Points with a black rim stand out from the rest, or are alone in their group."
        if scene.flagged
        else "",
        *_limits(gallery, scene),
    ]
    body = f"""{report_section(preamble)}
<main>
<section id="points">{above}<div id="chart"></div>{key}{paragraphs(hints)}{below}</section>
<section id="trees">
<p><label>Find a tree
<input id="find" type="search" autocomplete="off" placeholder="name, or part of it"></label>
<span id="found" class="hint" role="status"></span></p>
{_MARKS if gallery else ""}
<div id="moves"></div>
<div class="panels">
<figure><figcaption><b id="name"></b> <span id="remark"></span></figcaption><div id="tree"></div></figure>
<figure{"" if gallery else " hidden"}><figcaption>
<select id="centres" aria-label="Compare with" autocomplete="off"{"" if options else " hidden"}>
{options}</select>
<b id="partner"></b>
<span id="difference"></span></figcaption><div id="centre"></div></figure>
</div>
</section>
</main>"""
    data = {"first": [*scene.flagged, 0][0]}
    if gallery:
        data = {"first": gallery.first, "rooted": gallery.space.rooted} | gallery.data
    points = Points(scene, gallery.drawn if gallery else None)
    return page(title, preamble.command, body, charts(points, scene), data, "points.js")


def _limits(gallery: Gallery | None, scene: Scene) -> list[str]:
    if gallery is None:
        return ["A saved matrix holds no trees. To see them here, give the trees in place of --distances."]
    hints = [_HOW, *how_drawn(gallery.space)]
    if not np.isin(np.flatnonzero(~np.isnan(scene.points[:, 1])), gallery.drawn).all():
        hints.append(
            f"To keep this file small, {len(gallery.drawn):,} of the {len(scene.names):,} trees can be "
            f"drawn: {gallery.choice}. The other trees have pale points. "
            "A click draws the nearest tree that can be drawn."
        )
    return hints


def how_drawn(space: Space) -> list[str]:
    changes = {
        "filled": space.filled,
        "tempered": space.tempered,
        "normalized": space.normalize and not space.pairwise,
        "without leaf edges": not space.leaf_edges,
    }
    hints = [] if space.rooted else ["The trees are unrooted: the left end of a drawing is not a root."]
    if made := [name for name, is_made in changes.items() if is_made]:
        hints.append(f"They are drawn as they were compared: {', '.join(made)}.")
    return hints
