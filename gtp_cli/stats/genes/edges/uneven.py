"""Finds the uneven edges of a centre, at which one of the two rival topologies is clearly more common.

Lineage sorting makes the two rivals equally common, and gene flow does not. The D statistic rests on the same
fact.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gtp_cli.kernel.arrays import Floats
from gtp_cli.stats.genes.constants import FEWEST_TO_SCAN, LEAST_GAP, UNEVEN_BELOW
from gtp_cli.stats.genes.edges.long_branches import LongBranches
from gtp_cli.stats.genes.edges.moved import UnevenEdges
from gtp_cli.stats.genes.histories.search import Histories
from gtp_cli.stats.genes.measures.quartets import Contests, Junctions
from gtp_cli.stats.genes.measures.sample import GeneSample
from gtp_cli.stats.genes.regions.search import Regions
from gtp_cli.stats.genes.result import CentreEdge
from gtp_cli.treespace.clades import clades_of


def find_edges(sample: GeneSample, histories: Histories, regions: Regions) -> list[CentreEdge]:
    """Test all interior edges of the centres, and return them with the most uneven edge first.

    A history that the genes do not support is not tested.
    """
    junctions = [Junctions(centre) for centre in histories.centres]
    tests, untested = sum(len(each.nodes) for each in junctions), []
    ranked: list[tuple[float, CentreEdge]] = []
    for label, (centre, own) in enumerate(zip(histories.centres, junctions, strict=True), 1):
        genes = sample.nonempty.chosen(
            sample.along_genome[histories.labels[sample.along_genome] == label - 1]
        )
        contests = Contests.of(own.votes(genes, linkage=regions.linkage))
        p = np.where(histories.is_distinct & (contests.genes > 0), contests.p(tests), np.nan)
        edges = list(_named(sample, label, own, contests, p))
        gaps = contests.shares[:, 1] - contests.shares[:, 2]
        if len(
            rows := np.flatnonzero((p < UNEVEN_BELOW) & (gaps >= LEAST_GAP) & (len(genes) >= FEWEST_TO_SCAN))
        ):
            moved = UnevenEdges(
                centre, genes, regions.linkage, own.groups[rows], contests.deviations[rows]
            ).moved()
            branches = LongBranches(centre)
            for place, row in enumerate(rows.tolist()):
                long = branches.at_edge(own, row, contests.ways[row]) if sample.has_lengths else None
                edges[row] = replace(
                    edges[row],
                    is_uneven=True,
                    long_branch=long is not None if sample.has_lengths else None,
                    moved=sample.named(moved.get(place)),
                    long_taxa=sample.named(long),
                )
        ranked += zip(-contests.deviations.round(9), edges, strict=True)
        for members in np.delete(clades_of(centre), [0, *own.nodes], axis=0):
            unknown = math.nan, (), math.nan, (), math.nan, 0, math.nan
            untested.append(CentreEdge(label, sample.smaller_side(members), *unknown, False))
    ranked.sort(key=lambda pair: (not pair[1].is_uneven, pair[0], pair[1].history, pair[1].clade))
    return [edge for _, edge in ranked] + untested


def _named(
    sample: GeneSample, history: int, junctions: Junctions, contests: Contests, p: Floats
) -> Iterator[CentreEdge]:
    clades = [map(sample.smaller_side, junctions.clades(ways)) for ways in contests.ways.T]
    for row, (clade, rival, other) in enumerate(zip(*clades, strict=True)):
        share, second, third = contests.shares[row].tolist()
        genes, error = int(contests.genes[row]), float(contests.errors[row])
        yield CentreEdge(
            history, clade, share, rival, second, other, third, genes, float(p[row]), False, error=error
        )
