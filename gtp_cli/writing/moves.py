"""How reports, pictures and pages name and mark the moves of a geodesic."""

from typing import NamedTuple

from gtp_cli.text.buffer import Labels
from gtp_cli.text.phrases import listed
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.differences import named_side
from gtp_cli.treespace.geodesics import Geodesic
from gtp_cli.treespace.newick import braced_briefly, quote_name
from gtp_cli.writing.colours import MOVE_COLOURS
from gtp_cli.writing.geodesics.wording import phrases

MARKED_MOVES = len(MOVE_COLOURS)
TOO_DIFFERENT = "The trees differ too much for a list of moves to help."


class Phrase(NamedTuple):
    """A difference or a move, as the text of `gtp path` words it."""

    share: str  # such as "38%"
    words: str


def in_words(geodesic: Geodesic, most_moves: int) -> tuple[list[Phrase], list[Phrase]]:
    """Return the differences that the text lists, and the first moves."""
    names = Labels([quote_name(taxon).encode() for taxon in geodesic.start.taxa])
    differences, moves = phrases(geodesic.arrays.compiled, names, most_moves)
    return list(map(Phrase._make, differences)), list(map(Phrase._make, moves))


def moved_sides(geodesic: Geodesic) -> list[Split]:
    """Return the taxa that stand for each move: its subtree, or the others if it has over half of all."""
    return [named_side(move.taxa, geodesic.start.taxa) for move in geodesic.moved or ()]


def move_of_taxon(geodesic: Geodesic) -> dict[str, int]:
    """Return the rank, from 0, of the move that colours each taxon. Only the largest moves have colours.

    A move may lie within the subtree of another, and then the inner one counts.
    """
    ranked = enumerate(moved_sides(geodesic)[:MARKED_MOVES])
    return {taxon: rank for rank, side in sorted(ranked, key=lambda each: -len(each[1])) for taxon in side}


def moved_subtrees(geodesic: Geodesic, most: int) -> str:
    """List the first `most` moved subtrees for a sentence, each as its taxon or as {A, B and 3 more}."""
    moves, names = geodesic.moved or (), []
    for move in moves[:most]:
        side = named_side(move.taxa, geodesic.start.taxa)
        name = side[0] if len(side) == 1 else braced_briefly(side, 2)
        if side != move.taxa:
            name = f"all but {name}" if geodesic.start.rooted else f"{name} (rerooted)"
        names.append(name)
    return listed(names, most, len(moves))
