"""Statements for trees that are objects already: DendroPy's, or gtp's own."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gtp_cli.errors import GtpError
from gtp_cli.reading.flat_trees import FlatTrees, Statement
from gtp_cli.reading.records import Marks, Origin, TreeFile
from gtp_cli.reading.support import support_in
from gtp_cli.text.names import printable
from gtp_cli.treespace.newick import quote_name
from gtp_cli.treespace.trees import Tree
from gtp_cli.treespace.written import WrittenTree


def from_dendropy(
    tree: Any, file: TreeFile, support_field: str | None, stands_for_missing: float | None = None
) -> Statement:
    """Make a statement of a DendroPy tree, which is left as it was."""
    file.found += 1
    place = file.at_tree(file.found, None)
    index: dict[Any, int] = {}
    parents, lengths, labels, support = [], [], [], []
    for node in tree.preorder_node_iter():
        index[node] = len(index)
        parents.append(index.get(node.parent_node, 0))
        length = node.edge.length
        if length is None or length == stands_for_missing or node is tree.seed_node:
            lengths.append(math.nan)
        elif math.isfinite(length := float(length)):
            lengths.append(length)
        else:
            raise GtpError(f"{place}: a length is '{length}', not a finite number. Mend or remove this tree.")
        support.append(math.nan if node.is_leaf() else _support_of(node, support_field))
        label = node.label if node.taxon is None else node.taxon.label
        label = printable("" if label is None else str(label))
        labels.append(quote_name(label) if label or node.is_leaf() else "")
    file.has_support |= not all(map(math.isnan, support))
    marks = Marks(tree.is_rooted, tree.weight)
    origin = Origin(file, file.found, file.found, None, str(tree.label or "") or None, marks)
    return Statement(origin, _one_tree(parents, lengths, labels, support))


def _one_tree(parent: ArrayLike, length: ArrayLike, labels: list[str], support: ArrayLike) -> FlatTrees:
    start, label = np.array([0, len(labels)]), np.arange(1, len(labels) + 1, dtype=np.int32)
    words = ["", *labels]
    return FlatTrees(start, np.array(parent, np.int32), np.array(length), label, words, np.array(support))


def _support_of(node: Any, field: str | None) -> float:
    label = node.label or (node.taxon and node.taxon.label) or node.edge.label
    comments = list(node.comments)
    if node.has_annotations:
        comments += [f"&{annotation.name}={annotation.value}" for annotation in node.annotations]
    if label is None and not comments:
        return math.nan
    return support_in(
        ("" if label is None else str(label)) + "".join(f"[{comment}]" for comment in comments), field
    )


def from_own_tree(tree: Tree, file: TreeFile) -> Statement:
    file.found += 1
    parent, length, labels, *_ = WrittenTree.of(tree.arrays, tree.taxa, tree.rooted)
    origin = Origin(file, file.found, file.found, None, tree.name, Marks(tree.rooted))
    return Statement(origin, _one_tree(parent, length, labels.tolist(), np.full(len(labels), np.nan)))
