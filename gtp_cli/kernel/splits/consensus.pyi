# What Python may call in consensus.pyx.

from gtp_cli.kernel.arrays import Ints, Longs, NumberedSplits

def greedy_tree(
    numbered: NumberedSplits, taxa: int, candidates: Longs, most: int
) -> tuple[Ints, Ints, Ints, Ints]:
    """Build a tree from up to `most` of the candidates: each that is compatible with those already taken.

    Node 0 is the root, and the other nodes are numbered in the order in which they were taken. Four arrays
    are returned: each node's split, its parent and its number of taxa, and then each taxon's parent.
    """
