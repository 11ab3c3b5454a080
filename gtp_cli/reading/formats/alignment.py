"""Finds the taxa of a NEXUS alignment as it streams past, since trees may give their tips by row number."""

import re
from collections.abc import Iterator

from gtp_cli.reading.labels import QUOTED, as_text

_LONGEST_LABEL = 1000
_LABEL = rb"(%b|\S{1,%d}+)" % (QUOTED.encode(), _LONGEST_LABEL)
_FIRST_WORD = re.compile(rb"\n[ \t]*+" + _LABEL)
_NEXT_WORD = re.compile(_LABEL)
_SET_OF_STATES = re.compile(rb"[({][^(){}]*+[)}]")


def in_whole_lines(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Yield the same text with a line end before it, in pieces never cut near the start of a line."""
    held = b"\n"
    for piece in pieces:
        piece = held + piece
        cut = piece.rfind(b"\n", -2 * _LONGEST_LABEL)
        yield piece if cut < 0 else piece[:cut]
        held = b"" if cut < 0 else piece[cut:]
    yield held


class RowLabels:
    """Collects the taxa of an alignment's rows.

    It tries two layouts at once: each line begins with its taxon, or rows wrap until they are full.
    """

    def __init__(self, taxa: int, characters: int) -> None:
        self._taxa, self._characters = taxa, characters
        self._first_words: dict[bytes, None] = {}
        self._row_starts: list[bytes] = []
        self._lacking = 0  # how many characters the current row still lacks

    @property
    def labels(self) -> list[str] | None:
        """The taxa in the order of their rows, or None if neither layout gives the declared number."""
        for found in (self._first_words, [] if self._lacking else self._row_starts):
            if len(found) == self._taxa:
                return list(map(as_text, found))
        return None

    def read(self, piece: bytes) -> None:
        if len(self._first_words) <= self._taxa:
            self._first_words |= dict.fromkeys(_FIRST_WORD.findall(piece))
        position = 0
        while position < len(piece) and len(self._row_starts) <= self._taxa:
            if not self._lacking:
                if (label := _NEXT_WORD.search(piece, position)) is None:
                    return
                self._row_starts.append(label[1])
                position, self._lacking = label.end(), self._characters
            # A character takes at least a byte, so this cannot pass the end of the row.
            end = position + self._lacking
            opened = max(piece.rfind(opener, position, end) for opener in b"({")
            if opened >= 0 and (states := _SET_OF_STATES.match(piece, opened)):
                end = max(end, states.end())
            self._lacking -= len(_SET_OF_STATES.sub(b"?", piece[position:end]).translate(None, b" \t\n"))
            position = end
