"""The findings as they are reported: with names for taxa, and with the genes as the input has them."""

from collections.abc import Iterator

import numpy as np

from gtp_cli.kernel.arrays import Flags, Forest, Space, TreeArrays
from gtp_cli.kernel.calls import restrict
from gtp_cli.stats.genes.constants import FEWEST_GENES, LEAST_RIVAL, MARKING_CONTRAST, MOST_MOVED
from gtp_cli.stats.genes.edges.long_branches import LongBranches
from gtp_cli.stats.genes.histories.evidence import contrasts
from gtp_cli.stats.genes.histories.search import Histories
from gtp_cli.stats.genes.measures.clades import CladeTable
from gtp_cli.stats.genes.measures.concordance import Concordance
from gtp_cli.stats.genes.measures.quartets import Junctions
from gtp_cli.stats.genes.measures.sample import GeneSample
from gtp_cli.stats.genes.regions.search import Stretch
from gtp_cli.stats.genes.result import ContestedEdge, History, OddSequence, Region, TellingClade
from gtp_cli.stats.genes.sequences.search import OddLeaf
from gtp_cli.treespace.clades import clades_of
from gtp_cli.treespace.geodesic_arrays import GeodesicArrays
from gtp_cli.treespace.patchy.filling import Guide, filled_by
from gtp_cli.treespace.patchy.rare_taxa import resolved_part
from gtp_cli.treespace.trees import Tree


def named_histories(sample: GeneSample, histories: Histories) -> Iterator[History]:
    most_moved = min(MOST_MOVED, sample.genes.taxon_count // 3)
    first, centres = histories.centres[0], _named_centres(sample, histories)
    for label, (centre, members) in enumerate(zip(histories.centres, histories.members(), strict=True)):
        agreement = Concordance(centre, sample.genes.chosen(members))
        factors = agreement.own_factors()
        marks, clades = _marking_clades(sample, histories, label) if len(centres) > 1 else ((), None)
        long = None
        if clades is not None and label > 0 and sample.has_lengths:
            long = LongBranches(first).behind(clades, clades_of(first))
        yield History(
            len(members),
            centres[label],
            marks,
            sample.named(GeodesicArrays(first, centre, Space()).mainly_moved(most_moved)),
            _contested(sample, centre, agreement),
            sample.named(long),
            float(np.nanmean(factors)) if np.any(factors >= 0) else np.nan,
        )


def _marking_clades(
    sample: GeneSample, histories: Histories, label: int
) -> tuple[tuple[TellingClade, ...], Flags]:
    """Return the clades that set one history apart from the others: by name, and as flags [clade, taxon]."""
    table = Concordance(histories.centres[label], sample.nonempty).table()
    groups = [histories.labels == each for each in range(len(histories.centres))]
    others = [contrasts(table, groups[label], other) for other in groups if other is not groups[label]]
    shares, contrast = np.array([table.shares(group) for group in groups]), np.mean(others, axis=0)
    nodes = np.flatnonzero(np.max(others, axis=0) >= MARKING_CONTRAST).tolist()
    sides = {node: sample.smaller_side(table.members[node]) for node in nodes}
    nodes.sort(key=lambda node: (-round(contrast[node], 1), len(sides[node]), -contrast[node]))
    named = tuple(
        TellingClade(sides[node], tuple(shares[:, node].tolist()), sample.by_input(table.states[node], 0))
        for node in nodes
    )
    return named, table.members[nodes]


def _contested(sample: GeneSample, centre: TreeArrays, agreement: Concordance) -> tuple[ContestedEdge, ...]:
    """Return the edges of a centre that have a common rival among the genes, the strongest rival first."""
    junctions = Junctions(centre)
    own, *others = (agreement.factors(junctions.nodes, junctions.clades(way)) for way in range(3))
    clades, rivals = junctions.clades(0), junctions.clades(1 + np.argmax(others, axis=0))
    shares = np.max(others, axis=0)
    is_named = (shares >= LEAST_RIVAL) & (agreement.deciding[junctions.nodes] >= FEWEST_GENES)
    return tuple(
        ContestedEdge(
            sample.smaller_side(clades[row]),
            float(own[row]),
            sample.smaller_side(rivals[row]),
            float(shares[row]),
        )
        for row in sorted(np.flatnonzero(is_named).tolist(), key=lambda row: -shares[row])
    )


def named_region(sample: GeneSample, stretch: Stretch) -> Region:
    start, end = sample.positions[stretch.genes[[0, -1]]].tolist()
    members = sample.order[start : end + 1]
    first, last = members[[0, -1]].tolist()
    states = sample.by_input(CladeTable.of(stretch.clade[None], sample.nonempty).states[0], 0)
    clade = sample.smaller_side(stretch.clade)
    return Region(first, last, clade, stretch.share, stretch.share_elsewhere, stretch.score, states, members)


def named_sequence(sample: GeneSample, odd: OddLeaf) -> OddSequence:
    gene, (taxon,) = int(sample.places[odd.gene]), sample.named([sample.genes.taxa_of(odd.gene)[odd.leaf]])
    name = sample.trees.names[gene]
    return OddSequence(gene, name, taxon, odd.score, "long edge" if odd.is_long else "misplaced")


def _named_centres(sample: GeneSample, histories: Histories) -> list[Tree]:
    """Return the centres as trees, with the rare taxa put back and with concordance factors as support."""
    genes, places, taxa = resolved_part(sample.trees.forest)
    genes = sample.as_read(genes)
    centres = [
        restrict(each, np.argsort(sample.taxon_places).astype(np.int32), False) for each in histories.centres
    ]
    if len(sample.rare_taxa):
        is_rare = np.isin(taxa, sample.rare_taxa)
        models = genes.chosen(np.unique(genes.tree_of_leaf[is_rare[genes.leaf_taxon]]))
        common = [np.flatnonzero(~is_rare).astype(np.int32)] * len(centres)
        both = Forest.joined([Forest.of(centres, common, len(taxa)), models])
        whole = filled_by(Guide.of(both), both, range(len(centres)))
        centres = [whole.tree(label) for label in range(len(centres))]
    names = tuple(sample.trees.taxa[taxon] for taxon in taxa.tolist())
    labels = sample.by_input(histories.labels, -1)[places]
    found = []
    for label, centre in enumerate(centres):
        factors = Concordance(centre, genes.chosen(np.flatnonzero(labels == label))).own_factors()
        found.append(Tree(f"history_{label + 1}", names, centre, Space(), support=tuple(factors.tolist())))
    return found
