"""Formats rows of distances without the GIL. Numbers come out as C's "%.*g" would give them; NaN as NA."""

from libc.math cimport isnan
from libc.stdint cimport int64_t, uint64_t
from libc.stdio cimport snprintf
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from gtp_cli.kernel.forest.layout cimport TwoWords

cdef enum:
    WIDEST = 26  # bytes for a number and the separator before it
    MOST_POWERS = 23  # a 53-bit mantissa times 10^22 fits in two words

cdef TwoWords POWERS_OF_TEN[MOST_POWERS]
cdef int exponent
POWERS_OF_TEN[0] = 1
for exponent in range(1, MOST_POWERS):
    POWERS_OF_TEN[exponent] = 10 * POWERS_OF_TEN[exponent - 1]


cdef class Labels:
    cdef bytes text
    cdef int64_t[::1] start
    cdef Py_ssize_t count

    def __cinit__(self, labels):
        import numpy as np

        self.text = b"".join(labels)
        self.start = np.cumsum([0, *map(len, labels)], dtype=np.int64)
        self.count = len(labels)


def format_rows(Labels labels, Py_ssize_t first, const double[:, ::1] values, bytes separator, int digits):
    cdef Py_ssize_t row, column
    cdef char between = separator[0]
    cdef const char* text = labels.text
    if not (0 <= first <= first + values.shape[0] <= labels.count and 1 <= digits <= 17):
        raise ValueError("rows or digits out of range")
    cdef char* buffer = allocate(
        labels.start[first + values.shape[0]] - labels.start[first]
        + values.shape[0] * (values.shape[1] + 1) * WIDEST
    )
    cdef char* out = buffer
    with nogil:
        for row in range(values.shape[0]):
            out = put_label(out, text, &labels.start[first + row])
            for column in range(values.shape[1]):
                out[0] = between
                out = put_number(out + 1, values[row, column], digits)
            out[0] = b"\n"
            out += 1
    return hand_over(buffer, out)


def format_pairs(Labels labels, const int64_t[:, ::1] runs, const double[::1] values, int digits):
    cdef Py_ssize_t run, column, size = 0, done = 0
    cdef int64_t row, first, end
    cdef const char* text = labels.text
    for run in range(runs.shape[0]):
        row, first, end = runs[run, 0], runs[run, 1], runs[run, 2]
        if not (0 <= row < labels.count and 0 <= first <= end <= labels.count):
            raise ValueError("a run of pairs is out of range")
        size += (end - first) * (labels.start[row + 1] - labels.start[row] + 2 + WIDEST)
        size += labels.start[end] - labels.start[first]
        done += end - first
    if done != values.shape[0] or not 1 <= digits <= 17:
        raise ValueError("values or digits out of range")
    cdef char* buffer = allocate(size)
    cdef char* out = buffer
    done = 0
    with nogil:
        for run in range(runs.shape[0]):
            for column in range(runs[run, 1], runs[run, 2]):
                out = put_label(out, text, &labels.start[runs[run, 0]])
                out[0] = b"\t"
                out = put_label(out + 1, text, &labels.start[column])
                out[0] = b"\t"
                out = put_number(out + 1, values[done], digits)
                out[0] = b"\n"
                out += 1
                done += 1
    return hand_over(buffer, out)


cdef char* allocate(Py_ssize_t size) except NULL:
    cdef char* buffer = <char*>malloc(size + WIDEST)
    if buffer == NULL:
        raise MemoryError
    return buffer


cdef bytes hand_over(char* buffer, char* end):
    try:
        return buffer[:end - buffer]
    finally:
        free(buffer)


cdef inline char* put_label(char* out, const char* text, const int64_t* start) noexcept nogil:
    memcpy(out, text + start[0], start[1] - start[0])
    return out + start[1] - start[0]


cdef char* put_number(char* out, double value, int digits) noexcept nogil:
    cdef char figures[20]
    cdef uint64_t rounded
    cdef int i, power, count = digits
    if isnan(value):
        memcpy(out, b"NA", 2)
        return out + 2
    if value == 0:
        out[0] = b"0"
        return out + 1
    # snprintf is ten times slower, and is left with the numbers that take an exponent.
    if not (1e-4 <= value < 1e15 and round_to_digits(value, digits, &rounded, &power)):
        return out + snprintf(out, WIDEST, "%.*g", digits, value)
    for i in range(digits - 1, -1, -1):
        figures[i] = c"0" + rounded % 10
        rounded //= 10
    while count > max(1, power + 1) and figures[count - 1] == b"0":
        count -= 1
    if power < 0:
        memcpy(out, b"0.000", 5)
        out += 1 - power
    for i in range(count):
        if i == power + 1 and i > 0:
            out[0] = b"."
            out += 1
        out[0] = figures[i]
        out += 1
    return out


cdef inline bint round_to_digits(double value, int digits, uint64_t* rounded, int* power) noexcept nogil:
    """Exactly, half to even: value is about rounded * 10^(power + 1 - digits). False if power >= digits."""
    cdef uint64_t bits
    memcpy(&bits, &value, 8)
    cdef TwoWords mantissa = (bits & ((<uint64_t>1 << 52) - 1)) | (<uint64_t>1 << 52)
    cdef int shift = 1075 - <int>(bits >> 52)
    cdef TwoWords scaled, rest, half = <TwoWords>1 << (shift - 1)
    # 1233 / 4096 is log10(2); this is the decimal exponent or one below it.
    power[0] = ((52 - shift) * 1233) >> 12
    while True:
        if power[0] >= digits:
            return False
        scaled = mantissa * POWERS_OF_TEN[digits - 1 - power[0]]
        rounded[0] = <uint64_t>(scaled >> shift)
        rest = scaled & (2 * half - 1)
        rounded[0] += (rest + (rounded[0] & 1)) > half
        if rounded[0] < POWERS_OF_TEN[digits]:
            return True
        power[0] += 1
