"""Seeded samples of trees, as Newick."""

import random
import re
from collections.abc import Callable
from functools import partial

Node = str | list["Node"]


def random_trees(count: int, taxa: int, uniform: bool = False, seed: int = 1) -> str:
    """Independent trees, which share next to no split. Exponential lengths give more support pairs."""
    rng = random.Random(seed)
    length = rng.random if uniform else partial(rng.expovariate, 30)
    return "".join(_newick(_random_topology(taxa, rng), length) + ";\n" for _ in range(count))


def posterior_like(count: int, taxa: int, seed: int = 1, shake: float = 0.5) -> str:
    """One topology, with an interchange at a share `shake` of the edges of each tree."""
    rng = random.Random(seed)
    centre = _random_topology(taxa, rng)
    length = partial(rng.expovariate, 30)
    return "".join(_newick(_shaken(centre, rng, shake), length) + ";\n" for _ in range(count))


def similar(count: int, taxa: int, seed: int = 1) -> str:
    """Two of them share about three quarters of their splits."""
    return posterior_like(count, taxa, seed, shake=0.15)


def shuffled_clades(count: int, clades: int, seed: int = 1) -> str:
    """Trees with the same clades of 7 to 14 taxa, but a random topology within each clade.

    Two of these trees have one subproblem for each clade, with about 5 to 12 edges a side.
    """
    rng = random.Random(seed)
    length = partial(rng.expovariate, 30)

    def clade(number: int) -> Node:
        nodes: list[Node] = [f"c{number}t{taxon}" for taxon in range(7 + number % 8)]
        while len(nodes) > 2:
            nodes.append([nodes.pop(rng.randrange(len(nodes))), nodes.pop(rng.randrange(len(nodes)))])
        return nodes

    return "".join(_newick([clade(number) for number in range(clades)], length) + ";\n" for _ in range(count))


def _random_topology(taxa: int, rng: random.Random) -> Node:
    nodes: list[Node] = [f"t{number}" for number in range(taxa)]
    while len(nodes) > 3:
        nodes.append([nodes.pop(rng.randrange(len(nodes))), nodes.pop(rng.randrange(len(nodes)))])
    return nodes


def _shaken(node: Node, rng: random.Random, share: float) -> Node:
    if isinstance(node, str):
        return node
    children = [_shaken(child, rng, share) for child in node]
    for index in range(len(children)):
        child = children[index]
        if isinstance(child, list) and rng.random() < share:
            swapped = rng.randrange(2)
            child[swapped], children[index - 1] = children[index - 1], child[swapped]
    return children


def _newick(node: Node, length: Callable[[], float]) -> str:
    if isinstance(node, str):
        return node
    return "(" + ",".join(f"{_newick(child, length)}:{length():.10g}" for child in node) + ")"


def ladders(count: int, taxa: int, seed: int = 1) -> str:
    """One ladder, with three random couples of leaves exchanged in each tree."""
    rng = random.Random(seed)
    lines = []
    for _ in range(count):
        names = [f"t{number}" for number in range(taxa)]
        for _ in range(3):
            first, second = rng.sample(range(taxa), 2)
            names[first], names[second] = names[second], names[first]
        rungs = "".join(
            f",{name}:{rng.uniform(0.5, 1.5):.6f}):{rng.uniform(0.5, 1.5):.6f}" for name in names[1:]
        )
        lines.append(f"{'(' * (taxa - 1)}{names[0]}:1{rungs};\n")
    return "".join(lines)


def patchy(count: int, taxa: int, out_of: int, seed: int = 1) -> str:
    """Independent trees, each on its own few of the taxa."""
    rng = random.Random(seed)
    lines = []
    for line in random_trees(count, taxa, seed=seed).splitlines():
        numbers = rng.sample(range(out_of), taxa)
        lines.append(re.sub(r"t\d+", "t{}", line).format(*numbers) + "\n")
    return "".join(lines)
