"""Collects what is wrong with the input."""

from dataclasses import dataclass, field

from gtp_cli.errors import GtpError
from gtp_cli.text.phrases import listed

_PLACES_SHOWN = 3


@dataclass
class _Repeated:
    message: str
    other_places: list[str] = field(default_factory=list)
    others: int = 0


class Findings:
    """Errors are raised at once, unless `keep_going`. A warning is given once for each kind, with a count."""

    def __init__(self, keep_going: bool = False, is_brief: bool = False) -> None:
        self.keep_going = keep_going
        self.is_brief = is_brief  # whether many errors of one kind are summed up in the first
        self.errors: list[str] = []
        self.notes: list[str] = []
        self._warnings: dict[str, _Repeated] = {}

    def error(self, message: str) -> None:
        if not self.keep_going:
            raise GtpError(message)
        self.errors.append(message)

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def warn(self, kind: str, place: str, message: str) -> None:
        if (repeated := self._warnings.get(kind)) is None:
            self._warnings[kind] = _Repeated(f"{place}: {message}")
            return
        repeated.others += 1
        if len(repeated.other_places) < _PLACES_SHOWN:
            repeated.other_places.append(place)

    @property
    def warnings(self) -> list[str]:
        return [
            f"{warning.message} The same in {warning.others + 1:,} places in all, also at "
            f"{listed(warning.other_places, total=warning.others)}."
            if warning.others
            else warning.message
            for warning in self._warnings.values()
        ]

    def make_warnings_errors(self) -> None:
        warnings = self.warnings
        self._warnings.clear()
        for warning in warnings:
            self.error(f"{warning} With --strict this is an error.")
