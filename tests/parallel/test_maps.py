import statistics
import subprocess
import sys
import threading
from contextlib import closing

import pytest

from gtp_cli.parallel.maps import Task, map_in_processes, map_in_threads, run_in_threads
from tests.samples import random_sample

SCRIPT = """
import multiprocessing
import gtp_cli
from gtp_cli.parallel import maps

maps._WORTH_AN_IMPORT = maps._WORTH_A_POOL = 0

def count(path):
    return len(gtp_cli.read_trees(path, jobs=2))

if __name__ == "__main__":
    with multiprocessing.Pool(1) as pool:
        print(pool.apply(count, ["trees"]))
"""


def test_a_large_file_is_read_inside_a_worker_that_may_have_no_children(write):
    write("trees", random_sample(1, 20, 80) * 16)
    done = subprocess.run(
        [sys.executable, write("script.py", SCRIPT)], capture_output=True, text=True, timeout=120
    )
    assert (done.stdout, done.stderr) == ("320\n", "")


@pytest.mark.parametrize("threads", [1, 2], ids=["forked", "new interpreters"])
def test_an_error_in_a_worker_keeps_its_traceback(monkeypatch, threads):
    monkeypatch.setattr(threading, "active_count", lambda: threads)
    assert list(map_in_processes(statistics.mean, [[1, 3], [4]], 2)) == [2, 4]
    with pytest.raises(statistics.StatisticsError) as raised:
        list(map_in_processes(statistics.mean, [[1], []], 2))
    assert 'statistics.py", line' in "".join(raised.value.__notes__)


def test_workers_wait_for_a_slow_reader():
    """Else the results of a large matrix would pile up in memory behind a slow pipe."""
    started, has_run_ahead = [], threading.Event()

    def work(item):
        started.append(item)
        if len(started) > 100:
            has_run_ahead.set()
        return item

    with closing(map_in_threads(work, range(1000), 2)) as results:
        assert next(results) == 0
        # Workers that do not wait get there at once. A slow machine cannot make this fail.
        assert not has_run_ahead.wait(1)
        assert list(results) == list(range(1, 1000))


def test_a_task_waits_for_the_tasks_that_it_needs():
    has_overtaken = threading.Event()
    tasks = [Task(lambda: has_overtaken.wait(0.2)), Task(has_overtaken.set, after=1)]
    assert list(run_in_threads(tasks, 2)) == [False, None]
