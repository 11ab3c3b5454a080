"""Warns of one taxon under two spellings, where trees may lack taxa and so nothing else would notice."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Forest, Longs
from gtp_cli.text.names import without_accents
from gtp_cli.text.phrases import listed, quoted

# MAFFT puts _R_ before a sequence that it has reversed, and editors add a word.
_REVERSED = re.compile(r"^[_ ]?R[_ ]|(?i:[\W_]+(?:reversed|revcomp|rc)[\W_]*$)")
# A slip is looked for only in words this long. Shorter ones differ in one letter all too often.
_SHORTEST_WORD = 6
_BY_CHANCE = 0.05  # It is odd that two taxa share no tree if the chance of that is below this.
_MOST_ALIKE = 20  # More names of one pattern than this are a series, and no slip.


def warn_of_two_spellings(forest: Forest, names: Sequence[str], place: str) -> None:
    """Warn of names that are never in one tree, and differ in punctuation alone or by a slip.

    Two species can differ by one letter too. So a slip counts only if it is odd that the two never meet, and
    gets only a note if other taxa are apart as well.
    """
    if forest.is_complete:
        return
    counts = np.bincount(forest.leaf_taxon, minlength=len(names))
    holders = np.split(forest.tree_of_leaf[np.argsort(forest.leaf_taxon)], np.cumsum(counts)[:-1])
    alike = defaultdict(list)
    twins: dict[tuple[int, int], bool] = {}  # The value says whether the two are surely one taxon.
    for taxon in np.flatnonzero((counts > 0) & (counts < len(forest))).tolist():
        for key in set(_keys(names[taxon])):
            alike[key].append(taxon)
    for (is_slip, _), taxa in sorted(alike.items(), reverse=True):
        for pair in combinations(taxa, 2) if len(taxa) <= _MOST_ALIKE else ():
            rarer, usual = sorted(pair, key=counts.__getitem__)
            is_odd = not is_slip or (1 - counts[usual] / len(forest)) ** counts[rarer] < _BY_CHANCE
            if is_odd and not np.isin(holders[rarer], holders[usual]).any():
                twins[rarer, usual] = not is_slip or _avoids_only(forest, holders[rarer], usual, counts)
    for are_sure in (True, False):
        if pairs := sorted(pair for pair, is_sure in twins.items() if is_sure == are_sure):
            both = [
                " and ".join(f"{quoted(names[t])} (in {counts[t]:,})" for t in pair[::-1]) for pair in pairs
            ]
            message = (
                "some names are alike and never in one tree, as two spellings of one taxon would be: "
                f"{listed(both, 3)}. They count as different taxa. If they are not, join them with --rename."
            )
            if are_sure:
                reporting.warn_at("two spellings", place, message)
            else:
                reporting.note(message)


def _avoids_only(forest: Forest, trees: Longs, taxon: int, counts: Longs) -> bool:
    """Whether `taxon` is the only common taxon that all of these trees lack.

    If others are absent too, the trees may well be of another study, which has a species with a like name.
    """
    is_absent = np.ones(len(counts), bool)
    is_absent[forest.leaf_taxon[np.isin(forest.tree_of_leaf, trees)]] = False
    is_common = (1 - counts / len(forest)) ** len(trees) < _BY_CHANCE
    return np.flatnonzero(is_absent & is_common).tolist() == [taxon]


def _keys(name: str) -> Iterator[tuple[bool, str]]:
    """Yield the keys that a name has in common with like names, each with whether it allows for a slip.

    Numbers in the names must be the same.
    """
    for spelling in {name, _REVERSED.sub("", name)}:
        words = re.findall(r"\d+|[^\W\d_]+", without_accents(spelling).casefold())
        # A mark after each number keeps pop1_12 apart from pop11_2.
        if words:
            yield False, "".join(f"{word}." if word.isdigit() else word for word in words)
        for place, word in enumerate(words):
            if word.isalpha() and len(word) >= _SHORTEST_WORD:
                # The last letter is spared, since it often tells samples apart.
                for shorter in (word, *(word[:at] + word[at + 1 :] for at in range(1, len(word) - 1))):
                    yield True, " ".join([*words[:place], shorter, *words[place + 1 :]])
