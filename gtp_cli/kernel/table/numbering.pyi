# What Python may call in numbering.pyx.

from gtp_cli.kernel.arrays import Forest, NumberedSplits, Words

def number_splits(forest: Forest, most: int, keys: Words | None = None) -> NumberedSplits | None:
    """Number the distinct splits of a forest, or return None if there are over `most`.

    Every tree must have every taxon. `keys` are the taxa's keys for hashing, and any give the same result.
    """
