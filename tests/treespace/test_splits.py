import numpy as np
import pytest

import gtp_cli
from gtp_cli.treespace.clades import clades_of
from gtp_cli.treespace.splits import SampleSplits
from tests.samples import random_sample


def taxon_sets(tree):
    return [frozenset(np.flatnonzero(row).tolist()) for row in clades_of(tree)]


@pytest.mark.parametrize("rooted", [True, False])
@pytest.mark.parametrize("seed", range(12))
def test_the_greedy_choice_takes_each_split_that_is_compatible_with_those_before(write, seed, rooted):
    forest = gtp_cli.read_trees(write("trees", random_sample(seed, 30, 5 + seed)), rooted=rooted).forest
    splits = SampleSplits(forest, rooted)
    each_node = [clade for index in range(len(forest)) for clade in taxon_sets(forest.tree(index))]
    clade = dict(zip(splits.of_node.tolist(), each_node, strict=True))
    candidates = np.random.default_rng(seed).integers(1, len(clade), 3 * seed + 5).tolist()
    expected = []
    for split in dict.fromkeys(candidates):
        overlaps = ((clade[split] & clade[other], clade[other]) for other in expected)
        if all(both in (frozenset(), clade[split], other) for both, other in overlaps):
            expected.append(split)
    assert splits.greedy(candidates) == expected

    lengths = np.arange(len(expected), dtype=float)
    tree = splits.tree(expected, lengths)
    built = dict(zip(taxon_sets(tree)[1:], tree.length[1:], strict=True))
    assert built == {clade[split]: length for split, length in zip(expected, lengths, strict=True) if length}
