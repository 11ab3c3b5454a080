# What Python may call in split_sets.pyx.

from gtp_cli.kernel.arrays import Forest, NumberedSplits, Words

def taxa_of_splits(forest: Forest, numbered: NumberedSplits) -> Words:
    """Return a row of bits for each numbered split, with a bit set for each of its taxa."""
