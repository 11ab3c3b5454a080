"""The paper's algorithm in plain Python, and a brute force. Nothing here uses gtp_cli.

A tree is a dict from clades (frozensets of names) to lengths. The clades of one taxon are the leaf edges.
Covers are found in exact integer arithmetic, so no tolerance is involved.
"""

import math
import re
from collections import deque
from fractions import Fraction
from itertools import chain, combinations


def parse(newick, rooted=False):
    """For plain Newick only. Unrooted, a split is named by its side without the first taxon."""
    stack, edges, last = [set()], [], None
    for token in re.findall(r"[(),;]|:[^(),;]+|[^(),;:\s]+", newick):
        if token == "(":
            stack.append(set())
        elif token == ")":
            last = frozenset(stack.pop())
            stack[-1] |= last
        elif token.startswith(":"):
            edges.append((last, float(token[1:])))
        elif token not in ",;":
            last = frozenset([token])
            stack[-1] |= last
    return restricted(edges, stack[0], rooted)


def restricted(edges, taxa, rooted=False):
    """The tree that (clade, length) pairs induce on `taxa`."""
    taxa = frozenset(taxa)
    tree = {frozenset([taxon]): 0.0 for taxon in taxa}
    for clade, length in edges:
        clade &= taxa
        if not clade or clade == taxa:
            continue
        if not rooted and len(clade) > 1 and (min(taxa) in clade or len(clade) == len(taxa) - 1):
            clade = taxa - clade
        tree[clade] = tree.get(clade, 0.0) + length
    return {clade: length for clade, length in tree.items() if length or len(clade) == 1}


def taxa_of(tree):
    return frozenset().union(*tree)


def interior(tree):
    return {clade: length for clade, length in tree.items() if len(clade) > 1}


def compatible(e, f):
    return e <= f or f <= e or not e & f


def norm(tree, edges):
    return math.hypot(*(tree[edge] for edge in edges))


def lightest_cover(a, b, edges_a, edges_b):
    """The minimum-weight vertex cover of the incompatibility graph: (weight, C1, D2)."""
    squares = [Fraction(a[e]) ** 2 for e in edges_a] + [Fraction(b[f]) ** 2 for f in edges_b]
    unit = max(square.denominator for square in squares)
    whole = [int(square * unit) for square in squares]
    count = len(edges_a)
    total_a, total_b = sum(whole[:count]), sum(whole[count:])
    residual = {vertex: {} for vertex in ["source", "sink", *range(len(whole))]}

    def connect(tail, head, capacity):
        residual[tail][head], residual[head][tail] = capacity, 0

    for j in range(count, len(whole)):
        connect(j, "sink", whole[j] * total_a)
    for i, e in enumerate(edges_a):
        connect("source", i, whole[i] * total_b)
        for j, f in enumerate(edges_b, count):
            if not compatible(e, f):
                connect(i, j, 2 * total_a * total_b)
    flow = 0
    while "sink" in (reached := _search(residual)):
        path, vertex = [], "sink"
        while vertex != "source":
            path.append((reached[vertex], vertex))
            vertex = reached[vertex]
        amount = min(residual[tail][head] for tail, head in path)
        for tail, head in path:
            residual[tail][head] -= amount
            residual[head][tail] += amount
        flow += amount
    c1 = [e for i, e in enumerate(edges_a) if i not in reached]
    d2 = [f for j, f in enumerate(edges_b, count) if j in reached]
    return Fraction(flow, total_a * total_b), c1, d2


def _search(residual):
    reached, queue = {"source": None}, deque(["source"])
    while queue and "sink" not in reached:
        tail = queue.popleft()
        for head, capacity in residual[tail].items():
            if capacity and head not in reached:
                reached[head] = tail
                queue.append(head)
    return reached


def opposed(tree, other):
    return [e for e in tree if e not in other and not all(compatible(e, f) for f in other)]


def refine(a, b):
    """From the cone path until (P3) holds. Returns the support, and the weight of each cover that split."""
    support, weights = [], []
    waiting = [(opposed(a, b), opposed(b, a))] if opposed(a, b) else []
    while waiting:
        edges_a, edges_b = waiting.pop()
        weight, c1, d2 = lightest_cover(a, b, edges_a, edges_b)
        if weight < 1:
            weights.append(float(weight))
            waiting.append(([e for e in edges_a if e not in c1], d2))
            waiting.append((c1, [f for f in edges_b if f not in d2]))
        else:
            support.append((edges_a, edges_b))
    return support, weights


def path_length(a, b, support):
    """Edges in no support pair change linearly."""
    swapped = {edge for pair in support for side in pair for edge in side}
    linear = [a.get(edge, 0) - b.get(edge, 0) for edge in (a.keys() | b.keys()) - swapped]
    return math.hypot(*linear, *(norm(a, edges_a) + norm(b, edges_b) for edges_a, edges_b in support))


def distance(a, b):
    return path_length(a, b, refine(a, b)[0])


def kuhner_felsenstein(a, b):
    return path_length(a, b, [])


def cone_path_length(a, b):
    return path_length(a, b, [(a.keys() - b.keys(), b.keys() - a.keys())])


def brute_force_distance(a, b):
    """The least length over all path spaces whose support has (P1) and (P2). A side may be empty."""

    def subsets(edges):
        return map(set, chain.from_iterable(combinations(edges, size) for size in range(len(edges) + 1)))

    def supports(rest_a, rest_b, earliest):
        if not rest_a and not rest_b:
            yield []
        for dropped in subsets(rest_a):
            for added in subsets([f for f in rest_b if all(compatible(e, f) for e in rest_a - dropped)]):
                if dropped or added:
                    time = norm(a, dropped) / (norm(a, dropped) + norm(b, added))
                    if time >= earliest:
                        for later in supports(rest_a - dropped, rest_b - added, time):
                            yield [(dropped, added), *later]

    return min(
        path_length(a, b, support) for support in supports(a.keys() - b.keys(), b.keys() - a.keys(), 0)
    )
