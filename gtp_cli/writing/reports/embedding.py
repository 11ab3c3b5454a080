"""How faithful a map is."""

import math

from gtp_cli.stats.embedding import Embedding
from gtp_cli.text.layout import paragraph

_EXACT = 1e-6


def summary(embedding: Embedding) -> str:
    lines = [
        f"axis {axis}: {share:.2%} of the variance"
        for axis, share in enumerate(embedding.shares if embedding.shares_hold else (), 1)
    ]
    if not lines or (embedding.stress or 0) > _EXACT:
        lines.append(paragraph(fidelity(embedding)))
    return "\n".join(lines)


def fidelity(embedding: Embedding) -> str:
    if embedding.stress is None or embedding.correlation is None:
        return ""
    correlation = "" if math.isnan(embedding.correlation) else f", correlation {embedding.correlation:.2f}"
    reading = _reading(embedding.stress, embedding.correlation)
    return (
        f"Distances on the map against the true ones: stress {embedding.stress:.2f} (0 is "
        f"exact){correlation}. {reading}"
    )


def _reading(stress: float, correlation: float) -> str:
    """Say whether a map is faithful, fair or poor.

    Few axes shorten all distances, which does less harm if the distances keep their order.
    """
    if stress <= 0.1:
        return "The map is faithful."
    if stress <= (0.6 if correlation >= 0.85 else 0.3):
        return "The map is fair: trust its broad picture only."
    return "The map is poor: check what you read from it against the distances."


def axis_label(embedding: Embedding, axis: int) -> str:
    """Return the label of an axis, counted from 0, with its share of the variance if that can be trusted."""
    share = f" ({embedding.shares[axis]:.1%}{'' if axis else ' of the variance'})"
    return f"axis {axis + 1}{share if embedding.shares_hold else ''}"
