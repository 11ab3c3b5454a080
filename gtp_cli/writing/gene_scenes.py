"""Which edges and clades of `gtp genes` are shown, and how: for the report, the picture and the page."""

import math
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Floats, Longs
from gtp_cli.stats.genes.constants import CONTESTED
from gtp_cli.stats.genes.result import CentreEdge, Genes, Track
from gtp_cli.stats.square import quotient
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.newick import braced, braced_briefly, quote_name
from gtp_cli.writing.colours import GREY, VERMILION, colour_of

MOST_BARS = 6
BAR_KEY = (
    "The shares of the quartets with the commonest way, its rival, and the third. "
    "Lineage sorting makes the last two equal."
)
LANE_TITLE = "Which genes have the marking clades"
# These are the colours of a rival and of the third way, which no history has.
_UNEVEN, _THIRD = "#7A1F00", "#DDDDDD"
_MOST_HISTORIES, _MOST_REGIONS = 4, 4


def contested_edges(result: Genes) -> list[CentreEdge]:
    """Return the uneven edges, and then the others that have a strong rival.

    Of those, the clearest gaps come first, since noise gives near ties.
    """
    return [edge for edge in result.edges if edge.is_uneven or edge.rival_share >= CONTESTED]


def hybrids(result: Genes) -> list[list[CentreEdge]]:
    """Return the uneven edges of each clade that has moved."""
    found: dict[tuple[int, Split], list[CentreEdge]] = {}
    for edge in result.edges:
        if edge.moved:
            found.setdefault((edge.history, edge.moved), []).append(edge)
    return list(found.values())


class Subtrees(NamedTuple):
    """The four subtrees around an edge.

    `torn` is joined with `usual` in the commonest way, and with `rival` in the next commonest.
    """

    torn: Split
    usual: Split
    rival: Split
    last: Split

    @classmethod
    def around(cls, result: Genes, edge: CentreEdge) -> "Subtrees":
        """Find the subtrees around an edge.

        `torn` holds the clade that has moved. Where that is not known, `last` is the largest.
        """
        clade, rival, rare = set(edge.clade), set(edge.rival), set(result.rare_taxa)
        subtrees: list[list[str]] = [[], [], [], []]
        for taxon in sorted(
            result.histories[edge.history - 1].centre.taxa, key=lambda each: each not in edge.moved
        ):
            if taxon not in rare:
                subtrees[2 * (taxon in clade) + (taxon in rival)].append(taxon)
        # The commonest way joins subtrees whose keys differ in the lower bit, and the rival in the higher.
        torn = max(range(4), key=lambda key: len(subtrees[key])) ^ 3
        torn = next((key for key in range(4) if subtrees[key][0] in edge.moved), torn)
        return cls(*(tuple(subtrees[torn ^ key]) for key in range(4)))


def in_brief(taxa: Split) -> str:
    return quote_name(taxa[0]) if len(taxa) == 1 else braced_briefly(taxa, 1)


class Bar(NamedTuple):
    """The bar that shows the three shares of a contested edge."""

    caption: str
    shares: tuple[float, float, float]
    colours: tuple[str, str, str]
    subtrees: Subtrees


def bars(result: Genes) -> list[Bar]:
    found = []
    for edge in contested_edges(result)[:MOST_BARS]:
        torn, usual, rival, _ = map(in_brief, subtrees := Subtrees.around(result, edge))
        kind = ""
        if edge.is_uneven:
            kind = "Uneven, at a long branch: " if edge.long_branch else "Uneven: "
        where = f"in history {edge.history}, " if len(result.histories) > 1 else ""
        ways = (
            f"{torn} with {usual}, or with {rival}"
            if edge.moved
            else f"{torn} + {usual}, or {torn} + {rival}"
        )
        colours = colour_of(edge.history - 1), _UNEVEN if edge.is_uneven else GREY, _THIRD
        found.append(
            Bar(kind + where + ways, (edge.share, edge.rival_share, edge.other_share), colours, subtrees)
        )
    return found


class Lane(NamedTuple):
    """One clade along the genome."""

    caption: str
    colour: str
    track: Track
    taxa: Split

    def shares(self, bounds: Longs) -> Floats:
        """Return the clade's share in each bin between two bounds, among the genes that can tell, or NaN."""
        having, telling = (
            np.add.reduceat(each, bounds[:-1], dtype=int) for each in (self.track > 0, self.track != 0)
        )
        return quotient(having, telling, math.nan)


def lanes(result: Genes) -> list[Lane]:
    """Return a lane for each of the clades that mark the histories and the regions."""
    found: dict[Split, Lane] = {}
    for label, history in enumerate(result.histories[:_MOST_HISTORIES]):
        for clade in history.telling[: 2 if len(result.histories) == 2 else 1]:
            caption = f"history {label + 1}: {braced(clade.taxa, 3)}"
            found.setdefault(
                clade.taxa, Lane(caption, colour_of(label), clade.track[result.order], clade.taxa)
            )
    for number, region in enumerate(result.regions[:_MOST_REGIONS], 1):
        caption = f"region {number}: {braced(region.clade, 3)}"
        found.setdefault(region.clade, Lane(caption, VERMILION, region.track[result.order], region.clade))
    return list(found.values())


def region_ends(result: Genes) -> list[tuple[float, float]]:
    """Return where each region begins and ends on the axis of the lanes, which counts genes from 1."""
    places = np.argsort(result.order).tolist()
    return [(places[region.first] + 0.5, places[region.last] + 1.5) for region in result.regions]


def bounds_of_bins(genes: int, most: int) -> Longs:
    """Return the boundaries of at most `most` equal bins of consecutive genes.

    The last bin may be smaller.
    """
    return np.append(np.arange(0, genes, math.ceil(genes / most)), genes)


def lane_key(result: Genes, bounds: Longs) -> str:
    colour = (
        "has the clade" if bounds[1] == 1 else f"the share with the clade, of {bounds[1]:,} genes at a time"
    )
    order = "the input" if np.all(np.diff(result.order) > 0) else "the numbers in their files' names"
    dashes = " Dashed: a region." if result.regions else ""
    return (
        f"Genes in the order of {order}. Colour: {colour}. Grey: another clade in its place. "
        f"White: cannot tell, for lack of taxa or signal.{dashes}"
    )
