"""Starting, watching and ending the processes of a test."""

import os
import resource
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

PATIENCE_SECONDS = 60
CAN_LIMIT_MEMORY = sys.platform == "linux"  # macOS refuses RLIMIT_AS.
# macOS denies permission to signal a group whose processes are all zombies.
_GROUP_IS_GONE = (ProcessLookupError, PermissionError) if sys.platform == "darwin" else (ProcessLookupError,)


def limit_memory():
    """Limit this process to 2 GB of address space, if the system allows such a limit."""
    if CAN_LIMIT_MEMORY:
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2)


@contextmanager
def started(*command, **options):
    """In a process group of its own, as a shell would start it. None of the group outlives the block."""
    options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE} | options
    with subprocess.Popen(list(map(str, command)), start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            with suppress(*_GROUP_IS_GONE):
                os.killpg(process.pid, signal.SIGKILL)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)
    return result


def size_of(path):
    return os.path.getsize(path) if os.path.exists(path) else 0


def group_of(process):
    """The CPU seconds of each living process in the group. Linux only."""
    found = {}
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            fields = path.read_text().rpartition(")")[2].split()
            if int(fields[2]) == process.pid and fields[0] != "Z":
                found[int(path.parent.name)] = int(fields[11]) / os.sysconf("SC_CLK_TCK")
    return found
