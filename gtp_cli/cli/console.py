"""Standard error: notes, warnings, errors and the progress bar."""

import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any

from gtp_cli.reporting import Advance, Listener
from gtp_cli.text.names import printable

_SECONDS_BEFORE_BAR = 0.3
_SECONDS_BETWEEN_FRAMES = 0.1


def say(text: str) -> None:
    if sys.stderr is not None:
        with suppress(OSError):
            sys.stderr.write(text + "\n")
            sys.stderr.flush()


def _labelled(label: str, message: str) -> None:
    say(f"gtp: {label}: " + "\n".join(map(printable, message.split("\n"))))


def warning(message: str) -> None:
    _labelled("warning", message)


def error(message: str) -> None:
    _labelled("error", message)


class Terminal(Listener):
    """Shows all that the other layers report."""

    def __init__(self, quiet: bool, strict: bool) -> None:
        self.quiet, self.strict = quiet, strict
        self.warnings: list[str] = []
        self.notes: list[str] = []

    def note(self, message: str) -> None:
        self.notes.append(message)
        if not self.quiet:
            _labelled("note", message)

    def warn(self, message: str) -> None:
        self.warnings.append(message)
        warning(message)

    warn_before_error = warn

    def progress(self, action: str, total: int, unit: str) -> AbstractContextManager[Advance]:
        return _progress(action, total, unit, self.quiet)


@contextmanager
def _progress(action: str, total: int, unit: str, hidden: bool) -> Iterator[Advance]:
    """Yield a function that reports work done.

    On a terminal, a bar appears once the work has taken a moment.
    """
    if hidden or sys.stderr is None or not sys.stderr.isatty():
        yield lambda _: None
        return
    bar: Any = None
    done = 0
    next_frame = time.monotonic() + _SECONDS_BEFORE_BAR

    def advance(amount: int) -> None:
        nonlocal bar, done, next_frame
        done += amount
        if time.monotonic() >= next_frame and done < total:
            if bar is None:
                bar = _new_bar(unit)
                bar.add_task(action, total=total)
                bar.start()
            bar.update(bar.task_ids[0], completed=done, refresh=True)
            next_frame = time.monotonic() + _SECONDS_BETWEEN_FRAMES

    try:
        yield advance
    finally:
        if bar is not None:
            bar.stop()


def _new_bar(unit: str) -> Any:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeRemainingColumn

    # The bar is drawn from the calling thread, since a thread of rich's own would make it unsafe to fork.
    return Progress(
        "{task.description}",
        BarColumn(),
        TaskProgressColumn(),
        f"of {{task.total:,}} {unit},",
        TimeRemainingColumn(),
        "left",
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
