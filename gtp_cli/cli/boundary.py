"""The one place where exceptions and signals become messages and exit codes."""

import gc
import os
import signal
import sys
import warnings
from types import FrameType
from typing import NoReturn

from gtp_cli.cli import console
from gtp_cli.errors import GtpError


class _Stopped(BaseException):
    """In place of KeyboardInterrupt, which click would turn into exit code 1."""

    def __init__(self, signal_number: int) -> None:
        self.code = 128 + signal_number


def main() -> NoReturn:
    # Threads are joblib's to start. OpenBLAS's own would only slow the start and vary the last digits.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Files need no back end, and matplotlib fails on one that is not installed, such as a notebook's.
    os.environ.pop("MPLBACKEND", None)
    # Imports and reading make many lasting objects, which frequent collections would walk in vain.
    gc.set_threshold(100_000)
    for number in (signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
    warnings.showwarning = lambda message, *_, **__: console.warning(str(message))
    try:
        code = _run()
    except _Stopped as stopped:
        code = stopped.code
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.freeze()  # spares the collection at exit
    sys.exit(code)


def _stop(signal_number: int, _: FrameType | None) -> None:
    # A second signal during the clean-up ends the process at once.
    signal.signal(signal_number, signal.SIG_DFL)
    raise _Stopped(signal_number)


def _run() -> int:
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
