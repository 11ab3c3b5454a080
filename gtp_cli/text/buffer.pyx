"""Text that is built without the GIL, from fixed words, names and numbers."""

from array import array
from itertools import accumulate

cimport cython
from libc.stdlib cimport free, realloc
from libc.string cimport memset


@cython.final
cdef class Labels:
    def __cinit__(self, labels):
        # The padding lets TextBuffer.label read past the last label.
        self.joined = b"".join([*labels, bytes(SHORT_LABEL)])
        self.starts = array("q", accumulate(map(len, labels), initial=0))
        cdef const long long[::1] starts = self.starts
        self.text, self.start, self.count = self.joined, <const int64_t*>&starts[0], len(labels)


@cython.final
cdef class TextBuffer:
    """A string of bytes that grows at its end."""

    def __cinit__(self, Py_ssize_t expected_size=1024):
        self.grow(expected_size)

    def __dealloc__(self):
        free(self.start)

    cdef int grow(self, Py_ssize_t more) except -1 nogil:
        """Make space for at least `more` bytes. The capacity is doubled, so that few copies are needed."""
        cdef Py_ssize_t size = self.size(), capacity = 2 * size + more + 1
        cdef char* grown = <char*>realloc(self.start, capacity)
        if grown == NULL:
            with gil:
                raise MemoryError
        self.start, self.end, self.limit = grown, grown + size, grown + capacity
        return 0

    cdef int integer(self, const char* before, Py_ssize_t value) except -1 nogil:
        """Append a whole number that is not negative."""
        if value >= 10:
            self.integer(before, value // 10)
        else:
            self.text(before)
        self.reserve(1)
        self.end[0] = c"0" + value % 10
        self.end += 1
        return 0

    cdef int count(self, const char* before, Py_ssize_t value) except -1 nogil:
        """Append a whole number for people to read, with commas between its thousands."""
        cdef Py_ssize_t rest = value % 1000
        if value < 1000:
            return self.integer(before, value)
        self.count(before, value // 1000)
        self.text(",")
        return self.integer(b"00" if rest < 10 else b"0" if rest < 100 else b"", rest)

    cdef int pad_to(self, Py_ssize_t size) except -1 nogil:
        """Append blanks until the whole text has `size` bytes."""
        cdef Py_ssize_t blanks = max(size - self.size(), 0)
        self.reserve(blanks)
        memset(self.end, c" ", blanks)
        self.end += blanks
        return 0

    cdef bytes take(self):
        """Return the text, and begin anew."""
        cdef bytes text = self.start[:self.size()]
        self.end = self.start
        return text
