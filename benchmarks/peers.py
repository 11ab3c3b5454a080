"""The other programs, both from PyPI: tree_distance (C++) and rapidtrees (Rust)."""

import os
import time
from concurrent.futures import ThreadPoolExecutor

import rapidtrees
from tree_distance import PhyloTree, getGeodesicDistance

from gtp_cli import Tree, Trees
from gtp_cli.treespace.newick import to_newick

os.environ["RAYON_NUM_THREADS"] = "1"  # rapidtrees reads it on its first call


def plain_newick(tree: Tree) -> str:
    """With names that no peer trips over, and the lengths that gtp compares."""
    return to_newick(tree.arrays, [f"t{number}" for number in range(len(tree.taxa))])


def time_tree_distance(a: Tree, b: Tree) -> tuple[float, float]:
    """The distance, and the seconds that the distance call alone took."""
    first, second = (PhyloTree(plain_newick(tree).encode(), tree.rooted) for tree in (a, b))
    start = time.perf_counter()
    distance = getGeodesicDistance(first, second, False)
    return distance, time.perf_counter() - start


def time_rapidtrees(trees: Trees, metric: str) -> float:
    """Seconds a pair in its loop over pairs alone, as its counter of progress shows it."""
    counter, seen = rapidtrees.ProgressCounter(), []
    arguments = list(trees.names), iter([plain_newick(tree) for tree in trees]), [{}], [0] * len(trees)
    with ThreadPoolExecutor(1) as pool:
        function = getattr(rapidtrees, f"pairwise_{metric}_from_newick_iter")
        call = pool.submit(function, *arguments, rooted=trees[0].rooted, progress=counter)
        while not call.done():
            if 0 < (pairs := counter.value()) < counter.total():
                seen.append((time.perf_counter(), pairs))
            time.sleep(1e-4)
    call.result()
    if len(seen) < 2 or seen[-1][1] == seen[0][1]:  # this thread was kept waiting
        return time_rapidtrees(trees, metric)
    return (seen[-1][0] - seen[0][0]) / (seen[-1][1] - seen[0][1])
