"""A projection as a table, and how well its geodesic fits."""

from collections.abc import Sequence

from gtp_cli.stats.line.projection import Projection
from gtp_cli.text.phrases import counted
from gtp_cli.writing.tables import table, tree_columns


def as_table(result: Projection, files: Sequence[str], digits: int) -> bytes:
    columns = {"position": result.positions.tolist(), "distance": result.distances.tolist()}
    return table(tree_columns(result.names, files) | columns, digits)


def summary(result: Projection) -> str:
    path = result.geodesic
    lines = [
        f"geodesic        length {path.length:.6g}, with {counted(len(path.boundaries), 'change')} of "
        f"topology",
        f"sum of squares  {result.sum_of_squares:.10g}",
        f"explained       {result.explained:.2%} of the variance",
    ]
    if result.is_fitted:
        lines.append(
            "This is the best geodesic found, and not proven best. Another --seed may find a better one."
        )
    return "\n".join(lines)
