"""The parts of a sentence: quotations, counts, lists and sizes."""

from collections.abc import Sequence

from gtp_cli.text.names import printable


def clipped(text: str, width: int = 60) -> str:
    text = printable(text[: width + 1])
    return text if len(text) <= width else text[: width - 3] + "..."


def quoted(text: str) -> str:
    return f"'{clipped(text)}'"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Sequence[str], most: int = 8, total: int | None = None) -> str:
    """Join the first `most` items with commas, and say how many of the `total` are left out."""
    left_out = (len(items) if total is None else total) - min(most, len(items))
    return ", ".join(items[:most]) + (f" and {left_out:,} more" if left_out else "")


def in_bytes(size: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB"):
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size:,.1f} TB"
