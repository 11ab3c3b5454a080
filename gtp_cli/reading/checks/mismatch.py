"""Says how the taxa of some trees differ from those of the rest, and which options would help."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from gtp_cli.kernel.arrays import FEWEST_TAXA, Ints, starts_of
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.reading.options import Needs
from gtp_cli.text.names import without_accents
from gtp_cli.text.phrases import counted, listed, quoted
from gtp_cli.treespace.patchy.overlap import pairs_have_distances, problem_with_taxa

Pairs = Sequence[tuple[int, int]]

MEND_NAMES = "--rename and --taxon-pattern can mend names as the trees are read."
_MOST_COMPARED = 2000
_MOST_SHOWN = 10
_MOST_SETS = 4  # More sets of taxa than this are the sign of patchy genes, and not of a few wrong names.


def mismatches(trees: FlatTrees, remedy: str, is_brief: bool) -> Iterator[str]:
    """Yield a message for each set of taxa other than the most frequent one. The first gives the remedy."""
    names, own = trees.taxa, _sorted_taxa(trees)
    groups: dict[bytes, list[int]] = defaultdict(list)
    for tree, taxa_of_tree in enumerate(own):
        groups[taxa_of_tree.tobytes()].append(tree)
    usual = max(groups.values(), key=len)
    usual_place = trees.origins[usual[0]].place
    for number, group in enumerate(group for group in groups.values() if group is not usual):
        lines = [f"{trees.origins[group[0]].place}: its taxa differ from those of {usual_place}."]
        lines += differences(own[group[0]], own[usual[0]], names)
        if number == 0:
            if (differing := len(trees) - len(usual)) > 1:
                lines.append(f"{differing:,} of the {counted(len(trees), 'tree')} differ from that one.")
            lines.append(remedy)
        yield "\n  ".join(lines)
        if is_brief and len(groups) > _MOST_SETS:
            return


def _sorted_taxa(trees: FlatTrees) -> list[Ints]:
    return list(map(np.sort, np.split(trees.leaf_taxa, np.cumsum(trees.taxon_counts)[:-1])))


def differences(found: Ints, expected: Ints, names: Sequence[str]) -> Iterator[str]:
    """Yield the lines of a message that lists the missing and the extra taxa, and likely misspellings."""
    missing, extra = (
        [names[taxon] for taxon in np.setdiff1d(*sets).tolist()]
        for sets in ((expected, found), (found, expected))
    )
    for heading, taxa in (("missing", missing), ("extra", extra)):
        if taxa:
            shown = [quoted(name) for name in taxa[:_MOST_SHOWN]]
            yield f"{heading}: {listed(shown, _MOST_SHOWN, len(taxa))}"
    if near := near_misses(extra, missing):
        yield f"near misses: {'; '.join(near)}"


def shifted_numbers(trees: FlatTrees) -> str | None:
    """Return advice if some trees number their tips from 0 and the others from 1, and otherwise None."""
    last = len(trees.taxa) - 1
    prefix = trees.taxa[0].removesuffix("0")
    if list(trees.taxa) != [f"{prefix}{number}" for number in range(last + 1)]:
        return None
    holders = np.bincount(trees.leaf_taxa)
    if (trees.taxon_counts != last).any() or holders[0] + holders[last] != len(trees):
        return None
    return (
        f"Some trees number their tips from 0 to {last - 1}, and the others from 1 to {last}. If these are "
        "the same taxa shifted by one, as different versions of tskit write them, then pruning or filling "
        "matches the wrong tips. Renumber one set of trees first. --rename can do that, but only in a "
        "command that reads that set alone, such as gtp mean on a single tree."
    )


def remedy_for_pairs(trees: FlatTrees, pairs: Pairs) -> str | None:
    """Return advice for paired replicates that each have taxa of their own, or None for other trees.

    To fill or prune such trees all alike would spoil each pair.
    """
    own = [taxa.tobytes() for taxa in _sorted_taxa(trees)]
    firsts, seconds = ({own[tree] for tree in side} for side in zip(*pairs, strict=True))
    if len(firsts) == 1 or len(seconds) == 1 or 2 * len(firsts & seconds) <= len(firsts):
        return None
    return (
        "The two sets have the same groups of taxa, which differ from pair to pair. gtp compare scores each "
        "pair on its own taxa, and so does --prune pairwise."
    )


def remedies(trees: FlatTrees, shared: int, needs: Needs, how: str = "") -> str:
    """List the options for missing taxa that will work on these trees, in a command with these `needs`."""
    taxa, leaves, start = len(trees.taxa), trees.leaf_taxa, starts_of(trees.taxon_counts)
    offers = []
    if taxa >= FEWEST_TAXA and not problem_with_taxa(leaves, start, trees.taxa):
        missing = 1 - len(leaves) / (len(trees) * taxa)
        offers.append(f"--fill, which estimates the {missing:.1%} of leaves that are missing")
    if shared >= FEWEST_TAXA:
        offers.append(f"--prune common, which keeps the {shared:,} of {taxa:,} taxa that all trees have")
    if needs != "one space" and pairs_have_distances(leaves, start, taxa, every=needs == "all pairs"):
        offers.append("--prune pairwise, which compares each pair on the taxa that it shares")
    if not offers:
        return f"These trees share too few taxa to be compared. {MEND_NAMES}"
    advice = "use one of these" if len(offers) > 1 else "use"
    return "\n    ".join([f"If taxa are missing, {advice}{how}:", *offers]) + f"\n  {MEND_NAMES}"


def near_misses(names: Sequence[str], candidates: Sequence[str]) -> list[str]:
    """Return a question for each of the first few names that looks like a misspelling of a candidate."""
    from difflib import get_close_matches

    by_letters = {_letters(name): name for name in candidates[:_MOST_COMPARED]}
    found = []
    for name in names[:_MOST_SHOWN]:
        if close := get_close_matches(_letters(name), by_letters, n=1, cutoff=0.75):
            found.append(f"is {quoted(name)} meant to be {quoted(by_letters[close[0]])}?")
    return found


def _letters(name: str) -> str:
    """Return a name without case, accents and punctuation."""
    return re.sub(r"[\W_]", "", without_accents(name[:100].casefold())) or name[:100]
