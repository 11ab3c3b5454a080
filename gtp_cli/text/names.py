"""Keeps names harmless in any output, and apart from one another."""

import unicodedata
from collections.abc import Callable, Iterable

_UNSAFE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_DIRECTION_CONTROLS = set("\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def printable(text: str) -> str:
    """Spell out as backslash escapes the characters that could break a line or steer a terminal."""
    if text.isprintable():
        return text
    return "".join(
        char.encode("unicode_escape").decode()
        if unicodedata.category(char) in _UNSAFE_CATEGORIES or char in _DIRECTION_CONTROLS
        else char
        for char in text
    )


def inert(name: str) -> str:
    """A name that stays one cell of text in any table: no formula, no line break, no opening quote."""
    name = printable(name).replace('"', "'").strip()
    # scikit-bio would take a first name with # for a comment, and R refuses a row named NA.
    return f"_{name}" if name in ("", "NA") or name[0] in "=+-@#" else name


def made_unique(
    names: Iterable[str], numbered: Callable[[str, str], str] = lambda name, suffix: name + suffix
) -> list[str]:
    """Give repeated names the suffixes _2, _3 and so on, avoiding the names already in use."""
    names = list(names)
    taken = set(names)
    last_number: dict[str, int] = {}
    unique = []
    for name in names:
        candidate = name
        if name in last_number:
            while candidate in taken:
                last_number[name] += 1
                candidate = numbered(name, f"_{last_number[name]}")
            taken.add(candidate)
        else:
            last_number[name] = 1
        unique.append(candidate)
    return unique
