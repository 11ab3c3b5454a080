# What other compiled modules may use of scratch.pyx.

cdef class Scratch:
    cdef list blocks
    cdef void* take(self, size_t count, size_t item_size) except NULL
    cdef void* retake(self, void* old, size_t count, size_t item_size) except NULL
    cdef int* ints(self, size_t count) except NULL
    cdef double* doubles(self, size_t count) except NULL
