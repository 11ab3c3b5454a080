"""One MCMC run, or another series of trees to which burn-in and thinning apply."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gtp_cli.text.file_names import short_file_names


@dataclass(eq=False)
class Run:
    """A file, or the rows of one Replicate_ID in a table. A file that is named twice is two runs."""

    replicate: str | None = None
    found: int = 0  # trees, burn-in included
    opening: list[int] = field(default_factory=list)  # checksums of its first trees, as they are written
    restart: tuple[str, str] | None = None  # the place where it starts again, and the warning
    is_shuffled: bool = False  # if so, the warning in `restart` says that
    has_burnin: bool = False
    is_chain: bool = False  # by the names of its trees

    def label(self, file: str) -> str:
        return _label(file, self.replicate)


def short_run_names(runs: Sequence[tuple[str, str | None]]) -> list[str]:
    """Return short names that tell runs apart, given each run's file and replicate."""
    files = short_file_names([file for file, _ in runs])
    return [_label(file, replicate) for file, (_, replicate) in zip(files, runs, strict=True)]


def _label(file: str, replicate: str | None) -> str:
    return file if replicate is None else f"{file} run {replicate}"
