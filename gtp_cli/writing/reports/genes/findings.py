"""The histories and the regions in sentences. A finding has its taxa, its figures, and what can cause it."""

from collections.abc import Iterator

import numpy as np

from gtp_cli.stats.genes.result import Genes, Region
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.newick import braced, listed_taxa
from gtp_cli.writing.reports.genes.edges import SHOWN
from gtp_cli.writing.reports.genes.faults import is_faulty

_MOST_HISTORIES_IN_FULL = 3


def histories(result: Genes, is_forced: bool) -> Iterator[str]:
    if len(found := result.histories) == 1:
        return
    sizes = [f"{history.size:,}" for history in found]
    remark = (
        "A hybrid, a supergene, gene transfer or a mixed-up sample can cause this."
        if result.is_distinct
        else "The genes do not bear them all out: some differ no more than chance and lineage sorting allow."
    )
    asked = ", as -k asks" if is_forced else ""
    yield f"{len(found)} histories{asked}, of {', '.join(sizes[:-1])} and {sizes[-1]} genes. {remark}"
    shown = list(enumerate(found[:_MOST_HISTORIES_IN_FULL], 1))
    for label, history in shown:
        if history.moved:
            yield (
                f"  History {label} differs from history 1 mainly in where it puts "
                f"{listed_taxa(history.moved)}."
            )
    if doubtful := [str(label) for label, history in enumerate(found, 1) if history.long_branch]:
        yield (
            f"  A long branch could well have made {'histories' if doubtful[1:] else 'history'} "
            f"{' and '.join(doubtful)}: most of the difference is in the place of "
            f"{braced(found[int(doubtful[0]) - 1].long_taxa, SHOWN)}, and tree programs let such a branch "
            "wander."
        )
    moved = {taxon for history in found for taxon in history.moved}
    # No shares are given: the genes were sorted by these clades, so any cut would have a sharp contrast.
    marks = [
        f"{braced(sorted(history.telling[0].taxa, key=lambda taxon: taxon not in moved), SHOWN)} for history "
        f"{label}"
        for label, history in shown
        if history.telling
    ]
    if marks:
        yield f"  The genes were sorted by clades such as {'; '.join(marks)}."
    if undecided := int(result.is_undecided.sum()):
        yield (
            f"  On the taxa of {counted(undecided, 'gene')} two histories are alike; those count with the "
            "larger history."
        )


def regions(result: Genes) -> Iterator[str]:
    if not result.regions:
        return
    yield (
        f"{counted(len(result.regions), 'region')} of neighbouring genes with a clade that is rare "
        "elsewhere. An inversion, a sex chromosome or a batch of bad alignments can cause this. It means "
        "something only if the order of the input does."
    )
    for region in result.regions[: SHOWN - (len(result.histories) > 1)]:
        yield (
            f"  {result.names[region.first]} to {result.names[region.last]} ({region.genes:,} genes): "
            f"{region.share:.0%} have {braced(region.clade, SHOWN)}, against {region.share_elsewhere:.0%} "
            f"elsewhere.{_remark_on(result, region)}"
        )


def _remark_on(result: Genes, region: Region) -> str:
    if is_faulty(result, region):
        return " Most of them have odd sequences."
    sizes = np.bincount(result.labels[region.members])
    is_of_later_history = sizes[2:].max(initial=0) > region.genes / 2
    return f" Most of them are of history {sizes.argmax()}." if is_of_later_history else ""
