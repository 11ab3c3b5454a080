"""A position in a stream of bytes. It holds only what has not been consumed, and knows its line."""

import re
from collections.abc import Callable, Iterator

from gtp_cli.errors import GtpError
from gtp_cli.reading.limits import MOST_BYTES, MOST_LINE_BYTES, in_mebibytes
from gtp_cli.reading.records import Marks, TreeFile
from gtp_cli.reading.sources.byte_stream import text_chunks, without_zeros
from gtp_cli.reading.sources.lexer import Outcome, line_ends, scan_comment, scan_until

Scan = tuple[Outcome, int, bytes]

_LOOK_AHEAD = 4096
_NO_MARKS = Marks()
_WEIGHT = rb"((?:\d++\.?\d*+|\.\d++)(?:e[-+]?\d++)?)"
_MARK = re.compile(
    rb"\[&(?:([RU])|W(?:eight)?[\s=]*+%b\s*+(?:/\s*+%b\s*+)?)\]" % (_WEIGHT, _WEIGHT), re.IGNORECASE
)
_SPAN = re.compile(rb"\[%b\]\Z" % _WEIGHT, re.IGNORECASE)
_FILLER = re.compile(rb'(?:[\s;\x1a]++|\[[^\[\]"]*+\])*+')
_MORE_THAN_A_CUT = re.compile(rb"\n[^\n(]*+\(|\)[^\n(),]*+;\s*+\Z|\n\s*+end\s*+;", re.IGNORECASE)


