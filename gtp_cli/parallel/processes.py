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
    """Start the workers, and yield `call(function, item)`, which has an idle worker apply the function.

    As many threads may call it at once as there are workers.
    """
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
    """Start one worker, and return the pipe to it. The worker is killed when `at_end` closes."""
    ours, theirs = multiprocessing.Pipe()
    with theirs:  # Only the worker may hold this end, so that its death closes the pipe.
        # A fork is safe only on Linux, and only while there is one thread.
        if sys.platform == "linux" and threading.active_count() == 1:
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
    """Run a worker, which answers each (function, item) with (result, error) until the parent ends."""

    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then ends the workers.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
    threading.Thread(target=end_with_parent, daemon=True).start()
    # After any of these errors the parent is gone, or will itself tell of the loss.
    with suppress(EOFError, OSError, MemoryError):
        while True:
            function, item = pipe.recv()
            answer: tuple[Any, Exception | None]
            try:
                answer = function(item), None
            except Exception as error:
                if not isinstance(error, GtpError):  # Pickling drops the traceback, so it is kept as a note.
                    error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                answer = None, error
            pipe.send(answer)
