"""Matches taxa by name, across trees and files."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from gtp_cli.reading.findings import Findings
from gtp_cli.reading.labels import is_legacy, key_of, name_of
from gtp_cli.reading.records import ParsedTree, RawTree, Statement, TipNames
from gtp_cli.text import listed, quoted


class _BadLabelError(Exception):
    pass


class TaxonRegister:
    """Numbers the taxa as they are met, and then for good in `settle`."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._number_of_key: dict[str, int] = {}
        self._names: list[str] = []
        self._first_seen: list[Statement] = []
        self._known_labels: dict[TipNames | None, dict[str, int]] = defaultdict(dict)
        self._declared: dict[TipNames, set[str]] = {}

    def enter(self, statement: Statement, raw: RawTree) -> ParsedTree | None:
        """None if the tree's labels are at fault, which has then been reported."""
        known = self._known_labels[statement.tip_names]
        try:
            numbers = [
                known[label] if label in known else self._learn(label, statement) for label in raw.labels
            ]
            if len(set(numbers)) < len(numbers):
                twice = [quoted(self._names[n]) for n, count in Counter(numbers).items() if count > 1]
                raise _BadLabelError(
                    f"more than one leaf is named {listed(twice)}. Give each its own name "
                    "(space and underscore count as the same)."
                )
        except _BadLabelError as problem:
            self._findings.error(f"{statement.place}: {problem}")
            return None
        return ParsedTree(statement, raw._replace(labels=()), np.array(numbers, np.int32))

    def _learn(self, label: str, statement: Statement) -> int:
        meant = label if statement.tip_names is None else self._translated(label, statement.tip_names)
        name = name_of(meant)
        if not name:
            raise _BadLabelError("a leaf has no name. Name it, or remove it.")
        number = self._number_of_key.setdefault(key_of(name), len(self._names))
        if number == len(self._names):
            self._names.append(name)
            self._first_seen.append(statement)
        if is_legacy(meant) and "Windows-1252" not in statement.file.wrapping:
            statement.file.wrapping.append("Windows-1252")
            message = f"the text is not UTF-8, so it is read as Windows-1252, which gives {quoted(name)}."
            self._findings.warn(
                "code page", statement.place, f"{message} If that is wrong, save it as UTF-8."
            )
        self._known_labels[statement.tip_names][label] = number
        return number

    def _translated(self, label: str, names: TipNames) -> str:
        """In the order that NEXUS gives: a TRANSLATE key, else a taxon's name, else its number."""
        key = key_of(name_of(label))
        if key in names.translation:
            return names.translation[key]
        if names not in self._declared:
            declared = [*names.translation.values(), *(names.numbered or [])]
            self._declared[names] = {key_of(name_of(name)) for name in declared}
        if not re.fullmatch(r"[0-9]{1,9}", key) or key in self._declared[names]:
            return label
        if names.numbered and 1 <= int(key) <= len(names.numbered):
            return names.numbered[int(key) - 1]
        if names.numbered == [] and not names.translation:
            return label
        raise _BadLabelError(
            f"the file does not say which taxon the tip {key} is. "
            "Add it to the TRANSLATE table or the TAXA block."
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
