"""Finds sampled ancestors: taxa that are written as the label of a node with one child."""

import re
from dataclasses import replace
from itertools import groupby

import numpy as np

from gtp_cli.kernel.arrays import Longs
from gtp_cli.reading.checks.tip_labels import declared
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.reading.labels import NUMBER, name_of
from gtp_cli.reading.records import Remark
from gtp_cli.reading.support import support_in
from gtp_cli.text.phrases import listed, quoted

_SUPPORT = re.compile(rf"(?:{NUMBER}%?)?(?:/(?:{NUMBER}%?|NA)?)*+")


def with_ancestors(trees: FlatTrees, are_wanted: bool) -> tuple[FlatTrees, list[Remark]]:
    """Each becomes a leaf of length 0 at its node. If they are not wanted, there is a warning."""
    children = trees.shape().children
    nodes = np.flatnonzero((children == 1) & (trees.label > 0))
    found = []
    for node, tree in zip(nodes.tolist(), trees.trees_of(nodes).tolist(), strict=True):
        label, own = trees.words[trees.label[node]], trees.nodes_of(tree)
        if name := _name_in(label, trees, tree, children[own]):
            found.append((tree, node, name))
    if found and are_wanted:
        return _with_leaves_at(trees, np.array([node for _, node, _ in found])), []
    return trees, [
        Remark(
            tree,
            f"names on nodes with one child are dropped: {listed([quoted(name) for *_, name in own], 3)}. "
            "If they are taxa, such as fossils, add --sampled-ancestors.",
            "ancestors",
        )
        for tree, own in groupby(found, lambda each: each[0])
    ]


def _name_in(label: str, trees: FlatTrees, tree: int, children: Longs) -> str | None:
    """A number is support, unless the file says that it stands for a taxon which the tree else lacks."""
    names, text = trees.origins[tree].tip_names, name_of(label)
    if not _SUPPORT.fullmatch(text):
        return declared(label, names) or text
    if not text.isdigit() or (taxon := declared(label, names)) is None:
        return None
    leaves = (trees.words[leaf] for leaf in trees.label[trees.nodes_of(tree)][children == 0].tolist())
    return taxon if all(leaf != label and declared(leaf, names) != taxon for leaf in leaves) else None


def _with_leaves_at(trees: FlatTrees, nodes: Longs) -> FlatTrees:
    """The new leaves come last in their trees, and take the nodes' labels."""
    owners, label, support = trees.trees_of(nodes), trees.label.copy(), trees.support.copy()
    ends = trees.start[owners + 1]
    label[nodes] = 0
    if len(support):
        # A name may have been taken for support, such as the year in A/Texas/2009.
        in_names = [support_in(trees.words[word]) for word in trees.label[nodes].tolist()]
        support[nodes[support[nodes] == in_names]] = np.nan
        support = np.insert(support, ends, np.nan)
    return replace(
        trees,
        start=trees.start + np.searchsorted(owners, np.arange(len(trees.start))),
        parent=np.insert(trees.parent, ends, nodes - trees.start[owners]),
        length=np.insert(trees.length, ends, 0),
        label=np.insert(label, ends, trees.label[nodes]),
        support=support,
    )
