import random
import re

import numpy as np
import pytest

import gtp_cli
from gtp_cli.writing.moves import moved_sides
from gtp_cli.writing.tanglegram.layout import NO_MOVE, tanglegram
from tests.samples import ladder, newick, perturbed, random_tree, read_as_file


def taxa_below(layout, side):
    drawing = side.drawing
    below = [set() for _ in range(drawing.nodes)] + [set(row.taxa) for row in layout.rows]
    for edge in range(len(below) - 1, 0, -1):
        below[drawing.parent[edge]] |= below[edge]
    return below


def random_paths(rooted):
    rng = random.Random(4)
    for taxa, share in [
        (4, 0.5),
        (9, 0.5),
        (30, 0.1),
        (60, 0.5),
        (61, 0.1),
        (150, 0.02),
        (150, 0.5),
        (400, 0.1),
    ] * 2:
        first = random_tree(rng, taxa, polytomies=rng.choice([0, 0.2]))
        second = perturbed(rng, first, share=share)
        yield gtp_cli.geodesic(*read_as_file(newick(first), newick(second), rooted=rooted))


@pytest.mark.parametrize("rooted", [False, True])
def test_each_side_is_its_tree_on_the_taxa_that_are_drawn(rooted):
    for path in random_paths(rooted):
        layout, taxa = tanglegram(path), set(path.start.taxa)
        drawn = {taxon for row in layout.rows for taxon in row.taxa}
        assert len(layout.rows) == len(taxa) if len(taxa) <= 60 else len(layout.rows) <= 60
        left_out = re.findall(r"leaves out (\d+)|(\d+) are left out", layout.caption)
        assert sum(int(one or other) for one, other in left_out) == len(taxa - drawn)
        for side, tree in zip(layout.sides, (path.start, path.end), strict=True):
            splits = [set(split) for split in tree.splits()] + [{taxon} for taxon in taxa] + [taxa]
            clades = [
                each & drawn for split in splits for each in ([split] if rooted else [split, taxa - split])
            ]
            assert all(below in clades for below in taxa_below(layout, side))
            assert sorted(side.drawing.rows) == list(range(len(layout.rows)))


@pytest.mark.parametrize("rooted", [False, True])
def test_the_largest_moves_and_changes_are_marked_and_nothing_hangs_from_a_move(rooted):
    for path in random_paths(rooted):
        layout, sides = tanglegram(path), list(map(set, moved_sides(path)))
        drawn = {taxon for row in layout.rows for taxon in row.taxa}
        for side, length in zip(layout.sides, ("length_a", "length_b"), strict=True):
            below = taxa_below(layout, side)
            assert sorted(side.moved.values()) == list(range(min(8, len(sides))))
            for edge, rank in side.moved.items():
                assert sides[rank] & drawn in (below[edge], drawn - below[edge])
            if (first := getattr(path.largest[0], length)) and not any(
                side.drawing.parent[list(side.thick)] == 0
            ):
                assert side.drawing.length[next(iter(side.thick))] == first
            for half in np.flatnonzero(side.drawing.parent == 0)[1:] if not rooted else ():
                assert not any(below[half] < moved for moved in sides)


def test_only_the_line_of_the_move_crosses_others_and_the_rest_is_folded():
    rng = random.Random(1)
    rungs = [
        newick(random_tree(rng, [f"t{rung}_{n}" for n in range(10)], "equal"))[:-1] for rung in range(12)
    ]
    trees = [ladder(*rungs[:at], ladder(rungs[at], "X"), *rungs[at + 1 :]) + ";" for at in (2, 9)]
    layout = tanglegram(gtp_cli.geodesic(*read_as_file(*trees)))
    assert len(layout.rows) <= 13
    assert [row.label for row in layout.rows if row.move != NO_MOVE] == ["X"]
    stays = [row.move == NO_MOVE for row in layout.rows]
    left, right = (np.argsort(side.drawing.rows[stays]).tolist() for side in layout.sides)
    assert left == right


def test_trees_without_a_list_of_moves_show_a_sample_and_say_so():
    rng = random.Random(1)
    path = gtp_cli.geodesic(*read_as_file(*(newick(random_tree(rng, 2000)) for _ in range(2))))
    layout = tanglegram(path)
    assert 40 <= len(layout.rows) <= 60
    assert path.largest[1].taxa in [row.taxa for row in layout.rows]
    assert f"{2000 - len(layout.rows):,} are left out" in layout.caption
