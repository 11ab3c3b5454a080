"""The mean tree, or the median."""

from collections.abc import Sequence
from dataclasses import replace

from gtp_cli import reporting
from gtp_cli.api.samples import as_trees, require_one_space, warn_of_weights
from gtp_cli.stats.mean.centre import MAX_ITERATIONS, Mean, find_centre
from gtp_cli.stats.mean.dates import dates_caution
from gtp_cli.treespace.trees import Tree


def mean(
    trees: Sequence[Tree],
    *,
    median: bool = False,
    support: bool = False,
    tolerance: float | None = None,
    max_iterations: int = MAX_ITERATIONS,
    seed: int = 0,
) -> Mean:
    """Find the Fréchet mean of a sample: the tree with the least mean squared distance to its trees.

    Parameters
    ----------
    trees
        What `read_trees` returns, or a list of its trees.
    median
        Whether to find the geometric median instead, which outlying trees move less.
    support
        Whether the tree's Newick labels each interior edge with the share of the sample that has it.
    tolerance
        The error bound to reach, by default 1e-11 of the trees' norm. A `GtpWarning` comes if it is not met.
    max_iterations
        The most rounds to take.
    seed
        The seed for the choice of splits that are tried at polytomies.

    Returns
    -------
    A `Mean`, with the tree, the variance and the error bound.

    Examples
    --------
    >>> from gtp_cli import mean, read_trees
    >>> trees = read_trees("examples/genes.nwk")
    >>> result = mean(trees)
    >>> len(result.tree.splits()), result.converged
    (13, True)
    """
    trees = as_trees(trees)
    require_one_space(trees.space, "a mean")
    if max_iterations < 1 or not (tolerance is None or tolerance > 0):
        raise ValueError("tolerance and max_iterations must be positive")
    warn_of_weights(trees)
    result = find_centre(trees, median, tolerance, max_iterations, seed, support)
    if not result.converged:
        remedy = "Raise --max-iterations" if result.iterations >= max_iterations else "Raise --tolerance"
        reporting.warn(
            f"the {result.tree.name} did not converge: a better tree than this one, from round "
            f"{result.iterations:,}, may exist beyond the tolerance of {result.tolerance:.2g}. {remedy}."
        )
    return replace(result, cautions=result.cautions + dates_caution(result.tree, trees, median))
