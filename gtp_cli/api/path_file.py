"""The geodesics of many pairs, written in order as they are found."""

import json
import threading
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gtp_cli import reporting
from gtp_cli.api.trees import read_or_refuse
from gtp_cli.batch.pairing import Pairing, pairing_of
from gtp_cli.batch.tiles import spans
from gtp_cli.errors import BadUsageError, GtpError
from gtp_cli.parallel.maps import Task, jobs_worth_using, map_in_processes, run_in_threads
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.options import ReadOptions
from gtp_cli.text.buffer import Labels
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.geodesics import Geodesic, TooFewTaxaError
from gtp_cli.treespace.newick import leaf_label, quote_name
from gtp_cli.treespace.trees import Tree, Trees
from gtp_cli.writing.geodesics.json_lines import JsonWriter
from gtp_cli.writing.geodesics.newick import TreesWriter
from gtp_cli.writing.geodesics.spelling import Spelling
from gtp_cli.writing.geodesics.text import TextWriter
from gtp_cli.writing.geodesics.traces import trace_as_json, trace_as_text
from gtp_cli.writing.geodesics.tsv import HEADER, TsvWriter
from gtp_cli.writing.geodesics.writer import GeodesicWriter
from gtp_cli.writing.output import Output

if TYPE_CHECKING:
    from gtp_cli.api.pictures import Picture

_WRITERS: dict[str, type[GeodesicWriter]] = {
    "text": TextWriter,
    "summary": TextWriter,
    "json": JsonWriter,
    "tsv": TsvWriter,
    "newick": TreesWriter,
}
# A tile takes long beside joblib's overhead, but is short to wait for after Ctrl-C, and its text is small.
_SECONDS_A_TILE = 0.01
_LEAVES_A_CHUNK = 100_000  # These make about 3 MB of Newick.
_MOST_EDGES_ON_A_TERMINAL = 10
_ALL_EDGES = 2**31 - 1


