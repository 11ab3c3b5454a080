"""The trees of a page, laid out here and sent as small whole numbers, for assets/trees.js to draw."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from gtp_cli.kernel.arrays import Longs
from gtp_cli.treespace.trees import Tree
from gtp_cli.writing.layout import Drawing, hung_from, lay_out, outgroup_of

MOST_LEAVES = 200_000  # All the drawings of a page have at most so many leaves, which take about 5 MB.

_WIDTH, _ROW = 1000, 4  # Positions are whole steps: so many across the drawing, and so many in a row.


def as_record(drawing: Drawing, taxa: Sequence[int]) -> dict[str, Any]:
    """Return a drawing as data for trees.js. `taxa` numbers its leaves among those of the page."""
    depth = float(drawing.x.max()) or 1.0
    cut = np.flatnonzero(drawing.is_cut).tolist()
    return {
        "parent": drawing.parent.tolist(),
        "x": np.rint(drawing.x / depth * _WIDTH).astype(int).tolist(),
        "y": np.rint(drawing.y * _ROW).astype(int).tolist(),
        "depth": depth,
        "taxa": list(taxa),
        "cuts": {edge: f"{drawing.length[edge]:.3g}" for edge in cut},
    }


def chosen_to_draw(sizes: Longs, needed: Sequence[int]) -> list[int]:
    """Choose the trees to draw: all that are `needed`, and as many evenly spaced others as fit."""
    others = np.setdiff1d(np.arange(len(sizes)), needed)
    capacity = max(0, int((MOST_LEAVES - sizes[list(needed)].sum()) / sizes.mean()))
    places = np.linspace(0, len(others) - 1, min(capacity, len(others))).round().astype(int)
    return sorted({*needed, *others[places].tolist()})


class Drawer:
    """Draws trees so that they look as like a central one as their topologies allow."""

    def __init__(self, central: Tree, numbers: dict[str, int], moved: Collection[str] = ()) -> None:
        """Start from the `central` tree.

        `numbers` has the taxa of the page, and gains those that are drawn. No drawing hangs from one of the
        `moved` taxa, since all the other taxa would then seem to move.
        """
        central = hung_from(central, outgroup_of(central, moved))
        self._rows = dict(zip(central.taxa, lay_out(central.arrays).rows.tolist(), strict=True))
        self._numbers = numbers

    def _rank(self, name: str) -> float:
        return float(self._rows.get(name, len(self._rows) / 2))

    def record(self, tree: Tree, odd: Mapping[str, str]) -> dict[str, Any]:
        """Lay a tree out, and return it as data for trees.js.

        `odd` has a remark for some taxa. The tree hangs from the topmost of its other taxa.
        """
        outgroup = min(tree.taxa, key=lambda name: (name in odd, name not in self._rows, self._rank(name)))
        tree, numbers = hung_from(tree, outgroup), self._numbers
        drawing = lay_out(tree.arrays, np.array(list(map(self._rank, tree.taxa))))
        record = as_record(drawing, [numbers.setdefault(name, len(numbers)) for name in tree.taxa])
        return record | {"odd": {numbers[name]: remark for name, remark in odd.items()}}
