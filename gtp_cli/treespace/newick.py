"""A tree as one line of Newick.

Lengths have the fewest digits that read back to the same number. A name is put in single quotes,
with its own single quotes doubled, unless it holds only letters, digits and `_.-|/`.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from gtp_cli.kernel.arrays import TreeArrays
from gtp_cli.text import listed
from gtp_cli.treespace.clades import children_in_taxon_order

_PLAIN_NAME = re.compile(r"[\w.|/-]+")


def to_newick(tree: TreeArrays, taxa: Sequence[str], support: Sequence[float] = ()) -> str:
    """`support` is by node, and becomes the labels of the interior edges."""
    children = children_in_taxon_order(tree)
    length, leaf_length = tree.length.tolist(), tree.leaf_length.tolist()
    parts = []
    stack: list[int | str] = [0]
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            parts.append(item)
        elif item < 0:
            parts.append(f"{quote_name(taxa[~item])}:{_number(leaf_length[~item])}")
        else:
            label = f"{support[item]:.6g}" if support else ""
            stack.append(f"){label}:{_number(length[item])}" if item else ");")
            for child in reversed(children[item]):
                stack += (child, ",")
            stack[-1] = "("
    return "".join(parts)


@lru_cache(maxsize=1 << 16)
def quote_name(name: str) -> str:
    return name if _PLAIN_NAME.fullmatch(name) else "'" + name.replace("'", "''") + "'"


def braced(taxa: Sequence[str], most: int = 8) -> str:
    """A split for people: {A, B and 3 more}."""
    return f"{{{listed([quote_name(name) for name in taxa[:most]], most, len(taxa))}}}"


def edge_name(taxa: Sequence[str], most: int = 8) -> str:
    return f"leaf {taxa[0]}" if len(taxa) == 1 else f"clade {braced(taxa, most)}"


def _number(length: float) -> str:
    return repr(length).removesuffix(".0")
