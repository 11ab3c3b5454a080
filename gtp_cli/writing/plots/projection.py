"""Trees along a geodesic, above the places of a sample along it."""

from collections.abc import Sequence

import numpy as np

from gtp_cli.stats.line.projection import Projection
from gtp_cli.writing.plots.labels import name_points
from gtp_cli.writing.plots.map import add_key, by_file, outliers, scatter
from gtp_cli.writing.plots.style import picture_style, rendered
from gtp_cli.writing.plots.trees import figure_with_trees

_SHOWN = (0, 0.25, 0.5, 0.75, 1)


def draw_projection(result: Projection, files: Sequence[str], path: str) -> bytes:
    points, groups = np.column_stack([result.positions, result.distances]), by_file(files)
    with picture_style():
        figure, axes = figure_with_trees(result.geodesic, _SHOWN)
        subject = "The best geodesic found" if result.is_fitted else "The geodesic"
        figure.suptitle(
            f"{subject} explains {result.explained:.1%} of the variance. "
            "Along it, orange edges shrink away and blue ones grow."
        )
        scatter(axes, points, groups)
        add_key(figure, groups)
        for swap in result.geodesic.boundaries:
            axes.axvline(swap, color="#BBBBBB", linewidth=0.7, linestyle=":", zorder=0)
        axes.set(xlim=(-0.02, 1.02), ylim=(0, 1.15 * result.distances.max() or 1), xticks=_SHOWN)
        axes.set_xlabel("position λ" + " (dotted: the topology changes)" * bool(result.geodesic.boundaries))
        axes.set_ylabel("distance from the geodesic")
        far = outliers(points * [result.geodesic.length, 1])
        name_points(figure, axes, [(result.names[tree], points[tree]) for tree in far])
        return rendered(figure, path)
