# What other compiled modules may use of buffer.pyx. The methods here are inlined into their callers.

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy, strlen

from gtp_cli.text.numbers cimport WIDEST_NUMBER, put_rounded, put_shortest

cdef enum:
    SHORT_LABEL = 32  # The processor copies so many bytes in one or two instructions.


@cython.final
cdef class Labels:
    cdef bytes joined
    cdef object starts
    cdef const char* text
    cdef const int64_t* start  # label i is text[start[i]] up to text[start[i + 1]]
    cdef Py_ssize_t count


# A method that writes a value first writes `before`, since most values follow some fixed words.
@cython.final
cdef class TextBuffer:
    cdef char* start
    cdef char* end
    cdef char* limit

    cdef int grow(self, Py_ssize_t more) except -1 nogil
    cdef int integer(self, const char* before, Py_ssize_t value) except -1 nogil
    cdef int count(self, const char* before, Py_ssize_t value) except -1 nogil
    cdef int pad_to(self, Py_ssize_t size) except -1 nogil
    cdef bytes take(self)

    cdef inline Py_ssize_t size(self) noexcept nogil:
        return self.end - self.start

    cdef inline int reserve(self, Py_ssize_t more) except -1 nogil:
        return self.grow(more) if self.limit - self.end < more else 0

    cdef inline int text(self, const char* words) except -1 nogil:
        cdef size_t size = strlen(words)
        self.reserve(size)
        memcpy(self.end, words, size)
        self.end += size
        return 0

    cdef inline int label(self, const char* before, Labels labels, Py_ssize_t index) except -1 nogil:
        cdef const char* label = labels.text + labels.start[index]
        cdef Py_ssize_t size = labels.start[index + 1] - labels.start[index]
        self.text(before)
        self.reserve(size + SHORT_LABEL)
        # A copy of a fixed size needs no call of the library. What it writes too much is written over.
        if size <= SHORT_LABEL:
            memcpy(self.end, label, SHORT_LABEL)
        else:
            memcpy(self.end, label, size)
        self.end += size
        return 0

    cdef inline int rounded(self, const char* before, double value, int digits) except -1 nogil:
        """Append `value` to so many significant digits, or NA for NaN."""
        self.text(before)
        self.reserve(WIDEST_NUMBER)
        self.end = put_rounded(self.end, value, digits)
        return 0

    cdef inline int shortest(self, const char* before, double value) except -1 nogil:
        """Append the fewest digits that read back as `value`. A whole number gets no decimal point."""
        self.text(before)
        self.reserve(WIDEST_NUMBER)
        self.end = put_shortest(self.end, value)
        return 0
