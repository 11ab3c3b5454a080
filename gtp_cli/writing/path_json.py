"""A geodesic as one line of JSON, in full. The schema is in docs/reference.md."""

import json
from typing import Any

from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.geodesics import Geodesic, SupportPair
from gtp_cli.treespace.trace import trace

SCHEMA_VERSION = 1


def describe(geodesic: Geodesic, with_trace: bool) -> str:
    start = geodesic.start
    common = geodesic.named_edges(0, geodesic.route.common.tolist())
    lengths_in_b = geodesic.route.b.length[geodesic.route.partner[geodesic.route.common]].tolist()
    record = {
        **_heading(start.name, geodesic.end.name, geodesic.length),
        "rooted": start.rooted,
        "leaf_edges": start.space.leaf_edges,
        "taxa": start.taxa,
        "squared_parts": geodesic.squared_parts,
        "support": [_pair(pair) for pair in geodesic.support],
        "common": [
            {"taxa": split, "length_a": length_a, "length_b": length_b}
            for (split, length_a), length_b in zip(common.items(), lengths_in_b, strict=True)
        ],
        "unopposed": {
            "dropped": _edges(geodesic.named_edges(0, geodesic.route.only_a)),
            "added": _edges(geodesic.named_edges(1, geodesic.route.only_b)),
        },
    }
    if with_trace:
        record["trace"] = _trace(geodesic)
    return _line(record)


def describe_missing(start: str, end: str) -> str:
    return _line(_heading(start, end, None))


def _heading(start: str, end: str, distance: float | None) -> dict[str, Any]:
    return {"schema_version": SCHEMA_VERSION, "tree_a": start, "tree_b": end, "distance": distance}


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


def _trace(geodesic: Geodesic) -> dict[str, Any]:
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
    return {"subproblems": found.subproblems, "cone_length": found.cone_length, "iterations": iterations}


def _line(record: dict[str, Any]) -> str:
    return json.dumps(record, ensure_ascii=False, allow_nan=False) + "\n"
