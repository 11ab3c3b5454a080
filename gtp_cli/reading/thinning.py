"""Drops burn-in and thins while a file streams past, so that memory follows the trees that are kept."""

import os
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace

from gtp_cli.errors import GtpError
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.options import ReadOptions, thinning_step
from gtp_cli.reading.records import Statement, TreeFile

Reader = Callable[[TreeFile, Findings], Iterable[Statement]]

# Up to this much text is held while a file's trees are counted, to spare a second reading.
_HELD_BYTES = 8 * 2**20


def chosen_statements(
    read: Reader, file: TreeFile, options: ReadOptions, findings: Findings
) -> list[Statement]:
    burnin, every = options.burnin, options.every
    held: deque[Statement] = deque()
    # Which trees are thinned out may depend on their count, which is known only at the end.
    needs_count = options.thin_to is not None or (burnin.share > 0 and every > 1)
    can_reread = needs_count and file.path is not None and os.path.isfile(file.path)
    size = 0
    try:
        for statement in read(file, findings):
            if can_reread and isinstance(statement.body, bytes):
                size += len(statement.body)
            if size > _HELD_BYTES:
                held.clear()
            elif needs_count or (statement.number - burnin.count - 1) % every == 0:
                held.append(statement)
            while held and held[0].number <= burnin.of(statement.number):
                held.popleft()
    except GtpError as error:
        findings.error(str(error))
    file.burnt = burnin.of(file.found)
    if options.thin_to and (every := thinning_step(file.found - file.burnt, options.thin_to)) > 1:
        findings.note(
            f"long chains are thinned evenly to about {options.thin_to:,} trees each. --every 1 keeps them "
            f"all."
        )
    wanted = range(file.burnt + 1, file.found + 1, every)
    file.thinned = file.found - file.burnt - len(wanted)
    if size > _HELD_BYTES:
        return _read_again(read, file, wanted, is_sound=not findings.errors)
    return [statement for statement in held if statement.number in wanted]


def _read_again(read: Reader, file: TreeFile, wanted: range, is_sound: bool) -> list[Statement]:
    """All problems have been reported by the first reading. A running analysis may have added trees since."""
    chosen = []
    with suppress(GtpError):
        for statement in read(TreeFile(file.label, file.path), Findings(keep_going=True)):
            if statement.number in wanted:
                chosen.append(replace(statement, file=file))
            if statement.number >= wanted[-1]:
                break
    if is_sound and len(chosen) < len(wanted):
        raise GtpError(f"{file.label}: the file changed while it was read. Run the command again.")
    return chosen
