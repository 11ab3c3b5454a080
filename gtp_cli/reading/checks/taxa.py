"""Matches taxa by name, across trees and files."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np

from gtp_cli.reading.findings import Findings
from gtp_cli.reading.labels import is_legacy, key_of, name_of, warn_of_code_page
from gtp_cli.reading.records import ParsedTree, RawTree, Statement, TipNames
from gtp_cli.text.phrases import listed, quoted


class _BadLabelError(Exception):
    pass


class TaxonRegister:
    """Numbers the taxa as they are met, and then for good in `settle`."""

    def __init__(
        self, findings: Findings, pattern: re.Pattern[str] | None, new_names: Mapping[str, str]
    ) -> None:
        """`new_names` is by the key of the old name."""
        self.has_renamed = False
        self._findings = findings
        self._pattern = pattern
        self._new_names = new_names
        self._number_of_key: dict[str, int] = {}
        self._names: list[str] = []
        self._first_seen: list[Statement] = []
        self._known_labels: dict[TipNames | None, dict[str, int]] = defaultdict(dict)
        self._declared: dict[TipNames, set[str]] = {}
        self._folded_keys: dict[TipNames, dict[str, set[str]]] = {}

    def enter(self, statement: Statement, raw: RawTree) -> ParsedTree | None:
        """None if the tree's labels are at fault, which has then been reported."""
        known = self._known_labels[statement.tip_names]
        try:
            numbers = [
                known[label] if label in known else self._learn(label, statement) for label in raw.labels
            ]
            if len(set(numbers)) < len(numbers):
                raise _BadLabelError(self._repetition(statement, raw.labels, numbers))
        except _BadLabelError as problem:
            self._findings.error(f"{statement.place}: {problem}")
            return None
        return ParsedTree(statement, raw._replace(labels=()), np.array(numbers, np.int32))

    def declared(self, label: str, statement: Statement) -> str | None:
        """The name that the label stands for, if its file says so by a table or a list of taxa."""
        with suppress(_BadLabelError):
            names = statement.tip_names
            if names is not None and (names.translation or names.numbered):
                return name_of(self._translated(label, names))
        return None

    def _repetition(self, statement: Statement, labels: Sequence[str], numbers: list[int]) -> str:
        twice = [number for number, count in Counter(numbers).items() if count > 1]
        leaves = (label for label, number in zip(labels, numbers, strict=True) if number == twice[0])
        names = [name_of(self._translated(label, statement.tip_names)) for label in leaves]
        if len(set(map(key_of, names))) > 1:
            return (
                f"the leaves {listed([quoted(name) for name in names])} become one taxon, "
                f"{quoted(self._names[twice[0]])}. A tree can have each taxon once: remove the other copies, "
                "or change --taxon-pattern or --rename."
            )
        return (
            f"more than one leaf is named {listed([quoted(self._names[number]) for number in twice])}. "
            "Give each its own name (space and underscore count as the same), or leave the tree out with "
            "--exclude."
        )

    def _taxon_of(self, name: str) -> str:
        if not name:
            raise _BadLabelError("a leaf has no name. Name it, or remove it.")
        if self._pattern is not None:
            found = self._pattern.search(name)
            if not (found and (taxon := (found[min(1, self._pattern.groups)] or "").strip())):
                raise _BadLabelError(
                    f"--taxon-pattern {quoted(self._pattern.pattern)} finds no taxon in the leaf "
                    f"{quoted(name)}. The pattern must match every leaf."
                )
            name = taxon
        self.has_renamed |= key_of(name) in self._new_names
        return self._new_names.get(key_of(name), name)

    def _learn(self, label: str, statement: Statement) -> int:
        meant = self._translated(label, statement.tip_names)
        name = self._taxon_of(name_of(meant))
        number = self._number_of_key.setdefault(key_of(name), len(self._names))
        if number == len(self._names):
            self._names.append(name)
            self._first_seen.append(statement)
        elif "\\n" in self._names[number]:
            self._names[number] = min(self._names[number], name, key=len)  # not wrapped here, perhaps
        if is_legacy(meant):
            warn_of_code_page(statement.file, statement.place, meant, self._findings)
        self._known_labels[statement.tip_names][label] = number
        return number

    def _translated(self, label: str, names: TipNames | None) -> str:
        """In the order that NEXUS gives: a TRANSLATE key, else a taxon's name, else its number."""
        if names is None:
            return label
        key = key_of(name_of(label))
        if key in names.translation:
            return names.translation[key]
        if names not in self._declared:
            declared = [*names.translation.values(), *(names.numbered or [])]
            self._declared[names] = {key_of(name_of(name)) for name in declared}
            self._folded_keys[names] = defaultdict(set)
            for other_key, name in names.translation.items():
                self._folded_keys[names][other_key.casefold()].add(name)
        if key in self._declared[names]:
            return label
        if len(candidates := self._folded_keys[names].get(key.casefold(), ())) > 1:
            raise _BadLabelError(f"the tip {quoted(key)} differs from several TRANSLATE keys in case alone.")
        if candidates or not re.fullmatch(r"[0-9]{1,9}", key):
            return next(iter(candidates), label)
        if names.numbered and 1 <= int(key) <= len(names.numbered):
            return names.numbered[int(key) - 1]
        if names.numbered == [] and not names.translation:
            return label
        raise _BadLabelError(
            f"the file does not say which taxon the tip {key} is. "
            "Add it to the TRANSLATE table, the TAXA block or the NAMES line."
        )

    def settle(self, trees: Sequence[ParsedTree]) -> list[str]:
        """Renumber the trees' taxa in the order of their names, which are returned.

        That order does not depend on the files, so neither do the last digits of a distance.
        """
        same_as = self._match_across_case(trees)
        order = sorted(set(same_as), key=lambda number: _natural_order(key_of(self._names[number])))
        rank = np.zeros(len(same_as), np.int32)
        rank[order] = np.arange(len(order))
        renumbered = rank[same_as]
        for tree in trees:
            tree.taxa = renumbered[tree.taxa]
        return [self._names[number] for number in order]

    def _match_across_case(self, trees: Sequence[ParsedTree]) -> list[int]:
        """Names that differ in case alone are one taxon, unless some tree holds two of them."""
        first: dict[str, int] = {}
        same_as = [first.setdefault(key.casefold(), number) for key, number in self._number_of_key.items()]
        if len(first) == len(same_as):
            return same_as
        groups = np.array(same_as)
        told_apart: set[int] = set()
        for tree in trees:
            in_tree = np.sort(groups[tree.taxa])
            told_apart.update(in_tree[1:][in_tree[1:] == in_tree[:-1]].tolist())
        for number, earlier in enumerate(same_as):
            if earlier in told_apart:
                same_as[number] = number
            elif earlier != number:
                name, earlier_name = quoted(self._names[number]), quoted(self._names[earlier])
                message = f"{name} is taken to be {earlier_name}, from which it differs in case alone."
                self._findings.warn("case", self._first_seen[number].place, message)
        return same_as


def _natural_order(key: str) -> tuple[list[tuple[int, str]], str]:
    """Puts t2 before t10."""
    parts = re.split(r"([0-9]+)", key.casefold())
    return [(len(part) * (index % 2), part) for index, part in enumerate(parts)], key
