"""Ordered parallel maps through joblib, which is imported only when there is work to share."""

import signal
import sys
import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, TypeVar

from gtp_cli.errors import GtpError

Item = TypeVar("Item")
Result = TypeVar("Result")

# joblib does not wait for a slow consumer, so these bound the results that can pile up, per worker.
_RESULTS_AHEAD = 8
_TASKS_PER_WAVE = 64
# A task takes seconds. A pool of forked processes would wait for ever for one whose process was killed.
_LOST_WORKER_SECONDS = 900


def worker_count(jobs: int | None) -> int:
    """`jobs`, or by default the cores that affinity and container limits let this process use."""
    if jobs is None:
        from joblib import cpu_count

        return int(cpu_count())
    if jobs < 1:
        raise ValueError(f"jobs must be at least 1, not {jobs}")
    return jobs


def map_in_threads(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    jobs: int | None,
    stop: threading.Event | None = None,
) -> Generator[Result, None, None]:
    """For functions that release the GIL. `stop` is set when their results are no longer wanted."""
    items, workers = _plan(items, jobs)
    if workers == 1:
        yield from map(function, items)
        return
    from joblib import Parallel, delayed

    stop = stop or threading.Event()
    turn = threading.Condition()
    consumed = 0

    def run_in_turn(index: int, item: Item) -> Result | None:
        with turn:
            turn.wait_for(lambda: stop.is_set() or index < consumed + _RESULTS_AHEAD * workers)
        return None if stop.is_set() else function(item)

    pool = Parallel(n_jobs=workers, backend="threading", return_as="generator", batch_size=1)
    results = pool(delayed(run_in_turn)(index, item) for index, item in enumerate(items))
    try:
        for result in results:
            with turn:
                consumed += 1
                turn.notify_all()
            yield result
    finally:
        stop.set()
        with turn:
            turn.notify_all()
        with warnings.catch_warnings(action="ignore"):  # joblib remarks on results that go unused
            results.close()


def map_in_processes(
    function: Callable[[Item], Result], items: Iterable[Item], jobs: int | None
) -> Generator[Result, None, None]:
    """For functions that hold the GIL. Items and results are pickled."""
    items, workers = _plan(items, jobs)
    if workers == 1:
        yield from map(function, items)
        return
    import multiprocessing

    from joblib import delayed

    with _process_pool(workers) as pool:
        while wave := list(islice(items, _TASKS_PER_WAVE * workers)):
            try:
                yield from pool(delayed(function)(item) for item in wave)
            except multiprocessing.TimeoutError:
                raise GtpError(
                    "a worker process was lost, perhaps for lack of memory. Try --jobs 1."
                ) from None


def _plan(items: Iterable[Item], jobs: int | None) -> tuple[Iterator[Item], int]:
    """The items again, and the number of workers, which is never more than there are items."""
    rest = iter(items)
    first = list(islice(rest, 2))
    if len(first) < 2:
        return iter(first), 1
    workers = worker_count(jobs)
    first += islice(rest, max(0, workers - 2))
    return chain(first, rest), min(workers, len(first))


@contextmanager
def _process_pool(workers: int) -> Iterator[Any]:
    import multiprocessing

    from joblib import Parallel

    # A fork starts at once where a new interpreter takes half a second, but is safe only with one thread.
    if sys.platform == "linux" and threading.active_count() == 1:
        options = {"backend": multiprocessing.get_context("fork"), "timeout": _LOST_WORKER_SECONDS}
    else:
        options = {"backend": "loky"}
    # Workers inherit the blocked signal, so that Ctrl-C reaches this process alone, which then ends them.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        with Parallel(workers, batch_size=1, max_nbytes=None, initializer=_become_worker, **options) as pool:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            yield pool
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _become_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # End quietly when told to, or when the parent is gone.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
