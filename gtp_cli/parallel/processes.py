"""Worker processes that start at once, and end with their parent or on its Ctrl-C.

joblib's default backend cannot fork, and starting new interpreters takes as long as reading a thousand trees.
Its pool also shares one pipe among the workers, and waits for ever if one dies half-way through a result.
Here each worker has a pipe of its own, which ends when it does. `maps.py` knows if processes may be used.
"""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from joblib.externals.loky.backend import get_context

from gtp_cli.errors import GtpError

_STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM}


class ProcessPool:
    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._processes: list[Any] = []
        self._idle: SimpleQueue[Connection] = SimpleQueue()

    def __enter__(self) -> "ProcessPool":
        # A new interpreter takes half a second to start, but a fork is safe only with one thread.
        if sys.platform == "linux" and threading.active_count() == 1:
            context: Any = multiprocessing.get_context("fork")
        else:
            context = get_context("loky")  # unlike Python's own, it does not run the caller's script again
            # It unblocks SIGINT as it starts, so it must not be left to start with the workers.
            resource_tracker.ensure_running()
        # Workers inherit the blocked signals, so that they never run this process's handlers.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
        try:
            try:
                for _ in range(self._workers):
                    self._start_worker(context)
            finally:
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        except BaseException:
            self.__exit__()
            raise
        return self

    def _start_worker(self, context: Any) -> None:
        ours, theirs = multiprocessing.Pipe()
        with theirs:  # held by the worker alone, so that its death is the end of the pipe
            process = context.Process(target=_serve, args=(theirs, os.getpid()), daemon=True)
            process.start()
        self._processes.append(process)
        self._idle.put(ours)

    def call(self, function: Callable[[Any], Any], item: Any) -> Any:
        """From up to one thread for each worker. Waits for the result."""
        pipe = self._idle.get()
        try:
            pipe.send((function, item))
            result, error = pipe.recv()
        except (EOFError, OSError):
            raise GtpError("a worker process was lost, perhaps for lack of memory. Try --jobs 1.") from None
        finally:
            self._idle.put(pipe)
        if error is not None:
            raise error
        return result

    def __exit__(self, *_: object) -> None:
        for process in self._processes:
            if process.exitcode is None:
                with suppress(ProcessLookupError):
                    os.kill(process.pid, signal.SIGKILL)
        for process in self._processes:
            process.join()


def _serve(pipe: Connection, parent: int) -> None:
    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then ends the workers
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
    threading.Thread(target=end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError, MemoryError):  # the parent is gone, or will tell of the loss
        while True:
            function, item = pipe.recv()
            answer: tuple[Any, Exception | None]
            try:
                answer = function(item), None
            except Exception as error:
                answer = None, error
            pipe.send(answer)
