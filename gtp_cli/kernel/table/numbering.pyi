# What Python may call in numbering.pyx.

from gtp_cli.kernel.arrays import Forest, NumberedSplits, Words

def number_splits(forest: Forest, most: int, keys: Words | None = None) -> NumberedSplits | None:
    """None if there are over `most`. Every tree must have every taxon. Any `keys` for the taxa will do."""
