"""Finds trees whose interior labels number their nodes, and so are no support values."""

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Floats
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.reading.options import MinSupport
from gtp_cli.text.phrases import listed

_FEWEST_LABELS = 4
# Numbers that also count the leaves have gaps. Real support with so many low values would repeat some.
_FEWEST_WITH_GAPS = 12


def warn_of_node_numbers(trees: FlatTrees, least: MinSupport) -> None:
    """Warn of each tree whose support values seem to be the numbers of its nodes, as TimeTree writes them."""
    # A percentage has a warning of its own for values over 100.
    ends_at_100 = least.share is None and least.limit <= 100
    is_leaf = trees.shape().children == 0
    has_fraction = np.logical_or.reduceat(np.floor(trees.support) < trees.support, trees.start[:-1])
    for tree in np.flatnonzero(~has_fraction).tolist():
        nodes = trees.nodes_of(tree)
        values = trees.support[nodes][~np.isnan(trees.support[nodes])]
        if len(values) < _FEWEST_LABELS or len(set(values.tolist())) < len(values):
            continue
        leaves = int(is_leaf[nodes].sum())
        if _count_nodes(values, leaves, nodes.stop - nodes.start) or (ends_at_100 and values.max() > 100):
            shown = listed([f"{value:.0f}" for value in values[:_FEWEST_LABELS]], _FEWEST_LABELS, len(values))
            message = (
                f"its labels {shown} look like the numbers of nodes, but --min-support {least} takes them "
                "for support values. If they are numbers of nodes, remove them from the tree or leave out "
                "--min-support. If they are counts of replicates, give the limit as a count too."
            )
            reporting.warn_at("node numbers", trees.origins[tree].place, message)


def _count_nodes(values: Floats, leaves: int, nodes: int) -> bool:
    """Return whether distinct whole numbers count the nodes of a tree from the start.

    Programs count from 0 or 1, or go on from the leaves' numbers. The root takes one number, but has no
    support value, so that number is missing here.
    """
    first, last = values.min(), values.max()
    is_a_run = last - first <= len(values)
    labels_all = len(values) >= nodes - leaves - 1
    return bool(
        (is_a_run and first <= 2)
        or (is_a_run and labels_all and leaves <= first <= leaves + 2)
        or (labels_all and last <= nodes and len(values) >= _FEWEST_WITH_GAPS)
    )
