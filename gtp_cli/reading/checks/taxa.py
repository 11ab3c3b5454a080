"""Matches taxa by name, across trees and files."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Ints, Longs
from gtp_cli.reading.checks.tip_labels import BadLabelError, translated
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.reading.labels import CODE_PAGE, code_page_warning, is_legacy, key_of, name_of, spelling_of
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.records import Origin, Remark, TipNames, TreeFile
from gtp_cli.text.names import natural_order
from gtp_cli.text.phrases import listed, quoted
from gtp_cli.treespace.newick import as_bare


class _Meaning(NamedTuple):
    """What one leaf label stands for."""

    taxon: int  # -1 if it has none
    text: str  # how to write it again, or why it has no taxon


class TaxonRegister:
    """Numbers the taxa as they are met, chunk by chunk, and then for good in `settled`."""

    def __init__(self, options: ReadOptions, new_names: Mapping[str, str]) -> None:
        """Start with no taxa. `new_names` has the names from --rename, by the key of the old name."""
        self.has_renamed = False
        self.recoded: set[TreeFile] = set()  # the files with names that are not UTF-8
        self._options, self._new_names = options, new_names
        self._pattern = None if options.taxon_pattern is None else re.compile(options.taxon_pattern)
        self._number_of_key: dict[str, int] = {}
        self._names: list[str] = []
        self._first_seen: list[Origin] = []
        self._meanings: dict[tuple[TipNames | None, str], _Meaning] = {}

    def with_taxa(self, trees: FlatTrees, unreadable: Collection[int]) -> tuple[FlatTrees, list[Remark]]:
        """Return the trees with a taxon's number on each leaf, and remarks on bad or repeated labels."""
        is_leaf = trees.shape().children == 0
        for tree in unreadable:
            is_leaf[trees.nodes_of(tree)] = False
        leaves = np.flatnonzero(is_leaf)
        owners = trees.trees_of(leaves)
        # Each label is looked up once for each table that may translate it, in the order of the text.
        tables: dict[TipNames | None, int] = {}
        table_of = np.array([tables.setdefault(origin.tip_names, len(tables)) for origin in trees.origins])
        keys = table_of[owners] * len(trees.words) + trees.label[leaves]
        _, firsts, kinds = np.unique(keys, return_index=True, return_inverse=True)
        meanings, remarks = [_Meaning(-1, "")] * len(firsts), list[Remark]()
        order = np.argsort(firsts)
        met = order, owners[firsts[order]], trees.label[leaves[firsts[order]]]
        for kind, tree, word in zip(*(each.tolist() for each in met), strict=True):
            meanings[kind] = self._meaning(trees.words[word], tree, trees.origins[tree], remarks)
        taxon, label = np.full(len(trees.parent), -1, np.int32), trees.label.copy()
        taxon[leaves] = np.array([meaning.taxon for meaning in meanings], np.int32)[kinds]
        label[leaves] = len(trees.words) + kinds
        is_bad = taxon[leaves] < 0
        problems = dict(zip(owners[is_bad][::-1].tolist(), kinds[is_bad][::-1].tolist(), strict=True))
        remarks += (Remark(tree, meanings[kind].text) for tree, kind in problems.items())
        for tree in () if self._options.drop_copies else np.unique(repeats(trees, taxon)[0]).tolist():
            if tree not in problems:
                remarks.append(Remark(tree, self._repetition(trees, tree, taxon)))
        if not self._options.keep_written:
            return replace(trees, taxon=taxon, label=np.zeros(0, np.int32), words=()), remarks
        words = [*trees.words, *(meaning.text for meaning in meanings)]
        return replace(trees, taxon=taxon, label=label, words=words), remarks

    def _meaning(self, label: str, tree: int, origin: Origin, remarks: list[Remark]) -> _Meaning:
        """Find or register the taxon of a label, through its file's TRANSLATE table and the options."""
        if known := self._meanings.get((origin.tip_names, label)):
            return known
        try:
            meant = translated(label, origin.tip_names)
            name = self._taxon_of(name_of(meant))
        except BadLabelError as problem:
            return _Meaning(-1, str(problem))
        number = self._number_of_key.setdefault(key_of(name), len(self._names))
        if number == len(self._names):
            came_bare = name in name_of(meant) and not meant.lstrip().startswith(("'", '"'))
            self._names.append(as_bare(name) if came_bare else name)
            self._first_seen.append(origin)
        elif "\\n" in self._names[number]:
            # The name was first seen wrapped over two lines, and here it may be whole.
            self._names[number] = min(self._names[number], name, key=len)
        if is_legacy(meant) and origin.file not in self.recoded and CODE_PAGE not in origin.file.wrapping:
            self.recoded.add(origin.file)
            remarks.append(Remark(tree, code_page_warning(meant), "code page"))
        spelling = spelling_of(name, meant) if self._options.keep_written else ""
        return self._meanings.setdefault((origin.tip_names, label), _Meaning(number, spelling))

    def _taxon_of(self, name: str) -> str:
        """Return the taxon's name for a leaf's name, after --taxon-pattern and --rename."""
        if not name:
            raise BadLabelError("a leaf has no name. Name it, or remove it.")
        if self._pattern is not None:
            found = self._pattern.search(name)
            if not (found and (taxon := (found[min(1, self._pattern.groups)] or "").strip())):
                raise BadLabelError(
                    f"--taxon-pattern {quoted(self._pattern.pattern)} finds no taxon in the leaf "
                    f"{quoted(name)}. The pattern must match every leaf."
                )
            name = taxon
        self.has_renamed |= key_of(name) in self._new_names
        return self._new_names.get(key_of(name), name)

    def _repetition(self, trees: FlatTrees, tree: int, taxon: Ints) -> str:
        """Say for an error message which taxa a tree has more than once, and what to do about it."""
        own, tip_names = trees.nodes_of(tree), trees.origins[tree].tip_names
        twice = [
            number for number, count in Counter(taxon[own].tolist()).items() if count > 1 and number >= 0
        ]
        labels = trees.label[own][taxon[own] == twice[0]].tolist()
        names = [name_of(translated(trees.words[label], tip_names)) for label in labels]
        if len(set(map(key_of, names))) > 1:
            return (
                f"the leaves {listed([quoted(name) for name in names])} become one taxon, "
                f"{quoted(self._names[twice[0]])}. A tree can have each taxon once: add --drop-copies, "
                "or change --taxon-pattern or --rename."
            )
        return (
            f"more than one leaf is named {listed([quoted(self._names[number]) for number in twice])}. "
            "Give each its own name (space and underscore count as the same), add --drop-copies, or leave "
            "the tree out with --exclude."
        )

    def settled(self, trees: FlatTrees) -> FlatTrees:
        """Give the taxa their final numbers, in the order of their names.

        That order does not depend on the files, so neither do the last digits of a distance.
        """
        same_as = self._match_across_case(trees)
        order = sorted(set(same_as), key=lambda number: natural_order(key_of(self._names[number])))
        rank = np.zeros(len(same_as), np.int32)
        rank[order] = np.arange(len(order))
        return trees.renumbered(rank[same_as], [self._names[number] for number in order])

    def _match_across_case(self, trees: FlatTrees) -> list[int]:
        """Return for each taxon the first that differs from it in case alone, or else itself.

        Such names are one taxon, unless some tree holds two of them.
        """
        first: dict[str, int] = {}
        same_as = [first.setdefault(key.casefold(), number) for key, number in self._number_of_key.items()]
        if len(first) == len(same_as):
            return same_as
        told_apart = set(repeats(trees, np.array([*same_as, -1], np.int32)[trees.taxon])[1].tolist())
        for number, earlier in enumerate(same_as):
            if earlier in told_apart:
                same_as[number] = number
            elif earlier != number:
                name, earlier_name = quoted(self._names[number]), quoted(self._names[earlier])
                message = f"{name} is taken to be {earlier_name}, from which it differs in case alone."
                reporting.warn_at("case", self._first_seen[number].place, message)
        return same_as


def repeats(trees: FlatTrees, taxon: Ints) -> tuple[Longs, Longs]:
    """Return the tree and the taxon of each leaf that repeats a taxon within its tree."""
    leaves, taxa = np.flatnonzero(taxon >= 0), int(taxon.max(initial=0)) + 1
    keys = np.sort(trees.trees_of(leaves) * taxa + taxon[leaves])
    return np.divmod(keys[1:][keys[1:] == keys[:-1]], taxa)
