# What Python may call in wording.pyx.

from gtp_cli.kernel.geodesic.one_pair import OneGeodesic
from gtp_cli.text.buffer import Labels

def phrases(
    geodesic: OneGeodesic, names: Labels, most_moves: int
) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    """Return the largest differences and the first moves in the words of the text, each after its share."""
