"""A whole distance matrix as one array."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from gtp_cli.batch.tiles import Job, compute_tiles
from gtp_cli.treespace.arrays import Floats


@dataclass(frozen=True, eq=False)
class DistanceMatrix:
    """`values[i, j]` is the distance from `names[i]` to `column_names[j]`; NaN if they share under 3 taxa."""

    values: Floats
    names: tuple[str, ...]
    column_names: tuple[str, ...]


def matrix_in_memory(job: Job, jobs: int | None, advance: Callable[[int], None] | None = None) -> Floats:
    pairing = job.pairing
    matrix = np.zeros((pairing.rows, pairing.width))
    with closing(compute_tiles(job, jobs)) as tiles:
        for start, values, _ in tiles:
            if pairing.columns is not None:
                matrix.reshape(-1)[start : start + len(values)] = values
            else:
                done = 0
                for row, first, end in pairing.runs(start, start + len(values)).tolist():
                    matrix[row, first:end] = matrix[first:end, row] = values[done : done + end - first]
                    done += end - first
            if advance:
                advance(len(values))
    return matrix
