"""What the compiled writers of geodesics need besides the trees."""

from typing import NamedTuple

from gtp_cli.kernel.arrays import Floats
from gtp_cli.text.buffer import Labels


class Spelling(NamedTuple):
    """The names as one format spells them, and the options that shape its output."""

    trees: Labels
    taxa: Labels
    digits: int
    fractions: Floats  # for Newick: the λ of the trees to write, in rising order if `boundaries` is set
    boundaries: bool  # whether to write the trees at which the topology changes among those
    most_listed_edges: int  # for text: a pair with more dropped and added edges gets only the summary
