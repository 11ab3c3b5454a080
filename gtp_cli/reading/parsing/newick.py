"""Parses tree statements with DendroPy, in several processes when there are many."""

import gc
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from dendropy.dataio.newickreader import NewickReader
from dendropy.utility.error import DataParseError

from gtp_cli.parallel.maps import jobs_worth_using, map_in_processes
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.labels import as_text
from gtp_cli.reading.limits import MOST_NODES
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.parsing import stand_ins
from gtp_cli.reading.parsing.dialect import UnreadableError, tidy
from gtp_cli.reading.records import RawTree, Statement
from gtp_cli.reading.sources.lexer import scan_tree
from gtp_cli.reading.support import label_in, support_in

_PLAIN = ReadOptions()
_CHUNK_BYTES = 100_000
_SECONDS_A_LEAF = 5e-6


def parse_all(
    statements: Sequence[Statement], findings: Findings, jobs: int | None, options: ReadOptions = _PLAIN
) -> Iterator[tuple[Statement, RawTree]]:
    """Each statement with its tree, in order. A text is dropped once it is parsed, to save memory."""
    jobs = jobs_worth_using(jobs, _SECONDS_A_LEAF * sum(text.count(b",") for text in _texts_of(statements)))
    parse = partial(_parse_chunk, with_support=options.reads_support, field=options.support_field)
    texts = filter(None, map(_texts_of, by_size(statements, _CHUNK_BYTES)))
    with closing(map_in_processes(parse, texts, jobs)) as chunks:
        results = (result for chunk in chunks for result in chunk)
        for statement in statements:
            result = next(results) if isinstance(statement.body, bytes) else statement.body
            if result is None:
                continue
            statement.body = b""
            if isinstance(result, RawTree):
                if result.doubtful_length:
                    message = (
                        f"in '{result.doubtful_length}' the first number is read as the length, but it could "
                        f"be the support. If it is, remove the colon before it."
                    )
                    findings.warn("support first", statement.place, message)
                yield statement, result
            else:
                place = statement.file.at_tree(statement.number, (statement.line or 0) + result.lines_down)
                findings.error(f"{place}: {result.problem}")


def by_size(statements: Iterable[Statement], size: int) -> Iterator[list[Statement]]:
    """In groups that have about so many bytes of text."""
    group, held = [], 0
    for statement in statements:
        group.append(statement)
        held += len(statement.body) if isinstance(statement.body, bytes) else 0
        if held >= size:
            yield group
            group, held = [], 0
    if group:
        yield group


def _texts_of(statements: Iterable[Statement]) -> list[bytes]:
    return [statement.body for statement in statements if isinstance(statement.body, bytes)]


def _parse_chunk(
    texts: list[bytes], with_support: bool, field: str | None
) -> list[RawTree | UnreadableError]:
    reader = NewickReader(suppress_leaf_node_taxa=True, extract_comment_metadata=False)
    results: list[RawTree | UnreadableError] = []
    with _room_to_parse(depth=max(text.count(b"(") for text in texts)):
        for text in texts:
            try:
                results.append(_parse_one(text, reader, with_support, field))
            except UnreadableError as error:
                results.append(error.with_traceback(None))
    return results


def _parse(text: bytes, reader: Any) -> RawTree:
    tokens, labels, doubtful_length = tidy(as_text(text))
    try:
        nodes = stand_ins.parse(reader, tokens)
    except DataParseError as error:
        raise UnreadableError(
            f"this is not valid Newick: {error.message}. Mend or remove this tree."
        ) from None
    return RawTree(
        np.array([node.parent for node in nodes], np.int32),
        np.array([node.length for node in nodes]),
        np.array([node.index for node in nodes if node.is_leaf], np.int32),
        tuple(map(sys.intern, labels)),
        doubtful_length=doubtful_length,
    )


def _parse_one(text: bytes, reader: Any, with_support: bool, field: str | None) -> RawTree:
    """With support, the text still has its comments. Interior labels are read only where they may count."""
    ends: list[int] = []
    raw = _parse(scan_tree(text, 0, True, MOST_NODES, ends)[2] if with_support else text, reader)
    if not with_support:
        if not len(raw.one_child_nodes()):
            return raw
        scan_tree(text, 0, True, MOST_NODES, ends)
    # Each "," and ")" ends a node, whose own text follows the ")" before it, if there is one.
    support, labels = np.full(len(raw.parent), np.nan), [""] * len(raw.parent)
    parent, leaves, node = raw.parent.tolist(), iter(raw.leaves.tolist()), 0
    for before, end in pairwise([0, *ends]):
        if text.startswith(b")", before):
            node, own = parent[node], as_text(text[before + 1 : end])
            support[node], labels[node] = support_in(own, field), sys.intern(label_in(own))
        else:
            node = next(leaves)
    return raw._replace(support=support, inner_labels=tuple(labels))


@contextmanager
def _room_to_parse(depth: int) -> Iterator[None]:
    """DendroPy recurses once for each level. Since Python 3.11 such calls take heap, not C stack."""
    limit, collecting = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(limit + depth)
    gc.disable()  # nothing made here is cyclic, and collections would walk the whole deep stack
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        if collecting:
            gc.enable()
