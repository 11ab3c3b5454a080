"""Rewrites a tree's text in the one dialect of Newick that DendroPy reads without surprises.

Leaf labels are set aside, since programs disagree on their quoting; support values are dropped, since
DendroPy would take `:3:95` for a length of 95; and whatever is ambiguous is refused.
"""

import re
from bisect import bisect_right
from itertools import accumulate, islice
from typing import NamedTuple

from gtp_cli.reading.formats.tree_text import DECIMAL_COMMAS
from gtp_cli.reading.labels import NUMBER, QUOTED, excerpt

LEAF = "x"

# This matches one node: the clades it opens, its label, its length, anything after that, and what ends it.
_NODE = re.compile(
    rf"([(\s]*+)({QUOTED}|[^(),:]*+)\s*+(?:[#$]\s*+{NUMBER}\s*+)?(?::\s*+({NUMBER})?([^(),]*+))?(.)",
    re.ASCII | re.DOTALL,
)
# A length may be followed by further fields (support, probability), and by the edge marks of PAML, BPP,
# HyPhy, jplace and Mesquite.
_AFTER_LENGTH = re.compile(
    rf"(?::\s*+(?:{NUMBER}(?:/{NUMBER})*+%?)?\s*+|[#$]\s*+{NUMBER}\s*+|(?:\{{[^{{}}]*+\}}|<[^<>]*+>)\s*+)*+",
    re.ASCII,
)
_SUPPORT_FIELD = re.compile(r":\s*[^:\s]")
_LENGTH_WITH_REST = re.compile(rf"({NUMBER})(.*)", re.ASCII)
_NOT_FINITE = re.compile(r"[-+]?(?:nan|inf|na\b|1?\.?#(?:ind|inf|qnan))", re.IGNORECASE)
_DECIMALS = re.compile(r"\d+(?:[eE][-+]?\d+)?\s*")
_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])[dD](?=[-+]?\d)")
# BPP writes a population size after a leaf. It has decimals, unlike the number in a name such as "Isolate
# #1".
_THETA = re.compile(r"\s*+#\s*+(?:0?\.\d++|\d++\.\d{3,}+|\d\.?\d*+(?=[eE]-))(?:[eE][-+]?\d++)?\s*+\Z")
_QUOTED_LEAF = re.compile(rf"([(,]\s*+)({QUOTED})")
_ONE_MORE_FIELD = re.compile(rf"\s*+:\s*+({NUMBER})\s*+")
_HYBRID = re.compile(r"[^'\"]*#(?:H|LGT|R)\d+\s*")


class UnreadableError(Exception):
    def __init__(self, problem: str, lines_down: int = 0) -> None:
        super().__init__(problem, lines_down)
        self.problem = problem
        self.lines_down = lines_down  # from the tree's first line


class _BadNodeError(Exception):
    pass


class Tidied(NamedTuple):
    tokens: list[str]  # with no labels, except LEAF for a leaf that has no length either
    labels: list[str]  # of the leaves, in order
    doubtful_length: str | None


def tidy(text: str) -> Tidied:
    """Cut a tree's text into tokens for DendroPy and its leaves' labels, or raise UnreadableError."""
    # A line may be wrapped anywhere, even inside a name or a number. Only a quoted name keeps the break.
    has_breaks = "\n" in text
    if has_breaks:
        text = _QUOTED_LEAF.sub(lambda found: found[1] + found[2].replace("\n", "\r"), text)
    joined = text.replace("\n", "")
    nodes = _NODE.findall(joined)
    tokens: list[str] = []
    labels = []
    two_numbers: list[tuple[str, str]] = []
    is_leaf, index = True, 0
    try:
        for index, (opened, label, length, rest, end) in enumerate(nodes):
            if rest:
                length = _length_before(rest, length, label, is_leaf)
                if length and not label.strip() and (second := _ONE_MORE_FIELD.fullmatch(rest)):
                    two_numbers.append((length, second[1]))
            if end not in ",)":
                raise _BadNodeError(
                    f"text follows the quoted name {excerpt(label)}. Double any quote in a name."
                )
            if is_leaf:
                if not length or not label or "#" in label:
                    label = _THETA.sub("", label)
                    _check_leaf(label, nodes, index)
                labels.append(label)
                if opened:
                    tokens += "(" * opened.count("(")
                if not length:
                    tokens += LEAF
            tokens += (":", length, end) if length else end
            is_leaf = end == ","
    except _BadNodeError as problem:
        offset = next(islice(_NODE.finditer(joined), index, None)).start(2)
        line_ends = list(accumulate(map(len, text.split("\n"))))
        lines_down = bisect_right(line_ends, offset) + joined.count("\r", 0, offset)
        raise UnreadableError(str(problem), lines_down) from None
    if has_breaks:
        labels = [label.replace("\r", "\n") for label in labels]
    return Tidied([*tokens, ";"], labels, _doubtful_length(two_numbers) if two_numbers else None)


