# What Python may call in path_lengths.pyx.

from gtp_cli.kernel.arrays import Floats, Forest, Ints, Longs, Words

def paths_within(forest: Forest, chosen: Longs, leaves: int) -> Floats:
    """Return the patristic distances from the first `leaves` leaves to all leaves, indexed [tree, leaf,
    leaf].

    The chosen trees must all have the same number of taxa.
    """

def paths_across(
    forest: Forest, holders: Longs, holder_start: Longs, taxa: range, most: int
) -> tuple[Floats, Ints]:
    """Collect the path lengths between each of `taxa` and each earlier taxon, from up to `most` trees.

    Return a row for each such pair, filled up with infinity, and how many lengths each row has. The trees
    that have taxon t are `holders[holder_start[t] : holder_start[t + 1]]`.
    """

def summed_below(forest: Forest, by_leaf: Words) -> Words:
    """Return for each node of the forest the sum of `by_leaf` over the leaves below it."""
