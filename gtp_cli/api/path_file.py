"""The geodesics of many pairs, written in order as they are found."""

from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING

from gtp_cli import reporting
from gtp_cli.api.path import geodesic
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.tiles import spans
from gtp_cli.errors import BadUsageError, GtpError
from gtp_cli.parallel.maps import jobs_worth_using, map_in_processes
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.geodesics import Geodesic, TooFewTaxaError
from gtp_cli.treespace.trees import Tree, Trees
from gtp_cli.writing import path_json, path_text
from gtp_cli.writing.output import Output

if TYPE_CHECKING:
    from gtp_cli.api.pictures import Picture

# Work is measured in taxa, summed over pairs: describing takes 1 to 10 microseconds for each.
_TAXA_PER_TASK = 2_000
_SECONDS_A_TAXON = 6e-6


@dataclass(frozen=True)
class PathRequest:
    """What is to be written for each pair."""

    format_name: str  # text, json or newick
    digits: int
    trace: bool
    fractions: tuple[float, ...]
    boundaries: bool

    @classmethod
    def of(
        cls,
        format_name: str | None,
        digits: int,
        trace: bool,
        at: tuple[float, ...],
        steps: int | None,
        boundaries: bool,
    ) -> "PathRequest":
        if not (at or steps or boundaries):
            return cls(format_name or "text", digits, trace, (), False)
        if format_name or trace:
            raise BadUsageError(
                "--at, --steps and --boundaries write Newick alone, so not with --format or --trace."
            )
        fractions = tuple(sorted({*at, *(step / steps for step in range(steps + 1))})) if steps else at
        return cls("newick", digits, trace, fractions, boundaries)

    def fractions_on(self, path: Geodesic) -> list[float]:
        return sorted({*self.fractions, *path.boundaries}) if self.boundaries else list(self.fractions)

    def __call__(self, pairs: list[tuple[Tree, Tree, bool]]) -> list[tuple[bytes, bool]]:
        """For two trees and whether one stands for a gap: the text, and whether they share enough taxa."""
        return [(text.encode(), exists) for text, exists in map(self._describe, pairs)]

    def _describe(self, pair: tuple[Tree, Tree, bool]) -> tuple[str, bool]:
        start, end, is_gap = pair
        if is_gap:
            return self._describe_missing(start, end, is_gap), True
        try:
            path = geodesic(start, end)
        except TooFewTaxaError:
            return self._describe_missing(start, end, is_gap), False
        if self.format_name == "newick":
            return "".join(path.at(fraction).newick() + "\n" for fraction in self.fractions_on(path)), True
        if self.format_name == "json":
            return path_json.describe(path, self.trace), True
        return path_text.describe(path, self.digits, self.trace), True

    def _describe_missing(self, start: Tree, end: Tree, is_gap: bool) -> str:
        if self.format_name == "text":
            return path_text.describe_missing(start.name, end.name, is_gap)
        return path_json.describe_missing(start.name, end.name) if self.format_name == "json" else ""


def save_paths(
    trees: Trees,
    pairing: Pairing,
    request: PathRequest,
    output: Output,
    picture: "Picture | None",
    jobs: int | None,
) -> None:
    if not pairing.count:
        raise GtpError(f"{trees.files[0]}: a path needs two trees, and this gives one. Name a second file.")
    if picture:
        if pairing.count > 1:
            raise GtpError(f"--plot draws one geodesic, not {pairing.count:,}. Give it exactly two trees.")
        drawn = geodesic(trees[0], trees[1])
        picture.geodesic(drawn, request.fractions_on(drawn), path_text.describe(drawn, request.digits, False))
    _write_all(trees, pairing, request, output, jobs)


def _write_all(
    trees: Trees, pairing: Pairing, request: PathRequest, output: Output, jobs: int | None
) -> None:
    each = list(trees)
    cost = len(trees.taxa) * max(1, len(request.fractions))
    tasks = (
        [(each[a], each[b], a in pairing.gaps) for a, b in pairing.pairs(span.start, span.stop)]
        for span in spans(pairing.count, max(1, _TAXA_PER_TASK // cost))
    )
    jobs = jobs_worth_using(jobs, pairing.count * cost * _SECONDS_A_TAXON)
    gap, missing = b"", 0
    with (
        reporting.progress("Describing", pairing.count, "pairs", output.is_terminal) as advance,
        closing(map_in_processes(request, tasks, jobs)) as results,
    ):
        for described in results:
            missing += sum(not exists for _, exists in described)
            if missing:
                problem = "a pair of trees shares fewer than 3 taxa, so it has no geodesic."
                reporting.refuse_if_strict(problem)
                if missing == pairing.count and request.format_name == "newick":
                    raise GtpError(problem)
            separator = b"\n" if request.format_name == "text" else b""
            output.write(gap + separator.join(text for text, _ in described))
            if output.is_closed:
                return
            gap = separator
            advance(len(described))
    if missing:
        reporting.warn(f"there is no geodesic for {counted(missing, 'pair')} with fewer than 3 shared taxa.")
