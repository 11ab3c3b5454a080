"""Geodesics, distances and statistics in the tree space of Billera, Holmes and Vogtmann.

The names in `__all__` are public. All else is private; docs/contributing.md shows the way through it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.7.0"

# A name is loaded on first use, so that the command can take over Ctrl-C before NumPy is imported.
_MODULE_OF = {
    "Cause": "stats.outliers.causes",
    "CentreEdge": "stats.genes.result",
    "Chain": "stats.chains.diagnosis",
    "Clusters": "stats.clusters",
    "Comparison": "stats.comparison",
    "ContestedEdge": "stats.genes.result",
    "Diagnosis": "stats.chains.diagnosis",
    "Difference": "treespace.differences",
    "DisputedSplit": "stats.chains.agreement",
    "DistanceMatrix": "treespace.matrix",
    "Embedding": "stats.embedding",
    "Genes": "stats.genes.result",
    "Geodesic": "treespace.geodesics",
    "GtpError": "errors",
    "GtpWarning": "errors",
    "History": "stats.genes.result",
    "LogMap": "stats.log_map",
    "Mean": "stats.mean.centre",
    "Move": "treespace.differences",
    "Nearest": "api.nearest",
    "OddSequence": "stats.genes.result",
    "Outliers": "stats.outliers.scores",
    "Projection": "stats.line.projection",
    "Region": "stats.genes.result",
    "SupportPair": "treespace.geodesics",
    "TellingClade": "stats.genes.result",
    "Tree": "treespace.trees",
    "Trees": "treespace.trees",
    "cluster": "api.cluster",
    "compare": "api.compare",
    "diagnose": "api.diagnose",
    "distance_matrix": "api.matrix",
    "embed": "api.embed",
    "genes": "api.genes",
    "geodesic": "api.path",
    "logmap": "api.logmap",
    "mean": "api.mean",
    "nearest": "api.nearest",
    "outliers": "api.outliers",
    "project": "api.project",
    "read_trees": "api.trees",
}

if TYPE_CHECKING:
    from gtp_cli.api.cluster import cluster as cluster
    from gtp_cli.api.compare import compare as compare
    from gtp_cli.api.diagnose import diagnose as diagnose
    from gtp_cli.api.embed import embed as embed
    from gtp_cli.api.genes import genes as genes
    from gtp_cli.api.logmap import logmap as logmap
    from gtp_cli.api.matrix import distance_matrix as distance_matrix
    from gtp_cli.api.mean import mean as mean
    from gtp_cli.api.nearest import Nearest as Nearest
    from gtp_cli.api.nearest import nearest as nearest
    from gtp_cli.api.outliers import outliers as outliers
    from gtp_cli.api.path import geodesic as geodesic
    from gtp_cli.api.project import project as project
    from gtp_cli.api.trees import read_trees as read_trees
    from gtp_cli.errors import GtpError as GtpError
    from gtp_cli.errors import GtpWarning as GtpWarning
    from gtp_cli.stats.chains.agreement import DisputedSplit as DisputedSplit
    from gtp_cli.stats.chains.diagnosis import Chain as Chain
    from gtp_cli.stats.chains.diagnosis import Diagnosis as Diagnosis
    from gtp_cli.stats.clusters import Clusters as Clusters
    from gtp_cli.stats.comparison import Comparison as Comparison
    from gtp_cli.stats.embedding import Embedding as Embedding
    from gtp_cli.stats.genes.result import CentreEdge as CentreEdge
    from gtp_cli.stats.genes.result import ContestedEdge as ContestedEdge
    from gtp_cli.stats.genes.result import Genes as Genes
    from gtp_cli.stats.genes.result import History as History
    from gtp_cli.stats.genes.result import OddSequence as OddSequence
    from gtp_cli.stats.genes.result import Region as Region
    from gtp_cli.stats.genes.result import TellingClade as TellingClade
    from gtp_cli.stats.line.projection import Projection as Projection
    from gtp_cli.stats.log_map import LogMap as LogMap
    from gtp_cli.stats.mean.centre import Mean as Mean
    from gtp_cli.stats.outliers.causes import Cause as Cause
    from gtp_cli.stats.outliers.scores import Outliers as Outliers
    from gtp_cli.treespace.differences import Difference as Difference
    from gtp_cli.treespace.differences import Move as Move
    from gtp_cli.treespace.geodesics import Geodesic as Geodesic
    from gtp_cli.treespace.geodesics import SupportPair as SupportPair
    from gtp_cli.treespace.matrix import DistanceMatrix as DistanceMatrix
    from gtp_cli.treespace.trees import Tree as Tree
    from gtp_cli.treespace.trees import Trees as Trees
else:
    __all__ = list(_MODULE_OF)

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"gtp_cli.{_MODULE_OF[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
