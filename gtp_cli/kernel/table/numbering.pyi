# What Python may call in numbering.pyx.

from gtp_cli.kernel.arrays import Forest, Ints, Longs, Words

def number_splits(forest: Forest, most: int) -> tuple[Ints, Words] | None:
    """Each node's split, and each split's taxa as a row of bits. None if there are over `most` splits.

    Splits are numbered as they first appear, so the roots have 0. Every tree must have every taxon.
    """

def compatible_choice(splits: Words, candidates: Longs, most: int) -> list[int]:
    """Each of `candidates` in turn that is compatible with those already taken, and new, up to `most`."""