@dataclass(frozen=True)
class PathRequest:
    """What is to be written for each pair."""

    format_name: str  # a key of _WRITERS
    digits: int
    trace: bool = False
    fractions: tuple[float, ...] = ()
    boundaries: bool = False
    is_default: bool = False  # whether the user has left the choice of the text or the summary to gtp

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
        """Make the request from the command's options, and refuse those that do not go together."""
        if trace and format_name == "tsv":
            raise BadUsageError("a table has no room for --trace. Use --format text or json.")
        if trace and format_name == "summary":
            raise BadUsageError("a summary has no room for --trace. Use --format text or json.")
        if not (at or steps or boundaries):
            return cls(format_name or "text", digits, trace, is_default=not (format_name or trace))
        if format_name or trace:
            raise BadUsageError(
                "--at, --steps and --boundaries write Newick alone, so not with --format or --trace."
            )
        evenly_spaced = [step / steps for step in range(steps + 1)] if steps else []
        fractions = tuple(sorted({*at, *evenly_spaced})) if steps or boundaries else at
        return cls("newick", digits, trace, fractions, boundaries)

    def seconds_a_pair(self, taxa: int) -> float:
        """Estimate roughly how long it takes to describe a geodesic between trees of so many taxa."""
        trees_written = len(self.fractions) + (taxa // 8 if self.boundaries else 0)
        by_format = {"tsv": 0, "newick": 100 * trees_written}.get(self.format_name, 600)
        nanoseconds_a_taxon = 60 + taxa / 2 + by_format + (6000 if self.trace else 0)
        return 1e-9 * nanoseconds_a_taxon * taxa

    def chunks_a_pair(self, taxa: int) -> int:
        """Return into how many chunks the trees along one geodesic are cut, so that each chunk is small."""
        most_trees = len(self.fractions) + taxa * self.boundaries
        return max(1, min(most_trees, most_trees * taxa // _LEAVES_A_CHUNK))

    def most_listed_edges(self, is_terminal: bool) -> int:
        """Return how many dropped and added edges the text may list, before it gives only the summary."""
        if self.format_name == "summary":
            return 0
        return _MOST_EDGES_ON_A_TERMINAL if self.is_default and is_terminal else _ALL_EDGES


def save_paths(
    inputs: Sequence[Input],
    reading: ReadOptions,
    request: PathRequest,
    output: Output,
    picture: "Picture | None",
    jobs: int | None,
) -> None:
    """Read the trees, write the description of each pair, and draw the geodesic if a picture is wanted."""
    may_name_support = len(inputs) <= 2 and reading.min_support is None and request.format_name != "newick"
    sample = read_or_refuse(inputs, replace(reading, looks_for_support=may_name_support), jobs)
    trees, has_support = sample.trees, any(file.has_support for file in sample.files)
    assert trees is not None
    pairing = pairing_of(trees, sample.rows, inputs[0].keeps_gaps)
    del sample  # It holds the trees in several other forms.
    if not pairing.count:
        raise GtpError(f"{trees.files[0]}: a path needs two trees, and this gives one. Name a second file.")
    if picture:
        _draw(trees, pairing, request, picture)
    swaps = _write_descriptions(trees, pairing, request, output, jobs)
    if pairing.count == 1 and swaps and has_support and may_name_support:
        reporting.note(
            "these trees have support values, and some of their conflicts may be weakly supported. To see "
            "only the others, add a limit such as --min-support 70%."
        )


def _write_descriptions(
    trees: Trees, pairing: Pairing, request: PathRequest, output: Output, jobs: int | None
) -> int:
    """Write the description of each pair, and return the number of swaps in all the pairs written."""
    without_geodesic = all_swaps = 0
    with (
        reporting.progress("Describing", pairing.count, "pairs", output.is_terminal) as advance,
        closing(_described_tiles(trees, pairing, request, jobs, output.is_terminal)) as tiles,
    ):
        for span, text, too_few_taxa, swaps in tiles:
            without_geodesic, all_swaps = without_geodesic + too_few_taxa, all_swaps + swaps
            if without_geodesic:
                problem = "a pair of trees shares fewer than 3 taxa, so it has no geodesic."
                reporting.refuse_if_strict(problem)
                if without_geodesic == pairing.count and request.format_name == "newick":
                    raise GtpError(problem)
            output.write(text)
            if output.is_closed:
                return all_swaps
            advance(len(span))
    if without_geodesic:
        reporting.warn(
            f"there is no geodesic for {counted(without_geodesic, 'pair')} with fewer than 3 shared taxa."
        )
    return all_swaps


def _draw(trees: Trees, pairing: Pairing, request: PathRequest, picture: "Picture") -> None:
    if pairing.count > 1:
        raise GtpError(f"--plot draws one geodesic, not {pairing.count:,}. Give it exactly two trees.")
    path = Geodesic(trees[0], trees[1])
    fractions = sorted({*request.fractions, *path.boundaries}) if request.boundaries else request.fractions

    def described(format_name: str) -> str:
        (tile,) = _described_tiles(trees, pairing, PathRequest(format_name, request.digits), 1, False)
        return tile.text.decode()

    picture.geodesic(path, fractions if request.format_name == "newick" else None, described)


class _DescribedTile(NamedTuple):
    span: range  # of its pairs
    text: bytes
    too_few_taxa: int  # how many of its pairs have no geodesic for that reason
    swaps: int  # in all of its pairs


def _described_tiles(
    trees: Trees, pairing: Pairing, request: PathRequest, jobs: int | None, is_terminal: bool
) -> Generator[_DescribedTile, None, None]:
    """Describe all pairs, a tile at a time and in order. The texts together are the whole output."""
    seconds = request.seconds_a_pair(trees.forest.most_taxa)
    chunks = request.chunks_a_pair(trees.forest.most_taxa)
    tiles = partial(spans, pairing.count, max(1, int(_SECONDS_A_TILE / seconds)) if chunks == 1 else 1)
    jobs = jobs_worth_using(jobs, pairing.count * seconds)
    spelling, stop, of_thread = _spelling(trees, request, is_terminal), threading.Event(), threading.local()

    def describe(span: range, traces: list[bytes] | None = None, chunk: int = 0) -> _DescribedTile:
        if not hasattr(of_thread, "writer"):
            of_thread.writer = _WRITERS[request.format_name](trees.forest, trees.space, spelling, stop)
        is_gap = np.zeros(len(span), bool)
        is_gap[pairing.gaps_in(span)] = True
        strips = pairing.strips(span.start, span.stop)
        text, *counts = of_thread.writer.write(strips, is_gap, traces and Labels(traces), (chunk, chunks))
        if chunk:  # The pair was counted with its first chunk.
            return _DescribedTile(range(0), text, 0, 0)
        return _DescribedTile(span, text if span.start else _at_start(text, request), *counts)

    if not request.trace:
        calls = (partial(describe, span, chunk=chunk) for span in tiles() for chunk in range(chunks))
        yield from run_in_threads(map(Task, calls), jobs, stop)
        return
    # The iterations are rebuilt in Python, which holds the GIL, so they need processes.
    each = list(trees)
    tasks = ([(each[a], each[b]) for a, b in pairing.pairs(span.start, span.stop)] for span in tiles())
    with closing(map_in_processes(partial(_traces, request), tasks, jobs)) as traces:
        yield from map(describe, tiles(), traces)


def _at_start(text: bytes, request: PathRequest) -> bytes:
    """Fit the first tile's text for the start of the output: with a table's header, and no empty line."""
    return HEADER + text if request.format_name == "tsv" else text.removeprefix(b"\n")


def _spelling(trees: Trees, request: PathRequest, is_terminal: bool) -> Spelling:
    names: Iterable[str] = trees.names
    taxa = map(leaf_label if request.format_name == "newick" else quote_name, trees.taxa)
    if request.format_name == "json":
        as_json = json.JSONEncoder(ensure_ascii=False).encode
        names, taxa = map(as_json, trees.names), map(as_json, trees.taxa)
    return Spelling(
        Labels([name.encode() for name in names]),
        Labels([taxon.encode() for taxon in taxa]),
        request.digits,
        np.array(request.fractions, np.float64),
        request.boundaries,
        request.most_listed_edges(is_terminal),
    )


def _traces(request: PathRequest, pairs: list[tuple[Tree, Tree]]) -> list[bytes]:
    """Return the iterations of each pair, ready to write. They are empty for a pair with no geodesic."""
    traces = [b""] * len(pairs)
    for place, pair in enumerate(pairs):
        with suppress(TooFewTaxaError):
            path = Geodesic(*pair)
            text = (
                trace_as_json(path) if request.format_name == "json" else trace_as_text(path, request.digits)
            )
            traces[place] = text.encode()
    return traces
