"""The one place where exceptions and signals become messages and exit codes."""

import gc
import io
import multiprocessing
import os
import signal
import sys
import warnings
from contextlib import suppress
from types import FrameType
from typing import NoReturn

from gtp_cli.cli import console
from gtp_cli.errors import GtpError


class _Stopped(BaseException):
    """Raised on Ctrl-C or SIGTERM, in place of KeyboardInterrupt, which click would turn into exit code 1."""


_signals_received: list[int] = []


def main() -> NoReturn:
    """Run `gtp` as a process: set up signals and warnings, run the command, and exit with its code."""
    if sys.platform == "win32":
        sys.exit("gtp does not run on Windows itself. Install it in WSL, the Windows Subsystem for Linux.")
    # The help has letters such as λ, which the terminal's encoding may lack.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Threads are joblib's to start. OpenBLAS's own would only slow the start and vary the last digits.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Files need no back end, and matplotlib fails on one that is not installed, such as a notebook's.
    os.environ.pop("MPLBACKEND", None)
    # joblib's threads make semaphores. Under any other start method (the default on macOS and from Python
    # 3.14) a helper process tracks those, and complains of them after a Ctrl-C.
    multiprocessing.set_start_method("fork", force=True)
    # Imports and reading make many lasting objects, which frequent collections would walk in vain.
    gc.set_threshold(100_000)
    for number in (signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
    warnings.showwarning = lambda message, *_, **__: console.warning(str(message))
    sys.unraisablehook = _stop_again
    code = 1
    with suppress(_Stopped):
        code = run_command()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_IGN)
    if _signals_received:
        # Files have been cleaned up. Threads that were cut short may hold locks that a usual exit waits for.
        if _signals_received[0] == signal.SIGINT and _is_on_a_terminal():
            # A shell ends its loop only for a command that dies of the signal.
            os.kill(os.getpid(), signal.SIGINT)
        os._exit(128 + _signals_received[0])
    gc.freeze()  # This spares the garbage collection at exit.
    sys.exit(code)


def _is_on_a_terminal() -> bool:
    """Return whether a standard stream is a terminal, or the process runs in the foreground of one."""
    if any(map(os.isatty, range(3))):
        return True
    with suppress(OSError), open("/dev/tty") as terminal:
        return os.tcgetpgrp(terminal.fileno()) == os.getpgrp()
    return False


def _stop(signal_number: int, _: FrameType | None) -> None:
    # A second signal during the clean-up ends the process at once.
    signal.signal(signal_number, signal.SIG_DFL)
    _signals_received.append(signal_number)
    raise _Stopped


def _stop_again(unraisable: "sys.UnraisableHookArgs") -> None:
    """Raise a stop again, a moment later, if it was raised inside a finalizer.

    Python drops such an exception, and the command would go on. This function is the `sys.unraisablehook`.
    """
    if not isinstance(unraisable.exc_value, _Stopped):
        # An object that the signal left half-built, such as a pool of threads, may fail in its finalizer.
        if not _signals_received:
            sys.__unraisablehook__(unraisable)
        return
    signal.signal(signal.SIGALRM, _stop)
    signal.setitimer(signal.ITIMER_REAL, 0.001)


def run_command() -> int:
    """Run the command of `sys.argv`, tell of any error, and return the exit code."""
    import click

    from gtp_cli.cli.group import gtp

    try:
        return int(gtp.main(prog_name="gtp", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except GtpError as error:
        console.error(str(error))
    except MemoryError:
        console.error("out of memory. Thin the trees with --every, lower --jobs, or use a larger machine.")
    except OSError as error:
        console.error(f"{f'{error.filename}: ' if error.filename else ''}{error.strerror or error}.")
    except Exception as error:
        if os.environ.get("GTP_DEBUG"):
            raise
        console.error(f"a fault in gtp itself: {error!r}. Please report it; GTP_DEBUG=1 shows where it is.")
    return 1
