"""The contested edges in sentences: the hybrids, the other uneven edges, and those that are not."""

from collections.abc import Iterator

from gtp_cli.stats.genes.constants import FEWEST_TO_SCAN, GAP_THAT_MATTERS, NEARLY_UNEVEN
from gtp_cli.stats.genes.result import CentreEdge, Genes
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.newick import braced, quote_name
from gtp_cli.writing.gene_scenes import Subtrees, contested_edges, hybrids, in_brief

SHOWN = 3  # So many findings of each kind are shown.
_EDGES_OF_A_HYBRID = 2


def _named(taxa: Split) -> str:
    return quote_name(taxa[0]) if len(taxa) == 1 else braced(taxa, SHOWN)


def uneven_edges(result: Genes) -> Iterator[str]:
    if not (uneven := [edge for edge in result.edges if edge.is_uneven]):
        return
    for edges in (moved := hybrids(result))[:SHOWN]:
        yield (
            f"{_where(result, edges[0])}{_named(edges[0].moved)} seems to have two origins, as a hybrid has: "
            f"it makes {len(edges)} edges uneven, which are even without it.{_caution(edges)}"
        )
        nearest_first = sorted(edges, key=lambda edge: len(Subtrees.around(result, edge).torn))
        yield from (_contest(result, edge) for edge in nearest_first[:_EDGES_OF_A_HYBRID])
    lone = [edge for edge in uneven if not edge.moved]
    in_all = " in all" if moved else ""
    on_regions = " Some may just be the mark of a region." if result.regions else ""
    yield (
        f"{counted(len(uneven), 'uneven edge')}{in_all}: one of the two rivals is commoner "
        "than lineage sorting would make it. Gene flow can cause this, and so can paralogs or a bias in the "
        f"inferred trees.{on_regions}{_caution(lone)}"
    )
    shown = lone[: max(1, SHOWN - len(moved))]
    yield from (_contest(result, edge) for edge in shown)
    if shown:
        torn, usual, rival, last = map(in_brief, Subtrees.around(result, shown[0]))
        yield (
            f"One edge cannot tell what moved. Flow between {torn} and {rival} looks just like flow between "
            f"{usual} and {last}."
        )


def _caution(edges: list[CentreEdge]) -> str:
    if not (marked := [edge for edge in edges if edge.long_branch]):
        return ""
    which = "there" if len(marked) == len(edges) else f"at {len(marked)} of the edges"
    return (
        f" A long branch, to {braced(marked[0].long_taxa, SHOWN)}, could well have misled the tree program "
        f"{which}."
    )


def other_contests(result: Genes) -> Iterator[str]:
    """Yield lines on contested edges that are not uneven, as far as the stronger findings leave space."""
    most = SHOWN - 1 - (len(result.histories) > 1) - bool(result.regions)
    edges = [edge for edge in contested_edges(result)[:most] if not edge.is_uneven]
    for heading in dict.fromkeys(_kind(result, edge) for edge in edges):
        yield heading
        yield from (_contest(result, edge) for edge in edges if _kind(result, edge) == heading)


def may_hide_gene_flow(edge: CentreEdge) -> bool:
    """Whether the genes leave room for a gap between the rivals that would matter."""
    gap = edge.rival_share - edge.other_share
    return not edge.is_uneven and (edge.p < NEARLY_UNEVEN or gap + 2 * edge.error > GAP_THAT_MATTERS)


def _kind(result: Genes, edge: CentreEdge) -> str:
    if not result.is_distinct or result.histories[edge.history - 1].size < FEWEST_TO_SCAN:
        return "Contested, and not tested for gene flow:"
    if edge.p < NEARLY_UNEVEN or edge.rival_share - edge.other_share > GAP_THAT_MATTERS:
        return (
            "Contested, and leaning to one rival. The genes are too few to tell, so gene flow is not "
            "excluded:"
        )
    if may_hide_gene_flow(edge):
        return (
            "Contested, as lineage sorting or weak signal would give. With so few genes, gene flow is not "
            "excluded:"
        )
    return "Contested, with rivals that are even within chance, as lineage sorting or weak signal would give:"


def _where(result: Genes, edge: CentreEdge) -> str:
    return f"In history {edge.history}, " if len(result.histories) > 1 else ""


def _contest(result: Genes, edge: CentreEdge) -> str:
    """Return the line with an edge's three shares.

    A clade is its subject only if it is known to have moved.
    """
    torn, usual, rival, _ = map(in_brief, Subtrees.around(result, edge))
    ways = (
        f"{torn} is with {usual} in {edge.share:.0%} of the quartets and with {rival} in"
        if edge.moved
        else f"{_where(result, edge)}{edge.share:.0%} of the quartets join {torn} and {usual}, and"
    )
    ways += f" {edge.rival_share:.0%}" if edge.moved else f" {edge.rival_share:.0%} join {torn} and {rival}"
    remarks = [f"p = {edge.p:.1g}"] if 1e-99 < edge.p < NEARLY_UNEVEN else []
    if edge.long_branch:
        remarks.append("long branch")
    aside = f" ({'; '.join(remarks)})" if remarks else ""
    return f"  {ways}; the third way has {edge.other_share:.0%}{aside}."
