"""Ordered parallel maps through joblib, which is imported only when there is work to share."""

import sys
import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Generic, NamedTuple, TypeVar

from gtp_cli.parallel.limits import threads_that_fit, usable_cores

Item = TypeVar("Item")
Result = TypeVar("Result")

# joblib does not wait for a slow consumer, so this bounds the results that can pile up, per worker.
_RESULTS_AHEAD = 8
# Work of fewer seconds is not worth the import of joblib or, once that is done, the start of its pool.
_WORTH_AN_IMPORT, _WORTH_A_POOL = 0.35, 0.06


class Task(NamedTuple, Generic[Result]):
    """A call to make in a thread, once the first `after` of the tasks before it have finished."""

    call: Callable[[], Result]
    after: int = 0


def jobs_worth_using(jobs: int | None, seconds: float) -> int | None:
    """Return `jobs`, or 1 if work that takes `seconds` on one core is too short to be worth sharing out."""
    _check(jobs)
    return jobs if seconds > (_WORTH_A_POOL if "joblib" in sys.modules else _WORTH_AN_IMPORT) else 1


def worker_count(jobs: int | None) -> int:
    """Return the number of workers for `jobs`, by default the cores that this process may use.

    As in joblib, -1 means all cores and -2 all but one. A limit on memory can lower the number.
    """
    _check(jobs)
    if jobs is None or jobs < 0:
        jobs = usable_cores() + 1 + (jobs or -1)
    return threads_that_fit(jobs)


def _check(jobs: int | None) -> None:
    if jobs == 0:
        raise ValueError("jobs must be at least 1, or -1 for all cores")


def map_in_threads(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    jobs: int | None,
    stop: threading.Event | None = None,
) -> Generator[Result, None, None]:
    """Yield `function` of each item in order, computed in threads. The function should release the GIL.

    `stop` is set when the results are no longer wanted, so that long calls can end early.
    """
    return run_in_threads((Task(partial(function, item)) for item in items), jobs, stop)


def run_in_threads(
    tasks: Iterable[Task[Result]], jobs: int | None, stop: threading.Event | None = None
) -> Generator[Result, None, None]:
    """Run tasks in threads, and yield their results in order. `stop` is as for `map_in_threads`."""
    tasks, workers = _plan(tasks, jobs)
    if workers == 1:
        yield from (task.call() for task in tasks)
        return
    from joblib import Parallel, delayed

    stop = stop or threading.Event()
    turn = threading.Condition()
    consumed = 0

    def run_in_turn(index: int, task: Task[Result]) -> Result | None:
        needed = max(task.after, index + 1 - _RESULTS_AHEAD * workers)
        with turn:
            turn.wait_for(lambda: stop.is_set() or consumed >= needed)
        return None if stop.is_set() else task.call()

    pool = Parallel(n_jobs=workers, backend="threading", return_as="generator", batch_size=1)
    results = pool(delayed(run_in_turn)(index, task) for index, task in enumerate(tasks))
    try:
        for result in results:
            with turn:
                consumed += 1
                turn.notify_all()
            yield result
    except BaseException:
        stop.set()
        raise
    finally:
        with turn:
            turn.notify_all()
        with warnings.catch_warnings(action="ignore"):  # joblib would warn of the results that go unused.
            results.close()


def map_in_processes(
    function: Callable[[Item], Result], items: Iterable[Item], jobs: int | None
) -> Generator[Result, None, None]:
    """Yield `function` of each item in order, computed in processes, for a function that holds the GIL.

    The function, the items and the results are pickled.
    """
    items, workers = _plan(items, jobs)
    if workers == 1 or not _may_start_processes():
        yield from map(function, items)
        return
    from gtp_cli.parallel.processes import process_pool

    # joblib's threads keep the order and the pace; each hands its items to a process, and waits.
    with process_pool(workers) as call:
        yield from map_in_threads(partial(call, function), items, workers)


def _may_start_processes() -> bool:
    """Return whether this process may start others. joblib knows where it may not, as in a Dask worker."""
    from joblib import effective_n_jobs, parallel_config

    with parallel_config(backend="loky"), warnings.catch_warnings(action="ignore"):
        return bool(effective_n_jobs(2) > 1)


def _plan(items: Iterable[Item], jobs: int | None) -> tuple[Iterator[Item], int]:
    """Return the items again, with the number of workers, which is never more than there are items."""
    _check(jobs)
    rest = iter(items)
    first = list(islice(rest, 2))
    if len(first) < 2:
        return iter(first), 1
    workers = worker_count(jobs)
    first += islice(rest, max(0, workers - 2))
    return chain(first, rest), min(workers, len(first))
