"""Turns trees into vectors at a base tree, and finds the principal components of these vectors."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats
from gtp_cli.stats.cautions import dominance_caution, length_caution
from gtp_cli.stats.embedding import Embedding, signs_of_axes
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.tangents import Tangents
from gtp_cli.treespace.trees import Tree, Trees

_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class LogMap:
    """Trees as vectors at a base tree, as `logmap` returns them.

    Attributes
    ----------
    names, base
        The trees' names, and the tree that they are measured from.
    edges, lengths
        The columns, which are the base's interior edges and then its leaf edges, and their lengths there.
    vectors
        A row for each tree. With `off_base`, its norm is the tree's distance from the base.
    off_base
        For each tree, the norm of the edges that grow at the base's polytomies.
    components, loadings
        An `Embedding` on the principal axes of the vectors, and the weights [axis, edge], if they were asked
        for.
    cautions
        Sentences on what may make the result misleading.

    Examples
    --------
    >>> from gtp_cli import logmap, read_trees
    >>> a, b = read_trees(["examples/a.nwk", "examples/b.nwk"])
    >>> result = logmap([a, b], base=a)
    >>> result.vectors[1, :3].round(6).tolist()
    [-9.0, -12.0, -15.0]
    """

    names: tuple[str, ...]
    base: Tree
    edges: tuple[Split, ...]
    lengths: Floats
    vectors: Floats
    off_base: Floats
    components: Embedding | None = None
    loadings: Floats | None = None
    cautions: tuple[str, ...] = ()


class Axes(NamedTuple):
    centre: Floats
    directions: Floats  # [axis, coordinate], each of norm 1
    scores: Floats  # [tree, axis]
    total: float  # the sum of squares about the centre


def log_map(trees: Trees, base: Tree, components: int | None) -> LogMap:
    tangents = Tangents(base.arrays, trees.forest, trees.space)
    edges = (*base.splits(), *((taxon,) for taxon in base.taxa if trees.space.leaf_edges))
    vectors = tangents.vectors[:, : len(edges)]
    off_base = np.sqrt(np.add.reduceat(tangents.free_length**2, trees.forest.start[:-1]))
    result = LogMap(
        trees.names,
        base,
        edges,
        tangents.x[: len(edges)],
        vectors,
        off_base,
        cautions=(
            *dominance_caution(tangents.distance**2, trees.names, trees.space),
            *length_caution(trees, "geodesic"),
        ),
    )
    if components is None:
        return result
    if components > min(vectors.shape):
        sizes = f"{counted(len(trees), 'tree')} and a base with {counted(len(edges), 'edge')}"
        raise GtpError(f"{sizes} cannot give {counted(components, 'axis', 'axes')}. Lower --components.")
    axes = principal_axes(vectors, components)
    if axes.total <= (_ROUNDING * np.linalg.norm(vectors)) ** 2:
        raise GtpError(
            "the trees have no spread in the edges of the base. Choose a base that is more resolved."
        )
    squares = np.sum(axes.scores**2, axis=0)
    embedding = Embedding(axes.scores, trees.names, squares, squares / axes.total, 0.0)
    return replace(result, components=embedding, loadings=axes.directions)


def principal_axes(vectors: Floats, count: int) -> Axes:
    """Return the first `count` principal components, or fewer if there are no more.

    As on a map, each axis is turned so that its largest absolute score is positive.
    """
    centre = vectors.mean(axis=0)
    _, sizes, directions = np.linalg.svd(vectors - centre, full_matrices=False)
    scores = (vectors - centre) @ directions[:count].T * (sizes[:count] > _ROUNDING * sizes[0])
    signs = signs_of_axes(scores)
    return Axes(centre, directions[:count] * signs[:, None] + 0.0, scores * signs + 0.0, float(sizes @ sizes))


def require_spread(trees: Trees, what: str) -> None:
    first = Tangents(trees.forest.tree(0), trees.forest, trees.space)
    if first.distance.max() <= _ROUNDING * np.linalg.norm(first.x):
        cause = "there is only one tree" if len(trees) == 1 else f"all {len(trees):,} trees are the same"
        raise GtpError(f"{what} needs a sample with some spread, but {cause}.")
