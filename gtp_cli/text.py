"""Small helpers that keep names harmless and messages readable."""

import unicodedata
from collections.abc import Callable, Container, Iterable, Sequence
from pathlib import PurePath

COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz", ".zst")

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


def uncompressed_name(path: str) -> PurePath:
    """The file's name, less any suffix of compression: a.nwk for runs/a.nwk.gz."""
    file = PurePath(path)
    return PurePath(file.stem if file.suffix.lower() in COMPRESSED_SUFFIXES else file.name)


def names_file_of(path: str) -> str:
    """Where the trees' names are, for the formats that cannot hold them."""
    return f"{path}.names.tsv"


def clipped(text: str, width: int = 60) -> str:
    text = printable(text[: width + 1])
    return text if len(text) <= width else text[: width - 3] + "..."


def quoted(text: str) -> str:
    return f"'{clipped(text)}'"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Sequence[str], most: int = 8, total: int | None = None) -> str:
    """The first few items, and how many of the `total` are left out."""
    left_out = (len(items) if total is None else total) - min(most, len(items))
    return ", ".join(items[:most]) + (f" and {left_out:,} more" if left_out else "")


def in_bytes(size: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB"):
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size:,.1f} TB"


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


def short_file_names(paths: Sequence[str]) -> list[str]:
    """The shortest ends of the paths that tell them apart."""
    parts = [PurePath(path).parts for path in paths]
    for depth in range(1, max(map(len, parts)) + 1):
        ends = [str(PurePath(*path[-depth:])) for path in parts]
        if len(set(ends)) == len(set(paths)):
            return ends
    return list(paths)


def aligned(rows: Sequence[Sequence[str]], to_right: Container[int] = ()) -> list[str]:
    """The rows of a table as lines, with the columns `to_right` set as numbers are."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            (cell.rjust if column in to_right else cell.ljust)(widths[column])
            for column, cell in enumerate(row)
        ).rstrip()
        for row in rows
    ]


def paragraph(text: str, indent: str = "") -> str:
    """Wrapped for a terminal, with no name broken."""
    import textwrap

    return textwrap.fill(text, 100, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)
