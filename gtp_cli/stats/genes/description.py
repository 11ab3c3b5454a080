"""A history in terms that can be reported: its centre, and the clades that set it apart or are in doubt."""

from collections.abc import Iterable, Sequence

import numpy as np

from gtp_cli.kernel.arrays import Flags, Forest, Longs, Space, TreeArrays
from gtp_cli.stats.genes.concordance import Concordance
from gtp_cli.stats.genes.histories import TELLING, contrasts
from gtp_cli.stats.genes.result import ContestedEdge, History, TellingClade
from gtp_cli.stats.outliers.misplaced import misplaced_taxa
from gtp_cli.treespace.clades import Clades, Split
from gtp_cli.treespace.route import Route
from gtp_cli.treespace.trees import Tree

_MOST_MOVED = 6
_LEAST_RIVAL = 0.15  # the share of genes from which a rival is worth naming
_FEWEST_DECIDING = 5


class Describer:
    def __init__(self, genes: Forest, labels: Longs, names: Sequence[str], old_numbers: Longs) -> None:
        """`genes` have the rate of the typical one. `old_numbers` turns their taxa into places in `names`."""
        self._genes, self._names, self._old_numbers = genes, tuple(names), old_numbers
        self._members = [labels == label for label in range(labels.max() + 1)]

    def histories(self, centres: list[TreeArrays]) -> tuple[History, ...]:
        return tuple(self._history(label, centre, centres[0]) for label, centre in enumerate(centres))

    def _history(self, label: int, centre: TreeArrays, first: TreeArrays) -> History:
        agreement, own = Concordance(centre, self._genes), self._members[label]
        moved = misplaced_taxa(Route(first, centre, Space()), _MOST_MOVED)
        return History(
            int(own.sum()),
            self._named_tree(f"history_{label + 1}", agreement.with_typical_lengths(own), agreement, own),
            self._telling(Clades(centre), agreement, own),
            self._named(moved),
            self._contested(centre, agreement, own),
        )

    def _named_tree(self, name: str, centre: TreeArrays, agreement: Concordance, own: Flags) -> Tree:
        taxa = tuple(self._names[old] for old in self._old_numbers.tolist())
        tree = Tree(name, taxa, centre, Space(), support=tuple(agreement.shares(own).tolist()))
        return tree.reordered(np.argsort(self._old_numbers).astype(np.int32))

    def _telling(self, clades: Clades, agreement: Concordance, own: Flags) -> tuple[TellingClade, ...]:
        others = [contrasts(agreement, own, other) for other in self._members if other is not own]
        if not others:
            return ()
        shares = np.array([agreement.shares(members) for members in self._members])
        contrast = np.mean(others, axis=0)
        nodes = np.flatnonzero(np.max(others, axis=0) >= TELLING).tolist()
        sides = {node: clades.naming_side(node, False).tolist() for node in nodes}
        nodes.sort(key=lambda node: (-round(contrast[node], 1), len(sides[node])))
        return tuple(
            TellingClade(self._named(sides[node]), tuple(shares[:, node].tolist())) for node in nodes
        )

    def _contested(self, centre: TreeArrays, agreement: Concordance, own: Flags) -> tuple[ContestedEdge, ...]:
        clades, nodes = Clades(centre), len(centre.parent)
        shares, deciding = agreement.shares(own), agreement.deciding(own)

        def side(*edges: int) -> Split:
            taxa = {
                taxon
                for edge in edges
                for taxon in (clades.below(edge).tolist() if edge < nodes else [edge - nodes])
            }
            return self._named(
                taxa if 2 * len(taxa) <= len(self._names) else set(range(len(self._names))) - taxa
            )

        found = [
            ContestedEdge(side(node), float(shares[node]), side(*joined), share)
            for node, (joined, share) in agreement.rivals(own).items()
            if share >= _LEAST_RIVAL and deciding[node] >= _FEWEST_DECIDING
        ]
        return tuple(sorted(found, key=lambda edge: -edge.rival_share))

    def _named(self, taxa: Iterable[int]) -> Split:
        return tuple(self._names[old] for old in sorted(self._old_numbers[list(taxa)].tolist()))
