"""One run of a sampler, to which burn-in and thinning apply."""

from dataclasses import dataclass, field


@dataclass(eq=False)
class Run:
    """A file, or the rows of one Replicate_ID in a table. A file that is named twice is two runs."""

    replicate: str | None = None
    found: int = 0  # trees, burn-in included
    opening: list[int] = field(default_factory=list)  # checksums of its first trees, as they are written
    restart: tuple[str, str] | None = None  # the place where it starts again, and the warning
    has_burnin: bool = False

    def label(self, file: str) -> str:
        return file if self.replicate is None else f"{file} run {self.replicate}"
