"""Against a real scheduler and two workers on 127.0.0.1."""

import json
import os
import socket
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest
from distributed import Client

from tests.conftest import GTP
from tests.processes import PATIENCE_SECONDS, size_of, started, wait_until
from tests.samples import random_sample

DASK = Path(GTP).with_name("dask")
LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster():
    """The address, and the processes: the scheduler first."""
    with ExitStack() as stack:

        def start(*arguments):
            return stack.enter_context(started(DASK, *arguments, *LOCAL, stderr=subprocess.DEVNULL))

        processes = [start("scheduler", "--port", 0, "--scheduler-file", "scheduler.json")]
        wait_until(lambda: size_of("scheduler.json"))
        address = json.loads(Path("scheduler.json").read_text())["address"]
        processes += [start("worker", address, "--nthreads", 1, "--no-nanny") for _ in range(2)]
        with Client(address) as client:
            client.wait_for_workers(2, timeout=PATIENCE_SECONDS)
        yield address, processes


@pytest.fixture
def command(write):
    return ["matrix", write("trees", random_sample(1, 800, 70)), "--digits", 17, "--unrooted"]


def test_the_same_bytes_as_here_also_when_a_worker_is_killed(gtp, cluster, command):
    address, processes = cluster
    small = [*command, "--every", 4, "--format", "pairs"]
    remote = gtp(*small, "--scheduler", address)
    assert (remote.out, remote.err) == (gtp(*small).out, "")

    with started(GTP, *command, "--scheduler", address, "--checkpoint", "kept", "-o", "out") as run:
        wait_until(lambda: size_of("kept/tiles.bin"))
        processes[1].kill()
        assert size_of("kept/tiles.bin") < 8 * 319_600
        assert (run.wait(PATIENCE_SECONDS), run.stderr.read()) == (0, b"")
    assert Path("out").read_bytes() == gtp(*command).stdout


def test_a_cluster_of_one_thread(gtp, cluster, command):
    """It shrinks to that within a run of several waves, and is so from the start of the next run."""
    address, processes = cluster
    long_run = [*command, "--against", "trees", "--against", "trees", "--metric", "kf", "--format", "npy"]
    Path("sitecustomize.py").write_text("import gtp_cli.batch.dask_cluster as d; d._TASKS_PER_WAVE = 1")
    options = ["--scheduler", address, "--checkpoint", "kept", "-o", "out", "-q"]
    with started(GTP, *long_run, *options, env=os.environ | {"PYTHONPATH": "."}) as run:
        wait_until(lambda: size_of("kept/tiles.bin"))
        processes[1].kill()
        assert (run.wait(PATIENCE_SECONDS), run.stderr.read()) == (0, b"")
    assert Path("out").read_bytes() == gtp(*long_run).stdout
    assert gtp(*command, "--every", 9, "--scheduler", address).out == gtp(*command, "--every", 9).out


def test_a_lost_scheduler_is_an_error(cluster, command):
    address, processes = cluster
    with started(GTP, *command, "--scheduler", address, "--checkpoint", "kept", "-o", "out") as run:
        wait_until(lambda: size_of("kept/tiles.bin"))
        processes[0].kill()
        assert run.wait(PATIENCE_SECONDS) == 1
        message = run.stderr.read().decode()
    assert message.count("\n") == 1, message
    assert address in message
    assert not Path("out").exists()


def test_an_unreachable_scheduler_is_a_clear_error(gtp, three):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        (line,) = gtp("matrix", three, "--scheduler", address, code=1).err.splitlines()
    assert f"cannot reach a Dask scheduler at {address}" in line
