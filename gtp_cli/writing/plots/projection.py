"""Trees along a geodesic, above the places of a sample along it."""

from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.writing.plots.map import add_key, name_flagged, place_trees
from gtp_cli.writing.plots.style import picture_style, rendered
from gtp_cli.writing.plots.trees import figure_with_trees
from gtp_cli.writing.scenes import Scene

_SHOWN = (0, 0.25, 0.5, 0.75, 1)


def draw_projection(geodesic: Geodesic, scene: Scene, path: str) -> bytes:
    with picture_style():
        figure, axes = figure_with_trees(geodesic, _SHOWN)
        figure.suptitle("Along the geodesic, orange edges shrink away and blue ones grow.")
        place_trees(axes, scene)
        add_key(figure, scene.groups)
        axes.set(xlim=(-0.02, 1.02), ylim=(0, 1.15 * scene.points[:, 1].max() or 1), xticks=_SHOWN)
        name_flagged(figure, axes, scene)
        return rendered(figure, path)
