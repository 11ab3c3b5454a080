"""The trees ranked by their outlier scores, with the fence."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter, StrMethodFormatter

from gtp_cli.stats.outliers.scores import Outliers
from gtp_cli.text.phrases import clipped, counted
from gtp_cli.writing.plots.labels import LEADER, MOST_LABELS
from gtp_cli.writing.plots.style import BLUE, GREY, VERMILION, picture_style, rendered


def draw_scores(result: Outliers, path: str) -> bytes:
    order = [tree for tree in result.ranking if not np.isnan(result.scores[tree])]
    points = np.column_stack([np.arange(1, len(order) + 1), result.scores[order]])
    flagged = int(result.is_outlier.sum())
    with picture_style():
        figure = Figure(figsize=(8, 5), layout="constrained")
        axes = figure.add_subplot()
        for part, colour in ((points[flagged:], BLUE), (points[:flagged], VERMILION)):
            axes.scatter(part[:, 0], part[:, 1], s=16, color=colour, linewidths=0)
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
        if points[0, 1] > 20 and points[-1, 1] > 0:
            axes.set_yscale("log")
            axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axes.yaxis.set_minor_formatter(NullFormatter())
        else:
            axes.set_ylim(0, 1.08 * max(points[0, 1], result.fence))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.set_xlabel("rank")
        axes.set_ylabel(f"score: distance to the {result.neighbors} nearest trees, over the usual")
        axes.set_title(f"{counted(flagged, 'outlier')} among {len(order):,} trees", loc="left")
        for place, tree in enumerate(order[: min(flagged, MOST_LABELS)]):
            cause = f": {clipped(str(result.causes[tree]))}" if tree in result.causes else ""
            axes.annotate(
                clipped(result.names[tree], 30) + cause,
                tuple(points[place]),
                (0.2, 0.95 - 0.042 * place),
                textcoords="axes fraction",
                va="center",
                fontsize=8,
                arrowprops=LEADER | {"relpos": (0, 0.5)},
                in_layout=False,
            )
        return rendered(figure, path)
