"""Sorts a file's trees into runs as they stream past, and notices where a run starts again."""

import re
import zlib
from collections.abc import Iterable, Iterator

from gtp_cli.reading.records import Statement, TreeFile
from gtp_cli.treespace.runs import Run

_OPENING_TREES = 50
# As BEAST, MrBayes, RevBayes and others name their trees.
_STATE = re.compile(
    r"(?:(?:state|gen|generation|rep|iter|iteration|sample|cycle|tree)[\W_]*+)?([0-9]{1,18})", re.IGNORECASE
)


def in_runs(statements: Iterable[Statement], file: TreeFile) -> Iterator[Statement]:
    """Gives each its `turn`, and fills `file.runs`."""
    states: dict[Run, int] = {}
    last_number, run = 0, None
    for statement in statements:
        if (run := file.runs.get(statement.replicate)) is None:
            run = file.runs[statement.replicate] = Run(statement.replicate)
        run.found += statement.number - last_number  # a damaged tree keeps its place
        statement.turn, last_number = run.found, statement.number
        if len(run.opening) < _OPENING_TREES and isinstance(statement.body, bytes):
            run.opening.append(zlib.crc32(statement.body))
        if run.restart is None and file.second_document:
            run.restart = _restart(file.at_line(file.second_document), "a second #NEXUS begins here")
        if run.restart is None and (named := _STATE.fullmatch(statement.name or "")):
            if (state := int(named[1])) < states.get(run, 0):
                run.restart = _restart(statement.place, f"the state goes back from {states[run]} to {state}")
            states[run] = state
        yield statement
    if run is not None:
        run.found += file.found - last_number


def _restart(place: str, sign: str) -> tuple[str, str]:
    return place, (
        f"{sign}, as when a run restarts or files are joined. The file is taken as one chain, so a second "
        "burn-in stays in. Give each part as a file of its own."
    )
