"""Resource limits: how much memory and disk a job may count on."""

import math
import os
import re
import resource
import shutil
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats
from gtp_cli.text.phrases import in_bytes

# Under a limit on address space (ulimit -v), this much is left for threads and for buffers.
_RESERVE = 400 * 2**20
_ALWAYS_FITS = 16 * 2**20
_WITH_WORK = 1.15  # The statistics on a matrix need a little more memory than the matrix itself.


def fits_in_memory(size: int) -> bool:
    """Return whether `size` bytes take at most half of the free memory."""
    return size <= _ALWAYS_FITS or size <= min(_memory_left()) // 2


def new_square(trees: int) -> Floats:
    """Allocate a square of zeros for the distances between all pairs, or refuse if memory is too small."""
    size = 8 * trees**2
    if size > _ALWAYS_FITS and _WITH_WORK * size > (left := max(0, min(_memory_left()))):
        most = math.isqrt(int(left / _WITH_WORK / 8))
        raise GtpError(
            f"the distances between {trees:,} trees need about {in_bytes(_WITH_WORK * size)} of memory, and "
            f"{in_bytes(left)} is free. Thin the trees with --every {math.ceil(trees / max(most, 1000))}, "
            "or use a larger machine."
        )
    return np.zeros((trees, trees))


def _memory_left() -> Iterator[int]:
    """Yield the bytes left under each limit: the machine's, each control group's and the process's own."""
    yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    if (available := _kilobytes("/proc/meminfo", "MemAvailable")) is not None:
        yield available
    resident = _kilobytes("/proc/self/status", "VmRSS") or 0
    for controller, group in re.findall(r"^\d+:(memory|):/(.*)$", _text("/proc/self/cgroup"), re.MULTILINE):
        for folder in (Path(group), *Path(group).parents):
            name = "memory.limit_in_bytes" if controller else "memory.max"
            if (limit := _text(Path("/sys/fs/cgroup", controller, folder, name)).strip()).isdigit():
                yield int(limit) - resident
    for kind, used in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
        if (allowed := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            yield allowed - (_kilobytes("/proc/self/status", used) or 0) - _RESERVE


def _text(path: str | Path) -> str:
    try:
        return Path(path).read_text(errors="replace")
    except OSError:
        return ""


def _kilobytes(path: str, field: str) -> int | None:
    """Read a field in kB from a file of /proc, and return it in bytes, or None if it is not there."""
    found = re.search(rf"^{field}:\s*(\d+) kB", _text(path), re.MULTILINE)
    return int(found[1]) * 1024 if found else None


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
