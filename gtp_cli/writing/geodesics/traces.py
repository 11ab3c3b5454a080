"""The iterations that --trace adds to the description of a geodesic, as text or as JSON."""

import json
from collections.abc import Iterator
from typing import Any

from gtp_cli.text.phrases import counted
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.geodesics import Geodesic, SupportPair
from gtp_cli.treespace.trace import trace


def trace_as_text(geodesic: Geodesic, digits: int) -> str:
    return "".join(f"{line}\n" for line in _lines(geodesic, f".{digits}g"))


def _lines(geodesic: Geodesic, number_format: str) -> Iterator[str]:
    found = trace(geodesic)
    yield f"trace: {counted(found.subproblems, 'subproblem')} after the cut at common edges"
    yield f"cone path: length {found.cone_length:{number_format}}"
    for number, step in enumerate(found.iterations, 1):
        yield (
            f"iteration {number}, in subproblem {step.subproblem}: "
            f"cover weight {step.cover_weight:{number_format}}, length {step.length:{number_format}}"
        )
        for heading, pair in (("first", step.first), ("then ", step.second)):
            yield (
                f"  {heading} {counted(len(pair.dropped), 'edge')} dropped, {len(pair.added):,} added: "
                f"norm {pair.dropped_norm:{number_format}} gives way to "
                f"norm {pair.added_norm:{number_format}}"
            )
    yield "no cover weighs less than 1, so (P3) holds and this is the geodesic"


def trace_as_json(geodesic: Geodesic) -> str:
    found = trace(geodesic)
    iterations = [
        {
            "subproblem": step.subproblem,
            "cover_weight": step.cover_weight,
            "length": step.length,
            "first": _pair(geodesic.named_pair(step.first)),
            "second": _pair(geodesic.named_pair(step.second)),
        }
        for step in found.iterations
    ]
    record = {"subproblems": found.subproblems, "cone_length": found.cone_length, "iterations": iterations}
    return json.dumps(record, ensure_ascii=False, allow_nan=False)


def _pair(pair: SupportPair) -> dict[str, Any]:
    return {
        "lambda": pair.swap,
        "dropped_norm": pair.dropped_norm,
        "added_norm": pair.added_norm,
        "dropped": _edges(pair.dropped),
        "added": _edges(pair.added),
    }


def _edges(splits: dict[Split, float]) -> list[dict[str, Any]]:
    return [{"taxa": split, "length": length} for split, length in splits.items()]
