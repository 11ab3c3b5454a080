"""Drops burn-in and thins while a file streams past, so that memory follows the trees that are kept."""

import os
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.flat_trees import Statement
from gtp_cli.reading.options import Burnin, ReadOptions, thinning_note, thinning_step
from gtp_cli.reading.records import Origin, TreeFile
from gtp_cli.reading.runs import Runs, in_runs
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.runs import Run

Reader = Callable[[TreeFile], Iterable[Statement]]

# Up to this much text is held while a file's trees are counted, to spare a second reading.
_HELD_BYTES = 8 * 2**20


class Thinning(NamedTuple):
    """What burn-in and thinning have done to one file."""

    runs: Runs
    burnt: int
    thinned: int
    thinned_out: Iterable[Statement]  # by `thin_to` alone; the file may be read again for them
    skipped: Sequence[Origin] = ()  # all that are burnt or thinned out, if that list was asked for


def chosen_statements(
    read: Reader, file: TreeFile, options: ReadOptions, lists_skipped: bool = False
) -> tuple[list[Statement], Thinning]:
    """Return the trees that burn-in and thinning leave, in their order, and what became of the rest.

    A file of one tree is no run, so burn-in leaves that tree alone.
    """
    runs: Runs = {}
    seen: list[Origin] | None = [] if lists_skipped else None
    held = _first_reading(read, file, runs, options, seen)
    wanted = {name: _wanted(run, file, len(runs), options) for name, run in runs.items()}
    is_sound = not reporting.listener().errors

    def where(is_chosen: Callable[[int, range], bool]) -> Iterator[Statement]:
        for statement in _read_again(read, file, runs, is_sound) if held is None else held:
            if is_chosen(statement.origin.turn, wanted[statement.origin.replicate]):
                yield statement

    kept = list(where(lambda turn, turns: turn in turns)) if any(wanted.values()) else []
    burnt = sum(turns.start - 1 for turns in wanted.values())
    thinned = sum(run.found for run in runs.values()) - burnt - sum(map(len, wanted.values()))
    others = where(lambda turn, turns: turn >= turns.start and turn not in turns)
    skipped = [origin for origin in seen or () if origin.turn not in wanted[origin.replicate]]
    return kept, Thinning(runs, burnt, thinned, others if options.thin_to and thinned else (), skipped)


def _first_reading(
    read: Reader, file: TreeFile, runs: Runs, options: ReadOptions, seen: list[Origin] | None
) -> list[Statement] | None:
    """Count the trees, and return those that may be wanted, or None if they are too many to hold.

    The origin of every tree is added to `seen`, if that is a list.
    """
    burnin, every = Burnin.parse(options.burnin), options.every
    held: dict[str | None, deque[Statement]] = defaultdict(deque)
    # Which trees are thinned out may depend on their count, which is known only at the end.
    needs_count = options.thin_to is not None or (burnin.share > 0 and every > 1)
    can_reread = needs_count and file.path is not None and os.path.isfile(file.path)
    size, has_burnin, first = 0, burnin != Burnin(), list[Statement]()
    try:
        for statement in in_runs(read(file), file, runs):
            origin, body = statement
            first = first or [statement]
            if seen is not None:
                seen.append(origin)
            own = held[origin.replicate]
            if can_reread and isinstance(body, bytes):
                size += len(body)
            if size > _HELD_BYTES:
                own.clear()
            elif needs_count or (origin.turn - burnin.count - 1) % every == 0:
                own.append(statement)
            while has_burnin and own and own[0].origin.turn <= burnin.of(origin.turn):
                own.popleft()
    except GtpError as error:
        reporting.error(str(error))
    if file.found == 1:
        return first
    return None if size > _HELD_BYTES else sorted(chain(*held.values()), key=attrgetter("origin.number"))


def _wanted(run: Run, file: TreeFile, runs: int, options: ReadOptions) -> range:
    """Return the places in an MCMC run, from 1, of the trees that burn-in and thinning leave."""
    burnt, every = Burnin.parse(options.burnin).of(run.found) if file.found > 1 else 0, options.every
    if options.thin_to and (every := thinning_step(run.found - burnt, options.thin_to)) > 1:
        reporting.note(thinning_note(options.thin_to))
    wanted = range(burnt + 1, run.found + 1, every)
    run.has_burnin = burnt > 0
    if run.has_burnin and run.restart:
        reporting.warn_at("restart", *run.restart)
    if not wanted and runs > 1:
        reporting.error(
            f"{run.label(file.label)}: no trees are left of {counted(run.found, 'tree')}. Lower --burnin."
        )
    return wanted


def _read_again(read: Reader, file: TreeFile, runs: Runs, is_sound: bool) -> Iterator[Statement]:
    """Yield a file's trees a second time, and only as many as the first reading found.

    A running analysis may have added trees since. All problems have been reported by the first reading.
    """
    again, left = TreeFile(file.label, file.path), {name: run.found for name, run in runs.items()}
    with suppress(GtpError):
        for origin, body in reporting.unheard(in_runs(read(again), again, {})):
            if left.get(origin.replicate):
                left[origin.replicate] -= 1
                yield Statement(origin._replace(file=file), body)
            if not any(left.values()):
                return
    if is_sound:
        raise GtpError(f"{file.label}: the file changed while it was read. Run the command again.")
