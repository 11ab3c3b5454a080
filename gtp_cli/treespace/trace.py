"""The iterations by which the paper's algorithm gets from the cone path to a geodesic.

The kernel takes short cuts, so they are recovered from its result. For any run of consecutive support
pairs, the minimum-weight cover puts into C1 and D1 just the pairs whose ratio is below that of the run.
"""

import math
from collections import defaultdict, deque
from typing import NamedTuple

from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.treespace.route import NodePair, in_time_order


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
    subproblems = _subproblems(geodesic)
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


def _subproblems(geodesic: Geodesic) -> list[list[NodePair]]:
    """The support pairs under each common edge."""
    parent, partner = geodesic.route.a.parent.tolist(), geodesic.route.partner.tolist()
    top = [0] * len(parent)
    for node in range(1, len(parent)):
        top[node] = node if partner[node] else top[parent[node]]
    regions: dict[int, list[NodePair]] = defaultdict(list)
    for pair in geodesic.route.components:
        regions[top[pair.dropped[0]]].append(pair)
    return [in_time_order(pairs) for _, pairs in sorted(regions.items())]
