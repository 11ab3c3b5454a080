import inspect

import dendropy
import numpy as np
import pytest

import gtp_cli
from tests.samples import THREE_TREES, read


def test_every_public_name_is_there_and_documented():
    assert all(getattr(gtp_cli, name).__doc__ for name in gtp_cli.__all__)


def test_dendropy_trees_give_what_their_file_gives_and_are_left_as_they_were(three):
    trees = dendropy.TreeList.get(path=three, schema="newick")
    before = trees.as_string("newick")
    from_objects = gtp_cli.distance_matrix(gtp_cli.read_trees(trees))
    from_file = gtp_cli.distance_matrix(gtp_cli.read_trees(three))
    assert np.array_equal(from_objects.values, from_file.values)
    assert from_file.names == ("three_1", "three_2", "three_3")
    assert trees.as_string("newick") == before


def test_trees_that_were_read_apart_are_matched_by_name():
    (a,), (b,) = read("('a b':1,C:1,D:1);"), read("(D:1,C:1,a_b:3);")
    assert gtp_cli.geodesic(a, b).length == 2
    with pytest.raises(gtp_cli.GtpError, match="taxa differ"):
        gtp_cli.geodesic(a, read("(X:1,C:1,D:1);")[0])
    with pytest.raises(gtp_cli.GtpError, match="different options"):
        gtp_cli.geodesic(a, read("(D:1,C:1,a_b:3);", rooted=True)[0])


def test_slices_are_samples():
    trees = read(THREE_TREES)
    rectangle = gtp_cli.distance_matrix(trees[:1], trees[1:])
    assert np.array_equal(rectangle.values, gtp_cli.distance_matrix(trees).values[:1, 1:])
    assert rectangle.column_names == trees.names[1:]


def test_read_trees_shows_its_options_and_takes_no_others(three):
    assert inspect.signature(gtp_cli.read_trees).parameters["burnin"].default == 0
    with pytest.raises(TypeError, match="thin_to"):
        gtp_cli.read_trees(three, thin_to=2)
