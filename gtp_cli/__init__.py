"""Geodesics, distances and statistics in the tree space of Billera, Holmes and Vogtmann.

The names in `__all__` are public. All else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

__all__ = [
    "DistanceMatrix",
    "Embedding",
    "Geodesic",
    "GtpError",
    "GtpWarning",
    "Mean",
    "SupportPair",
    "Tree",
    "Trees",
    "distance_matrix",
    "embed",
    "geodesic",
    "mean",
    "read_trees",
]

if TYPE_CHECKING:
    from gtp_cli.api import (
        DistanceMatrix,
        Embedding,
        Geodesic,
        GtpError,
        GtpWarning,
        Mean,
        SupportPair,
        Tree,
        Trees,
        distance_matrix,
        embed,
        geodesic,
        mean,
        read_trees,
    )
else:
    # Loaded on first use, so that the command can take over Ctrl-C before NumPy is imported.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("gtp_cli.api"), name)

    def __dir__() -> list[str]:
        return __all__
