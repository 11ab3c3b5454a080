"""Drops burn-in and thins while a file streams past, so that memory follows the trees that are kept."""

import os
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from gtp_cli.errors import GtpError
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.options import ReadOptions, thinning_note, thinning_step
from gtp_cli.reading.records import Statement, TreeFile
from gtp_cli.reading.runs import in_runs
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.runs import Run

Reader = Callable[[TreeFile, Findings], Iterable[Statement]]

# Up to this much text is held while a file's trees are counted, to spare a second reading.
_HELD_BYTES = 8 * 2**20


class Chosen(NamedTuple):
    kept: list[Statement]  # in the order of the file
    thinned_out: Iterable[Statement]  # by `thin_to` alone; the file may be read again for them


def chosen_statements(read: Reader, file: TreeFile, options: ReadOptions, findings: Findings) -> Chosen:
    held = _first_reading(read, file, options, findings)
    wanted = {name: _wanted(run, file, options, findings) for name, run in file.runs.items()}

    def where(is_chosen: Callable[[int, range], bool]) -> Iterator[Statement]:
        return (
            statement
            for statement in (_read_again(read, file, not findings.errors) if held is None else held)
            if is_chosen(statement.turn, wanted[statement.replicate])
        )

    kept = list(where(lambda turn, turns: turn in turns)) if any(wanted.values()) else []
    if not (options.thin_to and file.thinned):
        return Chosen(kept, ())
    return Chosen(kept, where(lambda turn, turns: turn >= turns.start and turn not in turns))


def _first_reading(
    read: Reader, file: TreeFile, options: ReadOptions, findings: Findings
) -> list[Statement] | None:
    """Counts the trees, and gives those that may be wanted; or None if they are too many to hold."""
    burnin, every = options.burnin, options.every
    held: dict[Run, deque[Statement]] = defaultdict(deque)
    # Which trees are thinned out may depend on their count, which is known only at the end.
    needs_count = options.thin_to is not None or (burnin.share > 0 and every > 1)
    can_reread = needs_count and file.path is not None and os.path.isfile(file.path)
    size = 0
    try:
        for statement in in_runs(read(file, findings), file):
            own = held[statement.run]
            if can_reread and isinstance(statement.body, bytes):
                size += len(statement.body)
            if size > _HELD_BYTES:
                own.clear()
            elif needs_count or (statement.turn - burnin.count - 1) % every == 0:
                own.append(statement)
            while own and own[0].turn <= burnin.of(statement.turn):
                own.popleft()
    except GtpError as error:
        findings.error(str(error))
    return None if size > _HELD_BYTES else sorted(chain(*held.values()), key=lambda each: each.number)


def _wanted(run: Run, file: TreeFile, options: ReadOptions, findings: Findings) -> range:
    burnt, every = options.burnin.of(run.found), options.every
    if options.thin_to and (every := thinning_step(run.found - burnt, options.thin_to)) > 1:
        findings.note(thinning_note(options.thin_to))
    wanted = range(burnt + 1, run.found + 1, every)
    file.burnt += burnt
    file.thinned += run.found - burnt - len(wanted)
    run.has_burnin = burnt > 0
    if run.has_burnin and run.restart:
        findings.warn("restart", *run.restart)
    if not wanted and len(file.runs) > 1:
        findings.error(
            f"{run.label(file.label)}: no trees are left of {counted(run.found, 'tree')}. Lower --burnin."
        )
    return wanted


def _read_again(read: Reader, file: TreeFile, is_sound: bool) -> Iterator[Statement]:
    """All problems have been reported by the first reading. A running analysis may have added trees since."""
    again, left = TreeFile(file.label, file.path), {name: run.found for name, run in file.runs.items()}
    with suppress(GtpError):
        for statement in in_runs(read(again, Findings(keep_going=True)), again):
            if left.get(statement.replicate):
                left[statement.replicate] -= 1
                statement.file = file
                yield statement
            if not any(left.values()):
                return
    if is_sound:
        raise GtpError(f"{file.label}: the file changed while it was read. Run the command again.")
