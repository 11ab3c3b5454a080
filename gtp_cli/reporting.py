"""The one channel by which any layer tells the user of errors, warnings, notes and progress.

They go to the current `Listener`. By default that passes on only warnings, as `GtpWarning`; the command line
has one that shows all. While input is read, `gathered` puts a `Findings` in between, to sum up repeats.
"""

import contextlib
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import Context, ContextVar
from dataclasses import dataclass, field
from typing import TypeVar

from gtp_cli.errors import GtpError, GtpWarning
from gtp_cli.text.phrases import listed

Item = TypeVar("Item")
Advance = Callable[[int], None]  # Such a function is told of each amount of work that is done.

_NOT_THE_CALLER = os.path.dirname(__file__) + os.sep, contextlib.__file__
_PLACES_SHOWN = 3


class Listener:
    """Receives what the other layers report. This one suits Python callers: it warns, raises, and no more."""

    strict = False  # whether a warning about the data is an error
    keeps_going = False  # whether reading goes on past errors
    errors: Sequence[str] = ()  # those so far, if it keeps them
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()

    @property
    def by_kind(self) -> dict[str, str]:
        """The warnings so far by their kind. Only a listener that gathers them has any."""
        return {}

    def note(self, message: str) -> None:
        """Pass on a remark that needs no action. Python callers get no notes."""

    def note_once(self, kind: str, message: str) -> None:
        self.note(message)

    def warn(self, message: str) -> None:
        frame, level = sys._getframe(), 1  # noqa: SLF001
        while frame.f_back and frame.f_code.co_filename.startswith(_NOT_THE_CALLER):
            frame, level = frame.f_back, level + 1
        warnings.warn(message, GtpWarning, stacklevel=level)

    def warn_at(self, kind: str, place: str, message: str) -> None:
        warn_about_data(f"{place}: {message}")

    def warn_before_error(self, message: str) -> None:
        """Pass on a warning that came before an error.

        Python callers get the error alone, since their filters might raise the warning in its place.
        """

    def error(self, message: str) -> None:
        raise GtpError(message)

    def progress(self, action: str, total: int, unit: str) -> AbstractContextManager[Advance]:
        return nullcontext(lambda _: None)


@dataclass
class _Repeated:
    message: str
    other_places: list[str] = field(default_factory=list)
    others: int = 0

    def __str__(self) -> str:
        also = listed(self.other_places, total=self.others)
        if not also:
            return self.message
        return f"{self.message} The same in {self.others + 1:,} places in all, also at {also}."


class Findings(Listener):
    """A listener that collects the errors, warnings and notes on the input.

    Warnings of one kind are kept as one, with a count.
    """

    def __init__(self, keeps_going: bool = False) -> None:
        self.keeps_going = keeps_going
        self.errors: list[str] = []
        self.notes: list[str] = []
        self._repeated: dict[str, _Repeated] = {}
        self._kinds_noted: set[str] = set()
        self._outer = listener()

    @property
    def warnings(self) -> list[str]:  # type: ignore[override]
        return list(map(str, self._repeated.values()))

    @property
    def by_kind(self) -> dict[str, str]:
        return dict(zip(self._repeated, self.warnings, strict=True))

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def note_once(self, kind: str, message: str) -> None:
        if kind not in self._kinds_noted:
            self._kinds_noted.add(kind)
            self.note(message)

    def warn_at(self, kind: str, place: str, message: str) -> None:
        if (repeated := self._repeated.get(kind)) is None:
            self._repeated[kind] = _Repeated(f"{place}: {message}")
            return
        repeated.others += 1
        if len(repeated.other_places) < _PLACES_SHOWN:
            repeated.other_places.append(place)

    def error(self, message: str) -> None:
        if not self.keeps_going:
            raise GtpError(message)
        self.errors.append(message)

    def progress(self, action: str, total: int, unit: str) -> AbstractContextManager[Advance]:
        return self._outer.progress(action, total, unit)

    def make_warnings_errors(self) -> None:
        found, self._repeated = self.warnings, {}
        for warning in found:
            self.error(_strictly(warning))


_SILENT = Listener()
_listener = ContextVar("listener", default=_SILENT)


def listener() -> Listener:
    return _listener.get()


@contextmanager
def listening(new: Listener) -> Iterator[None]:
    token = _listener.set(new)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def gathered(strict: bool = False) -> Iterator[None]:
    """Hold back what the block reports, and pass it on at the end. If `strict`, a warning is an error."""
    findings = Findings()
    try:
        with listening(findings):
            yield
            if strict:
                findings.make_warnings_errors()
    except GtpError:
        for message in findings.warnings:
            listener().warn_before_error(message)  # The warning may explain the error.
        raise
    for message in findings.warnings:
        warn_about_data(message)
    for message in findings.notes:
        note(message)


def unheard(items: Iterator[Item]) -> Iterator[Item]:
    """Yield the items, and pass on nothing that is reported meanwhile.

    This is for input that is read again.
    """
    context = Context()
    context.run(_listener.set, Findings(keeps_going=True))
    while (item := context.run(next, items, None)) is not None:
        yield item


def note(message: str) -> None:
    listener().note(message)


def note_once(kind: str, message: str) -> None:
    """Give a note, unless the same reading has had one of this kind."""
    listener().note_once(kind, message)


def warn(message: str) -> None:
    """Warn of something about a result. Unlike `warn_about_data`, it is no error under --strict."""
    listener().warn(message)


def warn_at(kind: str, place: str, message: str) -> None:
    """Warn about a place in the input. While input is read, warnings of one `kind` are summed up in one."""
    listener().warn_at(kind, place, message)


def error(message: str) -> None:
    """Report an error in the input. This raises GtpError, unless the listener keeps going."""
    listener().error(message)


def refuse_if_strict(problem: str) -> None:
    if listener().strict:
        raise GtpError(problem)


def warn_about_data(message: str) -> None:
    """Warn of a doubt about the data, or raise it as an error under --strict."""
    refuse_if_strict(_strictly(message))
    warn(message)


def _strictly(warning: str) -> str:
    return f"{warning} With --strict this is an error."


def progress(action: str, total: int, unit: str, hidden: bool = False) -> AbstractContextManager[Advance]:
    """Return a context that yields a function for reporting the work done, out of `total`.

    It should be `hidden` while results go to the terminal, where a bar would be mixed into them.
    """
    return (_SILENT if hidden else listener()).progress(action, total, unit)
