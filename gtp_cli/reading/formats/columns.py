"""The other columns of a table that has a column of trees."""

import re
from typing import NamedTuple

from gtp_cli.reading.formats import prose
from gtp_cli.reading.labels import QUOTED, as_text, name_of

_SEPARATORS = (b"\t", b",", b";")
_CELL = {
    separator: re.compile(
        rb"[ ]*+(%b(?=[ ]*+(?:%b|\Z))|[^%b]*+)[ ]*+%b" % (QUOTED.encode(), *[separator] * 3)
    )
    for separator in _SEPARATORS
} | {b" ": re.compile(rb"\s*+(%b|\S++)" % QUOTED.encode())}
_TREE_HEADING = re.compile(rb"tree|newick|topolog|phylo", re.IGNORECASE)
_LONE_HEADING = re.compile(rb'"?(?:tree|newick)"?\s*+', re.IGNORECASE)
_NA = re.compile(rb'"?(?:NA|N/A|NaN|nan|None);?"?')
_PLAIN_HEADING = re.compile(rb'"?(?:trees?|newick|topology|phylogeny)"?', re.IGNORECASE)
_FAILURE = re.compile(
    rb"(?i)fail|error|skip|missing|empty|time.?out|too[ _]|insufficient"
    rb'|\A"?(?:no[t _]|null|none|n/?a\b|[-.?]+"?\Z)'
)
_WORDS_OF_FAILURE = set(
    b"a alignment data empty error fail failed failure few found insufficient many missing n no not out run "
    b"seqs sequences short sites skipped taxa time timed too tree".split()
)
_HEADING_OF_NAMES = re.compile(
    rb'(?i)"?(?:window|gene|locus|name|id|label|chr(?:om)?|contig|scaffold|rep(?:licate)?|sample)s?'
    rb'(?:[_. ]?(?:id|name))?"?'
)
_TOTALS = re.compile(
    rb'(?i)"?(?:(?:grand |sub)?totals?|sum|summary|mean|average|median|count|all|overall)(?![a-z0-9])'
)
_REPLICATE_HEADING = re.compile(rb'"?replicate[_ .]?id"?', re.IGNORECASE)


def cells(text: bytes, separator: bytes) -> list[bytes]:
    return [cell.strip() for cell in _CELL[separator].findall(text + separator)]


class TreeRow(NamedTuple):
    """The cells before and after the tree in one row of a table."""

    separator: bytes
    before: list[bytes]
    after: list[bytes]

    @classmethod
    def around(cls, before: bytes, after: bytes) -> "TreeRow":
        """Cut the text around a tree into cells.

        The separator is the one that touches the tree, or else a space.
        """
        before, after = prose.without_comments(before).strip(b" "), after.strip(b" ")
        separator = next(
            (s for s in _SEPARATORS if before.endswith(s) or (not before and after.startswith(s))), b" "
        )
        after = after.strip(separator)
        return cls(
            separator,
            cells(before.removesuffix(separator), separator) if before else [],
            cells(after, separator) if after else [],
        )

    def fits_under(self, header: bytes) -> bool:
        """Return whether a line could be this row's header.

        It may lack one heading, as R's does over row names.
        """
        headings, width = cells(header, self.separator), self.width
        if width == 1:
            return _LONE_HEADING.fullmatch(header) is not None
        if self.separator != b" ":
            return len(headings) >= max(2, width - 1) or _LONE_HEADING.fullmatch(header) is not None
        return len(headings) in (width, width - 1) and bool(
            _TREE_HEADING.search(headings[-1 - len(self.after)])
        )

    def headings_in(self, header: bytes) -> tuple[str, ...]:
        """Return the headings of the cells around the tree. A row index gets an empty heading."""
        headings = [name_of(as_text(cell)) for cell in cells(header, self.separator)]
        headings[:0] = [""] * (bool(self.before) and len(headings) < self.width)
        return (*headings[: len(self.before)], *headings[len(self.before) + 1 :])

    @property
    def width(self) -> int:
        return len(self.before) + 1 + len(self.after)

    def replicate(self, header: bytes) -> str | None:
        """Return the cell under RevBayes's Replicate_ID, or None if the table has no such column."""
        if not _REPLICATE_HEADING.search(header):
            return None
        headings, row = cells(header, self.separator), [*self.before, b"", *self.after]
        for heading, cell in zip(headings, row[len(row) > len(headings) :], strict=False):
            if _REPLICATE_HEADING.fullmatch(heading):
                return name_of(as_text(cell))
        return None

    @property
    def has_names_only_after(self) -> bool:
        return not self.names and any(
            not (prose.is_numbers(cell.strip(b'"')) or _NA.fullmatch(cell)) for cell in self.after
        )

    @property
    def names(self) -> list[str]:
        return [name for cell in self.before if (name := name_of(as_text(cell)))]


