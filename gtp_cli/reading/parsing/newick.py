"""Parses chunks of statements with DendroPy, in several processes when there are many."""

import gc
import sys
import threading
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import lru_cache, partial
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from dendropy.dataio.newickreader import NewickReader
from dendropy.utility.error import DataParseError

from gtp_cli.parallel.maps import jobs_worth_using, map_in_processes
from gtp_cli.reading.flat_trees import FlatTrees, Statement
from gtp_cli.reading.labels import as_text
from gtp_cli.reading.limits import MOST_NODES
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.parsing.dendropy_adapters import Builder
from gtp_cli.reading.parsing.dialect import UnreadableError, tidy
from gtp_cli.reading.parsing.plain import plain_tokens
from gtp_cli.reading.records import Origin, Remark
from gtp_cli.reading.sources.lexer import scan_tree
from gtp_cli.reading.support import label_in, support_in

_SHALLOW = 300  # Python's usual recursion limit is enough for a tree with so many levels.
_turn = threading.Lock()
_CHUNK_BYTES = 200_000
_SECONDS_A_LEAF = 3e-6
_STUMP = ["(", "x", ")", ";"], ["?"]  # These tokens and labels hold the place of a tree that cannot be read.


class Chunk(NamedTuple):
    trees: FlatTrees
    remarks: list[Remark]
    size: int  # of its text, in bytes


class _Texts(NamedTuple):
    bodies: list[bytes | FlatTrees]
    with_labels: bool  # of all interior nodes


def jobs_for(leaves: int, jobs: int | None) -> int | None:
    return jobs_worth_using(jobs, _SECONDS_A_LEAF * leaves)


def parsed(
    statements: Iterable[Statement], options: ReadOptions, jobs: int | None
) -> Generator[Chunk, None, None]:
    """Yield the parsed trees chunk by chunk, in order.

    Only a few chunks are taken from `statements` ahead of those that are asked for.
    """
    # The origins stay in this process, and only the texts go to the workers.
    waiting: deque[Sequence[Origin]] = deque()

    def texts() -> Iterator[_Texts]:
        for group in _in_chunks(statements):
            waiting.append([statement.origin for statement in group])
            with_labels = options.sampled_ancestors or any(origin.marks.has_phi for origin in waiting[-1])
            yield _Texts([statement.body for statement in group], with_labels)

    parse = partial(_parse, with_support=options.reads_support, field=options.support_key)
    with closing(map_in_processes(parse, texts(), jobs)) as chunks:
        for chunk in chunks:
            yield chunk._replace(trees=_with_origins(chunk.trees, waiting.popleft()))


def _in_chunks(statements: Iterable[Statement]) -> Iterator[list[Statement]]:
    for _, alike in groupby(statements, lambda statement: type(statement.body)):
        group, size = [], 0
        for statement in alike:
            group.append(statement)
            size += len(statement.body)
            if size >= _CHUNK_BYTES:
                yield group
                group, size = [], 0
        if group:
            yield group


def _with_origins(trees: FlatTrees, origins: Sequence[Origin]) -> FlatTrees:
    """Attach the origins to parsed trees, and the roots' labels, which stood outside the parsed text."""
    roots = [tree for tree, origin in enumerate(origins) if origin.root_label]
    label = trees.label.copy()
    label[trees.start[roots]] = len(trees.words) + np.arange(len(roots))
    words = [*trees.words, *(origins[tree].root_label for tree in roots)]
    return replace(trees, origins=origins, label=label, words=words)


def _parse(given: _Texts, with_support: bool, field: str | None) -> Chunk:
    """Parse one chunk of trees. If support is wanted, the texts still have their comments."""
    bodies, with_labels = given
    texts = [body for body in bodies if isinstance(body, bytes)]
    if not texts:
        trees = FlatTrees.joined([body for body in bodies if isinstance(body, FlatTrees)])
        return Chunk(trees if with_support else replace(trees, support=np.zeros(0)), [], 0)
    bare = [scan_tree(text, 0, True, MOST_NODES)[2] for text in texts] if with_support else texts
    trees, remarks = _through_dendropy(bare)
    labelled: Iterable[int] = range(len(trees))
    # Interior labels then count only as signs of ancestors or networks, so few trees need theirs.
    if not (with_support or with_labels):
        with_marks = (tree for tree, text in enumerate(texts) if b"#" in text)
        labelled = sorted({*trees.trees_with(trees.shape().children == 1), *with_marks})
    unreadable = {remark.tree for remark in remarks if not remark.warning}
    trees = _with_interior(trees, {tree: texts[tree] for tree in labelled if tree not in unreadable}, field)
    return Chunk(
        trees if with_support else replace(trees, support=np.zeros(0)), remarks, sum(map(len, texts))
    )


