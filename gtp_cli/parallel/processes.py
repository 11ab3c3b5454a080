"""Worker processes that start at once, and end with their parent or on its Ctrl-C.

The pool is the one behind joblib's default backend, used directly because the backend cannot fork, and
starting new interpreters takes as long as reading a thousand trees. Ask `maps.py` whether it may be used.
"""

import multiprocessing
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from multiprocessing import resource_tracker
from typing import Any

from joblib.externals.loky import ProcessPoolExecutor

from gtp_cli.errors import GtpError


class ProcessPool:
    def __init__(self, workers: int) -> None:
        # A new interpreter takes half a second to start, but a fork is safe only with one thread.
        can_fork = sys.platform == "linux" and threading.active_count() == 1
        if not can_fork:
            # It unblocks SIGINT as it starts, so it must not be left to start with the workers.
            resource_tracker.ensure_running()
        context = multiprocessing.get_context("fork") if can_fork else None
        self._pool = ProcessPoolExecutor(
            workers, context=context, initializer=_adopt, initargs=(os.getpid(),)
        )
        self._submitting = threading.Lock()
        self._latest: Future[Any] | None = None

    def __enter__(self) -> "ProcessPool":
        # Workers inherit the blocked signal, so that Ctrl-C reaches this process alone, which then ends them.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            self._latest = self._pool.submit(int)  # starts the workers, before there are any threads
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return self

    def call(self, function: Callable[[Any], Any], item: Any) -> Any:
        """From up to one thread for each worker. Waits for the result."""
        try:
            with self._submitting:
                self._latest = future = self._pool.submit(function, item)
            return future.result()
        except BrokenExecutor:
            raise GtpError("a worker process was lost, perhaps for lack of memory. Try --jobs 1.") from None

    def __exit__(self, *_: object) -> None:
        with self._submitting, warnings.catch_warnings(action="ignore"):  # about psutil, which is not needed
            # loky's thread fails with a traceback if it is shut down with a task that it has not yet seen.
            while self._latest and not (self._latest.running() or self._latest.done()):
                time.sleep(0.001)
            self._pool.shutdown(kill_workers=True)


def _adopt(parent: int) -> None:
    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=end_with_parent, daemon=True).start()
