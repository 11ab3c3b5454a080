# What Python may call in clades.pyx.

from gtp_cli.kernel.arrays import Floats, Forest, Words

def clade_lengths(forest: Forest, holders: Words, first: int, end: int) -> Floats:
    """[tree, clade], for the unrooted trees from `first` up to `end`, each on its own taxa.

    The length of the clade's edge; -1 if another edge contradicts it; else 0.
    `holders` is [block of 64 clades, taxon]: which of them have the taxon.
    """
