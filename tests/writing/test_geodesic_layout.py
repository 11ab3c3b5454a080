import random

import numpy as np
import pytest

import gtp_cli
from gtp_cli.writing.geodesic_layout import along, edge_label
from tests.samples import newick, perturbed, random_tree, read


def taxa_below(drawing):
    below = [set() for _ in drawing.parent]
    for edge in range(len(below) - 1, 0, -1):
        below[edge] = below[edge] or {edge - drawing.nodes}
        below[drawing.parent[edge]] |= below[edge]
    return list(map(frozenset, below))


@pytest.mark.parametrize("seed", range(12))
def test_an_unrooted_pair_is_drawn_from_one_edge_and_keeps_its_trees(seed):
    rng = random.Random(seed)
    first = random_tree(rng, 5 + 2 * seed, polytomies=0.1)
    path = gtp_cli.geodesic(*read(newick(first), newick(perturbed(rng, first))))
    everything, roots, fractions = frozenset(range(len(path.start.taxa))), set(), (0, 0.4, 1)
    for fraction, (drawing, sides) in zip(fractions, along(path, fractions), strict=True):
        below, drawn, tree = taxa_below(drawing), {}, path.at(fraction)
        roots.add(frozenset(below[edge] for edge in np.flatnonzero(drawing.parent == 0)[1:]))
        for clade, length in zip(below[1:], drawing.length[1:], strict=True):
            split = frozenset([clade, everything - clade])
            drawn[split] = drawn.get(split, 0) + length
        edges = tree.splits() | {(taxon,): length for taxon, length in tree.leaf_lengths().items()}
        numbered = {frozenset(map(tree.taxa.index, side)): length for side, length in edges.items()}
        assert drawn == pytest.approx(
            {frozenset([own, everything - own]): it for own, it in numbered.items()}
        )
        assert np.count_nonzero(sides == 1) == len(tree.splits().keys() - path.end.splits().keys())
    (root,) = roots
    assert len(root) == 2


def test_the_drawing_hangs_from_the_middle_and_not_from_the_first_taxon():
    template = "(((A:1,{}:1):1,{}:1):1,((D:1,E:1):1,F:1):1);"
    path = gtp_cli.geodesic(*read(template.format("B", "C"), template.format("C", "B")))
    ((drawing, _),) = along(path, [0])
    assert drawing.x[drawing.nodes :].tolist() == [3, 3, 2, 3, 3, 2]


def test_a_label_never_ends_in_one_more():
    path = gtp_cli.geodesic(*read(*["(((A:1,B:1):1,C:1):1,D:1);"] * 2, rooted=True))
    assert [edge_label(path, 0, node, 1) for node in (1, 2)] == ["{A and 2 more}", "{A, B}"]
