# What other compiled modules may use of numbers.pyx.

cdef enum:
    WIDEST_NUMBER = 32  # A caller must have so many bytes free, of which a number takes at most 24.
    WIDEST_PLAIN_NUMBER = 352  # Without an exponent, the smallest number has 323 zeros after the point.


cdef char* put_rounded(char* out, double value, int digits) noexcept nogil
cdef char* put_plain(char* out, double value, int digits, int most_decimals) noexcept nogil
cdef char* put_shortest(char* out, double value) except NULL nogil
