"""Which edges and clades of `gtp genes` are shown, and how: for the report, the picture and the page."""

import math
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats, Longs
from gtp_cli.stats.genes.result import CentreEdge, Genes, Track
from gtp_cli.stats.square import quotient
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.newick import braced, quote_name
from gtp_cli.writing.colours import BLUE, PALE, VERMILION, colour_of

MOST_BARS = 6
BAR_KEY = (
    "The shares of the quartets with the commonest way, its rival, and the third. "
    "Lineage sorting makes the last two equal."
)
_CONTESTED = 0.2  # the rival's share of the quartets
_MOST_HISTORIES, _MOST_REGIONS = 4, 4


def contested_edges(result: Genes) -> list[CentreEdge]:
    """The uneven ones lead. Of the others, the clearest gaps come first, since noise gives near ties."""
    return [edge for edge in result.edges if edge.is_uneven or edge.rival_share >= _CONTESTED]


def rivals_of(result: Genes, edge: CentreEdge) -> tuple[str, str, str]:
    """Of the three smaller subtrees around an edge: the torn one, its usual partner, and the rival."""
    clade, rival = set(edge.clade), set(edge.rival)
    subtrees: dict[int, list[str]] = {}
    for taxon in result.histories[edge.history - 1].centre.taxa:
        subtrees.setdefault(2 * (taxon in clade) + (taxon in rival), []).append(taxon)
    # The commonest way joins subtrees whose keys differ in the lower bit, and the rival in the higher.
    torn = max(sorted(subtrees), key=lambda key: len(subtrees[key])) ^ 3
    first, second, third = (
        quote_name(taxa[0]) if len(taxa) == 1 else braced(taxa, 2 if len(taxa) == 2 else 1)
        for taxa in (subtrees[torn], subtrees[torn ^ 1], subtrees[torn ^ 2])
    )
    return first, second, third


class Bar(NamedTuple):
    """A contested edge."""

    caption: str
    shares: tuple[float, float, float]
    colours: tuple[str, str, str]


def bars(result: Genes) -> list[Bar]:
    found = []
    for edge in contested_edges(result)[:MOST_BARS]:
        torn, usual, rival = rivals_of(result, edge)
        where = f"in history {edge.history}, " * (len(result.histories) > 1)
        caption = f"{'Uneven: ' * edge.is_uneven}{where}{torn} with {usual}, or with {rival}"
        colours = BLUE, VERMILION if edge.is_uneven else "#777777", PALE
        found.append(Bar(caption, (edge.share, edge.rival_share, edge.other_share), colours))
    return found


class Lane(NamedTuple):
    """One clade along the input."""

    caption: str
    colour: str
    track: Track

    def shares(self, bounds: Longs) -> Floats:
        """Between each two bounds, of the genes that can tell; NaN if none can."""
        having, telling = (
            np.add.reduceat(each, bounds[:-1], dtype=int) for each in (self.track > 0, self.track != 0)
        )
        return quotient(having, telling, math.nan)


def lanes(result: Genes) -> list[Lane]:
    """The clades that mark the histories and the regions."""
    found: dict[Split, Lane] = {}
    for label, history in enumerate(result.histories[:_MOST_HISTORIES]):
        for clade in history.telling[: 2 if len(result.histories) == 2 else 1]:
            caption = f"history {label + 1}: {braced(clade.taxa, 3)}"
            found.setdefault(clade.taxa, Lane(caption, colour_of(label), clade.track))
    for number, region in enumerate(result.regions[:_MOST_REGIONS], 1):
        caption = f"region {number}: {braced(region.clade, 3)}"
        found.setdefault(region.clade, Lane(caption, VERMILION, region.track))
    return list(found.values())


def bounds_of_bins(genes: int, most: int) -> Longs:
    """Of runs of equally many genes, but for the last."""
    return np.append(np.arange(0, genes, math.ceil(genes / most)), genes)


def lane_key(result: Genes, bounds: Longs) -> str:
    colour = (
        "has the clade" if bounds[1] == 1 else f"the share with the clade, of {bounds[1]:,} genes at a time"
    )
    return f"Genes in the order of the input. Colour: {colour}." + " Dashed: a region." * bool(result.regions)
