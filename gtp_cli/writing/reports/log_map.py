"""A log map as a table, the key to its columns, and what its axes mean."""

from collections.abc import Iterable, Sequence

import numpy as np

from gtp_cli.stats.log_map import LogMap
from gtp_cli.text.names import inert
from gtp_cli.treespace.newick import edge_name, quote_name
from gtp_cli.writing.tables import numbered_columns, table, tree_columns

_HEAVIEST = 3


def as_table(result: LogMap, files: Sequence[str], axes: int | None, digits: int) -> bytes:
    if axes and result.components:
        values = numbered_columns("axis", result.components.coordinates[:, :axes])
    else:
        values = numbered_columns("edge", result.vectors)
    return table(tree_columns(result.names, files) | values | {"off_base": result.off_base.tolist()}, digits)


def edge_table(result: LogMap, axes: int | None, digits: int) -> bytes:
    columns: dict[str, Iterable[object]] = {
        "column": [f"edge_{number}" for number in range(1, len(result.edges) + 1)],
        "kind": ["leaf" if len(taxa) == 1 else "clade" for taxa in result.edges],
        "length": result.lengths.tolist(),
        "taxa": [inert(",".join(map(quote_name, taxa))) for taxa in result.edges],
    }
    if axes and result.loadings is not None:
        columns |= numbered_columns("axis", result.loadings[:axes].T)
    return table(columns, digits)


def summary(result: LogMap) -> str:
    lines = []
    if result.components and result.loadings is not None:
        for axis, (share, loadings) in enumerate(
            zip(result.components.shares, result.loadings, strict=True), 1
        ):
            lines.append(
                f"axis {axis}: {share:.2%} of the variance"
                + ("; along it these edges change most:" if share else "")
            )
            heaviest = np.argsort(-np.abs(loadings).round(9), kind="stable")[: _HEAVIEST if share else 0]
            lines += [
                f"  {loadings[edge]:+.2f}  {edge_name(result.edges[edge], 4)}" for edge in heaviest.tolist()
            ]
    if off_base := float(result.off_base @ result.off_base):
        share = off_base / (off_base + float(np.sum(result.vectors**2)))
        lines.append(
            f"off_base holds {share:.1%} of the squared distances: edges that the base lacks, at its "
            f"polytomies."
        )
    return "\n".join(lines)
