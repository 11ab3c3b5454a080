"""Spells floating-point numbers without the GIL, in exact integer arithmetic.

C's snprintf and Python's repr are ten times slower, and are left with the rare numbers that are too large or
too small for two machine words. A library such as orjson would hold the GIL, and spells exponents otherwise.
"""

from libc.math cimport isnan
from libc.stdint cimport uint64_t
from libc.stdio cimport snprintf
from libc.stdlib cimport atoi
from libc.string cimport memchr, memcpy, memset

cdef extern from "bits.h" nogil:
    ctypedef unsigned long long TwoWords "gtp_two_words"

cdef enum:
    POWERS = 32  # Four times a 53-bit mantissa, times 5^31, fits in two words.
    MOST_DIGITS = 17

# Between these, no more than POWERS are needed to bring a number to 17 digits.
cdef double SMALLEST = 1e-14, LARGEST = 1e15

cdef TwoWords POWER_OF_FIVE[POWERS]
cdef uint64_t POWER_OF_TEN[MOST_DIGITS + 3]
cdef char TWO_FIGURES[200]  # "00" to "99"
cdef int number
for number in range(POWERS):
    POWER_OF_FIVE[number] = 5 * POWER_OF_FIVE[number - 1] if number else 1
for number in range(MOST_DIGITS + 3):
    POWER_OF_TEN[number] = 10 * POWER_OF_TEN[number - 1] if number else 1
for number in range(100):
    TWO_FIGURES[2 * number], TWO_FIGURES[2 * number + 1] = c"0" + number // 10, c"0" + number % 10


# The number mantissa / 2^shift.
cdef struct Binary:
    uint64_t mantissa
    int shift
    int power  # of ten: that of the number's first digit, or one less


cdef char* put_rounded(char* out, double value, int digits) noexcept nogil:
    """Write `value` as C's "%.*g" does, but NaN as NA, and return the end of the text."""
    cdef Binary exact
    cdef uint64_t rounded
    cdef int scale
    if isnan(value):
        memcpy(out, b"NA", 2)
        return out + 2
    if value == 0:
        out[0] = c"0"
        return out + 1
    if SMALLEST <= value < LARGEST:
        exact = binary_of(value)
        for scale in range(digits - 1 - exact.power, -1, -1):
            rounded = nearest(exact.mantissa * POWER_OF_FIVE[scale], exact.shift - scale)
            if rounded < POWER_OF_TEN[digits]:
                return put_decimal(out, rounded, digits, digits - 1 - scale)
    return out + snprintf(out, WIDEST_NUMBER, "%.*g", digits, value)


cdef char* put_plain(char* out, double value, int digits, int most_decimals) noexcept nogil:
    """Write `value` as `put_rounded` does but with no exponent, and return the end of the text.

    The value must not be negative. It is rounded further if it would have more than `most_decimals` decimals.
    """
    cdef char* end = put_rounded(out, value, digits)
    cdef char* exponent = <char*>memchr(out, c"e", end - out)
    if exponent == NULL:
        return end
    end[0] = 0
    cdef int power = atoi(exponent + 1), count = max(exponent - out - 1, 1)
    if count - 1 - power > most_decimals:
        end = out + snprintf(out, WIDEST_PLAIN_NUMBER, "%.*f", most_decimals, value) - 1
        while end[0] == c"0":
            end -= 1
        return end + (end[0] != c".")
    cdef char figures[MOST_DIGITS]
    figures[0] = out[0]
    memcpy(&figures[1], out + 2, count - 1)
    cdef int leading = 1 - power if power < 0 else 0, width = leading + count if power < 0 else power + 1
    memset(out, c"0", width)
    memcpy(out + leading, figures, count)
    if power < 0:
        out[1] = c"."
    return out + width


