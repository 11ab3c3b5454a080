"""Draws a result for --plot: as a page if the name ends in .html, and else as a picture.

Matplotlib and Bokeh are imported only where they are used, since each takes long and may be absent.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Floats
from gtp_cli.kernel.metrics import Metric
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.tables.tree_values import read_tree_values
from gtp_cli.stats.central import central_tree
from gtp_cli.stats.chains.diagnosis import Diagnosis
from gtp_cli.stats.clusters import MOST_CLUSTERS, Clusters
from gtp_cli.stats.comparison import Comparison
from gtp_cli.stats.embedding import Embedding
from gtp_cli.stats.genes.result import Genes
from gtp_cli.stats.line.projection import Projection
from gtp_cli.stats.log_map import LogMap
from gtp_cli.stats.outliers.scores import Outliers
from gtp_cli.text.file_names import is_page
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.trees import Tree, Trees
from gtp_cli.writing import scenes
from gtp_cli.writing.colours import by_file, by_value
from gtp_cli.writing.comparison_scenes import of_comparison
from gtp_cli.writing.output import Output
from gtp_cli.writing.scenes import Scene

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from gtp_cli.writing.pages.document import Preamble


class Picture:
    """Draws the result of one command. Each public method takes a kind of result, and a page's `report` text.

    It is made before the work starts, so that a bad table of colours fails early.
    """

    def __init__(
        self, output: Output, colour_by: str | None, command: str, jobs: int | None, column: str | None = None
    ) -> None:
        self._output, self._command, self._jobs = output, command, jobs
        self._is_page = is_page(output.path)
        self._of_trees: tuple[str, list[str]] | None = None
        with reporting.gathered():
            self._values = None if colour_by is None else read_tree_values(TreeFile.named(colour_by), column)

    def expect(self, names: Sequence[str]) -> None:
        """Check that the table of colours fits these trees, so that a wrong one fails before the work."""
        if self._values is not None:
            self._values.by_name(names)

    def embedding(
        self, result: Embedding, sample: Trees | DistanceMatrix, metric: Metric, report: str
    ) -> None:
        groups = (
            by_file(sample.files, sample.runs)
            if isinstance(sample, Trees)
            else by_file([""] * len(sample.names))
        )
        scene = self._coloured(scenes.of_map(result, groups))
        if not self._is_page:
            return self._map(scene)
        centres = self._central(sample, scenes.from_middle(scene.points), metric)
        return self._page("A map of the trees", report, scene, sample, centres)

    def clusters(self, result: Clusters, sample: Trees | DistanceMatrix, report: str) -> None:
        scene = self._coloured(scenes.of_clusters(result))
        if not self._is_page:
            return self._map(scene)
        centres = {
            f"{sample.names[medoid]}, the centre of cluster {label}": sample[medoid]
            for label, medoid in enumerate(result.medoids[:MOST_CLUSTERS], 1)
            if isinstance(sample, Trees)
        }
        # The largest cluster's centre shows what sets the others apart.
        return self._page("Do these trees fall into groups?", report, scene, sample, centres)

    def log_map(self, result: LogMap, trees: Trees, report: str) -> None:
        assert result.components is not None
        groups = by_file(trees.files, trees.runs)
        scene = self._coloured(scenes.of_map(result.components, groups, "Principal components"))
        if not self._is_page:
            return self._map(scene)
        return self._page(
            "Trees as vectors", report, scene, trees, {f"the base, {result.base.name}": result.base}
        )

    def outliers(
        self, result: Outliers, sample: Trees | DistanceMatrix, metric: Metric, seed: int, report: str
    ) -> None:
        scene = self._coloured(scenes.of_outliers(result))
        if self._is_page:
            centres = self._central(sample, result.scores, metric, seed)
            causes = ((tree, result.causes.get(tree)) for tree in scene.flagged)
            odd = {
                tree: dict.fromkeys(cause.taxa if cause and cause.kind == "leaf" else (), "cause")
                for tree, cause in causes
            }
            return self._page("Which trees are odd?", report, scene, sample, centres, odd)
        from gtp_cli.writing.plots.points import draw_scores

        return self._figure(lambda: draw_scores(result, scene))

    def projection(self, result: Projection, trees: Trees, report: str) -> None:
        scene = self._coloured(scenes.of_projection(result, by_file(trees.files, trees.runs)))
        if self._is_page:
            along = {f"the geodesic at λ = {at:g}": result.geodesic.at(at) for at in (0, 0.25, 0.5, 0.75, 1)}
            centres = self._central(trees, result.distances, "geodesic") | along
            return self._page("The main direction of variation", report, scene, trees, centres)
        from gtp_cli.writing.plots.path import draw_projection

        return self._figure(lambda: draw_projection(result.geodesic, scene))

    def genes(self, result: Genes, report: str) -> None:
        scene = self._coloured(scenes.of_genes(result))
        if self._is_page:
            from gtp_cli.writing.pages.genes import genes_page

            return self._output.write(genes_page(result, scene, self._preamble(report)))
        from gtp_cli.writing.plots.genes import draw_genes

        return self._figure(lambda: draw_genes(result, scene))

    def comparison(self, result: Comparison, report: str) -> None:
        by_score = {score: self._coloured(scene) for score, scene in of_comparison(result).items()}
        if self._is_page:
            from gtp_cli.writing.pages.comparison import comparison_page

            return self._output.write(comparison_page(result, by_score, self._preamble(report)))
        from gtp_cli.writing.plots.points import draw_comparison

        return self._figure(lambda: draw_comparison(list(by_score.values())))

    def chains(self, result: Diagnosis, trees: Trees, report: str) -> None:
        scene = self._coloured(scenes.of_chains(result))
        if self._is_page:
            from gtp_cli.writing.pages.chains import chains_page

            return self._output.write(chains_page(result, trees, scene, self._preamble(report)))
        from gtp_cli.writing.plots.chains import draw_chains

        return self._figure(lambda: draw_chains(result, scene))

    def geodesic(
        self, path: Geodesic, fractions: Sequence[float] | None, described: Callable[[str], str]
    ) -> None:
        """Draw the two trees face to face, or the trees at `fractions` of the way if those were asked for.

        `described` gives the geodesic in words, in the format that it is passed.
        """
        if self._is_page:
            from gtp_cli.writing.pages.path import path_page

            preamble = self._preamble(described("summary"))
            return self._output.write(path_page(path, fractions or (), preamble, described("text")))
        if fractions is None:
            from gtp_cli.writing.plots.tanglegram import draw_tanglegram

            return self._figure(lambda: draw_tanglegram(path, described("summary")))
        from gtp_cli.writing.plots.path import draw_geodesic

        return self._figure(lambda: draw_geodesic(path, fractions))

    def _coloured(self, scene: Scene) -> Scene:
        """Colour the points of a scene by the table of --colour-by, if there is one."""
        if self._values is None:
            return scene
        # The values are looked up only once, so that any warning about them comes only once.
        self._of_trees = self._of_trees or self._values.of(scene.names)
        title, values = self._of_trees
        remarks = {
            tree: "; ".join(filter(None, [scene.remarks.get(tree), f"{title or 'value'}: {value or 'none'}"]))
            for tree, value in enumerate(values)
        }
        return replace(scene, groups=by_value(title, values), remarks=remarks)

    def _central(
        self, sample: Trees | DistanceMatrix, scores: Floats, metric: Metric, seed: int = 0
    ) -> dict[str, Tree]:
        """Return a typical tree under its caption, to draw beside the others.

        A matrix has no trees to draw.
        """
        if not isinstance(sample, Trees):
            return {}
        tree = sample[central_tree(sample, scores, metric, seed, self._jobs)]
        return {f"a central tree, {tree.name}": tree}

    def _map(self, scene: Scene) -> None:
        from gtp_cli.writing.plots.points import draw_map

        self._figure(lambda: draw_map(scene))

    def _figure(self, draw: Callable[[], "Figure"]) -> None:
        from gtp_cli.writing.plots.style import picture_style, rendered

        with picture_style():
            self._output.write(rendered(draw(), self._output.path))

    def _page(
        self,
        title: str,
        report: str,
        scene: Scene,
        sample: Trees | DistanceMatrix,
        centres: dict[str, Tree],
        odd: dict[int, dict[str, str]] | None = None,
    ) -> None:
        from gtp_cli.writing.pages.points import Gallery, points_page

        gallery = (
            Gallery.around(centres, sample, scene.flagged, odd or {}) if isinstance(sample, Trees) else None
        )
        self._output.write(points_page(title, self._preamble(report), scene, gallery))

    def _preamble(self, report: str) -> "Preamble":
        from gtp_cli.writing.pages.document import Preamble

        return Preamble(self._command, reporting.listener().warnings, reporting.listener().notes, report)