def _doubtful_length(two_numbers: list[tuple[str, str]]) -> str | None:
    """Return an edge like ):95:0.3 whose first number could as well be its support, or None.

    `two_numbers` has the numbers of all the tree's edges that are written in this way.
    """
    first, second = ([float(pair[place]) for pair in two_numbers] for place in (0, 1))
    if min(first) < 0 or max(first) > 100:
        return None
    first_like_percentages = max(first) >= 50 and all(number.is_integer() for number in first)
    if 50 <= max(second) <= 100 and not first_like_percentages:
        return None
    return "):{}:{}".format(*two_numbers[first.index(max(first))])


def _length_before(rest: str, length: str, label: str, is_leaf: bool) -> str:
    """Return the length of an edge where more text, `rest`, follows it, or refuse it if it is ambiguous."""
    written = length + rest
    plain = _FORTRAN_EXPONENT.sub("e", written.replace("\u2212", "-"), count=1)
    if plain != written and (retyped := _LENGTH_WITH_REST.fullmatch(plain)):
        length, rest = retyped.groups()
    rest = rest.strip()
    is_bare_leaf = is_leaf and not label.startswith(("'", '"'))
    if _AFTER_LENGTH.fullmatch(rest) and not (is_bare_leaf and _SUPPORT_FIELD.match(rest)):
        return length
    edge = f"of {excerpt(label)}" if is_leaf else "of an interior edge"
    if _NOT_FINITE.match(written.strip()):
        raise _BadNodeError(
            f"the length {edge} is {excerpt(written)}, not a finite number. Mend or remove this tree."
        )
    if is_bare_leaf and ":" in rest:
        raise _BadNodeError(
            f"it is unclear which part of {excerpt(f'{label}:{written}')} is the length. "
            "Put a name that holds ':' in single quotes, or restore a lost comma."
        )
    raise _BadNodeError(
        f"the length {edge} is {excerpt(written)}, which is not a number. Mend or remove this tree."
    )


def _check_leaf(label: str, nodes: list[tuple[str, str, str, str, str]], index: int) -> None:
    """Refuse a leaf that has no name, marks a network, or is really the decimals after a decimal comma."""
    if not label:
        raise _BadNodeError("a leaf has no name. Name it, or remove a stray comma.")
    if _HYBRID.fullmatch(label):
        raise _BadNodeError(
            f"{excerpt(label)} marks a reticulation, so this is a network and not a tree. "
            "If it is a taxon's name, put it in single quotes."
        )
    opened, _, length, _, _ = nodes[index]
    if index == 0 or opened or length or not _DECIMALS.fullmatch(label):
        return
    if nodes[index - 1][2].lstrip("+-").isdigit():
        # Whole lengths on interior edges alone, among leaves that are all numbers, are what they seem.
        _, first_label, first_length, _, _ = nodes[0]
        if first_length or not first_label.strip().isdigit():
            raise _BadNodeError(f"{DECIMAL_COMMAS} If {excerpt(label)} is a taxon, put it in single quotes.")
