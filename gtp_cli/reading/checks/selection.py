"""Leaves out the trees and the leaves that --exclude and --min-taxa name."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Flags
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.reading.labels import key_in_tables, taxon_finder
from gtp_cli.reading.options import MinTaxa
from gtp_cli.reading.records import Origin
from gtp_cli.reading.tables.exclusions import Exclusions
from gtp_cli.text.phrases import counted, listed, quoted


def are_excluded(origins: Sequence[Origin], exclusions: Exclusions | None) -> list[bool]:
    """Return for each tree whether --exclude names it as a whole.

    Such trees go before they are parsed, so that one which would be refused can be left out.
    """
    keys = (
        {key_in_tables(entry.tree) for entry in exclusions.entries if not entry.taxon} if exclusions else ()
    )
    return [bool(keys) and _key_of(origin) in keys for origin in origins]


def without_excluded_leaves(trees: FlatTrees, exclusions: Exclusions, gone: Sequence[Origin]) -> FlatTrees:
    """Drop the leaves that --exclude names, and warn of its entries that match nothing.

    A tree may be left with no leaves. `gone` are the trees that were excluded whole.
    """
    taxon_in = taxon_finder(trees.taxa)
    nodes: dict[str, list[slice]] = {}
    for tree, origin in enumerate(trees.origins):
        nodes.setdefault(_key_of(origin), []).append(trees.nodes_of(tree))
    everywhere = [taxon_in(entry.taxon) for entry in exclusions.entries if not entry.tree]
    is_dropped, unmatched = np.isin(trees.taxon, [each for each in everywhere if each is not None]), []
    for entry in exclusions.entries:
        taxon = taxon_in(entry.taxon)
        is_found = taxon is not None and not entry.tree
        for own in nodes.get(key_in_tables(entry.tree), ()) if taxon is not None else ():
            is_dropped[own] |= (is_taxon := trees.taxon[own] == taxon)
            is_found |= bool(is_taxon.any())
        if not is_found:
            unmatched.append(entry)
    left = replace(trees, taxon=np.where(is_dropped, np.int32(-1), trees.taxon))
    emptied = np.flatnonzero((left.taxon_counts == 0) & (trees.taxon_counts > 0)).tolist()
    gone_keys = set(map(_key_of, [*gone, *(trees.origins[tree] for tree in emptied)]))
    exclusions.warn_of_unread_columns(nodes.keys() | gone_keys, lambda name: taxon_in(name) is not None)
    for place, name, leaf in (entry for entry in unmatched if key_in_tables(entry.tree) not in gone_keys):
        if not leaf and taxon_in(name) is not None:
            hint = "but a taxon of that name. To drop taxa, put the heading taxon above them"
            reporting.warn_at("list of taxa", place, f"--exclude finds no tree {quoted(name)}, {hint}.")
        else:
            what = f"leaf {quoted(leaf)}" if leaf else f"tree {quoted(name)}"
            where = f" in a tree {quoted(name)}" if name and leaf else ""
            reporting.warn_at("unmatched", place, f"--exclude finds no {what}{where}.")
    leaves = counted(int(is_dropped.sum()), "leaf", "leaves")
    reporting.note(f"--exclude leaves out {counted(len(gone_keys), 'tree')} and {leaves}.")
    return left


def _key_of(origin: Origin) -> str:
    return key_in_tables(origin.name or "")


def have_enough_taxa(trees: FlatTrees, min_taxa: MinTaxa) -> Flags:
    """Return for each tree whether it meets --min-taxa. One that has lost all its leaves never does."""
    sizes = trees.taxon_counts
    if min_taxa == MinTaxa() or not sizes.any():
        return sizes > 0
    least, total = min_taxa.of(len(np.unique(trees.leaf_taxa))), np.count_nonzero(sizes)
    sparse = [trees.origins[tree] for tree in np.flatnonzero((sizes > 0) & (sizes < least)).tolist()]
    if len(sparse) == total:
        reporting.error(
            f"{sparse[0].file.label}: no tree has {least:,} taxa; the fullest has {sizes.max():,}. "
            "Lower --min-taxa."
        )
    elif sparse:
        reporting.note(
            f"--min-taxa leaves out {counted(len(sparse), 'tree')} of {total:,}, with fewer than "
            f"{least:,} taxa: {listed([origin.name or '' for origin in sparse], 3)}."
        )
    return sizes >= max(least, 1)


def on_remaining_taxa(trees: FlatTrees) -> FlatTrees:
    """Renumber the taxa, without those that no tree has any more."""
    is_kept = np.zeros(len(trees.taxa), bool)
    is_kept[trees.leaf_taxa] = True
    names = [name for name, kept in zip(trees.taxa, is_kept.tolist(), strict=True) if kept]
    return trees if is_kept.all() else trees.renumbered(np.cumsum(is_kept, dtype=np.int32) - 1, names)
