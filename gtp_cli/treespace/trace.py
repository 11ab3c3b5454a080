"""The iterations by which the paper's algorithm gets from the cone path to a geodesic.

The kernel takes short cuts, so they are recovered from its result. For any series of consecutive support
pairs, the minimum-weight cover puts into C1 and D1 just the pairs whose ratio is below that of the series.
"""

import math
from collections import defaultdict, deque
from typing import NamedTuple

from gtp_cli.kernel.arrays import TreeArrays
from gtp_cli.treespace.geodesic_arrays import GeodesicArrays, NodePair
from gtp_cli.treespace.geodesics import Geodesic


class Iteration(NamedTuple):
    subproblem: int  # from 1
    cover_weight: float
    first: NodePair  # C1 and D1
    second: NodePair  # C2 and D2
    length: float  # of the whole path afterwards


class Trace(NamedTuple):
    subproblems: int
    cone_length: float  # with each subproblem on its own cone path
    iterations: list[Iteration]


def trace(geodesic: Geodesic) -> Trace:
    subproblems = _subproblems(geodesic.arrays)
    splits = []
    waiting = deque(enumerate(subproblems, 1))
    while waiting:
        number, pairs = waiting.popleft()
        if len(pairs) > 1:
            whole = NodePair.union(pairs)
            early = min(max(sum(pair.ratio < whole.ratio for pair in pairs), 1), len(pairs) - 1)
            splits.append((number, whole, NodePair.union(pairs[:early]), NodePair.union(pairs[early:])))
            waiting += [(number, pairs[:early]), (number, pairs[early:])]

    # Lengths are summed backwards from the geodesic's, so that the last is exactly that.
    iterations = []
    length = geodesic.length
    for number, whole, first, second in reversed(splits):
        weight = (first.dropped_norm / whole.dropped_norm) ** 2 + (second.added_norm / whole.added_norm) ** 2
        iterations.append(Iteration(number, weight, first, second, length))
        saved = whole.squared_length - first.squared_length - second.squared_length
        length = math.sqrt(length**2 + max(0.0, saved))
    return Trace(len(subproblems), length, iterations[::-1])


def _subproblems(arrays: GeodesicArrays) -> list[list[NodePair]]:
    """Divide the support pairs among the subproblems, each of which keeps its own in the order of time."""
    partner_of_b = {node: own for own, node in enumerate(arrays.partner.tolist()) if node}
    top_a = _top_nodes(arrays.a, {own: own for own in partner_of_b.values()})
    top_b = _top_nodes(arrays.b, partner_of_b)
    subproblems: dict[int, list[NodePair]] = defaultdict(list)
    for pair in arrays.pairs:
        sides: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for node in pair.dropped:
            sides[top_a[node]][0].append(node)
        for node in pair.added:
            sides[top_b[node]][1].append(node)
        for top, (dropped, added) in sides.items():
            norms = (
                math.hypot(*arrays.a.length[dropped].tolist()),
                math.hypot(*arrays.b.length[added].tolist()),
            )
            subproblems[top].append(NodePair(dropped, added, *norms))
    return [pairs for _, pairs in sorted(subproblems.items())]


def _top_nodes(tree: TreeArrays, common: dict[int, int]) -> list[int]:
    """Return each node's subproblem, which is named after the nearest common edge at or above the node.

    `common` gives that name for each common edge. A node below none of them gets 0.
    """
    top = [0]
    for node, parent in enumerate(tree.parent.tolist()[1:], 1):
        top.append(common.get(node, top[parent]))
    return top
