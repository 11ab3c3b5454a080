"""A tree as one line of Newick.

Lengths have the fewest digits that read back to the same number. A name is put in single quotes,
with its own single quotes doubled, unless it holds only letters, digits and `_.-|/` or is a `BareName`.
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
_NEEDS_QUOTES = re.compile(r"""[\s()\[\]:;,'"]""")


class BareName(str):
    """A taxon's name that the input had without quotes, although it has unusual characters such as × or +.

    Newick output leaves it without quotes too, because ape would take quotes for a part of the name.
    """

    __slots__ = ()


def as_bare(name: str) -> str:
    """Mark a name that came without quotes as a `BareName`, if it needs the mark and Newick allows it."""
    return name if _PLAIN_NAME.fullmatch(name) or _NEEDS_QUOTES.search(name) else BareName(name)


def leaf_label(name: str) -> str:
    """Return a taxon's name as it is written in Newick."""
    return name if isinstance(name, BareName) else quote_name(name)


def to_newick(tree: TreeArrays, taxa: Sequence[str], support: Sequence[float] = ()) -> str:
    """Return the tree as Newick. `support` is by node, and labels the interior edges; NaN gives no label."""
    labels = Labels([b"" if math.isnan(value) else b"%.6g" % value for value in support]) if support else None
    names = _leaf_labels(tuple(taxa), tuple(map(type, taxa)))
    return write_newick(tree, names, labels).decode(errors="surrogatepass")


@lru_cache(maxsize=4)
def _leaf_labels(taxa: tuple[str, ...], types: tuple[type, ...]) -> Labels:
    """Return the labels of the taxa. `types` only tells the cache a `BareName` from an equal plain name."""
    return Labels([leaf_label(name).encode(errors="surrogatepass") for name in taxa])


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
