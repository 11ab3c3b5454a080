"""Against a real scheduler and two workers on 127.0.0.1."""

import json
import logging
import os
import socket
import subprocess
import time
from contextlib import ExitStack, closing
from pathlib import Path

import numpy as np
import pytest
from distributed import Client

import gtp_cli
from gtp_cli.batch import dask_cluster
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.tiles import Job, spans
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


def test_a_stalled_reader_holds_only_two_waves(cluster, write, monkeypatch):
    trees = gtp_cli.read_trees(write("few", random_sample(1, 100, 5)))
    job = Job(trees.forest, trees.space, "kf", Pairing(100))
    monkeypatch.setattr(dask_cluster, "_BYTES_PER_WAVE", 8 * 50 * 6)
    monkeypatch.setattr(logging, "disable", lambda level: None)
    sent = []
    tiles = (sent.append(span) or span for span in spans(job.pairing.count, 50))
    with closing(dask_cluster.compute_on_cluster(job, tiles, cluster[0])) as arrivals:
        arrived = dict(next(arrivals))
        time.sleep(0.5)
        assert len(sent) == 12
        for more in arrivals:
            arrived |= more
    assert np.array_equal(np.concatenate(list(arrived.values())), job.compute(range(job.pairing.count)))


@pytest.mark.parametrize("threads", [1, 2, 100, 5000])
def test_a_wave_is_bounded_by_bytes_and_shared_among_the_threads(threads):
    wave = dask_cluster.next_wave(iter(spans(10**10, 65_536)), threads)
    assert 8 * sum(len(span) for task in wave for span in task) <= 128 * 2**20
    assert len(wave) >= min(threads, 256)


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
