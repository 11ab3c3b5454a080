# What Python may call in clades.pyx.

from gtp_cli.kernel.arrays import Floats, Forest, Words

def clade_lengths(forest: Forest, holders: Words, first: int, end: int) -> Floats:
    """Look for each clade in the unrooted trees from `first` up to `end`, each on its own taxa.

    The result is indexed [tree, clade]. It has the length of the clade's edge, or -1 if another edge
    contradicts the clade, and otherwise 0. `holders` is indexed [block of 64 clades, taxon], and says which
    of those clades have the taxon.
    """
