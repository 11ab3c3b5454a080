# What Python may call in path_lengths.pyx.

from gtp_cli.kernel.arrays import Floats, Forest, Ints, Longs, Words

def paths_within(forest: Forest, chosen: Longs, leaves: int) -> Floats:
    """[tree, leaf, leaf]: the path lengths from the first so many leaves to all, in trees of one size."""

def paths_across(
    forest: Forest, holders: Longs, holder_start: Longs, taxa: range, most: int
) -> tuple[Floats, Ints]:
    """For each of `taxa` and each earlier taxon: their path lengths in the first `most` trees that have both.

    Gives a row for each such pair, filled up with infinity, and how many lengths each row has. The trees that
    have taxon t are `holders[holder_start[t] : holder_start[t + 1]]`.
    """

def summed_below(forest: Forest, by_leaf: Words) -> Words:
    """For each node of the forest, the sum over the leaves below it."""
