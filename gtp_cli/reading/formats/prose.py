"""Tells trees, and pieces of trees, from the other text that stands in tree files.

Where in doubt the answer is "tree": that ends in an error, where "prose" would lose a tree in silence.
"""

import re

from gtp_cli.reading.sources.lexer import Outcome, scan_until

_OPENING_OR_COMMENT = re.compile(rb"\[[^\[\]\n]*+\]|\(")
SURELY_A_TREE = re.compile(rb"\(\s*+\(|\([^\s(),:]++:[-+]?[\d.][^\s(),]*+,")
_LENGTH = re.compile(rb":[-+]?\.?\d")
_TIGHT_COMMA = re.compile(rb",\S")
_CLOSES_STATEMENT = re.compile(rb"[^\s(),;]*+\s*+;")
_NOTHING_MORE = re.compile(rb"[^\s(),;]*+\s*+\Z")
_COMMENT = re.compile(rb"\[[^\[\]]*+\]")
_ASIDE = re.compile(rb"\([^()]*+\)")
_TIME_OF_DAY = re.compile(rb"\b\d\d?:\d\d(?::\d\d)?(?=,? |$)")
_FRAGMENT = re.compile(
    rb"""
      \A\s*+ [,)]                                   # goes on from another line
    | \A\s*+ :[-+]?\.?\d
    | :[-+]?\.?\d[\d.eE+-]*+ (?: \s*+\) | ,\S | ,\Z )  # a length, then more tree
    | \) [^\s(),:;]*+ (?: :[-+]?\.?\d | [,)] | \s*+; )  # closes what it did not open
    """,
    re.VERBOSE,
)
_NUMBERS = re.compile(rb"[-+\d.eE\s]*+")

_OTHER_FORMATS = [
    (rb"\s*+>[^\n]*+\n[A-Za-z*?.\- ]{2,}+(?:\n|\Z)", "a FASTA alignment. Infer trees from it first"),
    (rb"\s*+\d++[ \t]++\d++[^\n]*+\n\S++\s++[A-Za-z?-]{4}", "a PHYLIP alignment. Infer trees from it first"),
    (rb"PK\x03\x04", "a zip archive, or a Word or Excel file. Unpack it, or save it as plain text"),
    (rb"(?s:.{257})ustar", "a tar archive. Unpack it first"),
    (rb"\{\\rtf|%PDF|\xd0\xcf\x11\xe0", "a formatted document. Save it as plain text"),
    (  # TNT's trees have blanks in place of commas.
        rb"(?is)(?!\s*+#nexus)(?:.*\n)?\s*+tread\s*+(?:'[^']*+'\s*+)?\([^,;*]*+(?:[;*]|\Z)"
        rb"|\s*+\(\w++ \([\w\s().-]*\)\s*+[;*]",
        "a file of TNT, whose trees have no commas. Have TNT export them as NEXUS",
    ),
    (rb'\s*+\{\s*+"', "JSON. Export the trees as Newick"),
    (rb"(?=[^\0(]*+\0)[^\x01-\x08\x0e-\x19]*+.", "binary data, not text"),
]


def other_format(head: bytes) -> str | None:
    """Say what a file that begins like this is, if it is known not to be a tree file, or return None."""
    found = next((what for pattern, what in _OTHER_FORMATS if re.match(pattern, head)), None)
    # ">gene" may be a title over a tree, and a count header may be followed by a name.
    return None if found and "alignment" in found and SURELY_A_TREE.search(head) else found


def find_tree(data: bytes, start: int, end: int) -> int | None:
    """Return the offset of the "(" that opens the first tree in the line data[start:end], or None."""
    line = None
    for found in _OPENING_OR_COMMENT.finditer(data, start, end):
        if found[0] != b"(":
            continue
        if SURELY_A_TREE.match(data, found.start(), end):
            return found.start()
        line = line or data[start:end]
        if _opens_tree(line, found.start() - start):
            return found.start()
    return None


def _opens_tree(line: bytes, opening: int) -> bool:
    """Judge whether the "(" at `opening` begins a tree, and not an aside in prose."""
    outcome, stop, inside = scan_until(line, opening + 1, True, b"()")
    inside = inside.strip()
    has_length = _LENGTH.search(inside) is not None
    tight_commas = len(_TIGHT_COMMA.findall(inside))
    if outcome is Outcome.RAN_OUT or line.startswith(b"(", stop):
        return opening == 0 or not inside or inside.endswith(b",") or has_length or tight_commas > 0
    if _CLOSES_STATEMENT.match(line, stop + 1):
        return opening == 0 or has_length or b"," in inside
    if tight_commas:
        return has_length or tight_commas > 1 or opening == 0 or line.startswith((b",", b")"), stop + 1)
    if opening == 0 and line.startswith((b",", b")", b":"), stop + 1):
        return has_length or b"," in inside
    is_whole_line = opening == 0 and _NOTHING_MORE.match(line, stop + 1) is not None
    return is_whole_line and (has_length or inside.count(b",") > 1)


def is_fragment(text: bytes) -> bool:
    """Whether text in which no tree begins looks like a part of one."""
    text = _ASIDE.sub(b" ", without_comments(text))
    return _FRAGMENT.search(_TIME_OF_DAY.sub(b" ", text.strip())) is not None


def is_numbers(text: bytes) -> bool:
    """Return whether text is only numbers, as a count header, a simulation's seeds or a row of sites is."""
    return _NUMBERS.fullmatch(text) is not None and text.strip(b"eE \t") != b""


def without_comments(text: bytes) -> bytes:
    return _COMMENT.sub(b"", text)
