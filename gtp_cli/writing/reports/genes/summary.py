"""The report: the findings, strongest first; then what was not found or not looked for; then advice."""

import math
from collections.abc import Iterator

import numpy as np

from gtp_cli.kernel.arrays import Flags
from gtp_cli.stats.genes.constants import FEWEST_GENES, FEWEST_TO_SCAN, LEAST_SHARE
from gtp_cli.stats.genes.result import Genes
from gtp_cli.text.layout import paragraph
from gtp_cli.text.phrases import counted, listed
from gtp_cli.treespace.newick import listed_taxa
from gtp_cli.writing.reports.genes import edges, faults, findings
from gtp_cli.writing.reports.genes.advice import Saved, advice, has_signal
from gtp_cli.writing.reports.genes.edges import SHOWN

_FEWEST_TAXA_FOR_HISTORIES = 5  # Histories must differ in two edges or more, which takes so many taxa.


def summary(result: Genes, saved: Saved, is_forced: bool) -> str:
    parts = [
        [" ".join(_overview(result))],
        [*findings.histories(result, is_forced)],
        [*findings.regions(result)],
        [*edges.uneven_edges(result)],
        [*faults.odd_sequences(result), *faults.outliers(result)],
        [" ".join(_not_found(result, is_forced)), *edges.other_contests(result), *_no_faults(result)],
        [" ".join(_not_judged(result))],
        [advice(result, saved, is_forced)],
    ]
    return "\n\n".join(
        "\n".join(paragraph(line, "    " if line.startswith(" ") else "") for line in part if line)
        for part in parts
        if any(part)
    )


def _overview(result: Genes) -> Iterator[str]:
    sizes, taxa = result.taxon_counts, len(result.trees.taxa)
    spread = f"; a gene has {sizes.min():,} to {sizes.max():,}" if sizes.min() < sizes.max() else ""
    yield f"{len(sizes):,} genes on {taxa:,} taxa (occupancy {sizes.mean() / taxa:.1%}{spread})."
    if has_signal(result) and result.has_lengths:
        low, high = (
            float(f"{rate:.2g}") for rate in np.quantile(result.rates[result.is_scored], [0.05, 0.95])
        )
        yield f"Nine in ten genes have a rate from {low:g} to {high:g} times the typical one."


def _not_found(result: Genes, is_forced: bool) -> Iterator[str]:
    genes = int(np.count_nonzero(result.labels))
    if len(result.histories) == 1:
        yield _one_history(result, genes, is_forced)
    is_edge_tested = result.is_distinct and result.histories[0].size >= FEWEST_TO_SCAN
    absent = {
        "region": genes >= FEWEST_TO_SCAN and not result.regions,
        "uneven edge": is_edge_tested and not any(edge.is_uneven for edge in result.edges),
        "outlying gene": not result.is_outlier.any(),
    }
    if kinds := [f"no {kind}" for kind, is_absent in absent.items() if is_absent]:
        yield f"{' and '.join(filter(None, [', '.join(kinds[:-1]), kinds[-1]])).capitalize()} was found."
    if result.linkage and genes >= FEWEST_TO_SCAN:
        yield "Neighbouring genes are alike, so they count as fewer, and a short region would be missed."


def _no_faults(result: Genes) -> Iterator[str]:
    if not result.sequences and result.is_scored.any():
        yield (
            f"No sequence scores {result.threshold:g} or more. One that is misplaced among near relatives "
            "would score less."
        )


def _one_history(result: Genes, genes: int, is_forced: bool) -> str:
    if is_forced:
        return "One history, as -k asks. No other was looked for."
    if genes < 2 * FEWEST_GENES:
        return f"It did not look for a second history, which takes {2 * FEWEST_GENES} genes."
    if len(result.histories[0].centre.taxa) - len(result.rare_taxa) < _FEWEST_TAXA_FOR_HISTORIES:
        return f"It did not look for a second history, which takes {_FEWEST_TAXA_FOR_HISTORIES} taxa."
    if not has_signal(result):
        return "No second history was found, but most genes vary too little to show one."
    return (
        f"One history was found. A second would be missed if it had under "
        f"{max(FEWEST_GENES, math.ceil(LEAST_SHARE * genes)):,} genes, or differed in one edge or little "
        "beside the scatter among genes; -k 2 shows the best cut."
    )


def _not_judged(result: Genes) -> Iterator[str]:
    small = [str(label) for label, each in enumerate(result.histories, 1) if each.size < FEWEST_TO_SCAN]
    if np.count_nonzero(result.labels) < FEWEST_TO_SCAN:
        yield f"It did not look for regions or uneven edges, which takes {FEWEST_TO_SCAN} genes."
    elif not result.is_distinct:
        yield "It did not look for uneven edges, since the cut itself would make some."
    elif small:
        yield (
            f"It did not look for uneven edges in history {listed(small)}: that takes {FEWEST_TO_SCAN} genes."
        )
    if untested := sum(not edge.genes for edge in result.edges):
        yield f"Not tested, for lying at a polytomy or being in no gene: {counted(untested, 'edge')}."
    if stars := sum(len(history.centre.support) == 1 for history in result.histories):
        yield f"The genes resolve no edge in {counted(stars, 'centre')}."
    if unplaced := _names(result, result.labels == 0):
        taxa = "common taxa" if result.rare_taxa else "taxa"
        yield (
            f"Not judged, for having under 4 {taxa} or no interior edge "
            f"longer than 0: {listed(unplaced, SHOWN)}."
        )
    if flat := _names(result, (result.labels > 0) & ~result.is_scored):
        yield (
            f"Too little variation to judge the sequences of {counted(len(flat), 'gene')}, most of whose "
            f"edges have no substitution: {listed(flat, SHOWN)}."
        )
    if not result.has_lengths:
        yield (
            "The trees have no lengths, so it did not look for long edges, or for findings that they could "
            "explain."
        )
    counts = dict(zip(result.trees.taxa, np.bincount(result.trees.forest.leaf_taxon).tolist(), strict=True))
    least = max([FEWEST_GENES, *(counts[taxon] + 1 for taxon in result.rare_taxa)])
    if names := [taxon for taxon, count in counts.items() if count < least]:
        yield (
            f"Not judged, for being in under {least:,} genes: {listed_taxa(names, SHOWN)}. "
            "If a name is misspelt, --rename can mend it."
        )


def _names(result: Genes, is_chosen: Flags) -> list[str]:
    return [result.names[gene] for gene in np.flatnonzero(is_chosen).tolist()]
