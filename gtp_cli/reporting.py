"""How any layer tells the user of its progress, and of things worth a note or a warning.

By default only warnings get through, as `GtpWarning`. The command line listens to all of them.
"""

import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

from gtp_cli.errors import GtpError, GtpWarning

Advance = Callable[[int], None]  # is told of each amount of work that is done

_PACKAGE_FOLDER = os.path.dirname(__file__) + os.sep


class Listener:
    strict = False  # whether a warning about the data is an error
    warnings: Sequence[str] = ()  # so far, if it keeps them
    notes: Sequence[str] = ()

    def note(self, message: str) -> None:
        """Python callers get no notes."""

    def warn(self, message: str) -> None:
        frame, level = sys._getframe(), 1  # noqa: SLF001
        while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE_FOLDER):
            frame, level = frame.f_back, level + 1
        warnings.warn(message, GtpWarning, stacklevel=level)

    def warn_before_error(self, message: str) -> None:
        """Python callers get the error alone, since their filters might raise the warning in its place."""

    def progress(self, action: str, total: int, unit: str) -> AbstractContextManager[Advance]:
        return nullcontext(lambda _: None)


_SILENT = Listener()
_listener = ContextVar("listener", default=_SILENT)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def note(message: str) -> None:
    _listener.get().note(message)


def warn(message: str) -> None:
    _listener.get().warn(message)


def told_so_far() -> tuple[Sequence[str], Sequence[str]]:
    """The warnings and the notes, for a page to repeat."""
    return _listener.get().warnings, _listener.get().notes


def warn_before_error(message: str) -> None:
    _listener.get().warn_before_error(message)


def refuse_if_strict(problem: str) -> None:
    if _listener.get().strict:
        raise GtpError(problem)


def warn_about_data(message: str) -> None:
    refuse_if_strict(f"{message} With --strict this is an error.")
    warn(message)


def progress(action: str, total: int, unit: str, hidden: bool = False) -> AbstractContextManager[Advance]:
    """Hide it while results go to the terminal, where a bar would be mixed into them."""
    return (_SILENT if hidden else _listener.get()).progress(action, total, unit)
