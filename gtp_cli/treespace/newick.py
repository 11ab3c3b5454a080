"""A tree as one line of Newick.

Lengths have the fewest digits that read back to the same number. A name is put in single quotes,
with its own single quotes doubled, unless it holds only letters, digits and `_.-|/`.
"""

import math
import re
from collections.abc import Sequence
from functools import lru_cache

from gtp_cli.kernel.arrays import TreeArrays
from gtp_cli.text.buffer import Labels
from gtp_cli.text.phrases import listed
from gtp_cli.treespace.newick_writer import write_newick

_PLAIN_NAME = re.compile(r"[\w.|/-]+")


def to_newick(tree: TreeArrays, taxa: Sequence[str], support: Sequence[float] = ()) -> str:
    """Return the tree as Newick. `support` is by node, and labels the interior edges; NaN gives no label."""
    labels = Labels([b"" if math.isnan(value) else b"%.6g" % value for value in support]) if support else None
    return write_newick(tree, _quoted_names(tuple(taxa)), labels).decode(errors="surrogatepass")


@lru_cache(maxsize=4)
def _quoted_names(taxa: tuple[str, ...]) -> Labels:
    return Labels([quote_name(name).encode(errors="surrogatepass") for name in taxa])


def nested(root: int, children: Sequence[Sequence[int]], ends: Sequence[str]) -> str:
    """Write any tree as Newick. `ends` has what follows each node's children: its label and its length."""
    parts = []
    stack: list[int | str] = [";", root]
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            parts.append(item)
        elif not children[item]:
            parts.append(ends[item])
        else:
            stack.append(")" + ends[item])
            for child in reversed(children[item]):
                stack += (child, ",")
            stack[-1] = "("
    return "".join(parts)


@lru_cache(maxsize=1 << 16)
def quote_name(name: str) -> str:
    return name if _PLAIN_NAME.fullmatch(name) else "'" + name.replace("'", "''") + "'"


def listed_taxa(taxa: Sequence[str], most: int = 8) -> str:
    """List taxa for a sentence, in which only a name with a comma needs quotes."""
    return listed([quote_name(name) if "," in name else name for name in taxa[:most]], most, len(taxa))


def braced(taxa: Sequence[str], most: int = 8) -> str:
    """Write a split for people to read, as {A, B and 3 more}."""
    return f"{{{listed([quote_name(name) for name in taxa[:most]], most, len(taxa))}}}"


def braced_briefly(taxa: Sequence[str], most: int) -> str:
    """Write a split as `braced` does, but with one more name if that spares the words "and 1 more"."""
    return braced(taxa, len(taxa) if len(taxa) == most + 1 else most)


def edge_name(taxa: Sequence[str], most: int = 8) -> str:
    return f"leaf {taxa[0]}" if len(taxa) == 1 else f"clade {braced(taxa, most)}"


def number(length: float) -> str:
    return repr(length).removesuffix(".0")
