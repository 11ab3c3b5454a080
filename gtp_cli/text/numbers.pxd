# What other compiled modules may use of numbers.pyx.

cdef enum:
    WIDEST_NUMBER = 32  # A caller must have so many bytes free, of which a number takes at most 24.


cdef char* put_rounded(char* out, double value, int digits) noexcept nogil
cdef char* put_shortest(char* out, double value) except NULL nogil
