"""Rewrites a tree's text in the one dialect of Newick that DendroPy reads without surprises.

Leaf labels are set aside, since programs disagree on their quoting; support values are dropped, since
DendroPy would take `:3:95` for a length of 95; and whatever is ambiguous is refused.
"""

import re
from bisect import bisect_right
from itertools import accumulate, islice

from gtp_cli.reading.formats.tree_text import DECIMAL_COMMAS
from gtp_cli.reading.labels import QUOTED, excerpt

LEAF = "x"

_NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
# One node: the clades it opens, its label, its length, anything after that, and what ends it.
_NODE = re.compile(
    rf"([(\s]*+)({QUOTED}|[^(),:]*+)\s*+(?:[#$]\d++\s*+)?(?::\s*+({_NUMBER})?([^(),]*+))?(.)",
    re.ASCII | re.DOTALL,
)
# Further fields (support, probability), and the edge marks of PAML, HyPhy, jplace and Mesquite.
_AFTER_LENGTH = re.compile(
    rf"(?::\s*+(?:{_NUMBER}(?:/{_NUMBER})*+%?)?\s*+|[#$]\s*+[\d.]++\s*+|(?:\{{[^{{}}]*+\}}|<[^<>]*+>)\s*+)*+",
    re.ASCII,
)
_SUPPORT_FIELD = re.compile(r":\s*[^:\s]")
_LENGTH_WITH_REST = re.compile(rf"({_NUMBER})(.*)", re.ASCII)
_NOT_FINITE = re.compile(r"[-+]?(?:nan|inf|na\b|1?\.?#(?:ind|inf|qnan))", re.IGNORECASE)
_DECIMALS = re.compile(r"\d+(?:[eE][-+]?\d+)?\s*")
_HYBRID = re.compile(r"[^'\"]*#(?:H|LGT|R)\d+\s*")


class UnreadableError(Exception):
    def __init__(self, problem: str, lines_down: int = 0) -> None:
        super().__init__(problem, lines_down)
        self.problem = problem
        self.lines_down = lines_down  # from the tree's first line


class _BadNodeError(Exception):
    pass


def tidy(text: str) -> tuple[list[str], list[str]]:
    """The tokens of the tidy Newick, with LEAF for every leaf, and the leaves' labels in order."""
    # A line may be wrapped anywhere, even inside a name or a number.
    joined = text.replace("\n", "")
    nodes = _NODE.findall(joined)
    tokens: list[str] = []
    labels = []
    is_leaf, index = True, 0
    try:
        for index, (opened, label, length, rest, end) in enumerate(nodes):
            if rest:
                length = _length_before(rest, length, label, is_leaf)
            if end not in ",)":
                raise _BadNodeError(
                    f"text follows the quoted name {excerpt(label)}. Double any quote in a name."
                )
            if is_leaf:
                if not length or not label or "#" in label:
                    _check_leaf(label, nodes, index)
                labels.append(label)
                tokens += "(" * opened.count("(") + LEAF
            tokens += (":", length, end) if length else end
            is_leaf = end == ","
    except _BadNodeError as problem:
        offset = next(islice(_NODE.finditer(joined), index, None)).start(2)
        line_ends = list(accumulate(map(len, text.split("\n"))))
        raise UnreadableError(str(problem), bisect_right(line_ends, offset)) from None
    return [*tokens, ";"], labels


def _length_before(rest: str, length: str, label: str, is_leaf: bool) -> str:
    written = length + rest
    if "\u2212" in rest and (retyped := _LENGTH_WITH_REST.fullmatch(written.replace("\u2212", "-"))):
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
