# What Python may call in split_sets.pyx.

from gtp_cli.kernel.arrays import Forest, Longs, NumberedSplits, Words

def taxa_of_splits(forest: Forest, numbered: NumberedSplits) -> Words:
    """A row of bits for each split."""

def compatible_choice(splits: Words, candidates: Longs, most: int) -> list[int]:
    """Each of `candidates` in turn that is compatible with those already taken, and new, up to `most`."""
