"""Says how the taxa of some trees differ from those of the rest."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from gtp_cli.reading.records import ParsedTree
from gtp_cli.text import counted, listed, quoted

_MOST_COMPARED = 2000
_MOST_SHOWN = 10


def mismatches(trees: Sequence[ParsedTree], names: Sequence[str]) -> Iterator[str]:
    """A message for each set of taxa other than the most frequent one. The first gives the remedy."""
    groups: dict[bytes, list[ParsedTree]] = defaultdict(list)
    for tree in trees:
        groups[np.sort(tree.taxa).tobytes()].append(tree)
    usual = max(groups.values(), key=len)
    expected = set(usual[0].taxa.tolist())
    for number, group in enumerate(group for group in groups.values() if group is not usual):
        found = set(group[0].taxa.tolist())
        missing = [names[taxon] for taxon in sorted(expected - found)]
        extra = [names[taxon] for taxon in sorted(found - expected)]
        lines = [f"{group[0].statement.place}: its taxa differ from those of {usual[0].statement.place}."]
        for heading, taxa in (("missing", missing), ("extra", extra)):
            if taxa:
                shown = [quoted(name) for name in taxa[:_MOST_SHOWN]]
                lines.append(f"{heading}: {listed(shown, _MOST_SHOWN, len(taxa))}")
        if near := near_misses(extra, missing):
            lines.append(f"near misses: {'; '.join(near)}")
        if number == 0:
            if (differing := len(trees) - len(usual)) > 1:
                lines.append(f"{differing:,} of the {counted(len(trees), 'tree')} differ from that one.")
            lines.append("Mend the names, or compare on shared taxa with --prune common or --prune pairwise.")
            lines.append("--rename and --taxon-pattern can mend names as the trees are read.")
        yield "\n  ".join(lines)


def near_misses(names: Sequence[str], candidates: Sequence[str]) -> list[str]:
    from difflib import get_close_matches

    by_letters = {_letters(name): name for name in candidates[:_MOST_COMPARED]}
    found = []
    for name in names[:_MOST_SHOWN]:
        if close := get_close_matches(_letters(name), by_letters, n=1, cutoff=0.75):
            found.append(f"is {quoted(name)} meant to be {quoted(by_letters[close[0]])}?")
    return found


def _letters(name: str) -> str:
    """Without case, accents and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name[:100].casefold())) or name[:100]
