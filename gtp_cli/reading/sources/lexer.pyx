"""Finds where trees and NEXUS commands end, minding quotes and comments, and takes the comments out.

It builds nothing: that is DendroPy's job. A comment's line ends are kept, so that lines can be counted.
"""

import enum
import re

from libc.string cimport memchr

from gtp_cli.reading.labels import ESCAPED_QUOTE


class Outcome(enum.Enum):
    FOUND = enum.auto()
    RAN_OUT = enum.auto()
    SEMICOLON = enum.auto()
    MISPLACED_OPENING = enum.auto()
    OPEN_QUOTE = enum.auto()
    TOO_MANY_NODES = enum.auto()


cdef enum:
    UNFINISHED = -1
    NOT_A_QUOTE = -2

# These are the bytes of names and numbers, which `scan_tree` need not look at. The zero byte that ends the
# data is not among them.
cdef bint IS_ORDINARY[256]
IS_ORDINARY[:] = [byte > 32 and byte not in b"(),;['\"" for byte in range(256)]

ESCAPE = re.compile(ESCAPED_QUOTE.encode())
# NCBI puts a doubtful genus in brackets, as in [Clostridium]_scindens. It is told from a comment by the
# underscore beside it, or by a Latin ending and the species that follows.
GENUS = re.compile(
    rb"""
      (?<![A-Za-z0-9)\]'"]) \[ [A-Za-z][\w .-]*+ \] _
    | (?<=_) \[ [A-Z][a-z]++ \]
    | (?<![\w)\]'"]) \[ [A-Z][a-z]{3,}(?:a|um|us|as|is|es|er|ix|io) \] [ ]? (?:[a-z]{4}|sp\.)
    """,
    re.VERBOSE,
)


def scan_tree(bytes data, Py_ssize_t start, bint final, Py_ssize_t most_nodes, list node_ends=None):
    cdef const unsigned char* text = data
    cdef Py_ssize_t i = start, copied = start, end, depth = 0, nodes = 1, size = len(data)
    cdef unsigned char byte, previous = b"("
    cdef list parts = []
    while i < size:
        byte = text[i]
        if IS_ORDINARY[byte]:
            previous = byte
            while IS_ORDINARY[text[i]]:
                i += 1
            continue
        if byte == b"[":
            end = comment_end(text, i, size, final)
            if end == UNFINISHED:
                break
            if is_in_name(data, i, end):
                previous = b"]"
            else:
                drop_comment(parts, data, copied, i, end)
                copied = end
            i = end
            continue
        if node_ends is not None and byte in b",)":
            node_ends.append(i)
        if byte in b"'\"" and previous in b"(),":
            end = quote_end(data, i, size)
            if end == UNFINISHED:
                break
            if end == NOT_A_QUOTE:
                return Outcome.OPEN_QUOTE, i, b""
            i = end - 1
        elif byte in b"(,":
            if byte == b"(":
                if previous not in b"(,":
                    return Outcome.MISPLACED_OPENING, i, b""
                depth += 1
            nodes += 1
            if nodes > most_nodes:
                return Outcome.TOO_MANY_NODES, i, b""
        elif byte == b")":
            depth -= 1
            if depth == 0:
                parts.append(text[copied:i + 1])
                return Outcome.FOUND, i + 1, b"".join(parts)
        elif byte == b";":
            return Outcome.SEMICOLON, i, b""
        if byte not in b" \t\n\f\v":
            previous = byte
        i += 1
    return Outcome.RAN_OUT, i, b""


def scan_until(bytes data, Py_ssize_t start, bint final, bytes stops):
    cdef const unsigned char* text = data
    cdef Py_ssize_t i = start, copied = start, end, size = len(data)
    cdef unsigned char byte, previous = b" "
    cdef bint is_stop[256]
    cdef list parts = []
    for end in range(256):
        is_stop[end] = False
    for byte in stops:
        is_stop[byte] = True
    while i < size and not is_stop[text[i]]:
        byte = text[i]
        if byte == b"[":
            end = comment_end(text, i, size, final)
            if end == UNFINISHED:
                break
            if not is_in_name(data, i, end):
                drop_comment(parts, data, copied, i, end)
                copied = end
            i = end
            continue
        if byte in b"'\"" and previous in b" \t\n,=*":
            end = quote_end(data, i, size)
            if end == UNFINISHED and not final:
                break
            if end > 0:
                i = end - 1
        previous = byte
        i += 1
    if i < size and is_stop[text[i]]:
        outcome = Outcome.FOUND
    elif final:
        outcome = Outcome.RAN_OUT
    else:
        return Outcome.RAN_OUT, i, b""
    parts.append(text[copied:i])
    return outcome, i, b"".join(parts)


