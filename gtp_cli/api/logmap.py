"""Trees as vectors."""

from collections.abc import Sequence

from gtp_cli.api.mean import mean
from gtp_cli.api.samples import as_trees, in_space_of, require_one_space, require_trees, warn_of_weights
from gtp_cli.stats.log_map import LogMap, log_map, require_spread
from gtp_cli.treespace.trees import Tree


def logmap(
    trees: Sequence[Tree], base: Tree | None = None, *, components: int | None = None, seed: int = 0
) -> LogMap:
    """Turn each tree into a vector, by the log map at a base tree.

    Parameters
    ----------
    trees
        What `read_trees` returns, or a list of its trees.
    base
        The tree to measure from. By default the mean of `trees`.
    components
        How many principal components of the vectors to add.
    seed
        The seed of the search for the mean.

    Returns
    -------
    A `LogMap`, with a row for each tree and a column for each edge of the base.

    Examples
    --------
    >>> from gtp_cli import logmap, read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> logmap(trees, read_trees("examples/species.nwk")[0]).vectors.shape
    (200, 29)
    """
    trees = as_trees(trees)
    require_one_space(trees.space, "a log map")
    require_trees(trees)
    if components is not None and components < 1:
        raise ValueError(f"components must be at least 1, not {components}")
    if base is None or components:
        require_spread(trees, "a principal axis" if components else "a log map at the mean")
    if base is not None and components:
        warn_of_weights(trees)
    base = mean(trees, seed=seed).tree if base is None else in_space_of(trees, [base])[0]
    return log_map(trees, base, components)
