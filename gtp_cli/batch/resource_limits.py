"""Checks that a job fits in memory and on the disk, before the job starts."""

import math
import shutil
from collections import defaultdict
from pathlib import Path

import numpy as np

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats
from gtp_cli.parallel.limits import memory_left
from gtp_cli.text.phrases import in_bytes

_ALWAYS_FITS = 16 * 2**20
_WITH_WORK = 1.15  # The statistics on a matrix need a little more memory than the matrix itself.


def fits_in_memory(size: int) -> bool:
    """Return whether `size` bytes take at most half of the free memory."""
    return size <= _ALWAYS_FITS or size <= memory_left() // 2


def new_square(trees: int) -> Floats:
    """Allocate a square of zeros for the distances between all pairs, or refuse if memory is too small."""
    size = 8 * trees**2
    if size > _ALWAYS_FITS and _WITH_WORK * size > (left := max(0, memory_left())):
        most = math.isqrt(int(left / _WITH_WORK / 8))
        raise GtpError(
            f"the distances between {trees:,} trees need about {in_bytes(_WITH_WORK * size)} of memory, and "
            f"{in_bytes(left)} is free. Thin the trees with --every {math.ceil(trees / max(most, 1000))}, "
            "or use a larger machine."
        )
    return np.zeros((trees, trees))


def require_disk(needs: list[tuple[Path, int]]) -> None:
    """Refuse a job whose files cannot fit. Needs are (folder, bytes), and add up where they share a disk."""
    by_device: dict[int, list[tuple[Path, int]]] = defaultdict(list)
    for folder, size in needs:
        existing = next(path for path in (folder.absolute(), *folder.absolute().parents) if path.exists())
        by_device[existing.stat().st_dev].append((existing, size))
    for shared in by_device.values():
        folder, needed = shared[0][0], sum(size for _, size in shared)
        usage = shutil.disk_usage(folder)
        # Some network file systems report no size at all.
        if usage.total and needed > usage.free:
            raise GtpError(
                f"{folder}: not enough disk space: this run needs about {in_bytes(needed)} and "
                f"{in_bytes(usage.free)} is free. Write elsewhere, or thin the trees with --every."
            )