def scan_comment(bytes data, Py_ssize_t start, bint final):
    cdef Py_ssize_t end = comment_end(data, start, len(data), final)
    return (Outcome.RAN_OUT, start, b"") if end == UNFINISHED else (Outcome.FOUND, end, b"")


def line_ends(bytes data, Py_ssize_t start, Py_ssize_t stop):
    stop = min(stop, len(data))
    if not 0 <= start < stop:
        return 0
    cdef const char* text = data
    cdef const char* end = text + stop
    cdef const char* found = <const char*>memchr(text + start, c"\n", stop - start)
    cdef Py_ssize_t count = 0
    while found != NULL:
        count += 1
        found = <const char*>memchr(found + 1, c"\n", end - found - 1)
    return count


cdef inline bint is_in_name(bytes data, Py_ssize_t start, Py_ssize_t end) except -1:
    """Return whether the brackets from `start` to `end` hold the genus of a name, and so no comment."""
    cdef const unsigned char* text = data
    return text[start + 1] >= b"A" and end - start < 80 and GENUS.match(data, start) is not None


cdef int drop_comment(list parts, bytes data, Py_ssize_t copied, Py_ssize_t start, Py_ssize_t end) except -1:
    """Add to `parts` the text before a comment, and the comment's line ends, so that lines still count."""
    cdef const unsigned char* text = data
    if copied < start:
        parts.append(text[copied:start])
    if memchr(text + start, c"\n", end - start) != NULL:
        parts.append(b"\n" * data.count(b"\n", start, end))
    if len(parts) > 100_000 and len(parts[0]) < len(parts):
        parts[:] = [b"".join(parts)]
    return 0


cdef Py_ssize_t comment_end(
    const unsigned char* text, Py_ssize_t start, Py_ssize_t size, bint final
) noexcept:
    """Return the offset just past the comment that opens at `start`, or UNFINISHED.

    Comments nest. In an annotation, [&key="value"], a value in double quotes may hold any bracket.
    """
    cdef Py_ssize_t i = start, closing, depth = 0
    cdef bint annotation = start + 1 < size and text[start + 1] == b"&"
    while i < size:
        if text[i] == b"[":
            depth += 1
        elif text[i] == b"]":
            depth -= 1
            if depth == 0:
                return i + 1
        elif annotation and text[i] == b'"' and text[i - 1] in b"=,{":
            closing = i + 1
            while closing < size and text[closing] not in b'"\n':
                closing += 1
            if closing + 1 >= size:
                if not final:
                    return UNFINISHED
            elif text[closing] == b'"' and text[closing + 1] in b",:]} ":
                i = closing
        i += 1
    return UNFINISHED


cdef Py_ssize_t quote_end(bytes data, Py_ssize_t start, Py_ssize_t size) except -3:
    """Return the offset just past the quoted name that opens at `start`, or UNFINISHED or NOT_A_QUOTE.

    A name may be wrapped over lines, but one that also holds Newick's punctuation has lost its quote.
    """
    cdef const unsigned char* text = data
    cdef unsigned char quote = text[start]
    cdef bint wrapped = False, punctuated = False
    cdef Py_ssize_t i = start + 1
    while i < size:
        if text[i] == b"\\" and quote == b"'" and ESCAPE.match(data, i):
            i += 1
        elif text[i] == quote:
            if i + 1 == size or text[i + 1] != quote:
                return i + 1
            i += 1
        wrapped |= text[i] == b"\n"
        punctuated |= text[i] in b"();"
        if wrapped and punctuated:
            return NOT_A_QUOTE
        i += 1
    return UNFINISHED
