"""Worker processes that start at once, and end with their parent or on its Ctrl-C.

joblib's own process pool does not serve. It cannot fork, and to start new interpreters takes as long as to
read a thousand trees. Its workers also share one pipe, so it waits for ever if one dies half-way through a
result. Here each has a pipe of its own, which ends when it does. `maps.py` knows if processes may be used.
"""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from gtp_cli.errors import GtpError

_STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM}
# Unlike Python's own way to start an interpreter, this does not run the caller's script again.
_NEW_INTERPRETER = f"""
import sys
pipe, parent, *sys.path = sys.argv[1:]
from {__name__} import Connection, serve
serve(Connection(int(pipe)), int(parent))
"""


@contextmanager
def process_pool(workers: int) -> Iterator[Callable[[Callable[[Any], Any], Any], Any]]:
    """A function that has a worker apply a function to an item. One thread for each worker may call it."""
    idle: SimpleQueue[Connection] = SimpleQueue()

    def call(function: Callable[[Any], Any], item: Any) -> Any:
        pipe = idle.get()
        try:
            pipe.send((function, item))
            result, error = pipe.recv()
        except (EOFError, OSError):
            raise GtpError("a worker process was lost, perhaps for lack of memory. Try --jobs 1.") from None
        finally:
            idle.put(pipe)
        if error is not None:
            raise error
        return result

    with ExitStack() as at_end:
        # Workers inherit the blocked signals, so that they never run this process's handlers.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
        try:
            for _ in range(workers):
                idle.put(_start_worker(at_end))
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        yield call


def _start_worker(at_end: ExitStack) -> Connection:
    ours, theirs = multiprocessing.Pipe()
    with theirs:  # held by the worker alone, so that its death is the end of the pipe
        if sys.platform == "linux" and threading.active_count() == 1:  # else a fork is not safe
            context = multiprocessing.get_context("fork")
            fork = context.Process(target=serve, args=(theirs, os.getpid()), daemon=True)
            fork.start()
            at_end.callback(fork.join)
            at_end.callback(fork.kill)
        else:
            arguments = map(str, [theirs.fileno(), os.getpid(), *sys.path])
            command = [sys.executable, "-c", _NEW_INTERPRETER, *arguments]
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()])
            at_end.callback(process.wait)
            at_end.callback(process.kill)
    return ours


def serve(pipe: Connection, parent: int) -> None:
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
                if not isinstance(error, GtpError):  # pickling drops the traceback
                    error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                answer = None, error
            pipe.send(answer)
