"""Names on interior nodes: sampled ancestors, and the reticulations of networks."""

import re
from dataclasses import replace
from functools import cached_property

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Flags, Longs
from gtp_cli.reading.checks.tip_labels import declared
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.reading.labels import NUMBER, name_of
from gtp_cli.reading.records import Remark
from gtp_cli.reading.support import support_in
from gtp_cli.text.phrases import listed, quoted

_SUPPORT = re.compile(rf"(?:{NUMBER}%?)?(?:/(?:{NUMBER}%?|NA)?)*+")
_ON_ANCESTORS = (
    "names on nodes with one child are dropped: {}. If they are taxa, such as fossils, add "
    "--sampled-ancestors."
)
_ON_FORKS = (
    "names on nodes with several children are taken for labels of clades, and dropped: {}. If they are taxa, "
    "write each as one more child with length 0, as in (A:1,B:1,Name:0)."
)
_ON_NETWORKS = "Give the trees that it displays, or its main tree."
# This matches the marks that PAML, BPP and HyPhy put after a label.
_MARK = re.compile(r"\s*+(?:[#$]\s*+[\d.eE+-]++|\{[^{}]*+\})\s*+\Z")


def with_ancestors(trees: FlatTrees, are_wanted: bool) -> tuple[FlatTrees, list[Remark]]:
    """Make each sampled ancestor a leaf of length 0 at its node if they `are_wanted`, or else warn of it."""
    children = trees.shape().children
    is_looked_at = np.array([bool(word) for word in trees.words])[trees.label] & (children > 0)
    if not are_wanted:
        is_marked = np.array(["#" in word for word in trees.words])[trees.label]
        has_phi = np.repeat([origin.marks.has_phi for origin in trees.origins], trees.sizes)
        is_looked_at &= (children == 1) | is_marked | has_phi
    ancestors, remarks, on_forks = [], [], dict[int, str]()
    for tree in trees.trees_with(is_looked_at):
        own = trees.nodes_of(tree)
        labels = _Labels(trees, tree, children[own])
        if remark := labels.on_network():
            remarks.append(remark)
            if not (remark.warning and are_wanted):
                continue
        lone = labels.names(is_looked_at[own] & (children[own] == 1))
        if are_wanted:
            ancestors += [own.start + node for node in lone]
            on_forks = on_forks or labels.names(is_looked_at[own] & (children[own] > 1))
        elif lone and labels.has_named_forks():
            # Open Tree and augur name every node, so these names are most likely labels too.
            reporting.note_once("names on all nodes", _ON_ANCESTORS.format(_in_brief(lone)))
        elif lone:
            remarks.append(Remark(tree, _ON_ANCESTORS.format(_in_brief(lone)), "ancestors"))
    if on_forks:
        # Sound trees often label their clades, so this is no warning.
        reporting.note_once("names on forks", _ON_FORKS.format(_in_brief(on_forks)))
    return _with_leaves_at(trees, np.array(ancestors)) if ancestors else trees, remarks


def _in_brief(names: dict[int, str]) -> str:
    return listed([quoted(name) for name in names.values()], 3)


class _Labels:
    """The labels of one tree's nodes."""

    def __init__(self, trees: FlatTrees, tree: int, children: Longs) -> None:
        self._tree, self._origin, self._children = tree, trees.origins[tree], children
        self._parent = trees.parent[trees.nodes_of(tree)]
        self._labels = [trees.words[word] for word in trees.label[trees.nodes_of(tree)].tolist()]
        self._leaves = {self._labels[leaf].strip(): leaf for leaf in np.flatnonzero(children == 0).tolist()}

    def names(self, is_chosen: Flags) -> dict[int, str]:
        """Return the names on the chosen nodes, by node.

        A number is support and no name, unless the file declares it a taxon which the tree otherwise lacks.
        """
        found, table = {}, self._origin.tip_names
        for node in np.flatnonzero(is_chosen).tolist():
            label = self._labels[node]
            if not _SUPPORT.fullmatch(_MARK.sub("", text := name_of(label))):
                found[node] = declared(label, table) or text
            elif text.isdigit() and label not in self._leaves and (taxon := declared(label, table)):
                found |= {} if taxon in self._declared_leaves else {node: taxon}
        return found

    def has_named_forks(self) -> bool:
        """Return whether a node with several children has a name. A name on the root alone does not count."""
        is_fork = self._children > 1
        is_fork[0] = is_fork[0] and is_fork.sum() == 1
        return bool(self.names(is_fork))

    @cached_property
    def _declared_leaves(self) -> set[str | None]:
        return {declared(leaf, self._origin.tip_names) for leaf in self._leaves}

    def on_network(self) -> Remark | None:
        """Return an error or a warning if the tree seems to be a network, and otherwise None.

        A network is written as a tree in which each reticulation is a node, and again a leaf elsewhere.
        """
        for node in np.flatnonzero(self._children > 0).tolist():
            label = self._labels[node]
            is_marked = label in self._leaves and re.search(r"#\w+\Z", label) is not None
            name = label if is_marked else _MARK.sub("", label)
            if name not in self._leaves or self._is_below(self._leaves[name], node):
                continue
            problem = f"{quoted(name_of(name))} is both a node and a leaf elsewhere"
            if is_marked or (self._origin.marks.has_phi and not _SUPPORT.fullmatch(name)):
                return Remark(self._tree, f"{problem}, so this is a network and not a tree. {_ON_NETWORKS}")
            if self._children[node] == 1 and not _SUPPORT.fullmatch(name):
                doubt = f"{problem}, as in a network. It is read as a tree, with that leaf as a taxon."
                return Remark(self._tree, doubt, "network")
        return None

    def _is_below(self, leaf: int, node: int) -> bool:
        while leaf > node:
            leaf = int(self._parent[leaf])
        return leaf == node


def _with_leaves_at(trees: FlatTrees, nodes: Longs) -> FlatTrees:
    """Add a leaf of length 0 at each of these nodes.

    It takes the node's label, and comes last in its tree.
    """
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
