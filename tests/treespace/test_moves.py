"""What moved, held against its definition."""

import pickle
import random
from itertools import combinations

import pytest

import gtp_cli
from gtp_cli import Move
from tests.samples import newick, perturbed, random_tree, read

ROOT = "(root)"


def conflicts_left(path, subtrees):
    """Count the pairs of edges that still have four overlaps, once the subtrees within those are gone."""
    taxa = frozenset(path.start.taxa) | ({ROOT} if path.start.rooted else set())
    left = 0
    for one in map(frozenset, path.start.splits()):
        for other in map(frozenset, path.end.splits()):
            overlaps = one & other, one - other, other - one, taxa - one - other
            left += all(each.difference(*(own for own in subtrees if own <= each)) for each in overlaps)
    return left


def subtrees_of(tree):
    sides = {frozenset(side) for side in tree.splits()} | {frozenset([taxon]) for taxon in tree.taxa}
    return sides if tree.rooted else sides | {frozenset(tree.taxa) - side for side in sides}


def sister_groups(tree, subtree):
    """All that the definition allows: there are several if the largest subtrees at the node are equal."""
    rest, subtrees = frozenset(tree.taxa) - subtree, subtrees_of(tree)
    if tree.rooted:
        return [min((each for each in subtrees if each > subtree), key=len, default=rest | subtree) - subtree]
    within = [each for each in subtrees if each < rest]
    return [rest - each for each in within if len(each) == max(map(len, within))]


def random_paths(rooted, prune):
    rng = random.Random(5)
    for taxa in [*range(4, 24), *range(4, 24), 70]:
        first = random_tree(rng, taxa, polytomies=rng.choice([0, 0.3]))
        second = perturbed(rng, first) if rng.random() < 0.6 else random_tree(rng, taxa, polytomies=0.2)
        lost = [("a", "t0"), ("b", "t2")] if prune and taxa > 5 else None
        names = [f"{name} {newick(tree)}\n" for name, tree in zip("ab", (first, second), strict=True)]
        with open("pair.tsv", "w") as file:
            file.writelines(line.replace(" ", "\t") for line in names)
        yield gtp_cli.geodesic(*gtp_cli.read_trees("pair.tsv", rooted=rooted, prune=prune, exclude=lost))


@pytest.mark.parametrize("prune", [None, "pairwise"])
@pytest.mark.parametrize("rooted", [False, True])
def test_the_moves_account_for_every_conflict_and_none_is_needless(rooted, prune):
    total = 0
    for path in random_paths(rooted, prune):
        moved = [frozenset(move.taxa) for move in path.moved]
        assert set(moved) <= subtrees_of(path.start) & subtrees_of(path.end)
        assert conflicts_left(path, moved) == 0
        for spared in moved[:8]:
            assert conflicts_left(path, set(moved) - {spared}) > 0
        for move, subtree in zip(path.moved, moved, strict=True):
            assert frozenset(move.beside_a) in sister_groups(path.start, subtree)
            assert frozenset(move.beside_b) in sister_groups(path.end, subtree)
        total += len(moved)
    assert total > 100


def test_the_moves_are_nearly_as_few_as_can_be():
    rng, found, fewest = random.Random(2), 0, 0
    for _ in range(30):
        path = gtp_cli.geodesic(*read(newick(random_tree(rng, 8)), newick(random_tree(rng, 8))))
        shared = subtrees_of(path.start) & subtrees_of(path.end)
        found += len(path.moved)
        fewest += next(
            count
            for count in range(8)
            if any(not conflicts_left(path, some) for some in combinations(shared, count))
        )
    assert fewest <= found <= 1.1 * fewest


def ladder(*subtrees):
    text = subtrees[0]
    for subtree in subtrees[1:]:
        text = f"({text}:1,{subtree}:1)"
    return text


@pytest.mark.parametrize("rooted", [False, True])
@pytest.mark.parametrize("size", [1, 2, 9])
def test_a_planted_move_is_named(rooted, size):
    rng = random.Random(size)
    wanderer = [f"x{number}" for number in range(size)]
    for _ in range(10):
        rungs = [newick(random_tree(rng, [f"t{rung}_{n}" for n in range(3)]))[:-1] for rung in range(12)]
        old, new = rng.randrange(4), rng.randrange(7, 11)
        trees = [
            ladder(*rungs[:place], ladder(rungs[place], ladder(*wanderer)), *rungs[place + 1 :]) + ";"
            for place in (old, new)
        ]
        beside = [tuple(f"t{rung}_{n}" for n in range(3)) for rung in (old, new)]
        assert gtp_cli.geodesic(*read(*trees, rooted=rooted)).moved == (Move(tuple(wanderer), *beside),)


def test_of_the_four_subtrees_of_an_interchange_the_smallest_moves():
    a, b, c = "(A:1,B:1)", "(C:1,D:1)", "((E:1,F:1):1,G:1)"
    path = gtp_cli.geodesic(*read(f"(({a}:1,X:1):1,{b}:1,{c}:1);", f"(({a}:1,{b}:1):1,X:1,{c}:1);"))
    assert path.moved == (Move(("X",), ("A", "B"), ("E", "F", "G")),)


def test_the_moves_that_add_most_to_the_distance_come_first():
    template = "(((A:1,{}:1):{},{}:1):1,((D:1,{}:1):{},{}:1):1,G:1);"
    for first, second, expected in [(1, 5, "DEF"), (5, 1, "ABC")]:
        trees = template.format("B", first, "C", "E", second, "F"), template.format("C", 1, "B", "F", 1, "E")
        assert gtp_cli.geodesic(*read(*trees)).moved[0].taxa[0] in expected


def test_large_unrelated_trees_have_no_list():
    rng = random.Random(1)
    assert gtp_cli.geodesic(*read(*(newick(random_tree(rng, 2000)) for _ in range(2)))).moved is None


def test_a_geodesic_can_be_pickled():
    path = next(random_paths(False, None))
    copy = pickle.loads(pickle.dumps(path))
    assert (copy.length, copy.moved, copy.at(0.3)) == (path.length, path.moved, path.at(0.3))
