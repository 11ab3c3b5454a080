"""The other programs: tree_distance (C++, from PyPI) and distory (R and C++)."""

import shutil
import subprocess
import time
from functools import cache
from pathlib import Path

from tree_distance import PhyloTree, getGeodesicDistance

from gtp_cli import Tree
from gtp_cli.treespace.newick import to_newick

_DISTORY = """
suppressMessages(library(distory))
rooted <- function(tree) multi2di(tree, random = FALSE)
trees <- structure(lapply(read.tree(commandArgs(TRUE)[1]), rooted), class = "multiPhylo")
calls <- 0
start <- proc.time()[["elapsed"]]
while ((seconds <- proc.time()[["elapsed"]] - start) < 1) { dist.multiPhylo(trees); calls <- calls + 1 }
cat(seconds / calls / choose(length(trees), 2))
"""


def plain_newick(tree: Tree) -> str:
    """With names that no peer trips over, and the lengths that gtp compares."""
    return to_newick(tree.arrays, [f"t{number}" for number in range(len(tree.taxa))])


def time_tree_distance(a: Tree, b: Tree) -> tuple[float, float]:
    """The distance, and the seconds that the distance call alone took."""
    first, second = (PhyloTree(plain_newick(tree).encode(), tree.rooted) for tree in (a, b))
    start = time.perf_counter()
    distance = getGeodesicDistance(first, second, False)
    return distance, time.perf_counter() - start


@cache
def _has_distory() -> bool:
    command = ["Rscript", "-e", "library(distory)"]
    return bool(shutil.which("Rscript")) and subprocess.run(command, capture_output=True).returncode == 0


def time_distory(trees: list[Tree], folder: Path) -> float | None:
    """Seconds a pair; None if it is absent or fails. Its values are not exact, so only its time is taken."""
    if not _has_distory():
        return None
    path = folder / "distory.nwk"
    path.write_text("".join(plain_newick(tree) + "\n" for tree in trees))
    try:
        run = subprocess.run(
            ["Rscript", "-e", _DISTORY, str(path)], capture_output=True, timeout=30, check=True
        )
        return float(run.stdout)
    except (subprocess.SubprocessError, ValueError):
        return None