class Cursor:
    def __init__(self, chunks: Iterator[bytes], file: TreeFile) -> None:
        self.data = b""
        self.position = 0
        self.ended = False
        self.marks = _NO_MARKS  # in the comments passed since the last call of skip_filler
        self._chunks = chunks
        self._file = file
        self._line = 1
        self._counted = 0

    @property
    def line(self) -> int:
        self._line += line_ends(self.data, self._counted, self.position)
        self._counted = self.position
        return self._line

    def line_at(self, offset: int) -> int:
        return self.line + line_ends(self.data, self.position, offset)

    def read_more(self, what: str = "text") -> bool:
        """Read on, and return False if the stream had already ended. Offsets into `data` become void.

        What is held is at least doubled, which keeps the time for scanning it again linear.
        """
        if self.ended:
            return False
        held = len(self.data) - self.position
        if held >= MOST_BYTES:
            raise self.too_long(what)
        parts = [memoryview(self.data)[self.position :]]
        size, wanted = held, min(2 * held + 1, MOST_BYTES)
        while size < wanted:
            if (chunk := next(self._chunks, None)) is None:
                self.ended = True
                break
            parts.append(memoryview(chunk))
            size += len(chunk)
        self._line = self.line
        self.data, self.position, self._counted = b"".join(parts), 0, 0
        return True

    def too_long(self, what: str, line: int | None = None) -> GtpError:
        return GtpError(
            f"{self._file.at_line(line or self.line)}: the {what} that starts here runs on past the limit "
            f"of {in_mebibytes(MOST_BYTES)}. Look for a bracket or quote that is never closed."
        )

    def match(self, pattern: re.Pattern[bytes], within: int = MOST_BYTES) -> re.Match[bytes] | None:
        """Match a short pattern at the cursor, without moving the cursor."""
        while len(self.data) - self.position < _LOOK_AHEAD and self.read_more():
            pass
        return pattern.match(self.data, self.position, self.position + within)

    def take(self, pattern: re.Pattern[bytes]) -> re.Match[bytes] | None:
        if found := self.match(pattern):
            self.position = found.end()
        return found

    def scan(self, scanner: Callable[[bytes, int, bool], Scan], what: str) -> Scan:
        """Run a function of the lexer at the cursor, without moving it. Read on until it has an answer."""
        while True:
            result = scanner(self.data, self.position, self.ended)
            if result[0] is not Outcome.RAN_OUT or not self.read_more(what):
                return result

    def take_until(self, stops: bytes, what: str) -> tuple[bytes, bytes]:
        """Take the text up to one of `stops`.

        Return it without comments, and the stop, or b"" at the file's end.
        """
        outcome, end, text = self.scan(lambda data, start, final: scan_until(data, start, final, stops), what)
        if outcome is Outcome.RAN_OUT:
            self.finish_at(end)
            return text, b""
        self.pass_marks(end)
        return text, self.data[end : end + 1]

    def pieces_until(self, stop: bytes, what: str) -> Iterator[bytes]:
        """Yield the text up to `stop` in pieces and without comments, for text that is too long to hold."""
        line, passed = self.line, 0
        while passed < MOST_BYTES:
            outcome, end, _ = scan_until(self.data, self.position, False, stop)
            if outcome is Outcome.FOUND or self.ended:
                yield self.take_until(stop, what)[0]
                return
            if end - self.position > _LOOK_AHEAD:
                yield scan_until(self.data[self.position : end], 0, True, stop)[2]
                passed, self.position = passed + end - self.position, end
            self.read_more(what)
        raise self.too_long(what, line)

    def pass_marks(self, end: int) -> None:
        """Move to `end`, and keep what comments on the way say of the next tree."""
        for rooting, weight, divisor in _MARK.findall(self.data, self.position, end):
            if rooting:
                self.marks = self.marks._replace(rooted=rooting in b"Rr")
            else:
                self.marks = self.marks._replace(weight=float(weight) / (float(divisor or 1) or 1))
        if self.data.startswith(b"](", end - 1) and (span := _SPAN.search(self.data, self.position, end)):
            self.marks = self.marks._replace(span=float(span[1]))
        self.position = end

    def line_end(self) -> int:
        """Return where this line ends, but no farther than the longest line that may stand outside a tree."""
        while True:
            limit = self.position + MOST_LINE_BYTES
            if (end := self.data.find(b"\n", self.position, limit)) >= 0:
                return end
            if limit <= len(self.data) or not self.read_more():
                return min(limit, len(self.data))

    def skip_filler(self) -> bool:
        """Skip blanks, semicolons and comments, and return whether anything follows them."""
        self.marks = _NO_MARKS
        line, skipped = self.line, 0
        while skipped < MOST_BYTES:
            filler = _FILLER.match(self.data, self.position)
            end = filler.end() if filler else self.position
            if end == self.position and self.data.startswith(b"[", end):
                outcome, end, _ = self.scan(scan_comment, "comment")
                if outcome is Outcome.RAN_OUT:
                    self.finish_at(end)
                    return False
            if end > self.position:
                skipped += end - self.position
                self.pass_marks(end)
            elif end < len(self.data):
                return True
            elif not self.read_more():
                return False
        raise self.too_long("stretch of blanks and comments", line)

    def finish_at(self, offset: int) -> None:
        """Move to the end of a file that ends inside the comment or quote that opens at `offset`.

        That is taken for a cut, but it is an error if other trees or commands have been swallowed.
        """
        if _MORE_THAN_A_CUT.search(self.data, offset):
            opening = "comment" if self.data.startswith(b"[", offset) else "quote"
            place = self._file.at_tree(self._file.found + 1, self.line_at(offset))
            raise GtpError(f"{place}: a {opening} opens here and is never closed. Close it or remove it.")
        self.position = len(self.data)


def numbered_lines(chunks: Iterator[bytes], file: TreeFile) -> Iterator[tuple[int, bytes]]:
    """Yield the lines of a table or a list of files that are not blank, each with its number."""
    cursor = Cursor(without_zeros(text_chunks(chunks, file), file), file)
    number = 1
    while cursor.read_more("line"):
        *lines, rest = (cursor.data + b"\n" if cursor.ended else cursor.data).split(b"\n")
        cursor.position = len(cursor.data) - len(rest)
        yield from ((at, line) for at, line in enumerate(lines, number) if line.strip(b" \t\x1a"))
        number += len(lines)
