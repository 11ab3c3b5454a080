"""What moved, held against its definition."""

import math
import pickle
import random
import re
import statistics
from itertools import combinations

import pytest

import gtp_cli
from gtp_cli import Move
from tests.samples import ladder, newick, perturbed, random_tree, read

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


def shares_by_definition(path):
    """Return the share of each move, from the overlaps of each conflict that the moves empty."""
    taxa = frozenset(path.start.taxa) | ({ROOT} if path.start.rooted else set())
    moved = [frozenset(move.taxa) for move in path.moved]
    parts, responsible = {}, {}
    for pair in path.support:
        parts |= {(0, split): length**2 / pair.swap for split, length in pair.dropped.items()}
        parts |= {(1, split): length**2 / (1 - pair.swap) for split, length in pair.added.items()}
    common = subtrees_of(path.start) & subtrees_of(path.end)
    for first, second in combinations(sorted(parts), 2):
        one, other = frozenset(first[1]), frozenset(second[1])
        overlaps = one & other, one - other, other - one, taxa - one - other
        for overlap in overlaps if all(overlaps) else ():
            # Only the largest subtrees that both trees have are tips of this conflict's subproblem.
            within = [each for each in common if each <= overlap]
            tips = [each for each in within if not any(each < larger for larger in within)]
            if ROOT not in overlap and all(tip in moved for tip in tips):
                for edge in (first, second):
                    responsible.setdefault(edge, set()).update(tips)
    return [
        sum(parts[edge] / len(tips) for edge, tips in responsible.items() if subtree in tips) / path.length**2
        for subtree in moved
    ]


@pytest.mark.parametrize("prune", [None, "pairwise"])
@pytest.mark.parametrize("rooted", [False, True])
def test_the_shares_add_up_to_1_and_the_largest_come_in_order(rooted, prune):
    for path in random_paths(rooted, prune):
        start, end = (tree.splits() | tree.leaf_lengths() for tree in (path.start, path.end))
        swapped = {split for pair in path.support for split in (*pair.dropped, *pair.added)}
        changes = [start.get(edge, 0) - end.get(edge, 0) for edge in {*start, *end} - swapped]
        of_moves = [move.share for move in path.moved]
        shares = [(change / path.length) ** 2 for change in changes] + of_moves
        assert math.fsum(shares) == pytest.approx(1, rel=1e-12)
        assert [each.share for each in path.largest] == pytest.approx(sorted(shares, reverse=True)[:10])
        assert of_moves == sorted(of_moves, reverse=True)
        if len(path.start.taxa) < 20:
            assert of_moves == pytest.approx(shares_by_definition(path))


def replayed(path):
    """Prune and graft the first tree as the moves say, and return the subtrees of the result."""
    taxa = frozenset(path.start.taxa) | ({ROOT} if path.start.rooted else set())
    sides = {side for each in (*subtrees_of(path.start), taxa - {ROOT}) for side in (each, taxa - each)} - {
        taxa,
        frozenset(),
    }
    for place, move in enumerate(path.moved):
        subtree, beside = frozenset(move.taxa), frozenset(move.lands_beside)
        rest = taxa - subtree
        # The edge to graft on has `beside` on one side, with nothing else but subtrees that have yet to move.
        waiting = [set(later.taxa) for later in path.moved[place + 1 :] if beside.isdisjoint(later.taxa)]
        pruned = {side - subtree for side in sides if not (side <= subtree or side >= rest)}
        sister = min((side for side in pruned if beside <= side <= beside.union(*waiting)), key=len)
        kept = {side for side in sides if side <= subtree} | {sister, rest - sister}
        kept |= {side for side in pruned if side < sister or side < rest - sister}
        sides = kept | {taxa - side for side in kept}
    return {side for side in sides if ROOT not in side and side != taxa - {ROOT}}


@pytest.mark.parametrize("rooted", [False, True])
def test_making_the_moves_in_their_order_gives_the_second_tree(rooted):
    rng, moves = random.Random(8), 0
    for taxa in [*range(4, 30)] * 4 + [90]:
        first = random_tree(rng, taxa)
        second = perturbed(rng, first) if rng.random() < 0.6 else random_tree(rng, taxa)
        path = gtp_cli.geodesic(*read(newick(first), newick(second), rooted=rooted))
        assert replayed(path) == subtrees_of(path.end)
        assert not path.moved or path.moved[-1].lands_beside == path.moved[-1].beside_b
        moves += len(path.moved)
    assert moves > 500


def rescaled(node, factor_of):
    """The tree with the length above each node multiplied by `factor_of(node)`."""
    if isinstance(node, str):
        return node
    return [(rescaled(child, factor_of), length * factor_of(child)) for child, length in node]


@pytest.mark.parametrize("rooted", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_a_planted_edge_rate_or_move_comes_first(seed, rooted):
    rng = random.Random(seed)
    tree = rescaled(random_tree(rng, 30, "equal"), lambda _: rng.uniform(1, 2))
    noisy = rescaled(tree, lambda _: rng.uniform(0.97, 1.03))

    def path_to(text):
        return gtp_cli.geodesic(*read(newick(tree), text, rooted=rooted))

    long_edge = path_to(newick(rescaled(noisy, lambda node: 4 if node == "t7" else 1)))
    assert (long_edge.largest[0].kind, long_edge.largest[0].taxa) == ("leaf", ("t7",))
    assert max(long_edge.rate_share, path_to(newick(noisy)).rate_share) < 0.25
    faster = path_to(newick(noisy, 2.5))
    assert (faster.rate, faster.rate_share) == pytest.approx((2.5, 1), rel=0.02)
    first, *_, last = re.findall(r"t\d+", newick(tree))
    ends = [
        re.sub(rf"\b{host}:", f"(X:0.1,{host}:0.1):", newick(each))
        for host, each in ((first, tree), (last, noisy))
    ]
    move = gtp_cli.geodesic(*read(*ends, rooted=rooted)).largest[0]
    assert (move.kind, move.taxa, move.length_a) == ("move", ("X",), None)


@pytest.mark.parametrize("rooted", [False, True])
def test_the_rate_and_its_share_against_their_definition(rooted):
    for path in list(random_paths(rooted, None))[::3]:
        start, end = (tree.splits() | tree.leaf_lengths() for tree in (path.start, path.end))
        rate = math.exp(
            statistics.median(math.log(end[edge] / start[edge]) for edge in start.keys() & end.keys())
        )
        texts = [
            re.sub(r":([^,()]+)", lambda length, by=by: f":{float(length[1]) * by!r}", tree.newick())
            for tree, by in ((path.start, rate**0.5), (path.end, rate**-0.5))
        ]
        left = gtp_cli.geodesic(*read(*texts, rooted=rooted)).length / path.length
        assert (path.rate, path.rate_share) == pytest.approx((rate, max(0, 1 - left**2)), abs=1e-9)


def test_without_shared_lengths_there_is_no_rate_and_without_moves_the_topology_is_one_difference():
    rng = random.Random(1)
    path = gtp_cli.geodesic(*read(*(newick(random_tree(rng, 2000)) for _ in range(2)), leaf_edges=False))
    assert (path.largest[0].kind, path.largest[0].taxa) == ("topology", ())
    assert path.largest[0].share == pytest.approx(path.squared_parts["changing"] / path.length**2)
    stars = gtp_cli.geodesic(*read("(A:1,B:0,C:0);", "(A:0,B:1,C:0);"))
    assert (stars.rate, stars.rate_share, len(stars.largest)) == (None, 0, 2)
