"""Names beside points, and the key to the colours."""

from collections.abc import Sequence
from itertools import product

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.transforms import Bbox

from gtp_cli.kernel.arrays import Floats
from gtp_cli.text.phrases import clipped
from gtp_cli.writing.colours import GREY

MOST_LABELS = 12
LEADER = {"arrowstyle": "-", "color": GREY, "linewidth": 0.5, "shrinkA": 1, "shrinkB": 3}
_OFFSETS = [(x, y) for y, x in product((5, -12, 16, -23, 27, -34), (14, -14))]  # in points
_POINT_RADIUS = 2


def add_legend(figure: Figure, handles: Sequence[Artist], labels: Sequence[str], title: str) -> None:
    labels = [label if len(label) <= 50 else f"{label[:24]}...{label[-23:]}" for label in labels]
    columns = max(1, int(12 * figure.get_figwidth()) // (max(map(len, labels)) + 8))
    legend = figure.legend(
        handles, [" "] * len(labels), loc="outside lower center", ncols=columns, title=title
    )
    set_labels(legend, labels)


def set_labels(legend: Legend, labels: Sequence[str]) -> None:
    """Set a legend's labels once it is made, since matplotlib drops those that begin with an underscore."""
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)


def name_points(figure: Figure, axes: Axes, named_points: list[tuple[str, Floats]], cloud: Floats) -> None:
    """Write each name in the first place near its point that is inside the axes, and covers nothing.

    A name is left out if every place would cover another name, or one of the points of `cloud`.
    """
    figure.draw_without_rendering()
    pixels = axes.transData.transform(cloud)
    taken: list[Bbox] = []
    frame = axes.get_window_extent()
    for name, (x, y) in named_points:
        for offset in _OFFSETS:
            text = axes.annotate(
                clipped(name, 40),
                (x, y),
                offset,
                textcoords="offset points",
                ha="left" if offset[0] > 0 else "right",
                fontsize=8,
                in_layout=False,
            )
            box = text.get_window_extent()
            if (
                frame.contains(box.x0, box.y0)
                and frame.contains(box.x1, box.y1)
                and not box.count_overlaps(taken)
                and not box.padded(_POINT_RADIUS * figure.dpi / 72).count_contains(pixels)
            ):
                taken.append(box)
                end = (offset[0], offset[1] + 3)
                axes.annotate("", (x, y), end, textcoords="offset points", arrowprops=LEADER, in_layout=False)
                break
            text.remove()
