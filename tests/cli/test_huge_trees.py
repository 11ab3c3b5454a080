import math

import pytest
from click.testing import CliRunner

import gtp_cli
from gtp_cli.api import path_file
from gtp_cli.cli.path import path
from tests.samples import random_sample


@pytest.mark.parametrize(
    "options", [["--steps", "9"], ["--boundaries", "--at", "0.3"], ["--at", "1", "--at", "0"]]
)
def test_trees_written_in_chunks_are_the_same(write, monkeypatch, capfd, options):
    arguments = [write("trees", random_sample(1, 4, 20)), "-j", "3", *options]
    CliRunner().invoke(path, arguments, catch_exceptions=False)
    whole = capfd.readouterr().out
    monkeypatch.setattr(path_file, "_LEAVES_A_CHUNK", 20)
    monkeypatch.setattr(path_file, "jobs_worth_using", lambda jobs, seconds: jobs)
    CliRunner().invoke(path, arguments, catch_exceptions=False)
    assert capfd.readouterr().out == whole != ""


@pytest.mark.parametrize("cherries", [0, 1])
def test_a_large_tree_against_a_star_in_either_order(write, cherries):
    """With a cherry, one edge of the near star conflicts with the ladder's largest clade."""
    ladder = "(" * 300 + "t0:1" + "".join(f",t{taxon}:1):1" for taxon in range(1, 301)) + ";"
    last = "(t299:1,t300:1):1" if cherries else "t299:1,t300:1"
    star = "(" + "".join(f"t{taxon}:1," for taxon in range(299)) + last + ");"
    for text in (ladder + star, star + ladder):
        trees = gtp_cli.read_trees(write("trees", text), rooted=True)
        expected = math.sqrt(298 + (1 + cherries) ** 2)
        assert gtp_cli.distance_matrix(trees).values[0, 1] == pytest.approx(expected, rel=1e-14)
        assert gtp_cli.geodesic(*trees).length == pytest.approx(expected, rel=1e-14)
