"""Sorts a file's trees into runs as they stream past, and notices where a run starts again."""

import re
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator

from gtp_cli.reading.flat_trees import Statement
from gtp_cli.reading.records import TreeFile
from gtp_cli.treespace.runs import Run

Runs = dict[str | None, Run]  # of one file, by Replicate_ID

_OPENING_TREES = 50
# A run is shuffled if its state goes back so often, and in this share of all steps. Restarts are far rarer.
_FEWEST_STEPS_BACK, _SHUFFLED = 3, 0.2
# Unlike tree_1 or rep1, these names can only be a sampler's: by their word, or by their round number.
_OF_A_SAMPLER = re.compile(r"(?:state|gen|iter|mcmc|cycle)|rep\.\d+00", re.IGNORECASE)
# The state in a tree's name: STATE_500 (BEAST), gen.500 or rep.500 (MrBayes), gen.500.{0} (ExaBayes),
# TREE_500 or 500 (RevBayes), t_500 (p4), tree.500.883.39 (BayesPhylogenies, with the likelihood).
_STATE = re.compile(
    r"((?:state|gen|generation|rep|iter|iteration|sample|cycle|step|mcmc|tree|t(?=_))[\W_]*+)?"
    r"([0-9]{1,18})(?(1)(?:[\W_].*)?)",
    re.IGNORECASE,
)


def in_runs(statements: Iterable[Statement], file: TreeFile, runs: Runs) -> Iterator[Statement]:
    """Yield the statements, each with its place in its MCMC run, and add the runs to `runs`."""
    states: dict[Run, int] = {}
    steps_back = Counter[Run]()
    last_number, run = 0, None
    for statement in statements:
        origin, body = statement
        if (run := runs.get(origin.replicate)) is None:
            run = runs[origin.replicate] = Run(origin.replicate)
        run.found += origin.number - last_number  # A damaged tree keeps its place.
        last_number = origin.number
        if len(run.opening) < _OPENING_TREES and body and isinstance(body, bytes):
            run.opening.append(zlib.crc32(body))
        if run.restart is None and file.second_document:
            run.restart = _restart(file.at_line(file.second_document), "a second #NEXUS begins here")
        if origin.name and (named := _STATE.fullmatch(origin.name)):
            run.is_chain |= file.format.endswith("(RevBayes)") or _OF_A_SAMPLER.match(origin.name) is not None
            if (state := int(named[2])) < states.get(run, 0):
                steps_back[run] += 1
                run.restart = run.restart or _restart(
                    origin.place, f"the state goes back from {states[run]} to {state}"
                )
            states[run] = state
        yield statement if origin.turn == run.found else Statement(origin._replace(turn=run.found), body)
    if run is not None:
        run.found += file.found - last_number
    for run, count in steps_back.items():
        if count >= max(_FEWEST_STEPS_BACK, _SHUFFLED * run.found):
            warning = (
                f"the states are out of order, and go back {count:,} times, as in a shuffled or sorted "
                "sample. Burn-in and the checks of a chain need the trees in the order of the run."
            )
            run.is_shuffled, run.restart = True, (run.label(file.label), warning)


def _restart(place: str, sign: str) -> tuple[str, str]:
    return place, (
        f"{sign}, as when a run restarts or files are joined. The file is taken as one chain, so a second "
        "burn-in stays in. Give each part as a file of its own."
    )
