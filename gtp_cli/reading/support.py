"""Finds the support value in what is written after a clade."""

import math
import re

from gtp_cli.reading.labels import NUMBER, QUOTED

_COMMENT = re.compile(r"\[[^\[\]]*+\]")
_LABEL = re.compile(rf"\s*+({QUOTED}|[^:]*+)")
_VALUE = re.compile(rf"\s*+({NUMBER})%?\s*+(?::.*)?")  # GTDB puts the clade's name after a colon
_ANNOTATED = rf"""[\[&,:;]\s*+(?:%s)\s*+=\s*+["']?({NUMBER})["']?\s*+[,:;\]]"""
_POSTERIOR = re.compile(_ANNOTATED % "posterior|prob")
# In brackets (RAxML), in the annotations of other programs, or in a field after the length.
_IN_BRACKETS = re.compile(rf"\[\s*+(?:{NUMBER}/)*+({NUMBER})%?\s*+\]")
_OTHER_ANNOTATION = re.compile(_ANNOTATED % "support|bootstrap|label|B|pp1")
_SECOND_FIELD = re.compile(rf":[^:]*+:\s*+(?:{NUMBER}/)*+({NUMBER})")


def support_in(text: str) -> float:
    """From all that stands between a ")" and the next "," or ")". NaN if there is none."""
    if "=" in text and (found := _POSTERIOR.search(text)):
        return float(found[1])
    bare = _COMMENT.sub("", text).replace("\n", "")
    label = _LABEL.match(bare)
    assert label is not None
    for part in reversed(label[1].strip("'\"").split("/")):
        if found := _VALUE.fullmatch(part):
            return float(found[1])
    found = (
        _IN_BRACKETS.search(text) or _OTHER_ANNOTATION.search(text) or _SECOND_FIELD.search(bare, label.end())
    )
    return float(found[1]) if found else math.nan


def label_in(text: str) -> str:
    """From the same text: the label, without comments and length."""
    label = _LABEL.match(_COMMENT.sub("", text).replace("\n", ""))
    assert label is not None
    return label[1].strip()
