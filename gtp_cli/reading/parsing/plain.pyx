"""Cuts a plain tree into tokens, as dialect.py would, at a fraction of the cost.

A tree is plain if it has no blanks, no quotes and no "#", and nothing after a colon but one number.
"""

from cpython.unicode cimport PyUnicode_DecodeUTF8


def plain_tokens(bytes data):
    cdef const unsigned char* text = data  # The text ends in a zero byte, at which every loop below stops.
    cdef Py_ssize_t i = 0, start, size = len(data)
    cdef bint is_leaf = True, follows_length = False
    cdef list tokens = [], labels = []
    while i < size:
        while is_leaf and text[i] == b"(":
            tokens.append("(")
            i += 1
        start = i
        while text[i] > b" " and text[i] not in b"(),:'\"#":
            i += 1
        if is_leaf:
            # A number that has no length, after one that has, may be the rest of 0,5.
            if i == start or (text[i] != b":" and follows_length and is_digit(text[start])):
                return None
            labels.append(PyUnicode_DecodeUTF8(<const char*>text + start, i - start, "surrogateescape"))
        follows_length = text[i] == b":"
        if follows_length:
            start = i + 1
            i = number_end(text, start)
            if i < 0:
                return None
            tokens.append(":")
            tokens.append(PyUnicode_DecodeUTF8(<const char*>text + start, i - start, NULL))
        elif is_leaf:
            tokens.append("x")
        if text[i] not in b",)":
            return None
        is_leaf = text[i] == b","
        tokens.append("," if is_leaf else ")")
        i += 1
    tokens.append(";")
    return tokens, labels, None


cdef inline bint is_digit(unsigned char byte) noexcept:
    return b"0" <= byte <= b"9"


cdef Py_ssize_t number_end(const unsigned char* text, Py_ssize_t i) noexcept:
    """Return where the `labels.NUMBER` that starts at `i` ends, or -1 if none starts there."""
    cdef Py_ssize_t digits = 0
    cdef bint has_point = False
    i += text[i] in b"+-"
    while is_digit(text[i]) or (text[i] == b"." and not has_point):
        digits += is_digit(text[i])
        has_point |= text[i] == b"."
        i += 1
    if text[i] in b"eE":
        i += 1 + (text[i + 1] in b"+-")
        digits *= is_digit(text[i])
        while is_digit(text[i]):
            i += 1
    return i if digits else -1
