"""Sets tables and paragraphs for a terminal."""

from collections.abc import Container, Sequence


def aligned(rows: Sequence[Sequence[str]], to_right: Container[int] = ()) -> list[str]:
    """Return the rows of a table as lines, with the columns `to_right` aligned as numbers are."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            (cell.rjust if column in to_right else cell.ljust)(widths[column])
            for column, cell in enumerate(row)
        ).rstrip()
        for row in rows
    ]


def paragraph(text: str, indent: str = "") -> str:
    """Wrap text for a terminal, without breaking any name."""
    import textwrap

    return textwrap.fill(text, 100, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)