def model_below(line: bytes, following: bytes) -> TreeRow | None:
    """Return the first row below `line` that has a tree, as a model of the columns.

    The result is None unless the lines between are rows of the same table that lack their trees.
    """
    *between, last = following[: following.find(b"(") + 1].split(b"\n")
    if not last:
        return None
    before = last[:-1].removesuffix(b'"')
    row = TreeRow.around(before, b"")
    if not before:
        row = row._replace(separator=next((s for s in _SEPARATORS if s in line), b" "))
    filled = [cell for cell in cells(line, row.separator) if cell]
    if len(filled) == 1 and _shape(filled[0]) not in map(_shape, row.before):
        return None  # This line is a title, and not a name like those below.
    is_table = row.separator != b" " and all(
        gap_in(text, row) or word_in(text, row) for text in between if text.strip()
    )
    return row if is_table else None


def _shape(cell: bytes) -> bytes:
    """Return a cell without its digits and quotes, so that names such as w1 and w2 compare equal."""
    return re.sub(rb'[\d"]+', b"", cell)


def gap_in(line: bytes, like: TreeRow | None) -> TreeRow | None:
    """Return the line as a row if it has NA where `like` has its tree, and otherwise None.

    If there is no such model, the tree is taken to be in the last column.
    """
    if _NA.fullmatch(line.strip()):
        return TreeRow(b" ", [], [])
    if like is None:
        found = next((found for s in _SEPARATORS if len(found := cells(line, s)) > 1), None) or cells(
            line, b" "
        )
        is_gap = _NA.fullmatch(found[-1]) and (len(found) == 2 or b" " not in line)
        return TreeRow(b"\t", found[:-1], []) if is_gap else None
    found, place = cells(line, like.separator), len(like.before)
    if len(found) > place and (_NA.fullmatch(found[place]) or (place and found[place] in (b"", b'""'))):
        return TreeRow(like.separator, found[:place], found[place + 1 :])
    return None


def word_in(line: bytes, like: TreeRow | None, may_be_header: bool = False) -> TreeRow | None:
    """Return the line as a row if it has a word such as "failed" in place of its tree, and otherwise None.

    `like` is a sound row, which shows where the tree belongs. A row that ends before that place counts too.
    A header and a line of totals are no such rows.
    """
    if like is None or not (like.before or like.after):
        return None
    found, place = cells(line, like.separator), len(like.before)
    row, word = TreeRow(like.separator, found[:place], found[place + 1 :]), b"".join(found[place : place + 1])
    name, model = (b"".join((each.before + each.after)[:1]) for each in (row, like))
    is_named_alike = _shape(name) == _shape(model) and _shape(name) != name.strip(b'"')  # as w1 and w2 are
    has_columns = len(found) > max(place, 1) and like.separator != b" "
    is_numbers = prose.is_numbers(b" ".join(found))
    if may_be_header:
        is_failure = _tells_of_failure(word) and not _HEADING_OF_NAMES.fullmatch(name)
        is_row = has_columns and not is_numbers and (is_named_alike or is_failure)
    else:
        is_row = (has_columns and not _TOTALS.match(name)) or (is_named_alike and not is_numbers)
    return row if is_row and not _PLAIN_HEADING.fullmatch(word) else None


def _tells_of_failure(cell: bytes) -> bool:
    """Whether a cell says that there is no tree, and is not a heading such as error_corrected.

    A message has blanks or is a single word. Words that are joined as in a heading must all be of failure.
    """
    words = re.findall(rb"[a-z]+", cell.lower())
    is_joined = len(words) > 1 and b" " not in cell
    return _FAILURE.search(cell) is not None and (not is_joined or set(words) <= _WORDS_OF_FAILURE)
