# What Python may call in plain.pyx.

def plain_tokens(data: bytes) -> tuple[list[str], list[str], None] | None:
    """Return what `dialect.tidy` gives for this text, or None if it is not plain and must go there."""
