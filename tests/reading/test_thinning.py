import tracemalloc

import pytest

import gtp_cli
from gtp_cli.reading import thinning


@pytest.mark.parametrize("held", [100, 10**6], ids=["read twice", "held"])
@pytest.mark.parametrize(("burnin", "first"), [(0, 1), (7, 8), ("25%", 11), ("99%", 41)])
@pytest.mark.parametrize("every", [1, 4])
def test_the_trees_that_are_kept(write, monkeypatch, held, burnin, first, every):
    monkeypatch.setattr(thinning, "_HELD_BYTES", held)
    write("t", "".join(f"(A:{number},B:1,C:1);\n" for number in range(1, 42)))
    trees = gtp_cli.read_trees("t", burnin=burnin, every=every)
    assert [tree.leaf_lengths()["A"] for tree in trees] == list(range(first, 42, every))
    assert trees.names == tuple(f"t_{number}" for number in range(first, 42, every))


@pytest.mark.parametrize("options", [{"every": 500}, {"burnin": 1999}, {"burnin": "10%", "every": 500}])
def test_dropped_trees_are_not_held(write, options):
    write("t", f"({'A' * 20_000}:1,B:1,C:1);\n" * 2000)
    gtp_cli.read_trees(write("warm", "(A:1,B:1,C:1);"))
    tracemalloc.start()
    gtp_cli.read_trees("t", **options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 15e6  # of 40 MB
