"""Finds sampled ancestors: taxa that are written as the label of a node with one child."""

import re

import numpy as np

from gtp_cli.reading.checks.taxa import TaxonRegister
from gtp_cli.reading.findings import Findings
from gtp_cli.reading.labels import NUMBER, name_of
from gtp_cli.reading.records import RawTree, Statement
from gtp_cli.reading.support import support_in
from gtp_cli.text.phrases import listed, quoted

_SUPPORT = re.compile(rf"(?:{NUMBER}%?)?(?:/(?:{NUMBER}%?|NA)?)*+")


def with_ancestors(
    raw: RawTree, statement: Statement, register: TaxonRegister, are_wanted: bool, findings: Findings
) -> RawTree:
    """Each becomes a leaf of length 0 at its node. If they are not wanted, there is a warning."""
    if not raw.inner_labels:
        return raw
    labels = [statement.root_label or raw.inner_labels[0], *raw.inner_labels[1:]]
    nodes = [
        node for node in raw.one_child_nodes().tolist() if _is_name(labels[node], raw, statement, register)
    ]
    if not nodes:
        return raw
    names = tuple(labels[node] for node in nodes)
    if not are_wanted:
        shown = [quoted(register.declared(name, statement) or name_of(name)) for name in names]
        findings.warn(
            "ancestors",
            statement.place,
            f"names on nodes with one child are dropped: {listed(shown, 3)}. If they are taxa, such as "
            "fossils, add --sampled-ancestors.",
        )
        return raw
    assert raw.support is not None
    support = np.append(raw.support, np.full(len(nodes), np.nan))
    for node in nodes:
        if support[node] == support_in(labels[node]):  # such as the year in A/Texas/2009
            support[node] = np.nan
        labels[node] = ""
    return raw._replace(
        parent=np.append(raw.parent, nodes).astype(np.int32),
        length=np.append(raw.length, np.zeros(len(nodes))),
        leaves=np.append(raw.leaves, len(raw.parent) + np.arange(len(nodes))).astype(np.int32),
        labels=raw.labels + names,
        support=support,
        inner_labels=(*labels, *[""] * len(nodes)),
    )


def _is_name(label: str, raw: RawTree, statement: Statement, register: TaxonRegister) -> bool:
    """A number is support, unless the file says that it stands for a taxon which the tree else lacks."""
    if not _SUPPORT.fullmatch(name_of(label)):
        return True
    taxon = register.declared(label, statement) if name_of(label).isdigit() else None
    return taxon is not None and all(
        leaf != label and register.declared(leaf, statement) != taxon for leaf in raw.labels
    )
