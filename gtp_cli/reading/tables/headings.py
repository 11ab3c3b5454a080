"""What the headings and the verdicts in a table of --exclude mean, as people and R write them."""

import re
from collections.abc import Sequence
from typing import Literal

Role = Literal["tree", "leaf", "drop", "keep", "verdict"]

# Where two columns have one role, that with the earlier word counts.
_TREE = "name gene locus window og orthogroup marker partition alignment exon uce tree"
_LEAF = "taxon species sp tip leaf otu terminal sample individual specimen organism strain sequence seq"
_DROP = (
    "outlier exclude excluded drop dropped remove removed discard discarded delete deleted omit omitted "
    "reject rejected prune pruned skip flag flagged bad fail failed"
)
_KEEP = "keep kept include included retain retained use used pass passed good ok"
_WORDS: dict[Role, list[str]] = {
    "tree": _TREE.split(),
    "leaf": _LEAF.split(),
    "drop": _DROP.split(),
    "keep": _KEEP.split(),
    "verdict": ["verdict", "action", "decision", "status"],
}
_SINGULAR = {"taxa": "taxon", "loci": "locus", "leaves": "leaf", "spp": "sp"}
_COUNTS = {"taxa", "tips", "leaves", "samples", "sequences", "seqs", "individuals"}
_FILLERS = {"is", "to", "be", "should"}
_NAMING = re.compile(r"(?<=\w) ?(?:name|id|label)s?$")  # gene_id, TipLabel, genename
_YES, _NO = {"yes", "y", "true", "t", "1"}, {"no", "n", "false", "f", "0"}
UNDECIDED = {"", "na", "nan", "n/a"}


def role_of(heading: str, cells: Sequence[str]) -> tuple[Role, int] | None:
    """Return a column's role and the rank of its heading among the words for that role, or None.

    A heading such as "bad genes" fits two roles, so the cells decide whether it lists genes or says of each
    if it is bad.
    """
    # R writes a leading # as "X.".
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"^X\.+", "", heading)).casefold()
    text = _NAMING.sub("", re.sub(r"[\W_]+", " ", text).strip())
    text = re.sub(r"gene ?(?:trees?|family|families)", "gene", text)
    found = [_meaning(word) for word in text.split() if word not in _FILLERS]
    ranks = dict(filter(None, found))
    if len(ranks) < len(found) or ("tree" in ranks and "leaf" in ranks):
        return None
    if text in _COUNTS and cells and all(cell.isdigit() for cell in cells):
        return None  # This column is a count, as in the table of gtp genes.
    verdicts: tuple[Role, ...] = ("drop", "keep", "verdict")
    for role in (role for role in verdicts if role in ranks):
        if text == "outlier" or any(is_dropped(cell, role) is not None for cell in cells):
            return role, ranks[role]
    nouns: tuple[Role, ...] = ("tree", "leaf")
    return next(((role, ranks[role]) for role in nouns if role in ranks and "keep" not in ranks), None)


def _meaning(word: str) -> tuple[Role, int] | None:
    for form in (word, _SINGULAR.get(word, word.removesuffix("s"))):
        for role, words in _WORDS.items():
            if form in words:
                return role, words.index(form)
    return None


def is_dropped(cell: str, role: Role) -> bool | None:
    """Return whether a cell in a column of this role says to drop, or None if it does not say."""
    word = cell.casefold()
    if word in _WORDS["drop"] or word in _WORDS["keep"]:
        return word in _WORDS["drop"]
    return (word in _YES) == (role == "drop") if role != "verdict" and word in _YES | _NO else None
