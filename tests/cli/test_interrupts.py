"""Ctrl-C at each stage of work, and killed processes."""

import os
import random
import signal
import sys
import threading

import pytest

import gtp_cli
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.tiles import Job
from tests.conftest import GTP
from tests.processes import PATIENCE_SECONDS, group_of, started, wait_until
from tests.samples import random_sample

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="watches processes through /proc")


def ladders(count, taxa):
    rng = random.Random(1)
    orders = (rng.sample(range(taxa), taxa) for _ in range(count))
    return "".join(
        "(" * (taxa - 1) + f"t{first}:1" + "".join(f",t{t}:1):{rng.random():.4f}" for t in rest) + ";\n"
        for first, *rest in orders
    )


def traced_paths(write):
    """The arguments of a long job for two worker processes."""
    return "path", write("trees", random_sample(1, 300, 30)), "--trace", "-j", 2


def busy_for(seconds):
    return lambda group: sum(group.values()) > seconds


def has_workers(group):
    return len(group) > 2


@pytest.mark.parametrize(
    ("arguments", "trees", "is_under_way"),
    [
        ("matrix -j 2", lambda: random_sample(1, 20, 80) * 300, has_workers),
        ("matrix -j 2", lambda: random_sample(1, 20, 30) * 200, busy_for(3)),
        ("path -j 2 --trace", lambda: random_sample(1, 300, 30), has_workers),
        ("path -j 2 --format tsv", lambda: random_sample(1, 100, 30) * 40, busy_for(2)),
        ("path -j 1", lambda: ladders(20, 10_000), busy_for(2)),
        ("matrix -j 2", lambda: ladders(20, 10_000), busy_for(3)),
    ],
    ids=["reading", "comparing", "tracing", "describing", "huge pairs", "huge pairs in threads"],
)
def test_ctrl_c_ends_quietly_and_leaves_nothing(write, arguments, trees, is_under_way):
    with started(GTP, *arguments.split(), write("trees", trees()), "--unrooted", "-o", "out") as process:
        wait_until(lambda: is_under_way(group_of(process)) or process.poll() is not None)
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(PATIENCE_SECONDS) == 130
        wait_until(lambda: not group_of(process))
        assert process.stderr.read() == b""
    assert os.listdir() == ["trees"]


def test_on_a_terminal_it_dies_of_ctrl_c_so_that_a_shell_loop_ends(write):
    keyboard, terminal = os.openpty()
    command = [GTP, *traced_paths(write), "--unrooted", "-o", "out"]
    with open(keyboard), open(terminal) as stdin, started(*command, stdin=stdin) as process:
        wait_until(lambda: has_workers(group_of(process)))
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(PATIENCE_SECONDS) == -signal.SIGINT
        wait_until(lambda: not group_of(process))
        assert process.stderr.read() == b""
    assert os.listdir() == ["trees"]


@pytest.mark.parametrize("head_start", [0.02, 0.1])
def test_ctrl_c_while_workers_start_as_new_interpreters(write, head_start):
    # With a second thread there is no forking, as on macOS.
    write("sitecustomize.py", "import threading; threading.active_count = lambda: 2")
    command = [GTP, *traced_paths(write), "--unrooted"]
    with started(*command, env=os.environ | {"PYTHONPATH": "."}) as process:
        # The command, and then the workers.
        wait_until(
            lambda: len(times := sorted(group_of(process).items())) == 3 and times[-1][1] >= head_start
        )
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(PATIENCE_SECONDS) == 130
        wait_until(lambda: not group_of(process))
        assert process.stderr.read() == b""


def test_workers_do_not_outlive_a_killed_command(write):
    with started(GTP, *traced_paths(write), "--unrooted") as process:
        wait_until(lambda: has_workers(group_of(process)))
        process.kill()
        wait_until(lambda: not group_of(process))
        assert process.stderr.read() == b""


def test_a_lost_worker_is_an_error(write):
    with started(GTP, *traced_paths(write), "--unrooted") as process:
        wait_until(lambda: has_workers(group_of(process)))
        os.kill(max(group_of(process).keys() - {process.pid}), signal.SIGKILL)
        assert process.wait(PATIENCE_SECONDS) == 1
        assert process.stderr.read().decode().startswith("gtp: error: a worker process was lost")


def test_the_kernel_stops_inside_one_pair(write):
    trees = gtp_cli.read_trees(write("trees", random_sample(1, 2, 8000)))
    stop = threading.Event()
    stop.set()
    with pytest.raises(InterruptedError):
        Job(trees.forest, trees.space, "geodesic", Pairing(2)).compute(range(1), stop)


# Makes a worker send half of its first result, and then the signal. Only a worker has a parent process.
# One alone does so, since a second signal would cut the clean-up short.
HALF_SENT = """
import multiprocessing, multiprocessing.connection, os, signal, time

first = multiprocessing.get_context("fork").Lock()

def send_half(self, data):
    if multiprocessing.parent_process() is None or not first.acquire(block=False):
        return send(self, data)
    os.write(self.fileno(), len(data).to_bytes(4, "big") + bytes(data[: len(data) // 2]))
    {}
    time.sleep(600)

send = multiprocessing.connection.Connection._send_bytes
multiprocessing.connection.Connection._send_bytes = send_half
"""


@pytest.mark.parametrize(
    ("death", "code", "said"),
    [
        ("os.killpg(0, signal.SIGTERM)", 143, b""),
        ("os.kill(os.getppid(), signal.SIGTERM)", 143, b""),
        ("os.kill(os.getpid(), signal.SIGKILL)", 1, b"gtp: error: a worker process was lost"),
    ],
    ids=["the group", "the command", "the worker"],
)
def test_a_half_sent_result_is_no_hang(write, death, code, said):
    write("site/sitecustomize.py", HALF_SENT.format(death))
    command = [GTP, "check", write("trees", random_sample(1, 20, 80) * 300), "-j", 2, "-o", "out"]
    with started(*command, env=os.environ | {"PYTHONPATH": "site"}) as process:
        assert process.wait(PATIENCE_SECONDS) == code
        wait_until(lambda: not group_of(process))
        assert process.stderr.read().partition(b",")[0] == said
    assert sorted(os.listdir()) == ["site", "trees"]
