"""Keeps names harmless in any output and apart from one another, and puts them in order."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise, takewhile
from typing import Literal

NUMBER = re.compile(r"[0-9]+")
_DECIMAL = re.compile(r"([0-9]+)\.([0-9]+)")
_DECIMAL_OR_WHOLE = re.compile(r"([0-9]+)(?:\.([0-9]+))?")
_PLAIN_NUMBER = re.compile(r"[-+]?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_LEADING_ZEROS = re.compile(r"(?<![0-9])(?<![0-9]\.)0+(?=[0-9])")
_WORD = re.compile(r"[0-9]+|[^\W0-9_]+|.", re.DOTALL)
_ACCENTS = re.compile("[\u0300-\u036f]")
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
    """Return a name that stays one cell of text in any table: no formula, no line break, no opening quote."""
    name = printable(name).replace('"', "'").strip()
    # scikit-bio would take a first name with # for a comment, and R refuses a row named NA.
    return f"_{name}" if name in ("", "NA") or name[0] in "=+-@#" else name


def without_accents(name: str, form: Literal["NFD", "NFKD"] = "NFKD") -> str:
    """Return a name with plain letters in place of accented ones, such as Muller for Müller.

    Unicode's form NFKD also takes ligatures and raised digits for plain characters. The form NFD keeps them.
    """
    return _ACCENTS.sub("", unicodedata.normalize(form, name))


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


def natural_order(name: str) -> str:
    """Return a sort key that puts t2 before t10, since each number gets its count of digits in front."""
    return NUMBER.sub(lambda number: f"\0{chr(len(number[0]))}{number[0]}", name.casefold()) + "\0\0" + name


def sorted_by_numbers(names: Iterable[str]) -> list[str]:
    """Sort the names of files so that w2 comes before w10, and 0.05 before 0.5."""
    names = list(names)
    fractions = {number[2] for name in names for number in _DECIMAL.finditer(name)}
    # No decimal is written 1.10 beside 1.9, so those are two counters, as of a chromosome and its window.
    if len(set(map(len, fractions))) > 1 and any(each[1:].endswith("0") for each in fractions):
        return sorted(names, key=natural_order)
    width = max(map(len, fractions), default=0)

    def key(name: str) -> str:
        padded = _DECIMAL_OR_WHOLE.sub(lambda number: f"{number[1]}.{number[2] or '':0<{width}}", name)
        return natural_order(padded if width else name) + name

    return sorted(names, key=key)


def order_by_numbers(names: Sequence[str], only_from_text_order: bool = False) -> list[int]:
    """Return the names' places, with those that differ in numbers alone sorted among themselves.

    The others stay put. With `only_from_text_order`, so do those that did not come in the order of text.
    """
    shapes = [_DECIMAL_OR_WHOLE.sub("0", name) for name in names]
    alike: dict[str, list[int]] = {}
    for place, shape in enumerate(shapes):
        alike.setdefault(shape, []).append(place)
    for places in alike.values():
        own = [names[place] for place in places]
        if is_in_text_order(own) or not only_from_text_order:
            rank = {name: rank for rank, name in enumerate(sorted_by_numbers(own))}
            places.sort(key=lambda place: rank[names[place]])
        places.reverse()
    return [alike[shape].pop() for shape in shapes]


def is_in_text_order(names: Sequence[str]) -> bool:
    """Whether names are sorted as a shell would sort them, which in many languages ignores punctuation."""
    ways: list[Callable[[str], str]] = [
        str,
        lambda name: re.sub(r"[\W_]", "", name.casefold()),
        lambda name: re.sub(r"[\W_]", " ", name.casefold()),
    ]
    return any(all(way(one) <= way(other) for one, other in pairwise(names)) for way in ways)


def is_plain_number(text: str) -> bool:
    return _PLAIN_NUMBER.fullmatch(text) is not None


def without_leading_zeros(name: str) -> str:
    """Turn gene007 into gene7. The zeros of a decimal such as 0.05 stay."""
    return _LEADING_ZEROS.sub("", name) if "0" in name else name


def words_of(name: str) -> list[str]:
    """Cut a name into its numbers, its groups of letters, and each character between those."""
    return _WORD.findall(name)


def differing_parts(names: Sequence[str]) -> tuple[str, list[str], str]:
    """Return the words with which all names begin, the middle of each, and the words with which all end."""
    words = list(map(words_of, names))
    start = _common_start(words)
    end = _common_start([own[len(start) :][::-1] for own in words])[::-1]
    return "".join(start), ["".join(own[len(start) : len(own) - len(end)]) for own in words], "".join(end)


def _common_start(lists: list[list[str]]) -> list[str]:
    """Return the words with which all the lists begin.

    It is enough to compare the least and the greatest, since all the others lie between them.
    """
    ends = zip(min(lists), max(lists), strict=False)
    return [word for word, _ in takewhile(lambda pair: pair[0] == pair[1], ends)]


def pattern_of(names: Sequence[str], wildcard: str = "*") -> str:
    """Return one pattern for all the names, as ml/rep*.tre is for ml/rep1.tre and ml/rep2.tre."""
    start, middles, end = differing_parts(names)
    return start + (wildcard if any(middles) else "") + end
