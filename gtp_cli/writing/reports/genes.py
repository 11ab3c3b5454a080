"""The tables of `gtp genes`, and its findings in one screen of sentences."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from gtp_cli.kernel.arrays import Flags
from gtp_cli.stats.genes.histories import FEWEST_GENES, LEAST_SHARE
from gtp_cli.stats.genes.odd_sequences import FEWEST_TO_JUDGE
from gtp_cli.stats.genes.result import Genes, History
from gtp_cli.text.layout import paragraph
from gtp_cli.text.names import inert
from gtp_cli.text.phrases import counted, listed
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.newick import braced
from gtp_cli.writing.tables import table, tree_columns

_SHOWN = 3
_MOST_HISTORIES_IN_FULL = 3
_OFTEN = 4  # times the share of all sequences that is odd


class Saved(NamedTuple):
    """The files that were asked for, so that the advice does not ask for them again."""

    sequences: str | None
    clean: str | None
    centres: str | None


def as_table(result: Genes, digits: int) -> bytes:
    columns: dict[str, Iterable[object]] = {
        "taxa": result.taxon_counts.tolist(),
        "rate": result.rates.tolist(),
        "history": [label or "NA" for label in result.labels.tolist()],
        "distance": result.distances.tolist(),
        "outlier": result.is_outlier.tolist(),
        "odd_taxa": result.odd_taxa.tolist(),
    }
    return table(tree_columns(result.names, result.trees.files) | columns, digits)


def sequence_table(result: Genes, digits: int) -> bytes:
    odd = result.sequences
    columns = tree_columns([each.name for each in odd], [result.trees.files[each.gene] for each in odd])
    columns |= {
        "taxon": [inert(each.taxon) for each in odd],
        "score": [each.score for each in odd],
        "cause": [each.cause for each in odd],
    }
    return table(columns, digits)


def summary(result: Genes, saved: Saved, is_forced: bool) -> str:
    parts = [
        [" ".join(_census(result))],
        list(_histories(result, is_forced)),
        list(_contested(result)),
        [_odd_genes(result), *_odd_sequences(result)],
        [" ".join(_next_steps(result, saved))],
    ]
    return "\n\n".join(
        "\n".join(paragraph(line, "    " if line.startswith(" ") else "") for line in part)
        for part in parts
        if part
    )


def _census(result: Genes) -> Iterator[str]:
    sizes, taxa = result.taxon_counts, len(result.trees.taxa)
    spread = f"; a gene has {sizes.min():,} to {sizes.max():,}" if sizes.min() < sizes.max() else ""
    yield f"{len(sizes):,} genes on {taxa:,} taxa (occupancy {sizes.mean() / taxa:.1%}{spread})."
    if np.isfinite(result.rates).any():
        low, high = np.nanquantile(result.rates, [0.05, 0.95])
        yield f"Nine in ten have a rate from {low:.2g} to {high:.2g} times the typical one."
    if unplaced := _names(result, result.labels == 0):
        yield (
            "Not judged, for having under 4 taxa or no interior edge longer than 0: "
            f"{listed(unplaced, _SHOWN)}."
        )
    if flat := _names(result, (result.labels > 0) & np.isnan(result.rates)):
        yield f"No rate and no scores, since most of their paths have length 0: {listed(flat, _SHOWN)}."
    rare = np.flatnonzero(np.bincount(result.trees.forest.leaf_taxon) < FEWEST_TO_JUDGE).tolist()
    if names := [result.trees.taxa[taxon] for taxon in rare]:
        yield (
            f"Not judged, for being in under {FEWEST_TO_JUDGE} genes: {listed(names, _SHOWN)}. "
            "If a name is misspelt, --rename can mend it."
        )


def _names(result: Genes, is_chosen: Flags) -> list[str]:
    return [result.names[gene] for gene in np.flatnonzero(is_chosen).tolist()]


def _histories(result: Genes, is_forced: bool) -> Iterator[str]:
    histories = result.histories
    if len(histories) == 1:
        yield _one_history(histories[0].size, is_forced)
        return
    sizes = [f"{history.size:,}" for history in histories]
    yield (
        f"{len(histories)} histories{', as -k asks' * is_forced}, of {', '.join(sizes[:-1])} and "
        f"{sizes[-1]} genes."
        + " The genes do not bear them all out: some differ no more than chance and lineage "
        "sorting make them." * (not result.is_distinct)
    )
    moved = {taxon for history in histories for taxon in history.moved}
    shown = list(enumerate(histories[:_MOST_HISTORIES_IN_FULL], 1))
    for label, history in shown:
        if history.moved:
            yield f"  History {label} differs from history 1 mainly in where it puts {listed(history.moved)}."
    for label, history in shown:
        yield from _telling(label, history, 2 if len(histories) == 2 else 1, moved)
    if undecided := int(result.is_undecided.sum()):
        yield (
            f"  On the taxa of {counted(undecided, 'gene')} two histories are alike; those count with the "
            "larger."
        )


def _one_history(genes: int, is_forced: bool) -> str:
    if is_forced:
        return "One history, as -k asks. No other was looked for."
    if genes < 2 * FEWEST_GENES:
        return f"One history is assumed: it takes {2 * FEWEST_GENES} genes to tell two apart."
    return (
        f"One history was found. A second would be missed if it had under "
        f"{max(FEWEST_GENES, math.ceil(LEAST_SHARE * genes)):,} genes, or differed in one edge or little "
        "beside the scatter among genes; -k 2 shows the best cut."
    )


def _telling(label: int, history: History, most: int, moved: set[str]) -> Iterator[str]:
    for clade in history.telling[:most]:
        taxa = sorted(clade.taxa, key=lambda taxon: taxon not in moved)
        others = [share for number, share in enumerate(clade.shares, 1) if number != label and share >= 0]
        rest = f"{min(others):.0%}" + f" to {max(others):.0%}" * (
            f"{min(others):.0%}" != f"{max(others):.0%}"
        )
        yield (
            f"  {braced(taxa, _SHOWN)} is in {clade.shares[label - 1]:.0%} of the genes of history {label}, "
            f"and {rest} elsewhere."
        )


def _contested(result: Genes) -> Iterator[str]:
    edges = [(edge, label) for label, history in enumerate(result.histories, 1) for edge in history.contested]
    if not edges:
        return
    yield "Most contested edges (lineage sorting gives such, and so do gene flow and weak signal):"
    several = len(result.histories) > 1
    for edge, label in sorted(edges, key=lambda item: (item[1], -item[0].rival_share))[: _SHOWN - several]:
        yield (
            f"  {edge.share:.0%} of the genes{f' of history {label}' * several} have "
            f"{_against(edge.taxa, edge.rival)}, and {edge.rival_share:.0%} have "
            f"{_against(edge.rival, edge.taxa)}."
        )


def _against(taxa: Split, rival: Split) -> str:
    """A shortened list begins with a taxon of both clades, and then those that tell them apart."""
    shared = [taxon for taxon in taxa if taxon in rival]
    return braced([*shared[:1], *(taxon for taxon in taxa if taxon not in rival), *shared[1:]], 2)


def _odd_genes(result: Genes) -> str:
    genes = sorted(np.flatnonzero(result.is_outlier).tolist(), key=lambda gene: -result.distances[gene])
    if not genes:
        return (
            "No gene was found to be an outlier, that is, far from every history without its odd sequences."
        )
    return (
        f"Outliers, far from every history even without their odd sequences: "
        f"{listed([result.names[gene] for gene in genes], 5)}."
    )


def _odd_sequences(result: Genes) -> Iterator[str]:
    odd, leaves = result.sequences, int(result.taxon_counts.sum())
    if not odd:
        yield (
            f"No sequence scores {result.threshold:g} or more. One that is misplaced among near relatives "
            "would not."
        )
        return
    yield (
        f"{counted(len(odd), 'odd sequence')} ({len(odd) / leaves:.2%} of all), in "
        f"{counted(int(np.count_nonzero(result.odd_taxa)), 'gene')}. The oddest:"
    )
    oddest = list({each.gene: None for each in odd})[:_SHOWN]
    for gene in oddest:
        own = [each for each in odd if each.gene == gene]
        shown = [f"{each.taxon} ({each.cause}, score {each.score:.1f})" for each in own]
        yield f"  {result.names[gene]}: {listed(shown, 2)}"
    genes_with = dict(
        zip(result.trees.taxa, np.bincount(result.trees.forest.leaf_taxon).tolist(), strict=True)
    )
    often = [
        f"{taxon} ({count:,} of {genes_with[taxon]:,})"
        for taxon, count in Counter(each.taxon for each in odd).most_common()
        if count >= max(FEWEST_TO_JUDGE, genes_with[taxon] * max(0.02, _OFTEN * len(odd) / leaves))
    ]
    if often:
        yield f"Odd in many genes, as a bad sample or a hybrid would be: {listed(often, _SHOWN)}."


def _next_steps(result: Genes, saved: Saved) -> Iterator[str]:
    yield "Next:"
    if result.sequences:
        listing = f"in {saved.sequences}" if saved.sequences else "(--sequences FILE lists them)"
        cleaning = f"{saved.clean} has" if saved.clean else "--clean FILE writes"
        yield f"look at the alignments of the odd sequences {listing}. {cleaning} the genes without them."
    elif not result.is_outlier.any():
        yield "nothing was found to remove."
    if result.is_outlier.any():
        yield "Check the outliers for paralogy; --exclude with this command's table leaves them out."
    if len(result.histories) > 1 and not result.is_distinct:
        yield "Run this without -k, to see which histories the genes bear out."
    elif len(result.histories) > 1:
        yield (
            f"Infer a tree for each history. gtp path {saved.centres or 'on the file of --centres'} says "
            "how they differ."
        )
    else:
        fill = " --fill" * (not result.trees.forest.is_complete)
        yield f"gtp mean{fill} --median gives one tree for all."
