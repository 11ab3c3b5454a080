"""How faithful a map is."""

import math

from gtp_cli.stats.embedding import Embedding
from gtp_cli.text.layout import paragraph

_EXACT = 1e-6
_READINGS = (
    (0.1, "The map is faithful."),
    (0.3, "The map is fair: trust its broad picture only."),
    (math.inf, "The map is poor: check what you read from it against the distances."),
)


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
    reading = next(text for most, text in _READINGS if embedding.stress <= most)
    return (
        f"Distances on the map against the true ones: stress {embedding.stress:.2f} (0 is "
        f"exact){correlation}. {reading}"
    )


def axis_label(embedding: Embedding, axis: int) -> str:
    """From 0."""
    share = f" ({embedding.shares[axis]:.1%}{'' if axis else ' of the variance'})"
    return f"axis {axis + 1}{share * embedding.shares_hold}"
