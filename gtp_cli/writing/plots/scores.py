"""The trees ranked by their outlier scores, with the fence."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter, StrMethodFormatter

from gtp_cli.stats.outliers.scores import Outliers
from gtp_cli.text.phrases import clipped
from gtp_cli.writing.colours import GREY
from gtp_cli.writing.plots.labels import LEADER, MOST_LABELS
from gtp_cli.writing.plots.map import add_key, place_trees
from gtp_cli.writing.plots.style import picture_style, rendered
from gtp_cli.writing.scenes import Scene


def draw_scores(result: Outliers, scene: Scene, path: str) -> bytes:
    with picture_style():
        figure = Figure(figsize=(8, 5), layout="constrained")
        axes = figure.add_subplot()
        place_trees(axes, scene)
        add_key(figure, scene.groups)
        axes.axhline(result.fence, color=GREY, linewidth=0.8, linestyle="--")
        axes.annotate(
            f"outliers score over {result.fence:.3g}",
            (1, result.fence),
            (0, 3),
            xycoords=axes.get_yaxis_transform(),
            textcoords="offset points",
            ha="right",
            color=GREY,
        )
        if scene.is_logarithmic:
            axes.set_yscale("log")
            axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axes.yaxis.set_minor_formatter(NullFormatter())
        else:
            axes.set_ylim(0, 1.08 * max(np.nanmax(result.scores), result.fence))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        for place, tree in enumerate(scene.flagged[:MOST_LABELS]):
            cause = f": {clipped(str(result.causes[tree]))}" if tree in result.causes else ""
            axes.annotate(
                clipped(result.names[tree], 30) + cause,
                tuple(scene.points[tree]),
                (0.2, 0.95 - 0.042 * place),
                textcoords="axes fraction",
                va="center",
                fontsize=8,
                arrowprops=LEADER | {"relpos": (0, 0.5)},
                in_layout=False,
            )
        return rendered(figure, path)