cdef char* put_shortest(char* out, double value) except NULL nogil:
    """Write the fewest digits that read back as `value`, and return the end of the text.

    The spelling is that of Python's repr, except that a whole number has no ".0".
    """
    if not SMALLEST <= value < LARGEST:
        return put_rounded(out, 0, 1) if is_plain_zero(value) else put_by_python(out, value)

    # The decimals from `low` to `high`, over 10^scale, lie nearer to `value` than to its neighbours. The
    # neighbour below a power of two is half as far, and a tie reads as the number with an even mantissa.
    cdef Binary exact = binary_of(value)
    cdef int scale = MOST_DIGITS - 1 - exact.power, shift = exact.shift - scale + 2, dropped = 0
    cdef TwoWords step = POWER_OF_FIVE[scale], middle = 4 * exact.mantissa * step
    cdef TwoWords below = middle - (step if exact.mantissa == <uint64_t>1 << 52 else 2 * step)
    cdef uint64_t is_odd = exact.mantissa & 1
    cdef uint64_t low = ((below - 1 + is_odd) >> shift) + 1, high = (middle + 2 * step - is_odd) >> shift
    while (low + 9999) // 10000 <= high // 10000:
        low, high, dropped = (low + 9999) // 10000, high // 10000, dropped + 4
    while (low + 9) // 10 <= high // 10:
        low, high, dropped = (low + 9) // 10, high // 10, dropped + 1

    # Of several that are equally short, take the nearest. The last bit of `halves` stands for all below it.
    cdef uint64_t figures = low, halves, unit = 4 * POWER_OF_TEN[dropped]
    if low < high:
        halves = (middle >> (shift - 2)) | (middle & ((<TwoWords>1 << (shift - 2)) - 1) != 0)
        figures = halves // unit
        figures += 2 * (halves % unit) + (figures & 1) > unit
        figures = min(max(figures, low), high)
    cdef int count = max(MOST_DIGITS - dropped, 1)
    count += figures >= POWER_OF_TEN[count]
    return put_decimal(out, figures, count, count - 1 + dropped - scale)


cdef char* put_by_python(char* out, double value) except NULL with gil:
    cdef bytes text = repr(value).removesuffix(".0").encode()
    memcpy(out, <const char*>text, len(text))
    return out + len(text)


cdef inline bint is_plain_zero(double value) noexcept nogil:
    """Tell 0 from -0, which repr writes with its sign."""
    return value == 0 and 1 / value > 0


cdef inline Binary binary_of(double value) noexcept nogil:
    """Take a positive, normal number apart."""
    cdef uint64_t bits, leading_one = <uint64_t>1 << 52
    memcpy(&bits, &value, sizeof(bits))
    cdef int shift = 1075 - <int>(bits >> 52)
    # The fraction 1233 / 4096 is log10(2).
    return Binary(bits & (leading_one - 1) | leading_one, shift, ((52 - shift) * 1233) >> 12)


cdef inline uint64_t nearest(TwoWords scaled, int shift) noexcept nogil:
    """Round scaled / 2^shift to a whole number, with ties going to the even one."""
    cdef uint64_t whole = scaled >> shift
    cdef TwoWords half = <TwoWords>1 << (shift - 1)
    return whole + ((scaled & (2 * half - 1)) + (whole & 1) > half)


cdef inline char* put_decimal(char* out, uint64_t whole, int count, int power) noexcept nogil:
    """Write the `count` figures of `whole`, so that the first stands for 10^power, and return the end.

    Zeros after the point are dropped from the end, and a number under 0.0001 gets an exponent.
    """
    cdef char figures[MOST_DIGITS + 3]
    cdef int place = count + 1
    while place > 1:
        place -= 2
        memcpy(&figures[place], &TWO_FIGURES[2 * (whole % 100)], 2)
        whole //= 100
    while count > 1 and figures[count] == c"0":
        count -= 1
    if -4 <= power < 0:
        memcpy(out, b"0.000", 5)
        memcpy(out + 1 - power, &figures[1], MOST_DIGITS + 1)
        return out + 1 - power + count
    cdef int before_point = 1 if power < 0 else power + 1
    memcpy(out, &figures[1], MOST_DIGITS + 1)
    if count <= before_point:
        memset(out + count, c"0", before_point - count)
        out += before_point
    else:
        out[before_point] = c"."
        memcpy(out + before_point + 1, &figures[1 + before_point], count - before_point)
        out += count + 1
    if power < 0:
        memcpy(out, b"e-", 2)
        memcpy(out + 2, &TWO_FIGURES[-2 * power], 2)
        out += 4
    return out
