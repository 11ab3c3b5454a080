"""From a label as written to a name, and from a name to what it is matched by."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from gtp_cli import reporting
from gtp_cli.reading.records import TreeFile
from gtp_cli.text.names import inert, printable
from gtp_cli.text.phrases import clipped, quoted
from gtp_cli.treespace.newick import quote_name

# Biopython writes a quote in a name as \'. In standard Newick that ends a name, or begins a doubled quote.
_NAME_ENDS = r"[ \t]*+(?:[,:);=\[\n]|\Z)"
ESCAPED_QUOTE = rf"\\'(?!{_NAME_ENDS}|\t|[ ]++'|'(?!{_NAME_ENDS}))"
QUOTED = rf"""'(?:[^'\\]++|''|{ESCAPED_QUOTE}|\\)*+'|"(?:[^"]++|"")*+\""""
NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
CODE_PAGE = "Windows-1252"

_QUOTED = re.compile(QUOTED)
_NOT_UTF8 = re.compile("[\udc80-\udcff]")
# This is Windows-1252, with Latin-1 for its five unassigned bytes, so that different names stay different.
_WINDOWS_1252 = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 160)}


def as_text(data: bytes) -> str:
    """Decode bytes as UTF-8. Other bytes are carried along, for `name_of` to decode name by name."""
    return data.decode("utf-8", "surrogateescape")


def is_legacy(label: str) -> bool:
    """Return whether text from `as_text` has bytes that are not UTF-8."""
    return _NOT_UTF8.search(label) is not None


def name_of(label: str) -> str:
    """Return the name in a label: decoded, unquoted, with composed accents and nothing unprintable."""
    if label.isascii() and label.isidentifier():
        return label
    label = decoded(label).strip()
    if _QUOTED.fullmatch(label):
        if label[0] == "'" and re.search(ESCAPED_QUOTE, label):
            label = re.sub(r"\\([\\'])", r"\1", label[1:-1]).strip()
        else:
            label = label[1:-1].replace(label[0] * 2, label[0]).strip()
    return printable(unicodedata.normalize("NFC", label))


def spelling_of(name: str, label: str) -> str:
    """Return how to write a leaf again: as its label was, unless it has a new name.

    Its quotes are kept as they were, since other programs take them for part of the name.
    """
    label = decoded(label).strip()
    is_quoted = _QUOTED.fullmatch(label)
    # A tab is no danger between quotes, and its escape would be another name to other programs.
    if name == name_of(label) and label.replace("\t", "").isprintable():
        if is_quoted or not re.search("[(),:;\t]|\\A['\"]", label):
            return label
        return quote_name(label)
    is_safe = not re.search(r"""[\s(),:;\[\]'"]""", name) and (
        "#" not in name or (name in label and not is_quoted)
    )
    return name if is_safe else quote_name(name)


def key_of(name: str) -> str:
    """Return the key by which a name is matched: with spaces for underscores, and without line breaks.

    A line break does not count, since a file may be wrapped anywhere.
    """
    return name.replace("_", " ").replace("\u00a0", " ").replace("\\n", "")


def key_in_tables(name: str) -> str:
    """Return a key that is the same for a name as it was read and as one of gtp's tables has written it."""
    return name and key_of(inert(name))


def taxon_finder(taxa: Sequence[str]) -> Callable[[str], int | None]:
    """Return a function that gives the number of the taxon that a user names, or None if there is none."""
    numbers = {key_in_tables(name): number for number, name in enumerate(taxa)}
    # As between trees, a name may differ in case alone.
    numbers = {key.casefold(): number for key, number in numbers.items()} | numbers
    return lambda name: numbers.get(key := key_in_tables(name), numbers.get(key.casefold()))


def excerpt(data: bytes | str) -> str:
    """Return the start of some text in quotes, on one line, for a message."""
    text = as_text(data[:200]) if isinstance(data, bytes) else data[:200]
    return f"'{clipped(' '.join(decoded(text).split()), 50)}'"


def decoded(label: str) -> str:
    """Decode a label that is not UTF-8 as Windows-1252, and return others as they are."""
    if not is_legacy(label):
        return label
    return label.encode("utf-8", "surrogateescape").decode("latin-1").translate(_WINDOWS_1252)


def warn_of_code_page(file: TreeFile, place: str, legacy: str) -> None:
    """Warn that a file is read as Windows-1252, unless that has been said of it already."""
    if CODE_PAGE not in file.wrapping:
        file.wrapping.append(CODE_PAGE)
        reporting.warn_at("code page", place, code_page_warning(legacy))


def code_page_warning(legacy: str) -> str:
    return (
        f"the text is not UTF-8, so it is read as {CODE_PAGE}, which gives {quoted(name_of(legacy))}. "
        "If that is wrong, save it as UTF-8."
    )
