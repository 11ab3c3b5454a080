"""How many cores, and how much memory, this process may use."""

import os
import re
import resource
from collections.abc import Iterator
from pathlib import Path

# Grid Engine, Slurm, PBS and LSF give the number of cores that they grant in these variables.
_GRANTED_CORES = (
    "NSLOTS",
    "SLURM_CPUS_PER_TASK",
    "SLURM_CPUS_ON_NODE",
    "NCPUS",
    "PBS_NUM_PPN",
    "PBS_NP",
    "LSB_DJOB_NUMPROC",
)
_MEGABYTE = 2**20
# Beside its stack, a thread takes an arena of 64 MB from glibc's malloc, and some memory for its results.
_THREAD_WITHOUT_STACK = 80 * _MEGABYTE
_USUAL_STACK = 8 * _MEGABYTE
# Under a limit on address space (ulimit -v), this much is left for threads and for buffers.
_RESERVE = 400 * _MEGABYTE


def usable_cores() -> int:
    """Return the number of cores that this process may use, which is at most what a batch system granted."""
    from joblib import cpu_count

    granted = (os.environ.get(name, "") for name in _GRANTED_CORES)
    return min([int(cpu_count()), *(int(count) for count in granted if re.fullmatch("[1-9][0-9]*", count))])


def threads_that_fit(wanted: int) -> int:
    """Return `wanted`, or fewer if a limit on address space (ulimit -v) has no room for so many threads.

    The threads may take half of the limit, since the work itself needs the rest.
    """
    stack = resource.getrlimit(resource.RLIMIT_STACK)[0]
    each = _THREAD_WITHOUT_STACK + (_USUAL_STACK if stack == resource.RLIM_INFINITY else stack)
    # joblib's pool starts three threads of its own, and one more may draw the progress bar.
    fitting = (min(limit // 2, limit - used) // each - 4 for limit, used in _process_limits())
    return max(1, min([wanted, *fitting]))


def memory_left() -> int:
    """Return the bytes that are left under the tightest limit on memory."""
    return min(_left_under_each_limit())


def _left_under_each_limit() -> Iterator[int]:
    """Yield the bytes left under each limit: the machine's, each control group's and the process's own."""
    yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    if (available := _bytes_in("/proc/meminfo", "MemAvailable")) is not None:
        yield available
    resident = _bytes_in("/proc/self/status", "VmRSS") or 0
    for controller, group in re.findall(r"^\d+:(memory|):/(.*)$", _text("/proc/self/cgroup"), re.MULTILINE):
        for folder in (Path(group), *Path(group).parents):
            name = "memory.limit_in_bytes" if controller else "memory.max"
            if (limit := _text(Path("/sys/fs/cgroup", controller, folder, name)).strip()).isdigit():
                yield int(limit) - resident
    for allowed, used in _process_limits():
        yield allowed - used - _RESERVE


def _process_limits() -> Iterator[tuple[int, int]]:
    """Yield the bytes allowed and the bytes in use, for each limit that `ulimit` has set on memory."""
    for kind, field in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
        if (allowed := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            yield allowed, _bytes_in("/proc/self/status", field) or 0


def _text(path: str | Path) -> str:
    try:
        return Path(path).read_text(errors="replace")
    except OSError:
        return ""


def _bytes_in(path: str, field: str) -> int | None:
    """Read a field in kB from a file of /proc, and return it in bytes, or None if it is not there."""
    found = re.search(rf"^{field}:\s*(\d+) kB", _text(path), re.MULTILINE)
    return int(found[1]) * 1024 if found else None
