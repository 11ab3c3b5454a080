"""Finds the support value in what is written after a clade."""

import math
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from gtp_cli.reading.labels import NUMBER, QUOTED, as_text, name_of
from gtp_cli.reading.limits import MOST_NODES
from gtp_cli.reading.sources.lexer import scan_tree

_CLADES_SEARCHED = 100
_COMMENT = re.compile(r"\[[^\[\]]*+\]")
_LABEL = re.compile(rf"\s*+({QUOTED}|[^:]*+)")
_VALUE = re.compile(rf"\s*+({NUMBER})%?\s*+(?::.*)?")  # GTDB puts the clade's name after a colon
_ANNOTATED = rf"""[\[&,:;]\s*+["']?(?:%s)["']?\s*+=\s*+["']?({NUMBER})%%?["']?\s*+[,:;\]]"""
_POSTERIOR = re.compile(_ANNOTATED % "posterior|prob")
_ANY_ANNOTATION = re.compile(rf"""[\[&,:;]\s*+["']?([\w%.+ -]{{1,40}}+)["']?\s*+=\s*+["']?{NUMBER}""")
# Support may also stand in brackets (RAxML), in the annotations of other programs, or in a field after the
# length.
_IN_BRACKETS = re.compile(rf"\[\s*+((?:{NUMBER}/)*+{NUMBER})%?\s*+\]")
_GENEIOUS_KEY = r"(?i:[a-z]++[ _]support(?:[ _]value| ?\(%\))|posterior probability|bootstrap[ _]\w++)"
_OTHER_ANNOTATION = re.compile(_ANNOTATED % f"support|bootstrap|confidence|label|B|pp1|{_GENEIOUS_KEY}")
_SECOND_FIELD = re.compile(rf":[^:]*+:\s*+((?:{NUMBER}/)*+{NUMBER})")
_LABEL_ANNOTATION = re.compile(r"""[&,]label=["']?([^"',\]]*+)""")  # as FigTree and IQ-TREE write it


def has_support(tree: bytes) -> bool:
    """Return whether one of the first clades in a tree's text has a support value."""
    return any(not math.isnan(support_in(text)) for text in _after_first_clades(tree))


def label_and_keys(tree: bytes) -> tuple[str, tuple[str, ...]]:
    """Return the first label, and the keys of the numeric annotations, on the first clades of a tree."""
    texts = list(_after_first_clades(tree))
    keys = dict.fromkeys(found[1] for text in texts for found in _ANY_ANNOTATION.finditer(text))
    return name_of(next(filter(None, map(label_in, texts)), "")), tuple(keys)


def _after_first_clades(tree: bytes) -> Iterator[str]:
    """Yield the text that follows each of the first clades of a tree."""
    ends: list[int] = []
    scan_tree(tree, 0, True, MOST_NODES, ends)
    after_clades = (tree[start + 1 : end] for start, end in pairwise(ends) if tree.startswith(b")", start))
    return map(as_text, islice(after_clades, _CLADES_SEARCHED))


def support_in(text: str, field: str | None = None) -> float:
    """Return the support value in the text between a ")" and the next "," or ")", or NaN if there is none.

    `field` is a place in 40/80/75, from 1, or the key of an annotation.
    """
    if field is not None and not field.isdecimal():
        return _last_number(_first_group(re.search(_ANNOTATED % re.escape(field), text)))
    if field is None and "=" in text and (found := _POSTERIOR.search(text)):
        return float(found[1])
    for values in _candidates(text):
        if not math.isnan(last := _last_number(values)):
            return last if field is None else _last_number("".join(values.split("/")[int(field) - 1 :][:1]))
    return math.nan


def _candidates(text: str) -> Iterator[str]:
    """Yield the text of each place where programs write support, in the order in which they count."""
    bare = _COMMENT.sub("", text).replace("\n", "")
    label = _LABEL.match(bare)
    assert label is not None
    yield label[1].strip("'\"")
    if "[" in text:
        for pattern in (_IN_BRACKETS, _OTHER_ANNOTATION, _LABEL_ANNOTATION):
            yield _first_group(pattern.search(text))
    yield _first_group(_SECOND_FIELD.search(bare, label.end()))


def _first_group(found: re.Match[str] | None) -> str:
    return found[1] if found else ""


def _last_number(values: str) -> float:
    for part in reversed(values.split("/")):
        if found := _VALUE.fullmatch(part):
            return float(found[1])
    return math.nan


def label_in(text: str) -> str:
    """Return the label in the text after a ")", without its comments and its length."""
    label = _LABEL.match(_COMMENT.sub("", text).replace("\n", ""))
    assert label is not None
    return label[1].strip()
