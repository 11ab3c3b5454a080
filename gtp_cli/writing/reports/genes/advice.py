"""What to do next, as it follows from the findings."""

from collections.abc import Iterator
from typing import NamedTuple

from gtp_cli.stats.genes.constants import AGREEING, FEWEST_TO_SCAN, GROSS_SCORE
from gtp_cli.stats.genes.result import Genes
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.newick import braced
from gtp_cli.writing.gene_scenes import contested_edges
from gtp_cli.writing.reports.genes import faults
from gtp_cli.writing.reports.genes.edges import SHOWN, may_hide_gene_flow


class Saved(NamedTuple):
    """The files that were asked for, so that the advice does not ask for them again."""

    sequences: str | None
    clean: str | None
    centres: str | None


def advice(result: Genes, saved: Saved, is_forced: bool) -> str:
    return " ".join(["Next:", *_on_faults(result, saved), *_on_trees(result, saved, is_forced)])


def has_signal(result: Genes) -> bool:
    return bool(result.is_scored[result.labels > 0].mean() >= 0.5)


def _on_faults(result: Genes, saved: Saved) -> Iterator[str]:
    listing = f"in {saved.sequences}" if saved.sequences else "(--sequences FILE lists them)"
    has_outliers = result.is_cut_in_two.any() or not faults.has_few_far_genes(result)
    if result.sequences and not faults.has_few_odd_sequences(result):
        cleaning = f"{saved.clean} has" if saved.clean else "--clean FILE writes"
        yield f"Look at the alignments of the odd sequences {listing}. {cleaning} the genes without them."
    elif faults.has_gross_sequence(result):
        yield (
            f"Look at the alignments of the sequences that score over {GROSS_SCORE} {listing}. With "
            f"--threshold {GROSS_SCORE}, --clean drops only those sequences."
        )
    elif not has_outliers and (result.sequences or result.is_outlier.any()):
        yield "Chance would flag as much, so there is no reason to remove anything."
        if saved.clean and result.sequences:
            yield f"{saved.clean} lacks the odd sequences all the same."
    elif not has_outliers and has_signal(result):
        yield "Nothing was found to remove."
    if has_outliers:
        yield "Check the outliers for paralogy; --exclude with this command's table leaves them out."


def _on_trees(result: Genes, saved: Saved, is_forced: bool) -> Iterator[str]:
    uneven = [edge for edge in result.edges if edge.is_uneven]
    if not result.is_distinct:
        yield "Run this without -k, to see which histories the genes support."
    elif doubtful := [history for history in result.histories if history.long_branch]:
        yield _try_without(doubtful[0].long_taxa, "histories")
    elif len(result.histories) > 1:
        yield (
            f"Infer a tree for each history. gtp path {saved.centres or 'on the file of --centres'} says "
            "how they differ."
        )
    elif result.regions and faults.is_faulty(result, result.regions[0]):
        yield "Start with the alignments of the region, and run this again once they are mended."
    elif result.regions:
        yield "Find the regions in the genome (--regions FILE lists them), and infer their trees separately."
    elif uneven:
        marked = [edge for edge in uneven if edge.long_branch]
        if len(marked) < len(uneven):
            yield "Test the uneven edges for gene flow, as with the D statistic (--edges FILE lists them)."
        if marked:
            yield _try_without(marked[0].long_taxa, "edges at a long branch")
    else:
        yield _without_findings(result, is_forced)


def _try_without(taxa: Split, findings: str) -> str:
    return (
        f"Before you trust the {findings}, infer the gene trees again without {braced(taxa, SHOWN)}, and try "
        "again."
    )


def _without_findings(result: Genes, is_forced: bool) -> str:
    (history,) = result.histories
    if is_forced:
        return "Run this without -k, to look for other histories."
    if history.size < FEWEST_TO_SCAN:
        return "These genes are too few to tell whether they share one history. gtp path compares any two."
    if not has_signal(result):
        return (
            "Most genes vary too little to tell whether they share one history. Longer alignments would help."
        )
    if (contested := contested_edges(result)) or not history.agreement > AGREEING:
        doubt = " Gene flow is not excluded." if any(map(may_hide_gene_flow, contested)) else ""
        return (
            "The genes disagree, as lineage sorting or weak signal would make them. ASTRAL allows for "
            f"that.{doubt}"
        )
    fill = "" if result.trees.forest.is_complete else " --fill"
    return f"The genes largely agree, and gtp mean{fill} --median gives one tree for all."
