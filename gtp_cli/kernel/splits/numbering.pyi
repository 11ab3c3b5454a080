# What Python may call in numbering.pyx.

from gtp_cli.kernel.arrays import Forest, NumberedSplits, Words

def number_splits(forest: Forest, most: int, keys: Words | None = None) -> NumberedSplits | None:
    """Number the distinct splits of a forest, or return None if there are more than `most`.

    Every tree must have every taxon. `keys` are the taxa's keys for hashing. The result does not depend on
    them.
    """
