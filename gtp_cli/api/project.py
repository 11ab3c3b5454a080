"""Each tree's place along a geodesic, and the geodesic that fits a sample best."""

from collections.abc import Sequence

from gtp_cli.api.samples import as_trees, in_space_of, require_one_space, warn_of_weights
from gtp_cli.errors import GtpError
from gtp_cli.stats.cautions import length_caution
from gtp_cli.stats.line.projection import Line, Projection
from gtp_cli.stats.line.search import principal_geodesic
from gtp_cli.stats.log_map import require_spread
from gtp_cli.stats.mean.centre import MAX_ITERATIONS, find_centre
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.treespace.trees import Tree, Trees


def project(
    trees: Sequence[Tree],
    onto: Geodesic | Sequence[Tree] | None = None,
    *,
    seed: int = 0,
    jobs: int | None = None,
) -> Projection:
    """Find each tree's nearest point on a geodesic: a given one, or the one that fits the sample best.

    Parameters
    ----------
    trees
        What `read_trees` returns, or a list of its trees.
    onto
        A `Geodesic`, or its two ends. By default the best fit that a search finds.
    seed
        The seed of that search.
    jobs
        The number of cores to use. By default all that the process may.

    Returns
    -------
    A `Projection`, with the positions along the geodesic and the distances from it.

    Examples
    --------
    >>> from gtp_cli import project, read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> project(trees[:2], onto=trees[:2]).positions.round(6).tolist()
    [0.0, 1.0]
    """
    trees = as_trees(trees)
    require_one_space(trees.space, "a projection")
    warn_of_weights(trees)
    path = None if onto is None else _given_geodesic(trees, onto)
    if path is None:
        require_spread(trees, "a principal geodesic")
    mean = find_centre(trees, False, None, MAX_ITERATIONS, seed)
    if path is None:
        arrays = principal_geodesic(trees, mean.tree.arrays, seed, jobs)
        path = Geodesic(
            Tree("start", trees.taxa, arrays.a, trees.space), Tree("end", trees.taxa, arrays.b, trees.space)
        )
    found = Line(path.arrays, trees, jobs).found
    cautions = (*mean.cautions, *length_caution(trees, "geodesic"))
    return Projection(
        trees.names, found.position, found.distance, path, mean.variance, onto is None, cautions
    )


def _given_geodesic(trees: Trees, onto: Geodesic | Sequence[Tree]) -> Geodesic:
    """Return the geodesic of `onto` in the space of the sample, and refuse one that is a single point."""
    ends = [onto.start, onto.end] if isinstance(onto, Geodesic) else list(onto)
    if len(ends) != 2:
        raise GtpError(f"a geodesic has exactly 2 ends, not {len(ends)}.")
    path = Geodesic(*in_space_of(trees, ends))
    if not path.length:
        raise GtpError(
            f"the two ends, {ends[0].name} and {ends[1].name}, are the same tree, so no line joins them."
        )
    return path
