"""Spells rows of distances without the GIL. A number is written as C's "%.*g" writes it, and NaN as NA."""

from libc.stdint cimport int64_t

from gtp_cli.text.buffer cimport Labels, TextBuffer
from gtp_cli.text.numbers cimport WIDEST_NUMBER, WIDEST_PLAIN_NUMBER, put_plain, put_rounded

cdef enum:
    DEFAULT_DIGITS = 10
    # FastME reads at most 21 characters for a number, and two of them are "0.".
    FASTME_DECIMALS = 19


def format_rows(
    Labels labels,
    Py_ssize_t first,
    const double[:, ::1] values,
    int digits,
    bytes separator,
    bint plain_decimals=False,
):
    if not (0 <= first <= first + values.shape[0] <= labels.count and 1 <= digits <= 17):
        raise ValueError("rows or digits out of range")
    cdef TextBuffer out = TextBuffer(values.shape[0] * values.shape[1] * WIDEST_NUMBER)
    cdef Py_ssize_t row, column
    cdef char between = separator[0]
    cdef char* end
    cdef int most_decimals = FASTME_DECIMALS if digits <= DEFAULT_DIGITS else WIDEST_PLAIN_NUMBER
    with nogil:
        for row in range(values.shape[0]):
            out.label("", labels, first + row)
            if plain_decimals:
                for column in range(values.shape[1]):
                    out.reserve(WIDEST_PLAIN_NUMBER + 1)
                    out.end[0] = between
                    out.end = put_plain(out.end + 1, values[row, column], digits, most_decimals)
                out.text("\n")
                continue
            # A matrix spends much of its time in this loop, so the space is checked once for the whole row.
            out.reserve((values.shape[1] + 1) * WIDEST_NUMBER)
            end = out.end
            for column in range(values.shape[1]):
                end[0] = between
                end = put_rounded(end + 1, values[row, column], digits)
            out.end = end
            out.text("\n")
    return out.take()


def format_pairs(Labels labels, const int64_t[:, ::1] strips, const double[::1] values, int digits):
    cdef Py_ssize_t strip, row, first, end, column, done = 0
    for strip in range(strips.shape[0]):
        row, first, end = strips[strip, 0], strips[strip, 1], strips[strip, 2]
        if not (0 <= row < labels.count and 0 <= first <= end <= labels.count):
            raise ValueError("a strip of pairs is out of range")
        done += end - first
    if done != values.shape[0] or not 1 <= digits <= 17:
        raise ValueError("values or digits out of range")
    cdef TextBuffer out = TextBuffer(2 * WIDEST_NUMBER * done)
    done = 0
    with nogil:
        for strip in range(strips.shape[0]):
            for column in range(strips[strip, 1], strips[strip, 2]):
                out.label("", labels, strips[strip, 0])
                out.label("\t", labels, column)
                out.rounded("\t", values[done], digits)
                out.text("\n")
                done += 1
    return out.take()
