"""Leaves out the trees and the leaves that --exclude and --min-taxa name.

A tree that is left out becomes a gap, as a line NA is, so the others keep their names and their places.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from gtp_cli.reading.findings import Findings
from gtp_cli.reading.labels import key_in_tables
from gtp_cli.reading.options import MinTaxa
from gtp_cli.reading.records import ParsedTree, Statement
from gtp_cli.reading.tables.exclusions import Exclusion
from gtp_cli.text.phrases import counted, listed, quoted


class Selection:
    def __init__(self, exclusions: list[Exclusion], names: dict[Statement, str], findings: Findings) -> None:
        self._exclusions, self._names, self._findings = exclusions, names, findings
        self._matched: set[tuple[str, str]] = set()
        self._wanted = {(key_in_tables(entry.tree), key_in_tables(entry.taxon)) for entry in exclusions}
        self._gone: set[str] = set()
        self._leaves = 0

    def leave_out_trees(self) -> None:
        """Before they are parsed, so that a tree which would be refused can be left out."""
        for statement, name in self._names.items() if self._wanted else ():
            if (key_in_tables(name), "") in self._wanted:
                self._matched.add((key_in_tables(name), ""))
                self._gone.add(key_in_tables(name))
                _leave_out(statement)

    def drop_leaves(self, trees: Sequence[ParsedTree], taxa: Sequence[str]) -> None:
        by_tree = defaultdict(list)
        numbers = {key_in_tables(name): number for number, name in enumerate(taxa)}
        # As between trees, a name may differ in case alone.
        numbers = {key.casefold(): number for key, number in numbers.items()} | numbers
        for tree_key, taxon_key in self._wanted:
            if (number := numbers.get(taxon_key, numbers.get(taxon_key.casefold()))) is not None:
                by_tree[tree_key].append((tree_key, taxon_key, number))
        for tree in trees if by_tree else ():
            entries, own = (
                by_tree[""] + by_tree[key_in_tables(self._names[tree.statement])],
                set(tree.taxa.tolist()),
            )
            self._matched.update(entry[:2] for entry in entries if entry[2] in own)
            is_kept = ~np.isin(tree.taxa, [number for _, _, number in entries])
            self._leaves += len(is_kept) - int(is_kept.sum())
            tree.raw, tree.taxa = tree.raw._replace(leaves=tree.raw.leaves[is_kept]), tree.taxa[is_kept]
            if not is_kept.any():
                self._gone.add(key_in_tables(self._names[tree.statement]))
                _leave_out(tree.statement)
        self._report()

    def _report(self) -> None:
        for place, tree, taxon in self._exclusions:
            tree_key = key_in_tables(tree)
            if (tree_key, key_in_tables(taxon)) not in self._matched and tree_key not in self._gone:
                what = f"leaf {quoted(taxon)}" if taxon else f"tree {quoted(tree)}"
                where = f" in a tree {quoted(tree)}" if tree and taxon else ""
                self._findings.warn("unmatched", place, f"--exclude finds no {what}{where}.")
        amounts = [counted(len(self._gone), "tree")] * bool(self._gone)
        if amounts := amounts + [counted(self._leaves, "leaf", "leaves")] * bool(self._leaves):
            self._findings.note(f"--exclude leaves out {' and '.join(amounts)}.")

    def leave_out_sparse(self, trees: Sequence[ParsedTree], min_taxa: MinTaxa) -> None:
        if min_taxa == MinTaxa() or not (trees := still_in(trees)):
            return
        least = min_taxa.of(len(np.unique(np.concatenate([tree.taxa for tree in trees]))))
        sparse = [tree.statement for tree in trees if len(tree.taxa) < least]
        if len(sparse) == len(trees):
            self._findings.error(
                f"{sparse[0].file.label}: no tree has {least:,} taxa; the fullest has "
                f"{max(len(tree.taxa) for tree in trees):,}. Lower --min-taxa."
            )
        elif sparse:
            self._findings.note(
                f"--min-taxa leaves out {counted(len(sparse), 'tree')} of {len(trees):,}, with fewer than "
                f"{least:,} taxa: {listed([self._names[statement] for statement in sparse], 3)}."
            )
        for statement in sparse:
            _leave_out(statement)


def still_in(trees: Sequence[ParsedTree]) -> list[ParsedTree]:
    return [tree for tree in trees if tree.statement.body is not None]


def remaining_taxa(trees: Sequence[ParsedTree], taxa: list[str]) -> list[str]:
    """Those that some tree still has. The trees' taxa are numbered anew."""
    is_kept = np.zeros(len(taxa), bool)
    for tree in trees:
        is_kept[tree.taxa] = True
    new_number = np.cumsum(is_kept, dtype=np.int32) - 1
    for tree in trees if not is_kept.all() else ():
        tree.taxa = new_number[tree.taxa]
    return [name for name, kept in zip(taxa, is_kept.tolist(), strict=True) if kept]


def _leave_out(statement: Statement) -> None:
    statement.file.left_out += statement.body is not None
    statement.body = None