def _through_dendropy(texts: list[bytes]) -> tuple[FlatTrees, list[Remark]]:
    """Have DendroPy parse each text. A tree that cannot be read gets a remark, and a stump in its place."""
    clades, remarks = [text.count(b"(") for text in texts], []
    builder = Builder(sum(clades) + sum(text.count(b",") for text in texts) + 2 * len(texts))
    reader = NewickReader(suppress_leaf_node_taxa=True, extract_comment_metadata=False)
    with _deep_recursion(depth=max(clades)):
        for tree, text in enumerate(texts):
            try:
                tokens, labels, doubtful = plain_tokens(text) or tidy(as_text(text))
                builder.add(reader, tokens, labels)
            except (UnreadableError, DataParseError) as error:
                remarks.append(_remark_on(tree, error))
                builder.add(reader, *_STUMP)
                continue
            if doubtful:
                message = (
                    f"in '{doubtful}' the first number is read as the length, but it could be the support. "
                    "If it is, remove the colon before it."
                )
                remarks.append(Remark(tree, message, "support first"))
    return FlatTrees(*builder.arrays()), remarks


def _remark_on(tree: int, error: UnreadableError | DataParseError) -> Remark:
    if isinstance(error, UnreadableError):
        return Remark(tree, error.problem, lines_down=error.lines_down)
    return Remark(tree, f"this is not valid Newick: {error.message}. Mend or remove this tree.")


def _with_interior(trees: FlatTrees, texts: dict[int, bytes], field: str | None) -> FlatTrees:
    """Add the labels and the support of the interior nodes, for the trees whose `texts` are given."""
    words = {word: number for number, word in enumerate(trees.words)}
    label, support = trees.label.copy(), np.full(len(trees.label), np.nan)
    for tree, text in texts.items():
        # Each "," and ")" ends a node, whose own text follows the ")" before it, if there is one.
        ends: list[int] = []
        scan_tree(text, 0, True, MOST_NODES, ends)
        nodes = trees.nodes_of(tree)
        parent, leaves = trees.parent[nodes].tolist(), iter(np.flatnonzero(trees.label[nodes]).tolist())
        first, node = int(nodes.start), 0
        for before, end in pairwise([0, *ends]):
            if text.startswith(b")", before):
                node, own = parent[node], text[before + 1 : end]
                head, _, length = own.partition(b":")
                is_plain = not length.translate(None, b"0123456789.eE+-")
                word, support[first + node] = _label_and_support(head if is_plain else own, field)
                label[first + node] = words.setdefault(word, len(words))
            else:
                node = next(leaves)
    return replace(trees, label=label, words=list(words), support=support)


@lru_cache(maxsize=1024)
def _label_and_support(text: bytes, field: str | None) -> tuple[str, float]:
    return label_in(as_text(text)), support_in(as_text(text), field)


@contextmanager
def _deep_recursion(depth: int) -> Iterator[None]:
    """Raise Python's recursion limit while a tree of this depth is parsed.

    DendroPy recurses once for each level, and since Python 3.11 such calls take heap and not C stack. The
    limit is the whole process's, so it is raised only for large trees, and by one thread at a time.
    """
    if depth <= _SHALLOW:
        yield
        return
    with _turn:
        limit, collecting = sys.getrecursionlimit(), gc.isenabled()
        sys.setrecursionlimit(limit + depth)
        gc.disable()  # Nothing made here is cyclic, and collections would walk the whole deep stack.
        try:
            yield
        finally:
            # If another thread of the caller's has set a limit meanwhile, that one stays.
            if sys.getrecursionlimit() == limit + depth:
                sys.setrecursionlimit(limit)
            if collecting:
                gc.enable()
