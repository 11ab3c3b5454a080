# What Python may call in clades.pyx.

from gtp_cli.kernel.arrays import Floats, Forest, Words

def clade_lengths(forest: Forest, holders: Words, first: int, end: int) -> Floats:
    """Look for each clade in the unrooted trees from `first` up to `end`. Each tree is searched on its own
    taxa.

    The result is indexed [tree, clade]. An entry is the length of the clade's edge if the tree has the clade,
    -1 if another edge contradicts the clade, and 0 otherwise. `holders` is indexed [block of 64 clades,
    taxon], and says which clades of the block have the taxon.
    """
