"""The compiled loops of `gtp genes`, against their definitions."""

import math
import random
from itertools import product

import numpy as np
import pytest

from gtp_cli.kernel.genes.quartets import quartet_shares
from gtp_cli.kernel.genes.stretches import likeliest_stretch
from gtp_cli.stats.genes.measures.clades import CANNOT_TELL, CONTRADICTS, HAS, CladeTable
from tests.samples import newick, random_tree, read

TAXA = [f"t{number}" for number in range(9)]


def patchy_trees(rng, count):
    subsets = [TAXA, *(rng.sample(TAXA, rng.randint(4, 9)) for _ in range(count))]
    return read(*(newick(random_tree(rng, taxa, polytomies=0.2)) for taxa in subsets), prune="pairwise")


def sides(tree):
    return [(set(split), set(tree.taxa) - set(split)) for split in tree.splits()]


def state(tree, clade):
    inside, outside = clade & set(tree.taxa), set(tree.taxa) - clade
    if any(inside in both for both in sides(tree)):
        return HAS
    crosses = any(all(a & b for a, b in product(both, (inside, outside))) for both in sides(tree))
    return CONTRADICTS if crosses else CANNOT_TELL


@pytest.mark.parametrize("seed", range(3))
def test_a_gene_has_a_clade_contradicts_it_or_cannot_tell(seed):
    rng = random.Random(seed)
    trees = patchy_trees(rng, 20)
    clades = [set(rng.sample(TAXA, rng.randint(2, 7))) for _ in range(150)]
    members = np.array([[taxon in clade for taxon in trees.taxa] for clade in clades])
    expected = [[state(tree, clade) for tree in trees] for clade in clades]
    assert CladeTable.of(members, trees.forest).states.tolist() == expected
    assert {*np.ravel(expected)} == {HAS, CONTRADICTS, CANNOT_TELL}


def shares(tree, groups):
    members = [[taxon for taxon in tree.taxa if groups[TAXA.index(taxon)] == group] for group in range(4)]
    quartets = [(set(four), four) for four in product(*members)]
    return [
        sum(
            any(taxa & side == {four[0], four[way]} for both in sides(tree) for side in both)
            for taxa, four in quartets
        )
        / max(len(quartets), 1)
        for way in (1, 2, 3)
    ]


@pytest.mark.parametrize("seed", range(3))
def test_every_quartet_is_counted(seed):
    rng = random.Random(seed)
    trees = patchy_trees(rng, 12)
    groups = np.array([rng.sample([0, 1, 2, 3, *rng.choices(range(4), k=5)], 9) for _ in range(8)], np.uint8)
    expected = [[shares(tree, row) for tree in trees] for row in groups]
    assert quartet_shares(trees.forest, groups) == pytest.approx(np.array(expected))


def log_likelihood(states):
    counts = [states.count(HAS), states.count(CONTRADICTS)]
    return sum(count * math.log(count / sum(counts)) for count in counts if count)


@pytest.mark.parametrize("seed", range(5))
def test_the_search_ends_near_the_best_of_all_stretches(seed):
    rng = random.Random(seed)
    chances = [0.9 if 30 <= gene < 50 else 0.1 for gene in range(90)]
    states = [rng.choices([HAS, CONTRADICTS, CANNOT_TELL], [p, 1 - p, 0.2])[0] for p in chances]

    def evidence(first, end):
        parts = states[first:end], states[:first] + states[end:]
        return sum(map(log_likelihood, parts)) - log_likelihood(states)

    first, end, found = likeliest_stretch(np.array(states, np.int8))
    assert found == pytest.approx(evidence(first, end))
    # Shares and stretch are fitted in turns, which can settle beside the best of all stretches. What is exact
    # is that no other stretch fits better at the shares that were found.
    inside, outside = (
        (part.count(HAS) + 0.5) / (part.count(HAS) + part.count(CONTRADICTS) + 1)
        for part in (states[first:end], states[:first] + states[end:])
    )
    odds = {HAS: inside / outside, CONTRADICTS: (1 - inside) / (1 - outside), CANNOT_TELL: 1}
    steps = [math.log(odds[state]) for state in states]
    assert sum(steps[first:end]) == pytest.approx(max(sum(steps[a:b]) for b in range(91) for a in range(b)))
    assert found == pytest.approx(max(evidence(a, b) for b in range(91) for a in range(b)), rel=0.1)
