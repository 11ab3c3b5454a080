"""What a leaf's label stands for, in a file that has a TRANSLATE table or a list of taxa."""

import re
from collections import defaultdict
from contextlib import suppress
from functools import lru_cache

from gtp_cli.reading.labels import key_of, name_of
from gtp_cli.reading.records import TipNames
from gtp_cli.text.phrases import quoted


class BadLabelError(Exception):
    """A leaf's label gives no taxon. The message says why."""


def translated(label: str, names: TipNames | None) -> str:
    """Return the taxon's label that a tip stands for, given its file's TRANSLATE table and list of taxa.

    As in NEXUS, a tip is a TRANSLATE key, or else a taxon's name or number.
    """
    if names is None:
        return label
    key = key_of(name_of(label))
    if key in names.translation:
        return names.translation[key]
    taxa, by_folded_key = _index_of(names)
    if key in taxa:
        return label
    if len(candidates := by_folded_key.get(key.casefold(), ())) > 1:
        raise BadLabelError(f"the tip {quoted(key)} differs from several TRANSLATE keys in case alone.")
    if candidates or not re.fullmatch(r"[0-9]{1,9}", key):
        return next(iter(candidates), label)
    if names.numbered and 1 <= int(key) <= len(names.numbered):
        return names.numbered[int(key) - 1]
    if names.numbered == [] and not names.translation:
        return label
    raise BadLabelError(
        f"the file does not say which taxon the tip {key} is. "
        "Add it to the TRANSLATE table, the TAXA block or the NAMES line."
    )


def declared(label: str, names: TipNames | None) -> str | None:
    """Return the name that a label stands for if its file has a table or list of taxa, and otherwise None."""
    with suppress(BadLabelError):
        if names is not None and (names.translation or names.numbered):
            return name_of(translated(label, names))
    return None


@lru_cache(maxsize=4)
def _index_of(names: TipNames) -> tuple[set[str], dict[str, set[str]]]:
    """Index a file's names: the keys of its taxa, and its translations by their keys without case."""
    by_folded_key = defaultdict(set)
    for key, name in names.translation.items():
        by_folded_key[key.casefold()].add(name)
    taxa = {key_of(name_of(name)) for name in [*names.translation.values(), *(names.numbered or [])]}
    return taxa, by_folded_key
