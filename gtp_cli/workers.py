"""Ordered parallel maps through joblib, which is imported only when there is work to share."""

import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, TypeVar

from gtp_cli.errors import GtpError

Item = TypeVar("Item")
Result = TypeVar("Result")

# joblib does not wait for a slow consumer, so this bounds the results that can pile up, per worker.
_RESULTS_AHEAD = 8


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
    from concurrent.futures import BrokenExecutor

    # joblib's threads keep the order and the pace; each hands its items to a process, and waits.
    with _process_pool(workers) as pool:
        try:
            yield from map_in_threads(lambda item: pool.submit(function, item).result(), items, workers)
        except BrokenExecutor:
            raise GtpError("a worker process was lost, perhaps for lack of memory. Try --jobs 1.") from None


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
    """The pool behind joblib's default backend, used directly because the backend cannot fork."""
    import multiprocessing

    from joblib.externals.loky import ProcessPoolExecutor

    # A fork starts at once where a new interpreter takes half a second, but is safe only with one thread.
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    context = multiprocessing.get_context("fork") if can_fork else None
    pool = ProcessPoolExecutor(workers, context=context, initializer=_become_worker, initargs=(os.getpid(),))
    # Workers inherit the blocked signal, so that Ctrl-C reaches this process alone, which then ends them.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        try:
            pool.submit(int)  # starts the workers, before there are any threads
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        yield pool
    finally:
        with warnings.catch_warnings(action="ignore"):  # about psutil, which is not needed
            pool.shutdown(kill_workers=True)


def _become_worker(parent: int) -> None:
    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=end_with_parent, daemon=True).start()
